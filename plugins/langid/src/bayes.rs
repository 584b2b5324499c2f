//! Naive Bayes over character 1- to 5-grams and whole words.

use crate::profiles::{Language, MAX_LANGUAGES, Table, WEIGHT_SCALE, look_up};
use crate::words::{Word, for_each_word};

/// Five n-grams start at each letter and say much the same, so each counts for less than a word.
const GRAM_SHARE: f32 = 0.15;
/// Names travel between languages.
const NAME_SHARE: f32 = 0.5;

/// For each language, the natural logarithm of the text's likelihood, plus a constant.
#[derive(Clone)]
pub struct Scores([f32; MAX_LANGUAGES]);

impl Default for Scores {
    fn default() -> Scores {
        Scores([0.0; MAX_LANGUAGES])
    }
}

impl Scores {
    pub fn of(text: &str) -> Scores {
        let mut scores = Scores::default();
        for_each_word(text, |word| scores.add_word(word));
        scores
    }

    pub fn add_word(&mut self, word: Word) {
        let share = if word.has_capital { NAME_SHARE } else { 1.0 } / WEIGHT_SCALE;
        let mut add = |table, text, share: f32| {
            for (language, weight) in look_up(table, text) {
                self.0[language.index()] += share * weight as f32;
            }
        };
        add(Table::WordWeight, word.letters(), share);
        word.grams().for_each(|gram| add(Table::GramWeight, gram, share * GRAM_SHARE));
    }

    pub fn add(&mut self, other: &Scores) {
        self.0.iter_mut().zip(&other.0).for_each(|(score, other)| *score += other);
    }

    pub fn get(&self, language: Language) -> f32 {
        self.0[language.index()]
    }

    /// The likeliest language, unless no profile knows anything of the text.
    pub fn best(&self) -> Option<Language> {
        let known = Language::all().filter(|&language| self.get(language) > 0.0);
        known.max_by(|&a, &b| self.get(a).total_cmp(&self.get(b)))
    }

    /// The languages that know anything of the text, likeliest first, with their probabilities.
    pub fn ranking(&self) -> Vec<(Language, f64)> {
        let Some(best) = self.best() else { return Vec::new() };
        let odds = |language| f64::from(self.get(language) - self.get(best)).exp();
        let total: f64 = Language::all().map(odds).sum();
        let mut known: Vec<_> =
            Language::all().filter(|&language| self.get(language) > 0.0).collect();
        known.sort_by(|&a, &b| self.get(b).total_cmp(&self.get(a)));
        known.into_iter().map(|language| (language, odds(language) / total)).collect()
    }
}
