//! Notices changes to files, also to ones that do not exist yet.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, PoisonError};

use gramd_config::OTHER_TOOLS_FILES;
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use crate::Event;

/// Watches folders, not files, because editors save by putting a new file in the old one's place.
pub struct Watch {
    watcher: RecommendedWatcher,
    folders: HashSet<PathBuf>,
    wanted: Arc<Mutex<HashSet<PathBuf>>>,
}

impl Watch {
    pub fn new(events: Sender<Event>) -> notify::Result<Watch> {
        let wanted = Arc::new(Mutex::new(HashSet::<PathBuf>::new()));
        let shared = wanted.clone();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let Ok(event) = event else { return };
            if matches!(event.kind, EventKind::Access(_)) {
                return;
            }
            let wanted = shared.lock().unwrap_or_else(PoisonError::into_inner);
            let matters = |path: &PathBuf| {
                wanted.iter().any(|it| it.starts_with(path) || path.parent() == Some(it))
                    || OTHER_TOOLS_FILES.iter().any(|name| path.ends_with(name))
            };
            if event.need_rescan() || event.paths.iter().any(matters) {
                let _ = events.send(Event::SettingsChanged);
            }
        })?;
        Ok(Watch { watcher, folders: HashSet::new(), wanted })
    }

    /// Follows `paths` from now on, and no others. A folder stands for the files in it.
    pub fn follow(&mut self, paths: HashSet<PathBuf>) -> notify::Result<()> {
        // A link may be replaced, and so may the file that it leads to.
        let names = |path: PathBuf| [in_real_folder(&path), path.canonicalize().ok()];
        let wanted: HashSet<_> = paths.into_iter().flat_map(names).flatten().collect();
        let nearest_folder =
            |path: &PathBuf| Some(path.ancestors().find(|it| it.is_dir())?.to_owned());
        let folders = || wanted.iter().filter_map(nearest_folder).collect::<HashSet<_>>();
        self.wanted.lock().unwrap_or_else(PoisonError::into_inner).clone_from(&wanted);
        loop {
            self.watch_only(folders())?;
            // A folder that was made before the watch on its parent began gives no event.
            if folders() == self.folders {
                return Ok(());
            }
        }
    }

    fn watch_only(&mut self, folders: HashSet<PathBuf>) -> notify::Result<()> {
        for gone in self.folders.difference(&folders) {
            let _ = self.watcher.unwatch(gone);
        }
        self.folders = folders;
        // Known ones too: a folder that was removed and made again has lost its watch.
        for folder in &self.folders {
            // A folder far above the project may well be closed to the user.
            if let Err(error) = self.watcher.watch(folder, RecursiveMode::NonRecursive)
                && matches!(error.kind, notify::ErrorKind::MaxFilesWatch)
            {
                return Err(error);
            }
        }
        Ok(())
    }
}

fn in_real_folder(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok()?;
    let real = |part: &Path| Some(part.canonicalize().ok()?.join(path.strip_prefix(part).ok()?));
    path.ancestors().skip(1).find_map(real)
}
