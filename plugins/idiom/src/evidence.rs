//! The evidence for a candidate, and its weights.

use gramd_plugin::Step;

use crate::coefficients::*;

/// What speaks for or against a candidate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sign {
    /// log10 of its probability by the blend of models, and in everyday English alone.
    Blend,
    General,
    /// How many of its words the main index has never seen after the one before, and the two before.
    UnseenPair,
    UnseenTriple,
    /// log10 of one more than its count.
    Count,
    /// log10 of its probability by the language model.
    Score,
    /// How many edits of each kind lead to it.
    Inserted,
    /// On top of `Inserted` or `Extended`.
    InsertedArticle,
    /// On top of `Inserted`, if the query has particles of its own and so is more than key words.
    Crowded,
    /// A particle before the first word or after the last.
    Extended,
    Deleted,
    Replaced,
    ReplacedArticle,
    /// An article for another particle, or the reverse.
    ReplacedAcross,
    Inflected,
    /// A verb after a particle gains or loses its -ing.
    Gerund,
    /// On top of `Gerund`, if the particle changes with it, as from "to do" to "of doing". That is one slip, not two.
    Construction,
    OtherVerb,
    /// The language model is sure of another key word.
    Reworded,
    /// It is the query itself, which its writer doubts.
    Unchanged,
    /// The rest are the evidence that no candidate is right. This one is always 1.
    Nothing,
    /// How many key words and particles the query has.
    NothingKeyWords,
    NothingParticles,
    /// log10 of the probability of its words, each on its own, by the blend and by the language model.
    NothingBlend,
    NothingScore,
}

/// Each sign in turn, with log10 of its factor: without the language model, and with it.
const WEIGHTS: [(Sign, Option<f32>, Option<f32>); SIGNS] = [
    (Sign::Blend, Some(BLEND), Some(LM_BLEND)),
    (Sign::General, Some(GENERAL), Some(LM_GENERAL)),
    (Sign::UnseenPair, Some(UNSEEN_PAIR), None),
    (Sign::UnseenTriple, Some(UNSEEN_TRIPLE), None),
    (Sign::Count, Some(COUNT), Some(LM_COUNT)),
    (Sign::Score, None, Some(LM_SCORE)),
    (Sign::Inserted, Some(INSERTED), Some(LM_INSERTED)),
    (Sign::InsertedArticle, Some(INSERTED_ARTICLE), Some(LM_INSERTED_ARTICLE)),
    (Sign::Crowded, Some(CROWDED), Some(LM_CROWDED)),
    (Sign::Extended, Some(EXTENDED), Some(LM_EXTENDED)),
    (Sign::Deleted, Some(DELETED), Some(LM_DELETED)),
    (Sign::Replaced, Some(REPLACED), Some(LM_REPLACED)),
    (Sign::ReplacedArticle, Some(REPLACED_ARTICLE), Some(LM_REPLACED_ARTICLE)),
    (Sign::ReplacedAcross, Some(REPLACED_ACROSS), Some(LM_REPLACED_ACROSS)),
    (Sign::Inflected, Some(INFLECTED), Some(LM_INFLECTED)),
    (Sign::Gerund, Some(GERUND), Some(LM_GERUND)),
    (Sign::Construction, Some(CONSTRUCTION), Some(LM_CONSTRUCTION)),
    (Sign::OtherVerb, Some(OTHER_VERB), Some(LM_OTHER_VERB)),
    (Sign::Reworded, None, Some(LM_REWORDED)),
    (Sign::Unchanged, Some(UNCHANGED), Some(LM_UNCHANGED)),
    (Sign::Nothing, Some(NOTHING), Some(LM_NOTHING)),
    (Sign::NothingKeyWords, Some(NOTHING_KEY_WORDS), Some(LM_NOTHING_KEY_WORDS)),
    (Sign::NothingParticles, Some(NOTHING_PARTICLES), Some(LM_NOTHING_PARTICLES)),
    (Sign::NothingBlend, Some(NOTHING_BLEND), Some(LM_NOTHING_BLEND)),
    (Sign::NothingScore, None, Some(LM_NOTHING_SCORE)),
];
const SIGNS: usize = Sign::NothingScore as usize + 1;

#[derive(Clone, Copy, Default)]
pub struct Evidence {
    /// log10 of edit probability times frequency, but for a constant. The language model has no part in it.
    pub score: f32,
    /// How much there is of each sign.
    amounts: [f32; SIGNS],
}

impl Evidence {
    pub fn add(&mut self, sign: Sign, amount: f32) {
        self.score += WEIGHTS[sign as usize].1.unwrap_or(0.0) * amount;
        self.amounts[sign as usize] += amount;
    }

    pub fn amount(&self, sign: Sign) -> f32 {
        self.amounts[sign as usize]
    }

    /// The signs that count with the language model or without it, each with its weight and its amount.
    pub fn parts(&self, has_model: bool) -> impl Iterator<Item = (Sign, f32, f32)> {
        WEIGHTS.into_iter().filter_map(move |(sign, without, with)| {
            Some((sign, if has_model { with } else { without }?, self.amount(sign)))
        })
    }

    pub fn total(&self, has_model: bool) -> f32 {
        self.parts(has_model).map(|(_, weight, amount)| weight * amount).sum()
    }

    /// Adds what the n-grams say of a word that has `before` others before it.
    pub fn add_step(&mut self, step: &Step, before: usize) {
        self.add(Sign::Blend, step.score);
        self.add(Sign::General, step.general);
        self.add(Sign::UnseenPair, f32::from(u8::from(before >= 1 && step.order < 2)));
        self.add(Sign::UnseenTriple, f32::from(u8::from(before >= 2 && step.order < 3)));
    }
}
