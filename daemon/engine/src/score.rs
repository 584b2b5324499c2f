//! Answers the `score` query: how probable each input is by the main index.

use gramd_model::END;
use gramd_prose::Format;
use gramd_protocol::{Answer, QueryParams, QueryResult, Row};

use crate::{Engine, Result};

pub(crate) const NAME: &str = "score";

pub(crate) fn answer(engine: &Engine, params: &QueryParams) -> Result<QueryResult> {
    let model = engine.models.english(&params.settings)?;
    let answers = params.inputs.iter().map(|input| {
        let document = gramd_prose::parse(input, Format::Text);
        let mut log_prob = 0.0;
        for sentence in &document.sentences {
            let mut state = model.start();
            let words =
                document.tokens_of(sentence).iter().map(|token| model.id(document.key(token)));
            log_prob += words
                .chain([END])
                .map(|word| f64::from(model.advance(&mut state, word).0))
                .sum::<f64>();
        }
        let count = document.tokens.len() + document.sentences.len();
        let fields =
            [("log10_probability", log_prob), ("perplexity", 10f64.powf(-log_prob / count as f64))];
        let row = Row {
            text: input.clone(),
            fields: fields.map(|(name, value)| (name.into(), value.into())).into(),
            ..Row::default()
        };
        Answer {
            input: input.clone(),
            results: (count > 0).then_some(row).into_iter().collect(),
            error: None,
        }
    });
    Ok(QueryResult { answers: answers.collect() })
}
