//! Decides how likely a proposed edit is to be right, from its context.
//!
//! Work goes from cheap to dear, and most edits stop early:
//! 1. [`Judge::read`] scores a sentence once, and marks the places that fit too well to doubt.
//! 2. [`Judge::weigh`] sifts an edit by its nearest neighbours, screens those that remain by all n-gram evidence,
//!    and asks the [`Cloze`] network about the last few.
//! 3. [`Judge::confidence`] adds what rival edits and the rest of the document say, and gives the verdict.
//!
//! The first two depend on the sentence alone, so their results can be kept.

mod bytes;
mod caution;
mod cloze;
mod echo;
mod evidence;
mod features;
mod forest;
mod kind;
mod reading;
mod shape;

use std::sync::atomic::{AtomicU64, Ordering};

use gramd_model::{Model, WordId};
use gramd_prose::Role;

use crate::bytes::Reader;
pub use crate::cloze::Cloze;
pub use crate::echo::{Echoes, Probes, key_hash};
use crate::evidence::Trial;
pub use crate::features::{Feature, Features};
use crate::forest::Forest;
pub use crate::kind::Kind;
pub use crate::reading::{Reading, Token};

const MAGIC: &[u8] = b"gramdjg1";

/// The likelihood of a slip whose plugin gives none.
const DEFAULT_LIKELIHOOD: f32 = -2.0;

/// Below this score by the nearest words, no edit is worth a closer look.
const HOPELESS: f32 = -6.0;

/// How much lower, in log-odds, each early cut lies when proofreading.
const PICKY_SLACK: f32 = 1.5;

#[derive(Debug, thiserror::Error)]
#[error("the judge's weights do not fit this build of gramd")]
pub struct Damaged;

/// An edit as the judge sees it: `words` in place of `count` tokens from `first` on.
#[derive(Clone, Copy, Debug)]
pub struct Edit<'a> {
    pub first: usize,
    pub count: usize,
    pub words: &'a [WordId],
    pub kind: Kind,
    /// log10 of the chance of this slip; 0 if not known.
    pub likelihood: f32,
}

/// All that a sentence says about an edit.
#[derive(Debug)]
pub struct Evidence {
    pub features: Features,
    pub probes: Probes,
    /// False if the trees know nothing of such edits: a third party's kind, or another language.
    is_familiar: bool,
    penalty: f32,
    /// The latest confidence, under the echoes that it was given for. An editor asks again at every keystroke.
    verdict: AtomicU64,
}

impl Evidence {
    /// How much likelier the edited sentence is, with the slip, than the sentence as written. log10.
    pub fn strength(&self) -> f32 {
        self.features[Feature::Strength]
    }

    pub fn is_about_unknown_word(&self) -> bool {
        self.features[Feature::OldUnknown] > 0.0
    }
}

/// The learned weights.
#[derive(Clone, Debug)]
pub struct Judge {
    /// The least confidence that the levels `default` and `picky` report.
    pub thresholds: [f32; 2],
    gate: Forest,
    sieve: Forest,
    screen: Forest,
    cloze: Option<Cloze>,
    real_words: Forest,
    unknown_words: Forest,
}

impl Judge {
    /// Reads the weights that the recipe exported.
    pub fn new(bytes: &[u8], cloze: Cloze) -> Result<Self, Damaged> {
        let mut reader = Reader(bytes.strip_prefix(MAGIC).ok_or(Damaged)?);
        if reader.u32()? as usize != Feature::COUNT {
            return Err(Damaged);
        }
        let thresholds = [reader.f32()?, reader.f32()?];
        let mut forest = || Forest::read(&mut reader, Feature::COUNT);
        Ok(Self {
            thresholds,
            gate: forest()?,
            sieve: forest()?,
            screen: forest()?,
            cloze: Some(cloze),
            real_words: forest()?,
            unknown_words: forest()?,
        })
    }

    /// A judge that has learned nothing, and lets all but hopeless edits through: the recipe's starting point.
    pub fn untrained() -> Self {
        let none = Forest::default;
        Self {
            thresholds: [0.5, 0.1],
            gate: none(),
            sieve: none(),
            screen: none(),
            cloze: None,
            real_words: none(),
            unknown_words: none(),
        }
    }

