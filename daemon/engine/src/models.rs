//! Finds the model that a request's settings ask for.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use gramd_lookup::{English, Index, Model, Seal};
use gramd_protocol::{Problem, Settings};

use crate::{Result, lock};

/// How many of users' indexes, and of models over them, stay open.
const KEPT: usize = 16;

/// A user's index.
pub(crate) struct Opened {
    pub path: PathBuf,
    pub seal: Seal,
    index: Arc<Index>,
}

/// What a model is made of: its language, the main index if it is the user's, and the layers.
struct Recipe(String, Option<Arc<Opened>>, Vec<Arc<Opened>>);

pub(crate) struct Models {
    english: Arc<English>,
    default: Arc<Model>,
    indexes: Recent<PathBuf, Opened>,
    /// Where it is noted which indexes have been verified.
    notes: PathBuf,
    models: Recent<Recipe, Model>,
}

impl Models {
    pub fn new(english: English, notes: PathBuf) -> Result<Self> {
        let english = Arc::new(english);
        let default = Arc::new(Model::english(&english, None, Vec::new())?);
        Ok(Self { english, default, indexes: Recent::default(), notes, models: Recent::default() })
    }

    pub fn is_default_intact(&self) -> bool {
        self.english.is_intact()
    }

    pub fn english(&self, settings: &Settings) -> Result<Arc<Model>> {
        if settings.index.is_none() && settings.layers.is_empty() {
            return Ok(Arc::clone(&self.default));
        }
        let open = |path: &PathBuf| self.open(path).map(|(opened, _)| opened);
        let main = settings.index.as_ref().map(open).transpose()?;
        let layers = settings.layers.iter().map(open).collect::<Result<_>>()?;
        self.model(Recipe("en".into(), main, layers), |Recipe(_, main, layers)| {
            let index = |opened: &Arc<Opened>| Arc::clone(&opened.index);
            let (main, layers) = (main.as_ref().map(index), layers.iter().map(index).collect());
            Ok(Model::english(&self.english, main, layers)?)
        })
    }

    pub fn foreign(&self, language: &str, path: &Path) -> Result<Arc<Model>> {
        let (opened, _) = self.open(path)?;
        let index = Arc::clone(&opened.index);
        let recipe = Recipe(language.into(), Some(opened), Vec::new());
        self.model(recipe, |_| Ok(Model::foreign(language, index)))
    }

    fn model(
        &self,
        recipe: Recipe,
        make: impl FnOnce(&Recipe) -> Result<Model>,
    ) -> Result<Arc<Model>> {
        let model = self.models.find(&recipe).map_or_else(|| make(&recipe).map(Arc::new), Ok)?;
        Ok(self.models.keep(recipe, model))
    }

    /// The index at a path. If the file was replaced by a broken one: its predecessor, and a warning.
    pub fn open(&self, path: &Path) -> Result<(Arc<Opened>, Option<Problem>)> {
        let path = path.to_owned();
        let kept = self.indexes.find(&path);
        if let Some(kept) = kept.clone().filter(|kept| kept.index.is_current()) {
            return Ok((self.indexes.keep(path, kept), None));
        }
        let seal = Seal::new(&path);
        match (Index::open_verified(&path, &self.notes), kept) {
            (Ok(index), _) => {
                let opened = Opened { path: path.clone(), seal, index: Arc::new(index) };
                self.forget(&path);
                Ok((self.indexes.keep(path, Arc::new(opened)), None))
            }
            (Err(error), Some(kept)) if kept.seal.is_intact() && path.exists() => {
                let message = format!("{error}; the earlier index stays in use");
                Ok((kept, Some(Problem::general(message))))
            }
            (Err(error), _) => {
                self.forget(&path);
                Err(error.into())
            }
        }
    }

    /// Opens the indexes that were replaced, and lets go of those that were deleted.
    pub fn refresh(&self) {
        let paths: Vec<_> = lock(&self.indexes.0).iter().map(|(path, _)| path.clone()).collect();
        paths.iter().for_each(|path| drop(self.open(path)));
    }

    /// Unmaps an index, once the requests that use it have ended.
    fn forget(&self, path: &Path) {
        lock(&self.indexes.0).retain(|(other, _)| other != path);
        lock(&self.models.0).retain(|(recipe, _)| recipe.parts().all(|part| part.path != path));
    }
}

impl Recipe {
    fn parts(&self) -> impl Iterator<Item = &Arc<Opened>> {
        self.1.iter().chain(&self.2)
    }
}

impl PartialEq for Recipe {
    fn eq(&self, other: &Self) -> bool {
        (&self.0, self.1.is_some()) == (&other.0, other.1.is_some())
            && self.parts().map(Arc::as_ptr).eq(other.parts().map(Arc::as_ptr))
    }
}

/// The values used last, latest last.
struct Recent<K, V>(Mutex<Vec<(K, Arc<V>)>>);

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq, V> Recent<K, V> {
    fn find(&self, key: &K) -> Option<Arc<V>> {
        lock(&self.0).iter().find(|(other, _)| other == key).map(|(_, value)| Arc::clone(value))
    }

    fn keep(&self, key: K, value: Arc<V>) -> Arc<V> {
        let mut entries = lock(&self.0);
        entries.retain(|(other, _)| *other != key);
        if entries.len() == KEPT {
            entries.remove(0);
        }
        entries.push((key, Arc::clone(&value)));
        value
    }
}
