//! Tells without running git that HEAD has not moved.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::git::Repository;

/// Differs once any of some files is written, replaced, made or deleted.
#[derive(PartialEq)]
pub struct Stamp(Vec<Option<(u64, u64, SystemTime)>>);

impl Stamp {
    pub fn of(files: impl IntoIterator<Item: AsRef<Path>>) -> Self {
        let of_file = |file: &Path| {
            let metadata = fs::metadata(file).ok()?;
            Some((metadata.ino(), metadata.len(), metadata.modified().ok()?))
        };
        Self(files.into_iter().map(|file| of_file(file.as_ref())).collect())
    }

    /// Covers the index and the files in which git may keep HEAD and its branch.
    pub fn of_head(repository: &Repository) -> Self {
        let git = repository.top.join(".git");
        let own = named_in(&git, "gitdir: ").map_or(git, |path| repository.top.join(path));
        let shared = own.join(named_in(&own.join("commondir"), "").unwrap_or_default());
        let branch = named_in(&own.join("HEAD"), "ref: ").map(|name| shared.join(name));
        let own = ["HEAD", "logs/HEAD", "index", "reftable/tables.list"].map(|it| own.join(it));
        let shared = ["packed-refs", "reftable/tables.list"].map(|it| shared.join(it));
        Self::of(own.into_iter().chain(shared).chain(branch))
    }
}

/// The path that follows the prefix in one of git's files of a single line.
fn named_in(file: &Path, prefix: &str) -> Option<PathBuf> {
    let line = String::from_utf8(gramd_files::read_regular(file, 8192).ok()?).ok()?;
    Some(line.strip_prefix(prefix)?.trim_end_matches(['\r', '\n']).into())
}