    /// Scores a sentence as it is written.
    pub fn read<'a>(
        &self,
        model: &'a Model,
        tokens: Vec<Token<'a>>,
        role: Role,
        is_picky: bool,
    ) -> Reading<'a> {
        let mut reading =
            Reading::new(model, tokens, role, if is_picky { PICKY_SLACK } else { 0.0 });
        if !self.gate.is_empty() && model.english_parts().is_some() {
            let mut features = Features::default();
            for place in 0..reading.tokens.len() {
                reading.describe(place, &mut features);
                reading.attested[place] = [0.0, 1.0].map(|is_gap| {
                    features[Feature::IsGap] = is_gap;
                    self.gate.score(&features.0, reading.slack).is_infinite()
                });
            }
        }
        reading
    }

    /// The evidence for an edit, or none if it is not worth gathering. The edit must lie within the sentence.
    pub fn weigh(&self, reading: &Reading, edit: Edit) -> Option<Evidence> {
        let likelihood =
            if edit.likelihood < 0.0 { edit.likelihood.max(-12.0) } else { DEFAULT_LIKELIHOOD };
        let is_familiar = edit.kind != Kind::OTHER && reading.model.english_parts().is_some();
        let mut trial = Trial::begin(reading, Edit { likelihood, ..edit });
        let is_real_word = trial.features[Feature::OldUnknown] == 0.0;
        // These come from a rule, are few, and often look harmless to n-grams: `a Error`, `that that`.
        let is_speculative = is_real_word && !edit.kind.is_by_rule();
        let fails = |forest: &Forest, trial: &Trial| {
            is_familiar && forest.score(&trial.features.0, reading.slack).is_infinite()
        };
        if is_speculative
            && (trial.features[Feature::NearStrength] < HOPELESS || fails(&self.sieve, &trial))
        {
            return None;
        }
        trial.finish();
        if is_speculative && fails(&self.screen, &trial) {
            return None;
        }
        if let Some((cloze, english)) = self
            .cloze
            .as_ref()
            .zip(reading.model.english_parts())
            .filter(|_| is_familiar && is_real_word)
        {
            trial.consult(cloze, english);
        }
        let penalty = if is_familiar { caution::penalty(reading, edit) } else { 0.0 };
        Some(Evidence {
            features: trial.features,
            probes: Probes::new(reading, edit),
            is_familiar,
            penalty,
            verdict: AtomicU64::new(u64::MAX),
        })
    }

    /// log10 of the cloze network's pseudo-likelihood of a sentence; 0 where the network does not apply.
    pub fn grammaticality(&self, model: &Model, words: &[WordId]) -> f32 {
        let Some(cloze) = self.cloze.as_ref().filter(|_| model.english_parts().is_some()) else {
            return 0.0;
        };
        words
            .chunks(gramd_prose::MAX_SENTENCE_TOKENS)
            .map(|words| cloze.pseudo_likelihood(model, words))
            .sum()
    }

    /// The whole row of features. `rivals` are the strengths of the best other edits of the same tokens, and nearby.
    pub fn row(&self, evidence: &Evidence, rivals: [Option<f32>; 2], echoes: &Echoes) -> Features {
        let mut features = evidence.features.clone();
        let lead = |rival: Option<f32>| {
            rival.map_or(10.0, |rival| (evidence.strength() - rival).min(10.0))
        };
        features[Feature::LeadHere] = lead(rivals[0]);
        features[Feature::LeadNearby] = lead(rivals[1]);
        echoes.describe(&evidence.probes, &mut features);
        features
    }

    /// The chance that the edit is right. For one piece of evidence, only the row's echoes may differ between calls.
    pub fn confidence(&self, evidence: &Evidence, row: &Features, is_picky: bool) -> f32 {
        let echoes = u64::from(echo::summary(row));
        let latest = evidence.verdict.load(Ordering::Relaxed);
        if latest >> 32 == echoes {
            return f32::from_bits(latest as u32);
        }
        let forest =
            if evidence.is_about_unknown_word() { &self.unknown_words } else { &self.real_words };
        let log_odds = if evidence.is_familiar && !forest.is_empty() {
            forest.score(&row.0, if is_picky { PICKY_SLACK } else { 0.0 })
        } else {
            by_strength(row)
        };
        let confidence = 1.0 / (1.0 + (evidence.penalty - log_odds).exp());
        evidence.verdict.store(echoes << 32 | u64::from(confidence.to_bits()), Ordering::Relaxed);
        confidence
    }
}

/// The log-odds of an edit that the trees know nothing of.
///
/// By Bayes' rule they would be its strength. N-gram models overstate their case, so this takes a part of it, and asks
/// for more of a real word than of an unknown one. An unknown word that the document repeats is probably meant.
fn by_strength(row: &Features) -> f32 {
    let strength = row[Feature::Strength];
    if row[Feature::OldUnknown] > 0.0 {
        let outdone = row[Feature::LeadHere].min(0.0);
        1.2 * strength + outdone - 2.0 - 1.5 * row[Feature::EchoOld].min(3.0)
    } else {
        1.5 * strength - 2.0
    }
}
