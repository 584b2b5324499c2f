//! Scores a sentence that comes as word ids, for plugins that choose among its variants.

use gramd_lookup::{Model, WordId};
use gramd_prose::{Case, case_of, is_pronoun_i};

use crate::{Tagged, Tagger, Word};

/// A longer sentence is read in parts of this many words.
const PART: usize = 40;

impl Tagger {
    /// log10 of the chance that it would change nothing. Words get their usual capitals.
    pub fn correctness(&self, model: &Model, sentence: &[WordId]) -> f32 {
        let word = |(place, &id): (usize, &WordId)| {
            let key = model.key(id);
            let case = match case_of(model.spelling(id)) {
                Case::Lower if is_pronoun_i(key) => Case::Title,
                Case::Lower if place == 0 && key.starts_with(char::is_alphabetic) => Case::Title,
                usual => usual,
            };
            Word { key, case }
        };
        let words: Vec<_> = sentence.iter().enumerate().map(word).collect();
        let part =
            |start| self.pieces().inputs(model, &words, start..words.len().min(start + PART));
        let windows: Vec<_> = (0..words.len()).step_by(PART).map(part).collect();
        self.tag(&windows).iter().map(Tagged::correctness).sum()
    }
}
