//! `gramd choose`: which option fits a sentence best.

use gramd_plugin::{Command, LogProb, Model, Query, Refusal, Results, WordId};

use crate::question::Question;
use crate::{coefficients, reading, weights};

pub struct Choose;

/// One kind of evidence for an option: its name in `coefficients.rs`, its weight and its amount.
type Evidence = (&'static str, f32, LogProb);

impl Command for Choose {
    const NAME: &str = "choose";

    fn run(&self, query: &Query, results: &mut Results) -> Result<(), Refusal> {
        let question = Question::parse(query.input())?;
        let model = query.model();
        let explains = query.settings().flag("explain") == Some(true);
        let by_cues = weights::scores(model, &question);
        let by_model = reading::scores(query, &question);
        let mut scored: Vec<(&str, LogProb, Vec<Evidence>)> = Vec::new();
        for (place, &option) in question.options.iter().enumerate() {
            let words = model.tokenize(&[question.before, option, question.after].concat());
            let own = |scores: &Option<Vec<LogProb>>| scores.as_ref().map(|scores| scores[place]);
            let evidence = evidence(model, &words, own(&by_cues), own(&by_model));
            let score = evidence.iter().map(|(_, weight, amount)| weight * amount).sum();
            scored.push((option, score, evidence));
        }
        scored.sort_by(|a, b| b.1.total_cmp(&a.1));
        let odds = |score: LogProb| 10_f64.powf(f64::from(score - scored[0].1));
        let total: f64 = scored.iter().map(|&(_, score, _)| odds(score)).sum();
        for (option, score, evidence) in scored.iter().take(query.top()) {
            let mut row = results.add(option);
            row.number("share", odds(*score) / total);
            for &(name, _, amount) in evidence.iter().filter(|_| explains) {
                row.number(&format!("evidence.{name}"), amount.into());
            }
        }
        Ok(())
    }
}

/// What speaks for a sentence. Beside a classifier's score, the other models have less weight.
fn evidence(
    model: Model,
    words: &[WordId],
    by_cues: Option<LogProb>,
    by_model: Option<LogProb>,
) -> Vec<Evidence> {
    let scorer = model.scorer();
    let (mut state, mut blend, mut general) = (scorer.start(), 0.0, 0.0);
    for word in words.iter().copied().chain([WordId::END]) {
        let step = scorer.advance(&mut state, word);
        blend += step.score;
        general += step.general;
    }
    match (by_cues, by_model) {
        (Some(cues), Some(score)) => vec![
            ("LmCuedScore", coefficients::LM_CUED_SCORE, score),
            ("LmCuedBlend", coefficients::LM_CUED_BLEND, blend),
            ("LmCues", coefficients::LM_CUES, cues),
        ],
        (None, Some(score)) => vec![
            ("LmScore", coefficients::LM_SCORE, score),
            ("LmBlend", coefficients::LM_BLEND, blend),
        ],
        (Some(cues), None) => vec![
            ("CuedBlend", coefficients::CUED_BLEND, blend),
            ("CuedGeneral", coefficients::CUED_GENERAL, general),
            ("CuedGrammar", coefficients::CUED_GRAMMAR, model.grammaticality(words)),
            ("Cues", coefficients::CUES, cues),
        ],
        (None, None) => vec![
            ("Blend", coefficients::BLEND, blend),
            ("General", coefficients::GENERAL, general),
            ("Grammar", coefficients::GRAMMAR, model.grammaticality(words)),
        ],
    }
}
