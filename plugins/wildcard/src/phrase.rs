//! A template with its places filled, and how it is shown.

use std::ops::Range;

use gramd_plugin::{Model, WordId};

use crate::plan::Slot;

pub struct Phrase {
    pub text: String,
    pub tokens: Vec<Token>,
}

pub struct Token {
    pub id: WordId,
    /// Its place in the text.
    pub bytes: Range<usize>,
    /// Whether the query left it open.
    pub is_chosen: bool,
}

impl Phrase {
    pub fn new(model: Model, template: &[Slot], words: &[WordId]) -> Self {
        let mut phrase = Self { text: String::new(), tokens: Vec::new() };
        let mut previous = None;
        for (slot, &id) in template.iter().zip(words) {
            let key = slot.word().map_or_else(|| model.key(id), |word| &word.key);
            if previous.is_some_and(|previous| is_spaced(previous, key)) {
                phrase.text.push(' ');
            }
            let start = phrase.text.len();
            phrase.text.push_str(key);
            let bytes = start..phrase.text.len();
            phrase.tokens.push(Token { id, bytes, is_chosen: slot.choice.is_some() });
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
