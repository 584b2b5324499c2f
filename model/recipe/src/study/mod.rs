//! Runs the plugins over text with known errors, and writes each proposal's features and label for the judge to learn.

mod projects;
mod rows;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use gramd_engine::{Engine, Plugin, Plugins};
use gramd_judge::{Cloze, Judge};
use gramd_lookup::{Model, RareWords};
use gramd_protocol::{CheckParams, Document, Level, Settings};
use gramd_tagger::Tagger;
use serde_json::json;

use self::projects::Project;
use self::rows::Rows;
use crate::errors::{self, Injector};
use crate::models;
use crate::texts::{self, Learner};

/// How many bytes of text are studied at a time.
const BATCH_BYTES: usize = 1 << 20;

#[derive(clap::Args)]
pub struct Args {
    /// The work folder.
    work: PathBuf,
    /// The folder in it that the rows go to.
    #[arg(long)]
    output: PathBuf,
    /// The folder with the accuracy sets.
    #[arg(long)]
    data: PathBuf,
    /// The folder with the sentences that were written for training.
    #[arg(long)]
    written: PathBuf,
    /// The plugins' libraries.
    #[arg(long, num_args = 1.., required = true)]
    plugins: Vec<PathBuf>,
    /// Weights whose early stages are to be used. Without them, all but hopeless proposals are written.
    #[arg(long)]
    judge: Option<PathBuf>,
    /// Have the tagger read what those weights doubt, and so write the rows of the last stage.
    #[arg(long, requires = "judge")]
    tagger: bool,
    /// Into how much of the held-out text errors are injected. More than 1 goes over it again.
    #[arg(long, default_value_t = 1.0)]
    passes: f32,
}

/// An engine over the work folder's model.
pub fn engine(work: &Path, judge: Option<&Path>, has_tagger: bool) -> Result<Engine> {
    let packed = |name| anyhow::Ok(&*fs::read(work.join("packed").join(name))?.leak());
    let tagger = has_tagger.then(|| anyhow::Ok(Tagger::new(packed("tagger.bin")?)?)).transpose()?;
    let judge = match judge {
        Some(path) => Judge::new(&fs::read(path)?, Cloze::new(packed("cloze.bin")?)?, tagger)?,
        None => Judge::untrained(),
    };
    let (english, folder) = models::open(work)?;
    Ok(Engine::new(english, RareWords::new(packed("rare-words.fst")?)?, judge, &folder)?)
}

pub fn load(plugins: &[PathBuf]) -> Result<Plugins> {
    let loaded = plugins.iter().map(|path| Ok(Arc::new(Plugin::load(&path.canonicalize()?)?)));
    Ok(Plugins { loaded: loaded.collect::<Result<_>>()?, ..Plugins::default() })
}

pub fn run(args: &Args) -> Result<()> {
    let engine = engine(&args.work, args.judge.as_deref(), args.tagger)?;
    let plugins = load(&args.plugins)?;
    let model = Model::english(&Arc::new(models::open(&args.work)?.0), None, Vec::new())?;
    let folder = args.work.join(&args.output);
    fs::create_dir_all(&folder)?;

    let real = texts::real(&args.data, Learner::Judge)?;
    let corrections = [texts::real(&args.data, Learner::Tagger)?, real.clone()].concat();
    let mut injector =
        Injector::new(&model, errors::shares(&model, &corrections), args.tagger.into());
    if args.tagger {
        injector.use_new_pairs();
    }
    let mut projects = projects::held_out(&args.work, &mut injector, args.passes, args.tagger)?;
    // The last stage must learn from sentences that are new to all before it, the tagger included.
    let learner = if args.tagger { Learner::Judge } else { Learner::Tagger };
    let written = texts::written(&args.written, learner)?;
    projects.extend(Project::of_loose(written));
    if args.judge.is_some() {
        projects.extend(Project::of_loose(real));
        projects.extend(projects::repositories(&args.data)?);
    }

    let mut rows = Rows::create(&folder, args.judge.is_none())?;
    for (number, project) in projects.iter().enumerate() {
        let terms = folder.join(format!("terms-{number}"));
        fs::write(&terms, &project.terms)?;
        let level = if project.is_picky { Level::Picky } else { Level::Default };
        let mut settings = Settings { level, terms: Some(terms), ..Settings::default() };
        if project.texts.iter().all(|text| text.set.is_injected()) {
            settings.confusions = injector.own_sets().iter().map(|set| json!(set)).collect();
        }
        let mut bytes = 0;
        for batch in project.texts.split_inclusive(|text| {
            bytes = bytes % BATCH_BYTES + text.text.len();
            bytes >= BATCH_BYTES
        }) {
            let document = |text: &texts::Text| Document::new(&text.text, Some(&text.format));
            let documents = batch.iter().map(document).collect();
            let params = CheckParams {
                documents,
                settings: settings.clone(),
                no_cache: true,
                enough_findings: None,
            };
            for (text, examples) in batch.iter().zip(engine.study(&plugins, &params)?) {
                rows.write(text, project.is_picky, &examples)?;
            }
        }
    }
    rows.finish(&folder)
}
