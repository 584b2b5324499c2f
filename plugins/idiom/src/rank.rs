//! Ranks candidates by similarity times edit probability times frequency.

use gramd_plugin::{Model, Refusal, Step, WordId};

use crate::Word;
use crate::candidates::Candidate;
use crate::distance::distance;
use crate::particles::Particles;
use crate::similarity::similarities;

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// Each kind of edit has its own probability, and frequency is smoothed by all the host's models.
    Smoothed,
    /// The paper's edit weights, and plain counts wherever there are any.
    Paper,
}

impl Method {
    pub fn from_name(name: Option<&str>) -> Result<Self, Refusal> {
        match name {
            None | Some("smoothed") => Ok(Method::Smoothed),
            Some("paper") => Ok(Method::Paper),
            Some(other) => Err(Refusal::new(format!(
                "there is no method {other:?}; the methods are smoothed and paper"
            ))),
        }
    }
}

/// What speaks for or against a candidate.
#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    /// log10 of its probability by the blend of models, and in everyday English alone.
    Blend,
    General,
    /// How many of its words the main index has never seen after the one before, and the two before.
    UnseenPair,
    UnseenTriple,
    /// log10 of one more than its count.
    Count,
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

impl Sign {
    /// log10 of the sign's factor: a logistic regression on the phrases that `bench/phrases.py`
    /// makes of the recipe's held-out text, a quarter of them left as they were.
    fn weight(self) -> f32 {
        match self {
            Sign::Blend => 1.07,
            Sign::General => 0.14,
            Sign::UnseenPair => -0.38,
            Sign::UnseenTriple => 0.26,
            Sign::Count => 0.36,
            Sign::Inserted => -0.11,
            Sign::InsertedArticle => 0.41,
            Sign::Extended => -1.93,
            Sign::Deleted => -2.3,
            Sign::Replaced => -1.57,
            Sign::ReplacedArticle => -1.81,
            Sign::ReplacedAcross => -1.65,
            Sign::Inflected => -2.88,
            Sign::Gerund => -2.0,
            Sign::OtherVerb => -1.9,
            Sign::Unchanged => -0.87,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Evidence {
    /// log10 of edit probability times frequency, but for a constant.
    pub score: f32,
    log_probability: f32,
}

impl Evidence {
    pub fn add(&mut self, sign: Sign, amount: f32) {
        self.score += sign.weight() * amount;
    }

    /// Adds what the models say of a word that has `before` others before it.
    pub fn add_step(&mut self, step: &Step, before: usize) {
        self.log_probability += step.score;
        self.add(Sign::Blend, step.score);
        self.add(Sign::General, step.general);
        self.add(Sign::UnseenPair, f32::from(u8::from(before >= 1 && step.order < 2)));
        self.add(Sign::UnseenTriple, f32::from(u8::from(before >= 2 && step.order < 3)));
    }
}

pub struct Ranked {
    pub candidate: Candidate,
    pub count: u64,
    /// Its share of all candidates' scores.
    pub share: f64,
}

pub fn rank(
    model: Model,
    particles: &Particles,
    phrase: &[Word],
    candidates: Vec<Candidate>,
    method: Method,
) -> Vec<Ranked> {
    let query: Vec<WordId> = phrase.iter().flat_map(|word| &word.tokens).copied().collect();
    let phrases: Vec<&[WordId]> = candidates.iter().map(|one| &one.tokens[..]).collect();
    let similarities = similarities(&query, &phrases);
    let score = |(mut candidate, similarity): (Candidate, f64)| {
        if candidate.tokens == query {
            candidate.evidence.add(Sign::Unchanged, 1.0);
        }
        let tokens = &candidate.tokens;
        let count = if tokens.contains(&WordId::UNKNOWN) { 0 } else { model.count(tokens) };
        candidate.evidence.add(Sign::Count, (1.0 + count as f32).log10());
        let likelihood = match method {
            Method::Smoothed => 10f64.powf(candidate.evidence.score.into()),
            Method::Paper => {
                let probability = 10f64.powf(candidate.evidence.log_probability.into());
                // A phrase that was never counted is rarer than any that was.
                let estimate = probability * model.total_tokens() as f64;
                let frequency = if count > 0 { count as f64 } else { estimate / (1.0 + estimate) };
                frequency * (-f64::from(distance(&query, tokens, |word| particles.has(word)))).exp()
            }
        };
        Ranked { candidate, count, share: similarity * likelihood }
    };
    let mut ranked: Vec<Ranked> = candidates.into_iter().zip(similarities).map(score).collect();
    ranked.sort_by(|a, b| b.share.total_cmp(&a.share));
    let total: f64 = ranked.iter().map(|one| one.share).sum();
    for one in &mut ranked {
        one.share /= total;
    }
    ranked
}
