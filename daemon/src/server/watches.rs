//! The folders that are watched for changes.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use gramd_protocol::Settings;
use notify::{RecommendedWatcher, RecursiveMode, Watcher};

/// Watches are scarce, and shared by all of a user's programs.
const MOST_FOLDERS: usize = 64;

/// The watched folders.
#[derive(Default)]
pub(super) struct Watches(Mutex<Option<(RecommendedWatcher, HashSet<PathBuf>)>>);

impl Watches {
    /// Until this is called, no folder is watched.
    pub fn start(&self, watcher: RecommendedWatcher) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some((watcher, HashSet::new()));
    }

    /// Watches the indexes that a request names.
    pub fn follow(&self, settings: &Settings) {
        settings.indexes().filter_map(|index| index.parent()).for_each(|folder| self.add(folder));
    }

    pub fn add(&self, folder: &Path) {
        if let Some((watcher, folders)) =
            &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner)
            && folders.len() < MOST_FOLDERS
            && folders.insert(folder.to_owned())
            && let Err(error) = watcher.watch(folder, RecursiveMode::NonRecursive)
        {
            tracing::info!("not watching {folder:?}: {error}");
        }
    }
}
