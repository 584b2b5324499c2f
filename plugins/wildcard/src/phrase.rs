//! A template with its places filled, and how it is shown.

use std::ops::Range;

use gramd_plugin::{Model, WordId};

use crate::plan::Slot;

pub struct Phrase {
    pub text: String,
    /// The bytes of the text that the query left open.
    pub highlights: Vec<Range<usize>>,
}

impl Phrase {
    pub fn new(model: Model, template: &[Slot], words: &[WordId]) -> Self {
        let mut phrase = Self { text: String::new(), highlights: Vec::new() };
        let mut previous = None;
        for (slot, &id) in template.iter().zip(words) {
            let key = slot.word().map_or_else(|| model.key(id), |word| &word.key);
            if previous.is_some_and(|previous| is_spaced(previous, key)) {
                phrase.text.push(' ');
            }
            let start = phrase.text.len();
            phrase.text.push_str(key);
            phrase.highlights.extend(slot.choice.map(|_| start..phrase.text.len()));
            previous = Some(key);
        }
        phrase
    }
}

/// Whether people write a space between these tokens.
fn is_spaced(left: &str, right: &str) -> bool {
    !matches!(left, "-" | "/" | "(" | "[")
        && !matches!(right, "-" | "/" | ")" | "]" | "," | "." | ";" | ":" | "!" | "?")
}
