//! Downloads the language model from Hugging Face. Nothing else in gramd uses the network.
//!
//! The files are gathered in a folder beside the model's, which is renamed once all have their pinned checksums.

mod pin;
mod source;

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

pub use crate::pin::{Pin, PinnedFile, SMOLLM2};
pub use crate::source::Hub;

/// A model and its folder, which need not exist. The folder's parent must.
pub struct Installation<'a> {
    pub pin: &'a Pin<'a>,
    pub folder: &'a Path,
}

impl Installation<'_> {
    /// Fails unless each file is there with its checksum.
    pub fn verify(&self) -> Result<()> {
        self.pin.files.iter().try_for_each(|file| {
            let path = self.folder.join(file.name);
            let outcome = file.copy_from(&path, io::sink(), &|_| ());
            outcome.with_context(|| path.display().to_string())
        })
    }

    /// Puts the model in the folder, in place of anything there. `progress` is told how many bytes have come.
    pub fn download(&self, hub: &Hub, progress: &dyn Fn(u64)) -> Result<()> {
        let _lock = self.lock()?;
        let partial = self.beside("partial");
        remove_folder(&partial)?;
        let outcome = self.gather(hub, &partial, progress).and_then(|()| {
            remove_folder(self.folder)?;
            Ok(fs::rename(&partial, self.folder)?)
        });
        outcome.and(remove_folder(&partial).map(drop))
    }

    /// Removes the model, and what a killed download has left. False if there was no model.
    pub fn remove(&self) -> Result<bool> {
        let _lock = self.lock()?;
        remove_folder(&self.beside("partial"))?;
        remove_folder(self.folder)
    }

    fn gather(&self, hub: &Hub, partial: &Path, progress: &dyn Fn(u64)) -> Result<()> {
        fs::create_dir(partial).with_context(|| format!("cannot make {}", partial.display()))?;
        let mut done = 0;
        for file in self.pin.files {
            let progress = |bytes| progress(done + bytes);
            let path = partial.join(file.name);
            let create = || File::create(&path).with_context(|| path.display().to_string());
            // What is left of a damaged model need not come again, nor what the hub's own tools have.
            let copies = [Some(self.folder.to_owned()), hub.cached(self.pin)].into_iter().flatten();
            let mut copies = copies.map(|folder| folder.join(file.name));
            let copy = |from: PathBuf| file.copy_from(&from, create()?, &progress);
            if !copies.any(|from| copy(from).is_ok()) {
                let fetch = || file.copy(hub.get(self.pin, file)?, create()?, &progress);
                fetch().with_context(|| format!("cannot download {} from {hub}", file.name))?;
            }
            File::options().write(true).open(&path)?.sync_all()?;
            done += file.size;
        }
        Ok(())
    }

    fn beside(&self, extension: &str) -> PathBuf {
        self.folder.with_added_extension(extension)
    }

    fn lock(&self) -> Result<File> {
        let path = self.beside("lock");
        let file =
            File::create(&path).with_context(|| format!("cannot write {}", path.display()))?;
        match file.try_lock() {
            Ok(()) => Ok(file),
            Err(TryLockError::WouldBlock) => bail!("another `gramd model download` is running"),
            Err(error) => Err(error).with_context(|| format!("cannot lock {}", path.display())),
        }
    }
}

/// False if there was none.
fn remove_folder(path: &Path) -> Result<bool> {
    match fs::remove_dir_all(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
        outcome => {
            outcome.map(|()| true).with_context(|| format!("cannot remove {}", path.display()))
        }
    }
}
