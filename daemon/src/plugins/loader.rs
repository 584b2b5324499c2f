//! Loads each library once, and none that is known or found to be harmful.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramd_config::PathError;
use gramd_engine::Plugin;

use super::store::{self, Store};
use super::{Bundled, try_in_child};
use crate::Setup;
use crate::faults::{Fault, Faults, Suspect, watching};

/// Bundled plugins build large tables on their first call, so they get this many times as long.
const BUNDLED_PATIENCE: u32 = 30;

#[derive(Clone)]
pub(super) struct Library {
    pub plugin: Arc<Plugin>,
    pub suspect: &'static Suspect,
    /// The copy that is mapped.
    pub path: PathBuf,
}

pub(super) enum Rejection {
    /// The file cannot be loaded.
    Broken(String),
    /// It brought an earlier process down.
    Convicted(Fault),
}

impl Rejection {
    pub fn broken(why: impl ToString) -> Rejection {
        Rejection::Broken(why.to_string())
    }
}

pub(super) struct Loader {
    setup: Setup,
    store: Store,
    faults: Faults,
    libraries: HashMap<String, Library>,
}

impl Loader {
    pub fn new(setup: &Setup, faults: Faults) -> Result<Loader, PathError> {
        let store = Store::new(&setup.paths)?;
        Ok(Loader { setup: setup.clone(), store, faults, libraries: HashMap::new() })
    }

    pub fn loaded(&self) -> usize {
        self.libraries.len()
    }

    pub fn bundled(&mut self, bundled: &Bundled) -> Result<Library, Rejection> {
        self.load(bundled.name, bundled.hash, bundled.bytes, false)
    }

    pub fn installed(&mut self, path: &Path) -> Result<Library, Rejection> {
        if !path.is_file() {
            return Err(Rejection::broken("it is not a file"));
        }
        let bytes = fs::read(path).map_err(Rejection::broken)?;
        self.load(&presumed_name(path), &store::hash(&bytes), &bytes, true)
    }

    fn load(
        &mut self,
        name: &str,
        hash: &str,
        bytes: &[u8],
        installed: bool,
    ) -> Result<Library, Rejection> {
        if let Some(fault) = self.faults.of(hash) {
            return Err(Rejection::Convicted(fault.clone()));
        }
        if let Some(library) = self.libraries.get(hash) {
            return Ok(library.clone());
        }
        let path = self.store.put(name, hash, bytes).map_err(Rejection::broken)?;
        let passed = path.with_extension("tried");
        if installed && !passed.exists() {
            try_in_child(&self.setup, &path).map_err(Rejection::Broken)?;
            // Without the mark, the next start merely tries it again.
            let _ = fs::write(passed, "");
        }
        let limit = self.setup.plugin_timeout * if installed { 1 } else { BUNDLED_PATIENCE };
        // Leaked, as the library is, so that a signal handler can always read it.
        let suspect = |name: &str| {
            &*Box::leak(Box::new(Suspect {
                name: name.into(),
                hash: hash.into(),
                limit,
                installed,
            }))
        };
        let plugin = watching(suspect(name), || load(&path)).map_err(Rejection::Broken)?;
        let library =
            Library { suspect: suspect(&plugin.info().name), plugin: plugin.into(), path };
        self.libraries.insert(hash.to_owned(), library.clone());
        Ok(library)
    }
}

/// Loads a library. The error leaves out its path, which is that of a copy.
pub(super) fn load(path: &Path) -> Result<Plugin, String> {
    Plugin::load(path).map_err(|error| error.reason.replace(&format!("{}: ", path.display()), ""))
}

/// What to call a library until it has said its own name.
pub(super) fn presumed_name(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let name = stem.strip_prefix("libgramd_").unwrap_or(&stem);
    name.chars().take(64).map(|it| if it.is_ascii_graphic() { it } else { '_' }).collect()
}
