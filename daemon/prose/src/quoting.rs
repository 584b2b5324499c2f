//! Prose that stands inside a string, an attribute or a manual page, and how to change it there.

use std::ops::Range;

use crate::scan::byte;
use crate::{Document, Span};

/// The rules of the place where prose stands. A byte is the quotation mark around it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quoting {
    /// A backslash escapes the quotation mark, as in C and JSON.
    Backslash(u8),
    /// The quotation mark is written twice, as in SQL and between YAML's single quotes.
    Doubled(u8),
    /// Like `Doubled`, but curly quotation marks count too, and a backtick escapes between `"`.
    PowerShell(u8),
    /// A value in Java's `.properties`. In a pattern for `MessageFormat`, an apostrophe is doubled.
    Properties { is_pattern: bool },
    /// Single quotes of the shell, which have to be left for an apostrophe.
    Shell,
    /// The quotation mark cannot be written at all.
    Raw(u8),
    /// The value of an attribute in HTML.
    Attribute(u8),
    /// A YAML scalar without quotes. Inside `{}` or `[]`, a comma would end it.
    YamlPlain { in_flow: bool },
    /// The lines below `|` or `>` in YAML. After `|2`, the first may have `extra` indentation.
    YamlBlock { extra: usize },
    /// A line of text in roff, which must not start with a full stop or an apostrophe.
    RoffText,
    /// The words after a roff macro, which must stay on its line.
    RoffArguments,
    /// A line of a subtitle or of a message in Fluent, which must not become empty or join the next.
    Line,
    /// Nothing may be changed here.
    Fixed,
}

#[derive(Clone, Copy, Debug)]
pub struct Region {
    pub span: Span,
    pub quoting: Quoting,
}

impl Quoting {
    fn escape(self, words: &str) -> Option<String> {
        let mut escaped = String::with_capacity(words.len());
        for c in words.chars() {
            let is = |quote: u8| c == char::from(quote);
            match self {
                // Somewhere each of these starts an escape, a variable or a placeholder.
                _ if c.is_control() || "\\`$%{}".contains(c) => return None,
                Quoting::Backslash(quote) if is(quote) => escaped.extend(['\\', c]),
                Quoting::Doubled(quote) if is(quote) => escaped.extend([c, c]),
                Quoting::PowerShell(b'\'') if "'‘’".contains(c) => escaped.extend([c, c]),
                Quoting::PowerShell(b'"') if "\"“”".contains(c) => escaped.extend([c, c]),
                Quoting::Properties { is_pattern: true } if c == '\'' => escaped.extend([c, c]),
                // Before Java 9, these files were read as Latin-1.
                Quoting::Properties { .. } if !c.is_ascii() => {
                    let mut units = [0; 2];
                    let units = c.encode_utf16(&mut units).iter();
                    escaped.extend(units.map(|unit| format!("\\u{unit:04x}")));
                }
                Quoting::Shell if c == '\'' => escaped.push_str("'\\''"),
                Quoting::Raw(quote) if is(quote) => return None,
                Quoting::Attribute(quote) if is(quote) || c == '&' || c == '<' => {
                    escaped.push_str(&format!("&#{};", u32::from(c)));
                }
                Quoting::RoffArguments if c == '"' => escaped.push_str("\\(dq"),
                _ => escaped.push(c),
            }
        }
        Some(escaped)
    }
}

impl Region {
    /// What to put at `span` so that the region keeps its meaning, if anything does.
    fn fit(self, text: &str, span: Range<usize>, replacement: String) -> Option<String> {
        let old = &text[span.clone()];
        let ends_region = span.end >= self.span.end as usize;
        let next = text[span.end..].chars().next().filter(|_| !ends_region).unwrap_or('\n');
        let first = replacement.chars().next().unwrap_or(next);
        let is_valid = match self.quoting {
            Quoting::YamlPlain { in_flow } => {
                let new = format!("{replacement}{next}");
                let starts_region = span.start == self.span.start as usize;
                let is_cut = [": ", ":\n", ":\r", " #"].iter().any(|mark| new.contains(mark))
                    || (in_flow && replacement.contains([',', '[', ']']))
                    || (starts_region && "-?:,[]{}#&*!|>'\"%@`".contains(first));
                !is_cut
            }
            Quoting::RoffText => {
                let starts_line =
                    matches!(byte(text, span.start.wrapping_sub(1)), 0 | b'\n' | b'\r');
                if starts_line && matches!(first, '.' | '\'') {
                    return Some(format!("\\&{replacement}"));
                }
                !["\n.", "\n'"]
                    .iter()
                    .any(|start| replacement.contains(start) && !old.contains(start))
            }
            Quoting::RoffArguments | Quoting::Line => {
                let breaks = |text: &str| text.matches(['\n', '\r']).count();
                let is_emptied =
                    replacement.is_empty() && span.start <= self.span.start as usize && ends_region;
                breaks(old) == breaks(&replacement) && !is_emptied
            }
            Quoting::Fixed => false,
            _ => true,
        };
        is_valid.then_some(replacement)
    }
}

impl Document {
    /// The regions that hold the byte at `at`, innermost first.
    fn regions_at(&self, at: usize) -> impl Iterator<Item = Region> {
        self.regions.iter().rev().filter_map(move |level| {
            let first = level.partition_point(|region| region.span.end as usize <= at);
            level.get(first).filter(|region| region.span.start as usize <= at).copied()
        })
    }

    /// Whether the byte at `at` is in a string, or in another place with escapes of its own.
    pub fn is_quoted(&self, at: usize) -> bool {
        self.regions_at(at).next().is_some()
    }

    /// New words as they have to be written at the byte `at`: `it''s` between YAML's single quotes,
    /// say. None if they cannot be written there.
    pub fn escape(&self, at: usize, words: &str) -> Option<String> {
        self.regions_at(at)
            .try_fold(words.to_owned(), |words, region| region.quoting.escape(&words))
    }

    /// The text to put at `span` of the parsed `text`, given a `replacement` whose new words are
    /// [escaped](Document::escape). None if the change would break the file, as a comma can in YAML.
    pub fn fit(&self, text: &str, span: Range<usize>, replacement: String) -> Option<String> {
        let last = self.regions_at(span.end.saturating_sub(1));
        let elsewhere = last.filter(|region| region.span.start as usize > span.start);
        let mut regions = self.regions_at(span.start).chain(elsewhere);
        regions.try_fold(replacement, |new, region| region.fit(text, span.clone(), new))
    }
}
