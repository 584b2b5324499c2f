//! Decides how likely a proposed edit is to be right, from its context.
//!
//! Work goes from cheap to expensive, and most edits stop early:
//! 1. [`Judge::read`] scores a sentence once, and marks the places that fit too well to doubt.
//! 2. [`Judge::weigh`] sifts an edit by its nearest neighbours, screens those that remain by all n-gram evidence,
//!    asks the [`Cloze`] network about the last few, and gives a first verdict.
//! 3. [`Judge::read_again`] has the tagger read the sentences that are still in doubt, until an exit clears them.
//!    [`Judge::consult_tagger`] adds its opinion to each edit of them.
//! 4. [`Judge::confidence`] adds what rival edits, the document and the project say, and gives the verdict.
//!
//! The first three depend on the sentence alone, so their results can be kept. No step knows who proposed an edit,
//! or what kind of slip they called it.

mod bytes;
mod cloze;
mod coinage;
mod consult;
mod dense;
mod evidence;
mod features;
mod forest;
mod question;
mod reader;
mod reading;
mod repeats;
mod second;
mod shape;

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use gramd_lookup::{Model, WordId};
use gramd_prose::Role;
use gramd_tagger::{EXITS, Tagger};

pub use crate::cloze::Cloze;
use crate::evidence::Trial;
pub use crate::features::{Feature, Features};
use crate::forest::Forest;
use crate::reader::Reader;
pub use crate::reading::{Reading, Token};
pub use crate::repeats::{Probes, RepeatCounts, key_hash};

const MAGIC: &[u8] = b"gramdjg3";

/// The likelihood of a slip whose plugin gives none.
const DEFAULT_LIKELIHOOD: f32 = -2.0;

/// Below this score by the nearest words, no edit is worth a closer look.
const HOPELESS: f32 = -6.0;

/// How much lower, in log-odds, each early cut lies when proofreading.
const PICKY_SLACK: f32 = 1.5;

/// From this first verdict on, an edit is kept whatever the tagger says. It knows only the slips that it was shown.
const CONVINCING: f32 = 0.5;

#[derive(Debug, thiserror::Error)]
#[error("the judge's weights do not fit this build of gramd")]
pub struct Damaged;

/// An edit as the judge sees it: `words` in place of `count` tokens from `first` on.
#[derive(Clone, Copy, Debug)]
pub struct Edit<'a> {
    pub first: usize,
    pub count: usize,
    pub words: &'a [WordId],
    /// log10 of the chance of this slip; 0 if not known.
    pub likelihood: f32,
    /// Whether a list of known mistakes has this very one.
    pub is_listed: bool,
}

/// All that a sentence says about an edit.
#[derive(Debug)]
pub struct Evidence {
    pub features: Features,
    pub probes: Probes,
    /// The tokens that the edit replaces.
    tokens: Range<usize>,
    /// The trees know no other language.
    is_english: bool,
    /// The cached confidence, keyed by the repeat counts. An editor asks again at every keystroke.
    verdict: AtomicU64,
}

impl Evidence {
    /// How strongly the sentence speaks for the edit, for comparing it with its rivals.
    pub fn strength(&self) -> f32 {
        if self.is_english {
            self.features[Feature::FirstVerdict] + self.features[Feature::TagOdds]
        } else {
            self.features[Feature::Strength]
        }
    }

    pub fn is_about_unknown_word(&self) -> bool {
        self.features[Feature::OldUnknown] > 0.0
    }

    /// Whether it would change a word that the project could have as a term.
    pub fn may_be_about_term(&self) -> bool {
        self.is_about_unknown_word() && !self.probes.is_known_misspelling
    }

    /// Whether it goes on to the verdict whatever the tagger says.
    fn is_kept_anyway(&self) -> bool {
        self.is_about_unknown_word() || self.features[Feature::FirstVerdict] > CONVINCING
    }
}

