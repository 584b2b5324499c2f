//! What the n-grams say for a phrase, and the weights of that.

use gramd_plugin::{LogProb, Model, Scorer, State, Tags, WordId};

use crate::coefficients::*;

/// A kind of evidence: its name in `coefficients.rs`, its weight and its amount.
pub type Part = (&'static str, f32, LogProb);

#[derive(Clone, Copy, Default)]
pub struct Evidence {
    /// log10 of its probability by the blend of models, in everyday English alone, and by word classes alone.
    blend: LogProb,
    general: LogProb,
    classes: LogProb,
    pub analogy: LogProb,
    /// 1 if a word that was left open is a preposition: people ask about those more often than they write them.
    preposition: f32,
}

impl Evidence {
    /// Adds the next word, and returns its score by the blend.
    pub fn advance(&mut self, scorer: Scorer, state: &mut State, word: WordId) -> LogProb {
        let step = scorer.advance(state, word);
        if word == WordId::START {
            return 0.0;
        }
        self.blend += step.score;
        self.general += step.general;
        self.classes += step.classes;
        step.score
    }

    /// Adds the words that the query left open. The weight was fitted on queries that leave one.
    pub fn add_choices(&mut self, model: Model, mut chosen: impl Iterator<Item = WordId>) {
        if let (Some(only), None) = (chosen.next(), chosen.next()) {
            self.preposition = f32::from(u8::from(model.info(only).tags.any(Tags::PREPOSITION)));
        }
    }

    pub fn parts(&self) -> [Part; 5] {
        [
            ("Blend", BLEND, self.blend),
            ("General", GENERAL, self.general),
            ("Classes", CLASSES, self.classes),
            ("Analogy", ANALOGY, self.analogy),
            ("Preposition", PREPOSITION, self.preposition),
        ]
    }

    pub fn total(&self) -> LogProb {
        total(&self.parts())
    }

    /// What counts beside the language model's score, and that score.
    pub fn parts_with(&self, score: LogProb) -> [Part; 4] {
        [
            ("LmScore", LM_SCORE, score),
            ("LmBlend", LM_BLEND, self.blend),
            ("LmGeneral", LM_GENERAL, self.general),
            ("LmPreposition", LM_PREPOSITION, self.preposition),
        ]
    }
}

pub fn total(parts: &[Part]) -> LogProb {
    parts.iter().map(|(_, weight, amount)| weight * amount).sum()
}
