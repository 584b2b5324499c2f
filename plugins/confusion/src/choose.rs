//! `gramd choose`: which option fits a sentence best.

use gramd_plugin::{Command, LogProb, Query, Refusal, Results, WordId};

use crate::question::Question;
use crate::weights;

/// Fitted on held-out general English.
const NGRAM_WEIGHT: f32 = 0.5;
const CUE_WEIGHT: f32 = 0.55;

pub struct Choose;

impl Command for Choose {
    const NAME: &str = "choose";

    fn run(&self, query: &Query, results: &mut Results) -> Result<(), Refusal> {
        let question = Question::parse(query.input())?;
        let model = query.model();
        let scorer = model.scorer();
        let mut scored: Vec<(&str, LogProb)> = question
            .options
            .iter()
            .map(|&option| {
                let words = model.tokenize(&[question.before, option, question.after].concat());
                (option, scorer.score(scorer.start(), words.into_iter().chain([WordId::END])))
            })
            .collect();
        if let Some(by_cues) = weights::scores(model, &question) {
            for ((_, score), by_cues) in scored.iter_mut().zip(by_cues) {
                *score = NGRAM_WEIGHT * *score + CUE_WEIGHT * by_cues;
            }
        }
        scored.sort_by(|a, b| b.1.total_cmp(&a.1));
        let odds = |score: LogProb| 10_f64.powf(f64::from(score - scored[0].1));
        let total: f64 = scored.iter().map(|&(_, score)| odds(score)).sum();
        for &(option, score) in scored.iter().take(query.top()) {
            results.add(option).number("share", odds(score) / total);
        }
        Ok(())
    }
}
