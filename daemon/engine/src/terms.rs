//! The tables of projects' terms that requests named lately.

use std::fs::{self, Metadata};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::{Arc, Mutex};

use gramd_terms::Table;

use crate::lock;

const MOST_KEPT: usize = 3;
const MAX_BYTES: u64 = 64 << 20;

/// Tells a file from any other, and from a later version of itself.
type Identity = (u64, u64, u64, i64, i64);

fn identity(file: &Metadata) -> Identity {
    (file.dev(), file.ino(), file.len(), file.mtime(), file.mtime_nsec())
}

#[derive(Default)]
pub(crate) struct TermTables(Mutex<Vec<(Identity, Arc<Vec<u8>>)>>);

impl TermTables {
    /// The bytes of a [`Table`].
    pub fn open(&self, path: &Path) -> io::Result<Arc<Vec<u8>>> {
        let file = fs::metadata(path)?;
        if let Some((_, bytes)) = lock(&self.0).iter().find(|(kept, _)| *kept == identity(&file)) {
            return Ok(Arc::clone(bytes));
        }
        let bytes =
            (file.is_file() && file.len() <= MAX_BYTES).then(|| fs::read(path)).transpose()?;
        let bytes = bytes.filter(|bytes| Table::new(bytes).is_some()).map(Arc::new);
        let bytes = bytes.ok_or_else(|| io::Error::other("it is not a table of terms"))?;
        let mut kept = lock(&self.0);
        kept.insert(0, (identity(&file), Arc::clone(&bytes)));
        kept.truncate(MOST_KEPT);
        Ok(bytes)
    }
}
