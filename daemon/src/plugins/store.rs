//! Private copies of libraries, named by their content.
//!
//! Only such copies are loaded. Overwriting an installed file then cannot damage running code, and
//! the loader, which knows libraries by path, never mistakes a new one for the old.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use gramd_config::{PathError, Paths};

pub(super) struct Store(Paths);

pub(super) fn hash(bytes: &[u8]) -> String {
    format!("{:032x}", xxhash_rust::xxh3::xxh3_128(bytes))
}

impl Store {
    pub fn new(paths: &Paths) -> Result<Store, PathError> {
        match paths.make_private(&paths.cache.join("plugins")) {
            // A read-only cache is no reason to stop.
            Ok(()) | Err(PathError::Io { .. }) => Ok(Store(paths.clone())),
            Err(refusal) => Err(refusal),
        }
    }

    /// The path of a copy of `bytes`. If the cache is read-only or full, it lies beside the socket.
    pub fn put(&self, name: &str, hash: &str, bytes: &[u8]) -> Result<PathBuf, PathError> {
        let prefix = format!("libgramd_{name}-");
        let file = format!("{prefix}{hash}{}", std::env::consts::DLL_SUFFIX);
        let put_under = |root: &Path| {
            let folder = root.join("plugins");
            self.0.make_private(root)?;
            self.0.make_private(&folder)?;
            let path = folder.join(&file);
            if !fs::read(&path).is_ok_and(|stored| stored == bytes) {
                gramd_engine::sweep(&folder, &prefix);
                write(&folder, &path, bytes)
                    .map_err(|cause| PathError::Io { path: path.clone(), cause })?;
            }
            Ok(path)
        };
        put_under(&self.0.cache).or_else(|error| match error {
            PathError::Io { .. } => put_under(&self.0.runtime).or(Err(error)),
            _ => Err(error),
        })
    }
}

fn write(folder: &Path, path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(bytes)?;
    file.persist(path)?;
    Ok(())
}
