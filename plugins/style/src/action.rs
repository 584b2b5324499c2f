//! What a rule offers in place of a match.

use std::ops::Range;

use crate::definition::{Definition, Result};
use crate::kinds::{Alert, Kind};
use crate::pattern::Pattern;

/// The host takes no more replacements.
const MOST_TEXTS: usize = 16;

pub enum Action {
    /// What the rule expects is offered, if it expects anything.
    None,
    /// These texts, or else what the rule expects.
    Replace(Vec<String>),
    Remove,
    /// The words of the match, in lower case and with spaces between them.
    Simplify,
    Regex(Box<Pattern>, String),
    /// Takes these characters off the match's start, and those off its end.
    Trim(String, String),
    /// Cuts the match at a separator, and keeps the part at this place.
    Part(String, usize),
}

/// Texts to put in place of a range.
pub struct Offer {
    pub range: Range<usize>,
    pub texts: Vec<String>,
    /// Whether `--fix` may apply the first.
    pub is_automatic: bool,
}

impl Action {
    pub fn new(definition: Option<Definition>) -> Result<Self> {
        let Some(definition) = definition else { return Ok(Self::None) };
        let params = definition.texts("params");
        Ok(match (definition.text("name").unwrap_or_default(), &params[..]) {
            ("replace", texts) => Self::Replace(texts.iter().map(|&text| text.into()).collect()),
            ("remove", _) => Self::Remove,
            ("convert", ["simple"]) => Self::Simplify,
            ("edit", &["regex", pattern, text]) => {
                Self::Regex(Pattern::new(pattern)?.into(), text.into())
            }
            ("edit", &["trim", marks]) => Self::Trim(marks.into(), marks.into()),
            ("edit", &["trim_left", marks]) => Self::Trim(marks.into(), String::new()),
            ("edit", &["trim_right", marks]) => Self::Trim(String::new(), marks.into()),
            ("edit", &["truncate", separator]) => Self::Part(separator.into(), 0),
            ("edit", &["split", separator, place]) if let Ok(place) = place.parse() => {
                Self::Part(separator.into(), place)
            }
            // Such as `suggest`, which runs a script. The rule still reports.
            _ => Self::None,
        })
    }

    pub fn offer(&self, kind: &Kind, alert: &Alert, text: &str) -> Result<Offer> {
        let mut range = alert.range.clone();
        let matched = &text[range.clone()];
        let mut texts = match self {
            Self::Replace(texts) if !texts.is_empty() => texts.clone(),
            Self::None | Self::Replace(_) => alert.expected.clone(),
            Self::Remove => vec![String::new()],
            Self::Simplify => {
                let words = matched.split(|letter: char| !letter.is_alphanumeric());
                vec![words.collect::<Vec<_>>().join(" ").to_lowercase()]
            }
            Self::Regex(pattern, new) => vec![pattern.replace_all(matched, new)?],
            Self::Trim(start, end) => {
                let rest = matched.trim_start_matches(|letter| start.contains(letter));
                // A pattern often takes in the space after the mark that is to go.
                let core = if end.contains(' ') { rest } else { rest.trim_end() };
                vec![
                    [core.trim_end_matches(|letter| end.contains(letter)), &rest[core.len()..]]
                        .concat(),
                ]
            }
            Self::Part(separator, place) => {
                let one_line = matched.replace('\n', " ");
                one_line
                    .split(separator)
                    .nth(*place)
                    .map(|part| part.trim().to_owned())
                    .into_iter()
                    .collect()
            }
        };
        let mut is_automatic = matches!(self, Self::Replace(_)) && texts.len() == 1;
        let is_worded = matches!(self, Self::None | Self::Replace(_))
            && !matches!(kind, Kind::Capitalization(_));
        if is_worded {
            // What a rule expects may be a pattern, such as `[Pp]ython`, or a description, such as `pilot(s)`.
            let is_new = |text: &str, marks: &[&str]| {
                marks.iter().any(|it| text.contains(it) && !matched.contains(it))
            };
            texts.retain(|text| !is_new(text, &["[", "\\", "(?", "*", "?"]));
            // Nor is a list of choices, such as `can, might`, a text to write.
            let marks = ["(", "<", "|", " or ", ", ", "; ", " / "];
            is_automatic &= !texts.iter().any(|text| is_new(text, &marks));
            range = without_surroundings(text, range, &texts);
            is_automatic &= !texts
                .iter()
                .any(|new| may_spoil_article(&text[..range.start], &text[range.clone()], new));
            let is_first = begins_sentence(&text[..range.start]);
            // Only the writer knows whether the word is a name such as `npm`, which stays small there.
            is_automatic &= !(is_first && texts == [text[range.clone()].to_lowercase()]);
            if !kind.is_case_sensitive() || is_first {
                texts.iter_mut().for_each(|new| follow_capital(&text[range.clone()], new));
            }
        }
        if texts == [""] {
            range = with_space(text, range);
            // A sentence may not stand without the word, as in `makes it easy to run`.
            is_automatic = false;
        }
        texts.truncate(MOST_TEXTS);
        Ok(Offer { range, texts, is_automatic })
    }
}

