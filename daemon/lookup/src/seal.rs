//! Tells whether a mapped file has been written to.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

/// The state of a file before it was mapped.
///
/// Replacing or deleting the file leaves a mapping as it was. Writing to it does not.
pub struct Seal {
    path: PathBuf,
    state: Option<State>,
}

#[derive(PartialEq)]
struct State {
    file: (u64, u64),
    content: (u64, i64, i64),
}

impl Seal {
    pub fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), state: state(path) }
    }

    pub fn is_intact(&self) -> bool {
        match (&self.state, state(&self.path)) {
            (Some(then), Some(now)) => then.file != now.file || then.content == now.content,
            _ => true,
        }
    }
}

fn state(path: &Path) -> Option<State> {
    let it = path.metadata().ok()?;
    Some(State { file: (it.dev(), it.ino()), content: (it.size(), it.mtime(), it.mtime_nsec()) })
}
