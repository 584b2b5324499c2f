//! Ranks candidates by similarity times edit probability times frequency.

use gramd_plugin::{Model, Refusal, WordId};

use crate::Word;
use crate::candidates::Candidate;
use crate::distance::distance;
use crate::evidence::{Evidence, Sign};
use crate::particles::Particles;
use crate::reading::Reader;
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

pub struct Ranked {
    pub candidate: Candidate,
    pub count: u64,
    /// The chance that it is the phrase that was meant. By the paper's method, its share of all scores.
    pub share: f64,
}

pub struct Ranking {
    /// Best first.
    pub ranked: Vec<Ranked>,
    /// The evidence that none of them is right, and the chance of that.
    pub nothing: (Evidence, f64),
}

pub fn rank(
    model: Model,
    particles: &Particles,
    phrase: &[Word],
    candidates: Vec<Candidate>,
    method: Method,
    reader: Option<&Reader>,
) -> Ranking {
    let query: Vec<WordId> = phrase.iter().flat_map(|word| &word.tokens).copied().collect();
    let own_particles = query.iter().filter(|&&word| particles.has(word)).count();
    let count =
        |tokens: &[WordId]| if tokens.contains(&WordId::UNKNOWN) { 0 } else { model.count(tokens) };
    let counted = |mut candidate: Candidate| {
        let (count, evidence) = (count(&candidate.tokens), &mut candidate.evidence);
        evidence.add(Sign::Count, (1.0 + count as f32).log10());
        evidence.add(Sign::Unchanged, f32::from(u8::from(candidate.tokens == query)));
        if own_particles > 0 {
            evidence.add(Sign::Crowded, evidence.amount(Sign::Inserted));
        }
        Ranked { candidate, count, share: 0.0 }
    };
    let mut ranked: Vec<Ranked> = candidates.into_iter().map(counted).collect();

    let (scorer, mut nothing) = (model.scorer(), Evidence::default());
    nothing.add(Sign::Nothing, 1.0);
    nothing.add(Sign::NothingKeyWords, (query.len() - own_particles) as f32);
    nothing.add(Sign::NothingParticles, own_particles as f32);
    nothing
        .add(Sign::NothingBlend, query.iter().map(|&it| scorer.score(scorer.empty(), [it])).sum());
    if let Some(reader) = reader {
        reader.keep_read(&mut ranked);
        nothing.add(Sign::NothingScore, reader.words_alone());
    }

    let odds = |evidence: &Evidence| 10f64.powf(evidence.total(reader.is_some()).into());
    let phrases: Vec<&[WordId]> = ranked.iter().map(|one| &one.candidate.tokens[..]).collect();
    let similarities = similarities(&query, &phrases);
    for (Ranked { candidate, count, share }, similarity) in ranked.iter_mut().zip(similarities) {
        let likelihood = match method {
            Method::Smoothed => odds(&candidate.evidence),
            Method::Paper => {
                let probability = 10f64.powf(candidate.evidence.amount(Sign::Blend).into());
                // A phrase that was never counted is rarer than any that was.
                let estimate = probability * model.total_tokens() as f64;
                let frequency =
                    if *count > 0 { *count as f64 } else { estimate / (1.0 + estimate) };
                let edits = distance(&query, &candidate.tokens, |word| particles.has(word));
                frequency * (-f64::from(edits)).exp()
            }
        };
        *share = similarity * likelihood;
    }
    ranked.sort_by(|a, b| b.share.total_cmp(&a.share));
    let none = if method == Method::Smoothed { odds(&nothing) } else { 0.0 };
    let total = none + ranked.iter().map(|one| one.share).sum::<f64>();
    ranked.iter_mut().for_each(|one| one.share /= total);
    Ranking { ranked, nothing: (nothing, none / total) }
}
