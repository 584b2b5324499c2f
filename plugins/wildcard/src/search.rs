//! The `search` command.

use gramd_plugin::{Command, Query, Refusal, Results, Row};

use crate::phrase::Phrase;
use crate::plan::Plan;
use crate::vocabulary::Words;
use crate::{counted, estimated, syntax};

/// Shares are of at least this many of the commonest phrases, so that the best alone is not 100%.
const SHARED_AMONG: usize = 10;

pub struct Search;

impl Command for Search {
    const NAME: &str = "search";

    fn run(&self, query: &Query, results: &mut Results) -> Result<(), Refusal> {
        let flag = |name| query.settings().flag(name).unwrap_or(false);
        let words = Words { model: query.model(), punctuation: flag("punctuation") };
        let plan = Plan::new(&syntax::parse(query.input())?, &words.model)?;
        let pool = query.top().max(SHARED_AMONG);

        let counted = counted::commonest(words, &plan, pool)?;
        let total: f64 = counted.iter().map(|&(_, count)| count as f64).sum();
        for (phrase, count) in counted.iter().take(query.top()) {
            add(results, phrase).integer("count", *count).number("share", *count as f64 / total);
        }
        let missing = query.top().saturating_sub(counted.len());
        if missing == 0 || flag("exact") {
            return Ok(());
        }

        let seen = counted.iter().map(|(phrase, _)| phrase.text.clone()).collect();
        let estimates = estimated::likeliest(words, &plan, pool, seen);
        let weight = |score: f32| 10_f64.powf((score - estimates[0].1).into());
        let total: f64 = estimates.iter().map(|&(_, score)| weight(score)).sum();
        for (phrase, score) in estimates.iter().take(missing) {
            // Beside counted phrases, one that was never counted has no share.
            let share = if counted.is_empty() { weight(*score) / total } else { 0.0 };
            add(results, phrase).flag("estimated", true).number("share", share);
        }
        Ok(())
    }
}

fn add<'a>(results: &'a mut Results, phrase: &Phrase) -> Row<'a> {
    let mut row = results.add(&phrase.text);
    for bytes in &phrase.highlights {
        row.highlight(bytes.clone());
    }
    row
}
