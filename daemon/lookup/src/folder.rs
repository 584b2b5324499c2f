//! The folder of the expanded model, which several processes share.

use std::fs::{self, File};
use std::path::Path;

use crate::{Error, Result};

/// Where it is noted which indexes have been verified.
pub(crate) const NOTES: &str = "verified";

/// Waits until no other process writes the model's files, and removes what a killed one left.
/// The lock lasts until the file is dropped.
pub(crate) fn lock_for_writing(folder: &Path) -> Result<File> {
    let path = folder.join("lock");
    let lock = File::create(&path)
        .and_then(|file| file.lock().map(|()| file))
        .map_err(Error::io("lock", &path))?;
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            let _ = fs::remove_file(entry.path());
        }
    }
    Ok(lock)
}