/// The learned weights. Each pair of forests is for real words and for unknown ones.
pub struct Judge {
    /// The least confidence that the levels `default` and `picky` report.
    pub thresholds: [f32; 2],
    /// The first verdicts from which the tagger is asked.
    doubts: [f32; 2],
    /// The strength from which the edited sentence is read too, at `default` and at `picky`.
    promising: [f32; 2],
    gate: Forest,
    sieve: Forest,
    screen: Forest,
    first_verdicts: [Forest; 2],
    verdicts: [Forest; 2],
    /// Each clears an edit of doubt by what that exit of the tagger guesses.
    exits: [Forest; EXITS],
    cloze: Option<Cloze>,
    reader: Option<Reader>,
}

impl Judge {
    /// Reads the weights that the recipe exported. Only the recipe does without a tagger.
    pub fn new(bytes: &[u8], cloze: Cloze, tagger: Option<Tagger>) -> Result<Self, Damaged> {
        let mut reader = bytes::Reader(bytes.strip_prefix(MAGIC).ok_or(Damaged)?);
        if reader.u32()? as usize != Feature::COUNT {
            return Err(Damaged);
        }
        let thresholds = [reader.f32()?, reader.f32()?];
        let doubts = [reader.f32()?, reader.f32()?];
        let promising = [reader.f32()?, reader.f32()?];
        let mut forest = || Forest::read(&mut reader, Feature::COUNT);
        Ok(Self {
            thresholds,
            doubts,
            promising,
            gate: forest()?,
            sieve: forest()?,
            screen: forest()?,
            first_verdicts: [forest()?, forest()?],
            verdicts: [forest()?, forest()?],
            exits: [forest()?, forest()?, forest()?],
            cloze: Some(cloze),
            reader: tagger.map(Reader::new),
        })
    }

