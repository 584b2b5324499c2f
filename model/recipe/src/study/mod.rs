//! Runs the plugins over text with known errors, and writes each proposal's features and label for the judge to learn.

mod inject;
mod slips;
mod texts;

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;
use gramd_engine::{Engine, Example, Plugin, Plugins};
use gramd_judge::{Cloze, Feature, Judge, Kind};
use gramd_model::Model;
use gramd_protocol::{CheckParams, Document, Level, Settings};

use self::inject::Injector;
use self::texts::{Set, Text};
use crate::models;
use crate::random::Random;

/// The columns before the features. `Error` is the number of the error that the proposal fixes, or -1.
const COLUMNS: [&str; 9] =
    ["Set", "Source", "Text", "Sentence", "First", "End", "Error", "IsPicky", "Weight"];

/// How many bytes of text are studied at a time.
const BATCH_BYTES: usize = 1 << 20;

#[derive(clap::Args)]
pub struct Args {
    /// The work folder. The rows go to `study` in it.
    work: PathBuf,
    /// The folder with commits.jsonl and clean.jsonl.
    #[arg(long)]
    data: PathBuf,
    /// The plugins' libraries.
    #[arg(long, num_args = 1.., required = true)]
    plugins: Vec<PathBuf>,
    /// Weights whose gate, sieve and screen are to be used. Without them, all but hopeless proposals are written.
    #[arg(long)]
    judge: Option<PathBuf>,
    /// How many times errors are injected into the held-out text. A fraction takes a part of it.
    #[arg(long, default_value_t = 1.0)]
    passes: f32,
}

pub fn run(args: &Args) -> Result<()> {
    let (english, folder) = models::open(&args.work)?;
    let read = |path| {
        anyhow::Ok(Judge::new(
            &fs::read(path)?,
            Cloze::new(&fs::read(args.work.join("packed/cloze.bin"))?)?,
        )?)
    };
    let judge = args.judge.as_ref().map(read).transpose()?;
    let engine = Engine::new(english, judge.unwrap_or_else(Judge::untrained), &folder)?;
    let loaded = args
        .plugins
        .iter()
        .map(|path| Ok(Arc::new(Plugin::load(&path.canonicalize()?)?)))
        .collect::<Result<_>>()?;
    let plugins = Plugins { loaded, ..Plugins::default() };
    let model = Model::english(&Arc::new(models::open(&args.work)?.0), None, Vec::new())?;

    let mut texts = texts::real(&args.data)?;
    let mut injector = Injector::new(&model, slips::shares(&model, &texts));
    let held_out = texts::held_out(&args.work)?;
    let mut random = Random::new(2);
    for pass in 0..args.passes.ceil() as u32 {
        let chosen = held_out.iter().filter(|_| random.unit() < args.passes - pass as f32);
        // `picky` lets through several times as many proposals, and is mostly for general English.
        let with_level = |text: Text| Text {
            is_picky: pass == 0 || text.set == Set::General && pass == 1,
            ..text
        };
        let is_wanted = |text: &&Text| text.set == Set::Technical || pass < 3;
        texts.extend(
            chosen.filter(is_wanted).flat_map(|text| injector.damage(text)).map(with_level),
        );
    }

    let folder = args.work.join("study");
    fs::create_dir_all(&folder)?;
    let mut writer = Writer {
        rows: BufWriter::new(File::create(folder.join("rows.f32"))?),
        random: Random::new(1),
        sources: Vec::new(),
        texts: 0,
        errors: 0,
        notes: Vec::new(),
    };
    // Real text is studied as `default` sees it, so that its figures are those of the product.
    for set in texts.chunk_by(|first, second| first.is_picky == second.is_picky) {
        let level = if set[0].is_picky { Level::Picky } else { Level::Default };
        let mut bytes = 0;
        for batch in set.split_inclusive(|text| {
            bytes = bytes % BATCH_BYTES + text.text.len();
            bytes >= BATCH_BYTES
        }) {
            let documents = batch
                .iter()
                .map(|text| Document { text: text.text.clone(), format: Some(text.format.clone()) })
                .collect();
            let params = CheckParams {
                documents,
                settings: Settings { level, ..Settings::default() },
                no_cache: true,
            };
            batch
                .iter()
                .zip(engine.study(&plugins, &params)?)
                .try_for_each(|(text, examples)| writer.write(text, &examples))?;
        }
    }
    writer.rows.flush()?;

    let real = || texts.iter().filter(|text| text.set.is_real());
    let about = serde_json::json!({
        "columns": COLUMNS.iter().chain(Feature::NAMES).collect::<Vec<_>>(),
        "features": Feature::NAMES,
        "kinds": &Kind::NAMES[..],
        "sources": writer.sources,
        "errors": real().flat_map(|text| text.edits.iter().map(|edit| (&text.source, &edit.kind))).collect::<Vec<_>>(),
        "words": real().filter(|text| text.set == Set::Clean).map(|text| (&text.source, text.prose_words())).collect::<Vec<_>>(),
    });
    fs::write(folder.join("about.json"), about.to_string())?;
    Ok(fs::write(folder.join("real.txt"), writer.notes.join("\n"))?)
}

struct Writer {
    rows: BufWriter<File>,
    random: Random,
    sources: Vec<String>,
    /// How many texts and errors came before.
    texts: usize,
    errors: usize,
    /// Each row of real text in its context, for reading the judge's mistakes.
    notes: Vec<String>,
}

impl Writer {
    fn write(&mut self, text: &Text, examples: &[Example]) -> Result<()> {
        let source =
            self.sources.iter().position(|source| *source == text.source).unwrap_or_else(|| {
                self.sources.push(text.source.clone());
                self.sources.len() - 1
            });
        for example in examples {
            let error = text.error_fixed_by(example.span.clone(), &example.replacement);
            // Plainly wrong proposals are so many that a sample of them will do.
            let weight = match example.features[Feature::Strength] {
                _ if text.set.is_real()
                    || error.is_some()
                    || example.features[Feature::OldUnknown] > 0.0 =>
                {
                    1
                }
                ..-3.0 => 16,
                ..-1.5 => 4,
                _ => 1,
            };
            if self.random.below(weight) > 0 {
                continue;
            }
            let place = [
                text.set as usize,
                source,
                self.texts,
                example.sentence,
                example.tokens.start,
                example.tokens.end,
            ]
            .map(|number| number as f32);
            let label = [
                error.map_or(-1.0, |error| (self.errors + error) as f32),
                example.is_picky.into(),
                weight as f32,
            ];
            place
                .iter()
                .chain(&label)
                .chain(&example.features.0)
                .try_for_each(|value| self.rows.write_all(&value.to_le_bytes()))?;
            if text.set.is_real() {
                self.notes.push(text.excerpt(example.span.clone(), &example.replacement));
            }
        }
        self.texts += 1;
        self.errors += text.edits.len();
        Ok(())
    }
}
