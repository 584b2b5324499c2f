//! Finds the language model that a query's settings ask for, and loads it when it is first needed.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::SystemTime;

use gramd_llama::{Error, FILES, LanguageModel};
use gramd_protocol::{LanguageModelChoice, Settings};

use crate::lock;

/// The path of each of a model's files, with its size and time if it is there.
type Version = [(PathBuf, Option<(u64, SystemTime)>); FILES.len()];

#[derive(Default)]
pub(crate) struct LanguageModels {
    /// Where `gramd model download` puts it.
    pub downloaded: Option<PathBuf>,
    /// The one that was used last. It is locked during a load, so that other queries wait rather than load it too.
    loaded: Mutex<Option<(Version, Arc<LanguageModel>)>>,
}

impl LanguageModels {
    pub fn access<'a>(&'a self, settings: &'a Settings) -> Access<'a> {
        Access { models: self, choice: &settings.language_model, outcome: OnceLock::new() }
    }

    fn load(&self, folder: &Path) -> Result<Arc<LanguageModel>, Error> {
        let version = FILES.map(|name| {
            let path = folder.join(name);
            let state = path.metadata().and_then(|file| Ok((file.len(), file.modified()?)));
            (path, state.ok())
        });
        let mut loaded = lock(&self.loaded);
        if let Some((_, model)) = loaded.as_ref().filter(|(known, _)| *known == version) {
            return Ok(Arc::clone(model));
        }
        *loaded = None;
        let model = Arc::new(LanguageModel::load(folder)?);
        *loaded = Some((version, Arc::clone(&model)));
        Ok(model)
    }

    /// Frees the memory of a model whose files were removed.
    fn forget_removed(&self) {
        if let Ok(mut loaded) = self.loaded.try_lock() {
            loaded.take_if(|(version, _)| version.iter().any(|(path, _)| !path.exists()));
        }
    }
}

/// One request's way to the language model. All its inputs get the same one.
pub(crate) struct Access<'a> {
    models: &'a LanguageModels,
    choice: &'a LanguageModelChoice,
    outcome: OnceLock<Result<Option<Arc<LanguageModel>>, Error>>,
}

impl Access<'_> {
    /// None if there is no model, or if it is broken, which [`Self::check`] then reports.
    pub fn model(&self) -> Option<Arc<LanguageModel>> {
        let find = || {
            let folder = match self.choice {
                LanguageModelChoice::Folder(folder) => Some(folder),
                LanguageModelChoice::Downloaded(is_wanted) => {
                    self.models.downloaded.as_ref().filter(|folder| *is_wanted && folder.exists())
                }
            };
            if folder.is_none() {
                self.models.forget_removed();
            }
            folder.map(|folder| self.models.load(folder)).transpose()
        };
        self.outcome.get_or_init(find).clone().ok().flatten()
    }

    /// Fails if the model was needed and is broken. The answers were then made without it.
    pub fn check(&self) -> crate::Result<()> {
        let Some(Err(source)) = self.outcome.get().cloned() else { return Ok(()) };
        let advice = match self.choice {
            LanguageModelChoice::Folder(_) => "the setting `language-model` names its folder",
            LanguageModelChoice::Downloaded(_) => "`gramd model download` mends it",
        };
        Err(crate::Error::LanguageModel { source, advice })
    }

    /// Whether the model was asked for, and the user has neither downloaded it nor switched it off.
    pub fn was_missed(&self) -> bool {
        self.choice.is_default() && matches!(self.outcome.get(), Some(Ok(None)))
    }
}
