//! Finds the model that a request's settings ask for.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use gramd_model::{English, Index, Model};
use gramd_protocol::Settings;

use crate::{Result, lock};

/// How many of users' indexes, and of models over them, stay open.
const KEPT: usize = 16;

/// A language, then the checksums of the main index if it is the user's, and of the layers.
type Recipe = (String, Option<u64>, Vec<u64>);

pub(crate) struct Models {
    english: Arc<English>,
    default: Arc<Model>,
    indexes: Recent<PathBuf, Index>,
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

    pub fn english(&self, settings: &Settings) -> Result<Arc<Model>> {
        if settings.index.is_none() && settings.layers.is_empty() {
            return Ok(Arc::clone(&self.default));
        }
        let main = settings.index.as_deref().map(|path| self.index(path)).transpose()?;
        let layers =
            settings.layers.iter().map(|path| self.index(path)).collect::<Result<Vec<_>>>()?;
        let checksum = |index: &Arc<Index>| index.checksum();
        let recipe =
            ("en".to_owned(), main.as_ref().map(checksum), layers.iter().map(checksum).collect());
        self.models
            .get(recipe, Model::is_current, || Ok(Model::english(&self.english, main, layers)?))
    }

    pub fn foreign(&self, language: &str, path: &Path) -> Result<Arc<Model>> {
        let index = self.index(path)?;
        self.models.get(
            (language.to_owned(), Some(index.checksum()), Vec::new()),
            Model::is_current,
            || Ok(Model::foreign(language, index)),
        )
    }

    fn index(&self, path: &Path) -> Result<Arc<Index>> {
        self.indexes.get(path.to_owned(), Index::is_current, || {
            Ok(Index::open_verified(path, &self.notes)?)
        })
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
    fn get(
        &self,
        key: K,
        is_current: fn(&V) -> bool,
        make: impl FnOnce() -> Result<V>,
    ) -> Result<Arc<V>> {
        let kept = lock(&self.0)
            .iter()
            .find(|(other, _)| *other == key)
            .map(|(_, value)| Arc::clone(value));
        let value =
            kept.filter(|value| is_current(value)).map_or_else(|| make().map(Arc::new), Ok)?;
        let mut entries = lock(&self.0);
        entries.retain(|(other, _)| *other != key);
        if entries.len() == KEPT {
            entries.remove(0);
        }
        entries.push((key, Arc::clone(&value)));
        Ok(value)
    }
}
