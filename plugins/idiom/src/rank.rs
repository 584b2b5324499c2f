//! Ranks candidates by similarity times edit probability times frequency.

use gramd_plugin::{Model, Refusal, WordId};

use crate::Word;
use crate::candidates::Candidate;
use crate::distance::distance;
use crate::evidence::Sign;
use crate::particles::Particles;
use crate::similarity::similarities;

/// How many of the best candidates the tagger reads.
const MOST_TAGGED: usize = 10;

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
    explains: bool,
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
                let probability = 10f64.powf(candidate.evidence.amount(Sign::Blend).into());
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
    // A tagger without weight is asked only to explain the results.
    if method == Method::Smoothed && (explains || Sign::Tagger.weight() != 0.0) {
        add_tagger(model, &mut ranked);
    }
    let total: f64 = ranked.iter().map(|one| one.share).sum();
    for one in &mut ranked {
        one.share /= total;
    }
    ranked
}

/// A candidate that the tagger does not read counts as the worst that it did read, and so stays behind those.
fn add_tagger(model: Model, ranked: &mut [Ranked]) {
    let mut worst: f32 = 0.0;
    for (place, Ranked { candidate, share, .. }) in ranked.iter_mut().enumerate() {
        let correctness =
            if place < MOST_TAGGED { model.correctness(&candidate.tokens) } else { worst };
        worst = worst.min(correctness);
        candidate.evidence.add(Sign::Tagger, correctness);
        *share *= 10f64.powf((Sign::Tagger.weight() * correctness).into());
    }
    ranked.sort_by(|a, b| b.share.total_cmp(&a.share));
}
