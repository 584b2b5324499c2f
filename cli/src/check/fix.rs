//! Puts replacements into a file, and leaves every other byte as it is.

use std::ops::Range;

use anyhow::{Context, Result, ensure};
use gramd_files::Decoded;
use gramd_protocol::{Finding, MAX_DOCUMENT_BYTES, WhyNotFixable};

use super::Origin;
use super::input::Source;

/// For each finding, the text to put in its place, if any.
pub type Choices = Vec<Option<String>>;

pub fn fixable(findings: &[Finding]) -> Choices {
    findings.iter().map(|finding| finding.fix().map(str::to_owned)).collect()
}

/// Adds to the daemon's decision what depends on the file, which the daemon does not see.
pub fn forbid_by_file(source: &Source, findings: &mut [Finding]) {
    let Source { path, content, format, handling, .. } = source;
    let may_be_code = !matches!(source.origin, Origin::Given(_))
        && gramd_project::may_be_code(path, &content.text, *format, handling);
    for finding in findings {
        if may_be_code {
            finding.forbid_fix(WhyNotFixable::MaybeCode);
        } else if finding.fix().is_some_and(|fix| content.encoding.encode(fix).is_none()) {
            finding.forbid_fix(WhyNotFixable::Encoding);
        }
    }
}

/// The stored form of a source, as it is just before the fix.
pub struct Target {
    bytes: Vec<u8>,
    content: Decoded,
}

pub struct Fixed {
    pub bytes: Vec<u8>,
    pub content: Decoded,
    /// The findings that were not fixed, at their places in the new content.
    pub remaining: Vec<Finding>,
}

impl Target {
    /// Returns `None` if the source is in git and the work tree has other content.
    pub fn open(source: &Source) -> Result<Option<Self>> {
        let read = || gramd_files::read_regular(&source.path, MAX_DOCUMENT_BYTES);
        let with_content = |bytes: Vec<u8>| {
            gramd_files::decode(bytes.clone()).map(|content| Self { bytes, content })
        };
        let text = &source.content.text;
        Ok(match &source.origin {
            Origin::Given(bytes) => with_content(bytes.clone()),
            Origin::File => {
                let target = with_content(read()?).filter(|it| it.content == source.content);
                Some(target.context("the file changed while it was being checked")?)
            }
            Origin::Committed(_) => None,
            Origin::Staged(_) if source.path.is_symlink() => None,
            // Git may have turned CRLF into LF on the way to the index.
            Origin::Staged(_) => read().ok().and_then(with_content).filter(|it| {
                it.content.text == *text || it.content.text.replace("\r\n", "\n") == *text
            }),
        })
    }

    /// Applies the choices, and saves the result if the source is a file. A replacement that the
    /// file's encoding cannot hold is left out. Returns `None` if nothing changes.
    pub fn fix(
        self,
        source: &Source,
        findings: &[Finding],
        choices: Choices,
    ) -> Result<Option<Fixed>> {
        let has_more_returns = self.content.text.len() > source.content.text.len();
        let mut align = Alignment::new(&source.content.text, &self.content.text);
        let mut stored = self.content.stored_offsets();
        let (mut bytes, mut text) = (Vec::with_capacity(self.bytes.len()), String::new());
        let (mut bytes_done, mut text_done) = (0, 0);
        let (mut left, mut made) = (Vec::new(), Vec::new());

        for (finding, choice) in findings.iter().zip(choices) {
            // The next finding may start before this one ends.
            let (start, end) = (align.at(finding.start), align.clone().at(finding.end));
            let choice = choice.filter(|_| start >= text_done);
            let choice =
                choice.map(|new| if has_more_returns { new.replace('\n', "\r\n") } else { new });
            match choice.and_then(|new| Some((self.content.encoding.encode(&new)?, new))) {
                Some((encoded, new)) => {
                    bytes.extend_from_slice(&self.bytes[bytes_done..stored.at(start)]);
                    bytes.extend(encoded);
                    text.extend([&self.content.text[text_done..start], &new]);
                    made.push(Change { old: start..end, new_end: text.len() });
                    (bytes_done, text_done) = (stored.at(end), end);
                }
                None => left.push((finding, start..end)),
            }
        }
        if made.is_empty() {
            return Ok(None);
        }
        let remaining = left.into_iter().filter_map(|(it, span)| moved(it, span, &made)).collect();
        bytes.extend_from_slice(&self.bytes[bytes_done..]);
        text.push_str(&self.content.text[text_done..]);

        let content = gramd_files::decode(bytes.clone()).context("it would no longer be text")?;
        ensure!(content.text == text, "its encoding is ambiguous; save it as UTF-8");
        if !matches!(source.origin, Origin::Given(_)) {
            gramd_files::replace(&source.path, Some(&self.bytes), &bytes)?;
        }
        Ok(Some(Fixed { bytes, content, remaining }))
    }
}

/// A replacement that was made.
struct Change {
    old: Range<usize>,
    new_end: usize,
}

/// A finding at its place after the changes. One that holds a change loses its replacements, and one that a change
/// covers or cuts into is gone.
fn moved(finding: &Finding, span: Range<usize>, changes: &[Change]) -> Option<Finding> {
    let before = |at: usize| changes.partition_point(|it| it.old.end <= at);
    let is_cut = |at: usize| changes.get(before(at)).is_some_and(|it| it.old.start < at);
    let held = &changes[before(span.start)..before(span.end)];
    if is_cut(span.start) || is_cut(span.end) || held.first().is_some_and(|it| it.old == span) {
        return None;
    }
    let place =
        |at: usize| changes[..before(at)].last().map_or(at, |it| at - it.old.end + it.new_end);
    let mut finding = Finding { start: place(span.start), end: place(span.end), ..finding.clone() };
    if !held.is_empty() {
        finding.replacements.clear();
        finding.forbid_fix(WhyNotFixable::NoReplacement);
    }
    (finding.start < finding.end).then_some(finding)
}

/// Carries rising offsets from the checked text to a copy that may have more carriage returns.
#[derive(Clone)]
struct Alignment<'a> {
    checked: &'a [u8],
    copy: &'a [u8],
    in_checked: usize,
    in_copy: usize,
}

impl<'a> Alignment<'a> {
    fn new(checked: &'a str, copy: &'a str) -> Self {
        Self { checked: checked.as_bytes(), copy: copy.as_bytes(), in_checked: 0, in_copy: 0 }
    }

    fn at(&mut self, offset: usize) -> usize {
        while self.in_checked < offset {
            if self.checked[self.in_checked] == self.copy[self.in_copy] {
                self.in_checked += 1;
            }
            self.in_copy += 1;
        }
        self.in_copy
    }
}
