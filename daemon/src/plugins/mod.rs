//! Which plugins are in force: the bundled ones, and the plugin folder as it stands.

mod lineup;
mod loader;
mod store;
mod trial;

use std::collections::BTreeMap;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramd_config::paths::check_private;
use gramd_config::{PathError, Paths};
pub(crate) use lineup::Lineup;
use lineup::Slot;
use loader::{Loader, Rejection};
pub use trial::{probe, try_in_child};

use crate::Setup;
use crate::faults::Faults;
use crate::stamp::Stamp;

/// Libraries are never unloaded. Beyond this many replaced ones, the daemon makes way for a new one.
const MOST_REPLACED: usize = 64;

/// A plugin's library, embedded in the executable.
pub struct Bundled {
    pub name: &'static str,
    /// Of the bytes: 128-bit XXH3, in hexadecimal.
    pub hash: &'static str,
    pub bytes: &'static [u8],
}

impl std::fmt::Debug for Bundled {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.name)
    }
}

pub(crate) struct Registry {
    paths: Paths,
    loader: Loader,
    bundled: Vec<Slot>,
    installed: BTreeMap<PathBuf, (Option<Stamp>, Slot)>,
    lineup: Arc<Lineup>,
}

impl Registry {
    pub fn new(setup: &Setup, faults: Faults) -> Result<Registry, PathError> {
        let mut loader = Loader::new(setup, faults)?;
        let bundled: Vec<_> =
            setup.bundled.iter().map(|it| Slot::bundled(it.name, loader.bundled(it))).collect();
        let lineup = Arc::new(Lineup::new(&bundled, &[]));
        let paths = setup.paths.clone();
        let mut registry = Registry { paths, loader, bundled, installed: BTreeMap::new(), lineup };
        registry.lineup()?;
        Ok(registry)
    }

    /// Looks at the folder, which takes microseconds, and loads what has changed. File events come
    /// late, so only this lets the very next request see an installation.
    pub fn lineup(&mut self) -> Result<Arc<Lineup>, PathError> {
        let files = installed_libraries(&self.paths)?;
        let before = self.installed.len();
        self.installed.retain(|path, _| files.contains(path));
        let mut changed = self.installed.len() != before;
        for path in files {
            let stamp = Stamp::of(&path);
            if self.installed.get(&path).is_some_and(|(known, _)| *known == stamp) {
                continue;
            }
            let outcome = trusted(&path).and_then(|()| self.loader.installed(&path));
            let previous = self.installed.remove(&path).map(|(_, slot)| slot);
            let slot = Slot::installed(&path, outcome, previous);
            self.installed.insert(path, (stamp, slot));
            changed = true;
        }
        if changed {
            let installed: Vec<_> = self.installed.values().map(|(_, slot)| slot).collect();
            self.lineup = Arc::new(Lineup::new(&self.bundled, &installed));
            tracing::info!("plugins in force: {}", self.lineup.names());
        }
        Ok(self.lineup.clone())
    }

    pub fn is_worn(&self) -> bool {
        self.loader.loaded() > self.bundled.len() + self.installed.len() + MOST_REPLACED
    }
}

/// The libraries in the plugin folder, which is refused if others can write to it.
pub fn installed_libraries(paths: &Paths) -> Result<Vec<PathBuf>, PathError> {
    let folder = &paths.plugins;
    let entries = match std::fs::read_dir(folder) {
        Ok(entries) => entries,
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(Vec::new()),
        Err(cause) => return Err(PathError::Io { path: folder.clone(), cause }),
    };
    check_private(folder)?;
    let is_library = |path: &PathBuf| {
        let hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        !hidden && path.extension().is_some_and(|it| it == "so" || it == "dylib")
    };
    Ok(entries.flatten().map(|entry| entry.path()).filter(is_library).collect())
}

/// Refuses a library that others can change. In a folder closed to them, its own mode is moot.
fn trusted(library: &Path) -> Result<(), Rejection> {
    let folder = library.parent().and_then(|folder| folder.metadata().ok());
    if folder.is_some_and(|folder| folder.mode() & 0o011 == 0) && !library.is_symlink() {
        return Ok(());
    }
    check_private(library).map_err(Rejection::broken)
}
