//! `gramd choose`: which option fits a sentence best.

use gramd_plugin::{Command, LogProb, Query, Refusal, Results, WordId};

use crate::question::Question;
use crate::weights;

/// Where a set has cues: the weights of the host's blend, of everyday English and of the cues, fitted on held-out text.
const BLEND_WEIGHT: f32 = 0.3;
const GENERAL_WEIGHT: f32 = 0.12;
const CUE_WEIGHT: f32 = 0.46;
/// The weight of the sentence's grammaticality, likewise.
const GRAMMAR_WEIGHT: f32 = 0.25;

pub struct Choose;

impl Command for Choose {
    const NAME: &str = "choose";

    fn run(&self, query: &Query, results: &mut Results) -> Result<(), Refusal> {
        let question = Question::parse(query.input())?;
        let model = query.model();
        let scorer = model.scorer();
        let by_cues = weights::scores(model, &question);
        let mut scored: Vec<(&str, LogProb)> = Vec::new();
        for (place, &option) in question.options.iter().enumerate() {
            let words = model.tokenize(&[question.before, option, question.after].concat());
            let (mut state, mut blend, mut general) = (scorer.start(), 0.0, 0.0);
            for word in words.iter().copied().chain([WordId::END]) {
                let step = scorer.advance(&mut state, word);
                blend += step.score;
                general += step.general;
            }
            let score = by_cues.as_ref().map_or(blend, |by_cues| {
                BLEND_WEIGHT * blend + GENERAL_WEIGHT * general + CUE_WEIGHT * by_cues[place]
            });
            scored.push((option, score + GRAMMAR_WEIGHT * model.grammaticality(&words)));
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
