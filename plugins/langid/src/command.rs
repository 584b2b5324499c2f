//! `gramd lang`.

use gramd_plugin::{Command, Query, Refusal, Results};

use crate::bayes::Scores;
use crate::ranks;

/// Names the language of a text.
pub struct Lang;

impl Command for Lang {
    const NAME: &str = "lang";

    fn run(&self, query: &Query, results: &mut Results) -> Result<(), Refusal> {
        match query.settings().option("method").unwrap_or("bayes") {
            "bayes" => {
                let ranking = Scores::of(query.input()).ranking();
                for (language, share) in ranking.into_iter().take(query.top()) {
                    results.add(language.code()).number("share", share);
                }
            }
            "cavnar-trenkle" => {
                let ranking = ranks::ranking(query.input());
                for (language, distance) in ranking.into_iter().take(query.top()) {
                    results.add(language.code()).integer("distance", distance.into());
                }
            }
            other => {
                let message =
                    format!("there is no method `{other}`; use `bayes` or `cavnar-trenkle`");
                return Err(Refusal::new(message));
            }
        }
        Ok(())
    }
}
