//! Writes the table that `steps/judge/rows.py` reads.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use gramd_engine::Example;
use gramd_judge::Feature;
use serde_json::json;

use crate::random::Random;
use crate::texts::Text;

/// The columns before the features. `Error` is the number of the error that the proposal fixes, or -1.
/// `IsExcused` is set where it is neither right nor a false alarm, and `IsDropped` where the tagger ruled it out.
const COLUMNS: [&str; 12] = [
    "Set",
    "Source",
    "Text",
    "Sentence",
    "First",
    "End",
    "Length",
    "Error",
    "IsExcused",
    "IsDropped",
    "AtPicky",
    "Weight",
];

pub struct Rows {
    table: BufWriter<File>,
    /// For each row, where it is and how it reads, for finding out why the judge errs.
    notes: Option<BufWriter<File>>,
    random: Random,
    sources: Vec<String>,
    /// The set, the source and the number of words of each text.
    texts: Vec<(usize, usize, usize)>,
    /// For each error its text and its kind.
    errors: Vec<(usize, String)>,
}

impl Rows {
    /// If `is_sampled`, only some of the plainly wrong proposals are written, and no notes.
    pub fn create(folder: &Path, is_sampled: bool) -> Result<Self> {
        let create = |name| File::create(folder.join(name)).map(BufWriter::new);
        Ok(Self {
            table: create("rows.f32")?,
            notes: (!is_sampled).then(|| create("notes.jsonl")).transpose()?,
            random: Random::new(1),
            sources: Vec::new(),
            texts: Vec::new(),
            errors: Vec::new(),
        })
    }

    pub fn write(&mut self, text: &Text, at_picky: bool, examples: &[Example]) -> Result<()> {
        let source =
            self.sources.iter().position(|source| *source == text.source).unwrap_or_else(|| {
                self.sources.push(text.source.clone());
                self.sources.len() - 1
            });
        for example in examples {
            let (span, features) = (example.span.clone(), &example.features);
            let error = text.error_fixed_by(span.clone(), &example.replacement);
            let weight = match features[Feature::Strength] {
                _ if self.notes.is_some() || error.is_some() => 1,
                ..-3.0 => 24,
                ..-1.5 => 6,
                _ => 1,
            };
            if self.random.below(weight) > 0 {
                continue;
            }
            let is_excused = error.is_none()
                && text
                    .excused
                    .iter()
                    .any(|it| it.start <= span.end + 1 && span.start <= it.end + 1);
            let tokens = &example.tokens;
            let place = [
                text.set as usize,
                source,
                self.texts.len(),
                example.sentence,
                tokens.start,
                tokens.end,
                example.length,
            ];
            let error = error.map_or(-1.0, |error| (self.errors.len() + error) as f32);
            let label = [
                error,
                is_excused.into(),
                example.is_dropped.into(),
                at_picky.into(),
                weight as f32,
            ];
            for value in place.map(|number| number as f32).iter().chain(&label).chain(&features.0) {
                self.table.write_all(&value.to_le_bytes())?;
            }
            if let Some(notes) = &mut self.notes {
                let excerpt = (!text.set.is_injected() && !example.is_dropped)
                    .then(|| text.excerpt(span.clone(), &example.replacement));
                let note = excerpt.map(|excerpt| {
                    json!([text.path, span.start, span.end, example.replacement, excerpt])
                });
                writeln!(notes, "{}", json!(note))?;
            }
        }
        self.errors.extend(text.edits.iter().map(|edit| (self.texts.len(), edit.kind.clone())));
        self.texts.push((text.set as usize, source, text.prose_words()));
        Ok(())
    }

    pub fn finish(mut self, folder: &Path) -> Result<()> {
        self.table.flush()?;
        self.notes.as_mut().map(Write::flush).transpose()?;
        let about = json!({
            "columns": COLUMNS.iter().chain(Feature::NAMES).collect::<Vec<_>>(),
            "features": Feature::NAMES,
            "sources": self.sources,
            "texts": self.texts,
            "errors": self.errors,
        });
        Ok(fs::write(folder.join("about.json"), about.to_string())?)
    }
}
