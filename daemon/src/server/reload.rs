//! Notices changed plugins, indexes and user settings.
//!
//! Each request also compares the files' stamps, as an event may come after it. Watching does the
//! work before anyone waits for it, logs a broken file at once, and lets go of deleted indexes.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::thread;
use std::time::Duration;

use gramd_protocol::Settings;
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::state::Server;
use crate::faults;

/// Lets a writer finish before its file is read.
const SETTLE: Duration = Duration::from_millis(200);
/// Watches are scarce, and shared by all of a user's programs.
const MOST_FOLDERS: usize = 64;

/// The watched folders.
#[derive(Default)]
pub(super) struct Watches(Mutex<Option<(RecommendedWatcher, HashSet<PathBuf>)>>);

impl Watches {
    /// Watches the indexes that a request names.
    pub fn follow(&self, settings: &Settings) {
        settings.indexes().filter_map(|index| index.parent()).for_each(|folder| self.add(folder));
    }

    fn add(&self, folder: &Path) {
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

/// Starts to watch, on a thread of its own.
pub(super) fn watch(server: &Arc<Server>) {
    let server = server.clone();
    thread::spawn(move || {
        faults::adopt_thread();
        let (sender, changes) = mpsc::sync_channel(1);
        let watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if !event.is_ok_and(|event| event.kind.is_access()) {
                let _ = sender.try_send(());
            }
        });
        let watcher = match watcher {
            Ok(watcher) => Some((watcher, HashSet::new())),
            Err(error) => return tracing::warn!("changes will show on the next request: {error}"),
        };
        *server.watches.0.lock().unwrap_or_else(PoisonError::into_inner) = watcher;
        for folder in [&server.setup.paths.plugins, &server.setup.paths.config] {
            let _ = std::fs::create_dir_all(folder);
            server.watches.add(folder);
        }
        tracing::info!("watching for changes");
        for () in changes {
            thread::sleep(SETTLE);
            // Errors are logged as they arise, and reported to the next request.
            let _ = server.user_settings.current();
            if let Some(checker) = server.checker() {
                checker.refresh();
            }
        }
    });
}
