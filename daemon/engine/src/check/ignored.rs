//! Hides the findings in text that the user's patterns match.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use fancy_regex::{Regex, RegexBuilder};
use gramd_protocol::{Finding, IgnorePattern, MAX_DOCUMENT_BYTES, Problem, Within};

/// A pattern with a lookaround backtracks once or more at each place that it passes.
const MOST_BACKTRACKS: usize = 2 * MAX_DOCUMENT_BYTES;

/// How far an identifier is followed on each side of a word.
const IDENTIFIER_REACH: usize = 256;

pub(super) struct Ignored<'a>(Vec<Pattern<'a>>);

struct Pattern<'a> {
    given: &'a IgnorePattern,
    /// Most texts have no finding, and compiling costs more than checking a short one.
    compiled: OnceLock<Option<Regex>>,
    /// Why it was given up. More is then reported, never less.
    fault: OnceLock<String>,
}

impl<'a> Ignored<'a> {
    pub fn new(patterns: &'a [IgnorePattern]) -> Self {
        let lazy = |given| Pattern { given, compiled: OnceLock::new(), fault: OnceLock::new() };
        Self(patterns.iter().map(lazy).collect())
    }

    /// The findings are in order of their starts.
    pub fn remove(&self, text: &str, findings: &mut Vec<Finding>) {
        let mut is_hidden = vec![false; findings.len()];
        self.find(text, findings, |_, finding| is_hidden[finding] = true);
        let mut is_hidden = is_hidden.into_iter();
        findings.retain(|_| is_hidden.next() == Some(false));
    }

    /// Visits each pattern with the number of each finding that it hides.
    pub fn find(
        &self,
        text: &str,
        findings: &[Finding],
        mut visit: impl FnMut(&'a IgnorePattern, usize),
    ) {
        if self.0.is_empty() || findings.is_empty() {
            return;
        }
        let text = PlainLines::new(text);
        let spans: Vec<_> = findings.iter().map(|it| text.at(it.start)..text.at(it.end)).collect();
        for pattern in self.0.iter().filter(|pattern| pattern.fault.get().is_none()) {
            let hide = |finding| visit(pattern.given, finding);
            let outcome = match pattern.given.within {
                Within::Text | Within::Line => pattern.find_in_text(&text.text, &spans, hide),
                Within::Word | Within::Identifier => {
                    pattern.find_in_words(&text.text, &spans, findings, hide)
                }
            };
            if let Err(error) = outcome {
                pattern.fault.get_or_init(|| error.to_string());
            }
        }
    }

    /// None of them makes the result incomplete.
    pub fn problems(&self) -> Vec<(Problem, bool)> {
        let problem = |pattern: &Pattern| {
            let (regex, fault) = (&pattern.given.regex, pattern.fault.get()?);
            let start = &regex[..regex.floor_char_boundary(60)];
            let message = format!("the pattern {start:?} hides nothing: {fault}");
            Some((Problem { plugin: String::new(), message }, false))
        };
        self.0.iter().filter_map(problem).collect()
    }
}

impl Pattern<'_> {
    fn regex(&self) -> Option<&Regex> {
        let compile = || {
            let mut builder = RegexBuilder::new(&self.given.regex);
            let built = builder.multi_line(true).backtrack_limit(MOST_BACKTRACKS).build();
            built.map_err(|error| self.fault.set(error.to_string())).ok()
        };
        self.compiled.get_or_init(compile).as_ref()
    }

    fn find_in_text(
        &self,
        text: &str,
        spans: &[Range<usize>],
        mut hide: impl FnMut(usize),
    ) -> fancy_regex::Result<()> {
        let Some(regex) = self.regex() else { return Ok(()) };
        let (mut offset, mut spans) = (0, spans.iter().enumerate().peekable());
        for part in text.split(|letter| letter == '\n' && self.given.within == Within::Line) {
            for found in regex.find_iter(part) {
                let found = found?.range();
                if found.is_empty() {
                    continue;
                }
                let (start, end) = (offset + found.start, offset + found.end);
                while let Some((number, span)) = spans.next_if(|(_, span)| span.start < end) {
                    if span.end > start {
                        hide(number);
                    }
                }
            }
            offset += part.len() + 1;
        }
        Ok(())
    }

    /// A pattern such as `^.{1,4}$` is meant for a spell checker, and must not switch grammar off.
    fn find_in_words(
        &self,
        text: &str,
        spans: &[Range<usize>],
        findings: &[Finding],
        mut hide: impl FnMut(usize),
    ) -> fancy_regex::Result<()> {
        for (number, (finding, span)) in findings.iter().zip(spans).enumerate() {
            let written = &text[span.clone()];
            let Some(word) =
                finding.word.as_deref().or((finding.check == "spell").then_some(written))
            else {
                continue;
            };
            let subject = match written.find(word) {
                Some(at) if self.given.within == Within::Identifier => {
                    identifier_around(text, span.start + at..span.start + at + word.len())
                }
                _ => word,
            };
            let Some(regex) = self.regex() else { break };
            if regex.is_match(subject)? {
                hide(number);
            }
        }
        Ok(())
    }
}

pub(super) fn identifier_around(text: &str, word: Range<usize>) -> &str {
    fn length(letters: impl Iterator<Item = char>) -> usize {
        let own = letters.take_while(|&letter| letter.is_alphanumeric() || letter == '_');
        own.take(IDENTIFIER_REACH).map(char::len_utf8).sum()
    }
    let before = length(text[..word.start].chars().rev());
    &text[word.start - before..word.end + length(text[word.end..].chars())]
}

/// A text with line feeds for all its line ends and no byte order mark, so that `$` and `\n` always match.
struct PlainLines<'a> {
    text: Cow<'a, str>,
    /// The offsets of the bytes that were left out.
    dropped: Vec<usize>,
}

impl<'a> PlainLines<'a> {
    fn new(whole: &'a str) -> Self {
        let body = whole.strip_prefix('\u{feff}').unwrap_or(whole);
        let returns = whole.match_indices("\r\n").map(|(at, _)| at);
        let dropped = (0..whole.len() - body.len()).chain(returns).collect();
        let text = if body.contains('\r') {
            body.replace("\r\n", "\n").replace('\r', "\n").into()
        } else {
            body.into()
        };
        Self { text, dropped }
    }

    fn at(&self, offset: usize) -> usize {
        offset - self.dropped.partition_point(|&dropped| dropped < offset)
    }
}
