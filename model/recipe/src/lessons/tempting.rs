//! Finds correct sentences that the n-grams doubt. They are the ones that the tagger will be asked about.

use std::ops::Range;

use anyhow::Result;
use gramd_engine::{Engine, Plugins};
use gramd_judge::Feature;
use gramd_protocol::{CheckParams, Document};

/// The best first verdict in a tempting sentence. Above this, too many have a real error.
const TEMPTING: Range<f32> = -1.8..1.2;

pub fn select(engine: &Engine, plugins: &Plugins, sentences: &[String]) -> Result<Vec<String>> {
    let mut tempting = Vec::new();
    for batch in sentences.chunks(4096) {
        let document = |text: &String| Document::new(text, Some("markdown"));
        let params = CheckParams {
            documents: batch.iter().map(document).collect(),
            no_cache: true,
            ..CheckParams::default()
        };
        for (sentence, examples) in batch.iter().zip(engine.study(plugins, &params)?) {
            let best = examples
                .iter()
                .map(|it| it.features[Feature::FirstVerdict])
                .fold(f32::MIN, f32::max);
            tempting.extend(TEMPTING.contains(&best).then(|| sentence.clone()));
        }
    }
    Ok(tempting)
}
