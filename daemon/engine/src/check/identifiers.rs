//! Reports known misspellings wherever they stand: in identifiers, strings, samples of code and the file's name.

use std::ops::Range;

use gramd_identifiers::{Misspelling, misspellings};
use gramd_plugin::abi;
use gramd_prose::Format;
use gramd_protocol::{Finding, Report};

use super::blocks::Part;
use super::ignored::identifier_around;
use super::selection::Selection;

/// These findings answer to the same settings and inline switches as those of the plugin's check.
const CHECK: &str = "spell";
const IN_TEXT: &str = "identifier";
pub(super) const IN_NAME: &str = "file-name";

/// About the share of these findings that are right. It is too low for a fix without asking, which would break code.
const CONFIDENCE: f32 = 0.8;

/// The most that a dictionary's rarity is for a word that shows a text to be English.
const EVERYDAY: u8 = 50;

impl Part<'_> {
    /// Adds the misspellings in `extent` on which the findings from `earlier` on have nothing to say.
    pub fn check_identifiers(
        &self,
        extent: Range<usize>,
        selection: &Selection,
        earlier: usize,
        enough_findings: Option<usize>,
        report: &mut Report,
    ) {
        // A commit message names what it renames, and a catalogue holds other languages.
        let is_exempt = matches!(
            self.format,
            Format::Commit | Format::CommitVerbatim | Format::Gettext | Format::GettextTranslation
        );
        if !self.request.settings.identifiers || is_exempt {
            return;
        }
        let text = &self.given.text;
        let found = report.findings[earlier..].iter().filter(|it| it.severity.is_none());
        let foreign = report.foreign.iter().map(|it| it.start..it.end);
        let taken = Vec::from_iter(found.map(|it| it.start..it.end).chain(foreign));
        let taken = Selection::new(Some(&taken));
        // The name stands in for a file that has no text.
        let is_only_name = self.given.name.as_ref() == Some(text);
        if extent.start == 0 && self.given.only.is_none() {
            report.findings.extend(self.in_name(is_only_name, &taken));
        }
        if is_only_name || !self.is_wanted(IN_TEXT) {
            return;
        }

        let end = report.stopped_at.unwrap_or(usize::MAX).min(extent.end);
        let mut count = 0;
        for Misspelling { span, corrections } in self.misspellings(text, extent.start..end) {
            if !selection.overlaps(span.clone())
                || taken.overlaps(span.clone())
                || self.is_off(&span, IN_TEXT)
            {
                continue;
            }
            if enough_findings.is_some_and(|enough| count >= enough.max(1)) {
                report.findings.retain(|finding| finding.start < span.start);
                report.stopped_at = Some(span.start);
                break;
            }
            let (word, whole) = (&text[span.clone()], identifier_around(text, span.clone()));
            let place = if whole == word { String::new() } else { format!(" in “{whole}”") };
            let message =
                format!("“{word}”{place} is a known misspelling of “{}”.", corrections[0]);
            report.findings.push(Finding {
                replacements: corrections,
                ..finding(span, IN_TEXT, word, message)
            });
            count += 1;
        }
    }

    /// A finding needs a place in the text, so this one takes the first character that is free.
    fn in_name(&self, is_only_name: bool, taken: &Selection) -> Option<Finding> {
        let name = self.given.name.as_deref().filter(|_| self.is_wanted(IN_NAME))?;
        let Misspelling { span, corrections } = self.misspellings(name, 0..name.len()).next()?;
        let word = &name[span.clone()];
        let letters = self
            .given
            .text
            .char_indices()
            .filter(|(_, it)| !it.is_whitespace() && *it != '\u{feff}');
        let mut places = letters.map(|(at, letter)| at..at + letter.len_utf8());
        let place =
            if is_only_name { span } else { places.find(|it| !taken.overlaps(it.clone()))? };
        let message =
            format!("The file's name has “{word}”, a known misspelling of “{}”.", corrections[0]);
        (!self.is_off(&place, IN_NAME)).then(|| finding(place, IN_NAME, word, message))
    }

    /// Those that neither gramd's dictionaries nor the user's list accept.
    fn misspellings<'t>(
        &'t self,
        text: &'t str,
        range: Range<usize>,
    ) -> impl Iterator<Item = Misspelling> + 't {
        let (request, model) = (self.request, &*self.request.english);
        let is_english = |key: &str| {
            let entry = model.entry(model.id(key));
            let is_everyday =
                entry.flags & abi::WORD_DICTIONARY != 0 && (1..=EVERYDAY).contains(&entry.rarity);
            is_everyday || entry.flags & abi::WORD_TERM != 0 && key.len() > 3
        };
        misspellings(text, range, is_english).filter(move |Misspelling { span, .. }| {
            let key = text[span.clone()].to_ascii_lowercase();
            let id = model.id(&key);
            !model.is_known(id, model.entry(id))
                && request.covering().at(text, span.clone()).is_empty()
        })
    }

    fn is_wanted(&self, kind: &str) -> bool {
        let settings = self.request.settings;
        let threshold = [kind, CHECK].iter().find_map(|name| settings.checks.get(*name)?.threshold);
        settings.wants_kind(kind)
            && settings.wants_kind(CHECK)
            && threshold.is_none_or(|it| it <= CONFIDENCE)
    }

    /// By an inline switch, or because the word is only mentioned.
    fn is_off(&self, span: &Range<usize>, kind: &str) -> bool {
        [CHECK, kind].iter().any(|name| self.document.is_suppressed(span.clone().into(), name))
    }
}

fn finding(span: Range<usize>, kind: &str, word: &str, message: String) -> Finding {
    Finding {
        start: span.start,
        end: span.end,
        check: CHECK.to_owned(),
        kind: kind.to_owned(),
        message,
        confidence: CONFIDENCE,
        word: Some(word.to_owned()),
        ..Finding::default()
    }
}