    /// A judge that has learned nothing, and lets all but hopeless edits through: the recipe's starting point.
    pub fn untrained() -> Self {
        Self {
            thresholds: [0.5, 0.1],
            doubts: [0.0; 2],
            promising: [0.0; 2],
            gate: Forest::default(),
            sieve: Forest::default(),
            screen: Forest::default(),
            first_verdicts: Default::default(),
            verdicts: Default::default(),
            exits: Default::default(),
            cloze: None,
            reader: None,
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
    ///
    /// Once the sentence has been read again, the tagger decides what is worth it, in place of the n-grams.
    pub fn weigh(&self, reading: &Reading, edit: Edit) -> Option<Evidence> {
        let likelihood =
            if edit.likelihood < 0.0 { edit.likelihood.max(-12.0) } else { DEFAULT_LIKELIHOOD };
        let mut trial = Trial::begin(reading, Edit { likelihood, ..edit });
        let is_unknown_word = trial.features[Feature::OldUnknown] > 0.0;
        if reading.second.is_some() && !reading.question(edit)?.describe(&mut trial.features) {
            return None;
        }
        let english = reading.model.english_parts();
        let may_be_cut = !is_unknown_word && reading.second.is_none();
        let fails = |forest: &Forest, trial: &Trial| {
            english.is_some() && forest.score(&trial.features.0, reading.slack).is_infinite()
        };
        if may_be_cut
            && (trial.features[Feature::NearStrength] < HOPELESS || fails(&self.sieve, &trial))
        {
            return None;
        }
        trial.finish();
        if may_be_cut && fails(&self.screen, &trial) {
            return None;
        }
        if let Some((cloze, english)) = self.cloze.as_ref().zip(english) {
            if !is_unknown_word {
                trial.consult(cloze, english);
            }
            let forest = &self.first_verdicts[usize::from(is_unknown_word)];
            let slack = if reading.second.is_some() { f32::INFINITY } else { reading.slack };
            let verdict = forest.score(&trial.features.0, slack);
            trial.features[Feature::FirstVerdict] = verdict.is_finite().then_some(verdict)?;
        }
        Some(Evidence {
            probes: Probes::new(reading, edit, trial.features[Feature::FirstVerdict]),
            tokens: edit.first..edit.first + edit.count,
            features: trial.features,
            is_english: english.is_some(),
            verdict: AtomicU64::new(u64::MAX),
        })
    }

    /// Has the tagger read English sentences where their edits raise doubt. Each edit has its sentence's number.
    /// Only what the tagger suspects is then no longer attested, and [`Reading::hints`] has its own edits.
    ///
    /// `may_remember` lets it use and keep the results for windows that it has read lately.
    pub fn read_again<'a>(
        &'a self,
        readings: &mut [Reading],
        edits: impl Iterator<Item = (usize, &'a mut Evidence)>,
        may_remember: bool,
    ) {
        let doubted = edits.filter(|(_, evidence)| {
            let least = self.doubts[usize::from(evidence.is_about_unknown_word())];
            evidence.features[Feature::FirstVerdict] > least
        });
        if let Some(reader) = &self.reader {
            second::read(reader, &self.exits, readings, doubted, may_remember);
        }
    }

    /// Adds the tagger's opinion to the evidence for a sentence's edits, and takes out and returns those that have
    /// no chance.
    pub fn consult_tagger<T>(
        &self,
        reading: &Reading,
        proposals: &mut Vec<(T, Evidence)>,
        edit_of: impl Fn(&T) -> Edit,
        may_remember: bool,
    ) -> Vec<(T, Evidence)> {
        let Some(reader) = self.reader.as_ref().filter(|_| reading.second.is_some()) else {
            return Vec::new();
        };
        let promising = self.promising[usize::from(reading.is_picky())];
        consult::consult(reader, reading, promising, proposals, edit_of, may_remember)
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

    /// log10 of the chance that the tagger would change nothing in a sentence; 0 where the tagger does not apply.
    pub fn correctness(&self, model: &Model, words: &[WordId]) -> f32 {
        let reader = self.reader.as_ref().filter(|_| model.english_parts().is_some());
        reader.map_or(0.0, |reader| reader.tagger.correctness(model, words))
    }

    /// The whole row of features. `rivals` are the strengths of the best other edits of the same tokens, and nearby.
    /// `project_uses` is how often the rest of the project has the term of the evidence's probes.
    pub fn row(
        &self,
        evidence: &Evidence,
        rivals: [Option<f32>; 2],
        repeats: &RepeatCounts,
        project_uses: u32,
    ) -> Features {
        let mut features = evidence.features.clone();
        let lead = |rival: Option<f32>| {
            rival.map_or(10.0, |rival| (evidence.strength() - rival).min(10.0))
        };
        features[Feature::LeadHere] = lead(rivals[0]);
        features[Feature::LeadNearby] = lead(rivals[1]);
        repeats.describe(&evidence.probes, project_uses, &mut features);
        features
    }

    /// The chance that the edit is right. For one piece of evidence, only the row's counts may differ between calls.
    pub fn confidence(&self, evidence: &Evidence, row: &Features) -> f32 {
        let counts = u64::from(repeats::summary(row));
        let latest = evidence.verdict.load(Ordering::Relaxed);
        if latest >> 32 == counts {
            return f32::from_bits(latest as u32);
        }
        let forest = &self.verdicts[usize::from(evidence.is_about_unknown_word())];
        let log_odds = if evidence.is_english && !forest.is_empty() {
            forest.score(&row.0, 0.0)
        } else {
            by_strength(row)
        };
        let confidence = 1.0 / (1.0 + (-log_odds).exp());
        evidence.verdict.store(counts << 32 | u64::from(confidence.to_bits()), Ordering::Relaxed);
        confidence
    }
}

/// The log-odds of an edit in another language than English.
///
/// By Bayes' rule they would be its strength. N-gram models overstate their case, so this takes a part of it, and asks
/// for more of a real word than of an unknown one. An unknown word that the document repeats is probably meant.
fn by_strength(row: &Features) -> f32 {
    let strength = row[Feature::Strength];
    if row[Feature::OldUnknown] > 0.0 {
        let outdone = row[Feature::LeadHere].min(0.0);
        1.2 * strength + outdone - 2.0 - 1.5 * row[Feature::UsesOld].min(3.0)
    } else {
        1.5 * strength - 2.0
    }
}
