//! The evidence for a candidate, and its weights.

use gramd_plugin::Step;

use crate::coefficients;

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
    /// log10 of the chance that the tagger would change nothing in it.
    Tagger,
    /// How many edits of each kind lead to it.
    Inserted,
    /// On top of `Inserted` or `Extended`.
    InsertedArticle,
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
    OtherVerb,
    /// It is the query itself, which its writer doubts.
    Unchanged,
}

const SIGNS: usize = Sign::Unchanged as usize + 1;

impl Sign {
    /// Those whose weights the recipe fits.
    pub const FITTED: [Sign; 12] = [
        Sign::Blend,
        Sign::General,
        Sign::UnseenPair,
        Sign::UnseenTriple,
        Sign::Count,
        Sign::Tagger,
        Sign::Inserted,
        Sign::InsertedArticle,
        Sign::Deleted,
        Sign::Replaced,
        Sign::Gerund,
        Sign::Unchanged,
    ];

    /// log10 of the sign's factor.
    pub fn weight(self) -> f32 {
        match self {
            Sign::Blend => coefficients::BLEND,
            Sign::General => coefficients::GENERAL,
            Sign::UnseenPair => coefficients::UNSEEN_PAIR,
            Sign::UnseenTriple => coefficients::UNSEEN_TRIPLE,
            Sign::Count => coefficients::COUNT,
            Sign::Tagger => coefficients::TAGGER,
            Sign::Inserted => coefficients::INSERTED,
            Sign::InsertedArticle => coefficients::INSERTED_ARTICLE,
            Sign::Deleted => coefficients::DELETED,
            Sign::Replaced => coefficients::REPLACED,
            Sign::Gerund => coefficients::GERUND,
            Sign::Unchanged => coefficients::UNCHANGED,
            // These are estimates, since the recipe's damaged phrases do not have such slips.
            Sign::Extended => -1.93,
            Sign::ReplacedArticle => -1.81,
            Sign::ReplacedAcross => -1.65,
            Sign::Inflected => -2.88,
            Sign::OtherVerb => -1.9,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Evidence {
    /// log10 of edit probability times frequency, but for a constant.
    pub score: f32,
    /// How much there is of each sign.
    amounts: [f32; SIGNS],
}

impl Evidence {
    pub fn add(&mut self, sign: Sign, amount: f32) {
        self.score += sign.weight() * amount;
        self.amounts[sign as usize] += amount;
    }

    pub fn amount(&self, sign: Sign) -> f32 {
        self.amounts[sign as usize]
    }

    /// Adds what the models say of a word that has `before` others before it.
    pub fn add_step(&mut self, step: &Step, before: usize) {
        self.add(Sign::Blend, step.score);
        self.add(Sign::General, step.general);
        self.add(Sign::UnseenPair, f32::from(u8::from(before >= 1 && step.order < 2)));
        self.add(Sign::UnseenTriple, f32::from(u8::from(before >= 2 && step.order < 3)));
    }
}
