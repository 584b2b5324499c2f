//! The user's settings, for requests that bring none.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use gramd_config::{Paths, Resolver};
use gramd_protocol::Settings;
use gramd_protocol::rpc::{Code, Failure};

use crate::stamp::Stamp;

pub(super) struct UserSettings {
    file: PathBuf,
    known: Mutex<Known>,
}

#[derive(Default)]
struct Known {
    /// The settings file and its word lists, as they were when last read.
    sources: Vec<(PathBuf, Option<Stamp>)>,
    working: Option<Arc<Settings>>,
    error: Option<String>,
}

impl UserSettings {
    pub fn new(paths: &Paths) -> UserSettings {
        UserSettings { file: paths.user_config(), known: Mutex::default() }
    }

    /// The last settings that were valid, with a warning if the file is no longer valid.
    pub fn current(&self) -> Result<(Settings, Option<String>), Failure> {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let changed = known.sources.iter().any(|(path, stamp)| Stamp::of(path) != *stamp);
        if changed || known.sources.is_empty() {
            self.read(&mut known);
        }
        let error = known.error.clone();
        match &known.working {
            Some(settings) => {
                let warning = error.map(|why| format!("{why}; the earlier settings stay in use"));
                Ok((Settings::clone(settings), warning))
            }
            None => Err(Failure::new(Code::FAILED, error.unwrap_or_default())),
        }
    }

    fn read(&self, known: &mut Known) {
        // The root folder is in no project.
        let root = Path::new("/");
        let stamped = |path: PathBuf| (path.clone(), Stamp::of(&path));
        known.sources = vec![stamped(self.file.clone())];
        let resolver = Resolver::new(&self.file);
        known.sources.extend(resolver.files_in_force(&root.join("text")).into_iter().map(stamped));
        match resolver.settings_in(root) {
            Ok(settings) => {
                tracing::info!("read the user's settings");
                (known.working, known.error) = (Some(settings), None);
            }
            Err(error) => {
                tracing::warn!("{error}");
                known.error = Some(error.to_string());
            }
        }
    }
}