/// Leaves out the spaces and commas at the ends of a match that only serve to find it, as in `e\.g\.[\s,]`.
fn without_surroundings(text: &str, range: Range<usize>, new: &[String]) -> Range<usize> {
    let is_edge = |letter: char| letter.is_whitespace() || matches!(letter, ',' | ';' | ':');
    let mut kept = &text[range.clone()];
    let mut start = range.start;
    if new.iter().all(|new| new.starts_with(char::is_alphanumeric)) {
        start += kept.len() - kept.trim_start_matches(is_edge).len();
        kept = kept.trim_start_matches(is_edge);
    }
    if new.iter().all(|new| new.ends_with(char::is_alphanumeric)) {
        kept = kept.trim_end_matches(is_edge);
    }
    // The rule may be about that very mark.
    if new.is_empty() || kept.is_empty() || new.iter().any(|new| new == kept) {
        return range;
    }
    start..start + kept.len()
}

/// A word that goes takes a space with it.
fn with_space(text: &str, range: Range<usize>) -> Range<usize> {
    let (before, after) = (&text[..range.start], &text[range.end..]);
    if after.starts_with(' ') && (before.is_empty() || before.ends_with([' ', '\n'])) {
        range.start..range.end + 1
    } else if before.ends_with(' ') && after.starts_with([',', '.', ';', '\n']) {
        range.start - 1..range.end
    } else {
        range
    }
}

/// Whether `a` or `an` comes just before, and may not fit the new words.
fn may_spoil_article(before: &str, old: &str, new: &str) -> bool {
    let has_vowel =
        |text: &str| text.starts_with(|first: char| "aeiou".contains(first.to_ascii_lowercase()));
    let word_before =
        before.trim_end().rsplit(|it: char| !it.is_alphanumeric()).next().unwrap_or_default();
    ["a", "an"].iter().any(|it| it.eq_ignore_ascii_case(word_before))
        && has_vowel(old) != has_vowel(new)
}

fn begins_sentence(before: &str) -> bool {
    before.trim_end().is_empty() || before.trim_end().ends_with(['.', '!', '?'])
}

/// `It is` becomes `It's`, unless the rule is about capitals.
fn follow_capital(old: &str, new: &mut String) {
    let has_one_capital = old.starts_with(char::is_uppercase)
        && old.chars().nth(1).is_none_or(|it| !it.is_uppercase());
    let first_word = new.split(' ').next().unwrap_or_default();
    if has_one_capital && !first_word.contains(char::is_uppercase) && old.to_lowercase() != *new {
        *new = capitalized(new);
    }
}

pub fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
