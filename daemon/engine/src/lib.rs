//! The plugin host, and the way of a text from markup to findings.
//!
//! The engine knows nothing of sockets or of users' documents on disk: it gets text and settings.

mod check;
mod host;
mod language_model;
mod load;
mod models;
mod plugin;
mod query;
mod score;
mod sweep;
mod tables;
mod terms;

use std::path::{Path, PathBuf};

use gramd_judge::{Cloze, Judge};
pub use gramd_lookup::is_expanding;
use gramd_lookup::{English, RareWords};
use gramd_protocol::{CheckParams, CheckResult, Problem, QueryParams, QueryResult, Settings};
use gramd_tagger::Tagger;

use crate::check::Cache;
pub use crate::check::Example;
use crate::language_model::LanguageModels;
pub use crate::load::LoadError;
use crate::models::Models;
pub use crate::plugin::{Plugin, Plugins, Watch};
pub use crate::sweep::sweep;
use crate::tables::Tables;
use crate::terms::TermTables;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Model(#[from] gramd_lookup::Error),
    #[error(transparent)]
    Unavailable(#[from] gramd_lookup::Unavailable),
    #[error(transparent)]
    Index(#[from] gramd_index::Error),
    #[error(transparent)]
    Judge(#[from] gramd_judge::Damaged),
    #[error(transparent)]
    Tagger(#[from] gramd_tagger::Damaged),
    #[error("{source}; {advice}")]
    LanguageModel { source: gramd_llama::Error, advice: &'static str },
    #[error("there is no format called {0:?}")]
    UnknownFormat(String),
    #[error("no plugin has a command called {0:?}; `gramd plugin list` shows those that there are")]
    UnknownCommand(String),
    #[error("the plugin {} could not answer: {}", .0.plugin, .0.message)]
    Plugin(Problem),
    #[error("cannot read the project's terms in {}: {source}", path.display())]
    Terms { path: PathBuf, source: std::io::Error },
    #[error("{0}")]
    BadOption(String),
    #[error("{} was written to while in use; try again, and replace indexes by renaming", .0.display())]
    Overwritten(PathBuf),
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The default model and the judge, with all that is remembered between requests.
pub struct Engine {
    models: Models,
    language_models: LanguageModels,
    judge: Judge,
    rare_words: RareWords,
    tables: Tables,
    terms: TermTables,
    cache: Cache,
}

impl Engine {
    /// The identity of the embedded model.
    pub fn model_id() -> &'static str {
        gramd_model::MODEL.id
    }

    /// Where the default model's main index is, once it has been expanded.
    pub fn default_index(cache_dir: &Path) -> PathBuf {
        English::words_path(&Self::model_dir(cache_dir))
    }

    /// Where that index's posting lists are, once a search has needed them.
    pub fn default_search_lists(cache_dir: &Path) -> PathBuf {
        English::search_lists_path(&Self::model_dir(cache_dir))
    }

    fn model_dir(cache_dir: &Path) -> PathBuf {
        cache_dir.join(format!("model-{}", Self::model_id()))
    }

    /// Opens the default model in the cache, expanding it first if need be. `progress` is then told of 0 to 1.
    pub fn open(cache_dir: &Path, progress: &(dyn Fn(f32) + Sync)) -> Result<Self> {
        let folder = Self::model_dir(cache_dir);
        let english = gramd_lookup::expand(&gramd_model::MODEL, &folder, progress)?;
        let (cloze, tagger) = (Cloze::new(gramd_model::CLOZE)?, Tagger::new(gramd_model::TAGGER)?);
        let judge = Judge::new(gramd_model::JUDGE, cloze, Some(tagger))?;
        Self::new(english, RareWords::new(gramd_model::RARE_WORDS)?, judge, &folder)
    }

    /// An engine over any model and judge, which keeps what it derives in `folder`.
    pub fn new(
        english: English,
        rare_words: RareWords,
        judge: Judge,
        folder: &Path,
    ) -> Result<Self> {
        Ok(Self {
            models: Models::new(english, folder.join("verified"))?,
            language_models: LanguageModels::default(),
            judge,
            rare_words,
            terms: TermTables::default(),
            tables: Tables::new(&folder.join("tables")),
            cache: Cache::default(),
        })
    }

    /// Has queries use the language model in this folder whenever it exists, unless their settings choose otherwise.
    #[must_use]
    pub fn with_downloaded_model(mut self, folder: PathBuf) -> Self {
        self.language_models.downloaded = Some(folder);
        self
    }

    /// Checks documents, on rayon's threads.
    pub fn check(&self, plugins: &Plugins, params: &CheckParams) -> Result<CheckResult> {
        let (mut result, warnings) =
            self.guarded(&params.settings, || check::check(self, plugins, params))?;
        result.problems.extend(warnings);
        Ok(result)
    }

    /// Every proposal that reaches the judge's last stage, for training it. One list for each document.
    pub fn study(&self, plugins: &Plugins, params: &CheckParams) -> Result<Vec<Vec<Example>>> {
        host::run_request(|| check::study(self, plugins, params))
    }

    /// Runs a command on each input, on rayon's threads.
    pub fn query(&self, plugins: &Plugins, params: &QueryParams) -> Result<QueryResult> {
        let (result, problems) =
            self.guarded(&params.settings, || match params.command.as_str() {
                score::NAME => score::answer(self, plugins, params),
                _ => query::answer(self, plugins, params),
            })?;
        Ok(QueryResult { problems, ..result })
    }

    /// False if the default model's files have been written to. No answer can then be trusted.
    pub fn is_intact(&self) -> bool {
        self.models.is_default_intact()
    }

    /// Catches up with users' indexes that were replaced or deleted, ahead of the next request.
    pub fn refresh(&self) {
        self.models.refresh();
    }

    /// Does the work, unless a user's index changes under it. Adds warnings of broken new indexes.
    fn guarded<T>(
        &self,
        settings: &Settings,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<(T, Vec<Problem>)> {
        // The work reports an index that cannot be opened, if it needs that one.
        let opened = settings.indexes().filter_map(|path| self.models.open(path).ok());
        let (indexes, warnings): (Vec<_>, Vec<_>) = opened.unzip();
        let outcome = host::run_request(work);
        if let Some(index) = indexes.iter().find(|index| !index.seal.is_intact()) {
            self.cache.clear();
            return Err(Error::Overwritten(index.path.clone()));
        }
        Ok((outcome?, warnings.into_iter().flatten().collect()))
    }
}

/// A lock's content, also after a panic elsewhere. What the engine locks is whole between any two statements.
fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
