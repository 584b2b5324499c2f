//! The `search` command.

use gramd_plugin::{Command, LogProb, Query, Refusal, Results};

use crate::coefficients::LM_STRENGTH;
use crate::estimated::MARGIN;
use crate::phrase::Phrase;
use crate::plan::Plan;
use crate::vocabulary::Words;
use crate::{counted, estimated, reading, syntax};

/// Shares are of at least this many of the commonest phrases, so that the best alone is not 100%.
const SHARED_AMONG: usize = 10;
/// A query with a longer word is left to the n-grams.
const MOST_WORD_BYTES: usize = 64;

pub struct Search;

impl Command for Search {
    const NAME: &str = "search";

    fn run(&self, query: &Query, results: &mut Results) -> Result<(), Refusal> {
        let flag = |name| query.settings().flag(name).unwrap_or(false);
        let words = Words { model: query.model(), punctuation: flag("punctuation") };
        let plan = Plan::new(&syntax::parse(query.input())?, &words.model)?;
        let pool = query.top().max(SHARED_AMONG);

        let counted = counted::commonest(words, &plan, pool)?;
        let least_count =
            counted.get(query.top().saturating_sub(1)).map(|&(_, count)| count as f32);
        // The language model cannot lift an estimate above a count as high as its own strength.
        let is_settled = flag("exact") || least_count.is_some_and(|count| count >= LM_STRENGTH);
        let is_readable =
            query.input().split_whitespace().all(|word| word.len() <= MOST_WORD_BYTES);
        let model = (is_readable && !plan.is_literal() && !is_settled)
            .then(|| query.language_model())
            .flatten();
        let found = match model {
            Some(model) => reading::rank(model, words, &plan, counted, pool),
            None if flag("exact") || least_count.is_some() => by_count(counted),
            None => with_estimates(words, &plan, counted, pool),
        };
        for one in found.iter().take(query.top()) {
            one.write(results, flag("explain"));
        }
        Ok(())
    }
}

/// One of the results.
pub struct Found {
    pub phrase: Phrase,
    /// 0 for an estimate.
    pub count: u64,
    pub share: f64,
    /// Each amount under the name of its weight in `coefficients.rs`.
    pub evidence: Vec<(&'static str, LogProb)>,
}

impl Found {
    fn write(&self, results: &mut Results, explains: bool) {
        let mut row = results.add(&self.phrase.text);
        for token in self.phrase.tokens.iter().filter(|token| token.is_chosen) {
            row.highlight(token.bytes.clone());
        }
        match self.count {
            0 => row.flag("estimated", true),
            count => row.integer("count", count),
        };
        row.number("share", self.share);
        for (name, amount) in self.evidence.iter().filter(|_| explains) {
            row.number(&format!("evidence.{name}"), (*amount).into());
        }
    }
}

fn by_count(counted: Vec<(Phrase, u64)>) -> Vec<Found> {
    let total: f64 = counted.iter().map(|&(_, count)| count as f64).sum();
    let found = |(phrase, count)| Found {
        phrase,
        count,
        share: count as f64 / total,
        evidence: Vec::new(),
    };
    counted.into_iter().map(found).collect()
}

/// The counted phrases, and then the n-grams' estimates.
fn with_estimates(
    words: Words,
    plan: &Plan,
    counted: Vec<(Phrase, u64)>,
    pool: usize,
) -> Vec<Found> {
    let seen = counted.iter().map(|(phrase, _)| phrase.text.clone()).collect();
    let templates = estimated::promising(words.model, plan);
    let estimates = estimated::likeliest(words, &templates, pool, MARGIN, seen);
    let mut shares = shares(estimates.iter().map(|one| one.evidence.total()).collect());
    // Beside counted phrases, one that was never counted has no share.
    if !counted.is_empty() {
        shares.fill(0.0);
    }
    let mut found = by_count(counted);
    found.extend(estimates.into_iter().zip(shares).map(|(one, share)| {
        let evidence = one.evidence.parts().map(|(name, _, amount)| (name, amount)).into();
        Found { phrase: one.phrase, count: 0, share, evidence }
    }));
    found
}

/// Turns scores into shares of 1.
pub fn shares(scores: Vec<LogProb>) -> Vec<f64> {
    let best = scores.iter().copied().fold(LogProb::MIN, LogProb::max);
    let weights = scores.iter().map(|score| 10_f64.powf((score - best).into()));
    let total: f64 = weights.clone().sum();
    weights.map(|weight| weight / total).collect()
}
