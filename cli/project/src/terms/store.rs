//! The tables of one repository in the cache.
//!
//! A file is named `KEY-RATE-CHECKSUM`, so one rename publishes a table with all that describes it,
//! and runs that make the same table at once write the same file. Its time is that of its last use.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use gramd_config::Paths;
use gramd_terms::Table;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::count::Counted;

/// Raise this when what is counted changes, so that no earlier table is updated.
const VERSION: u64 = 1;
const KEPT: usize = 4;
/// Another run may be about to hand a table to the daemon, so more are kept if they were just used.
const KEPT_IN_USE: usize = 16;
const IN_USE: Duration = Duration::from_secs(60);
const MONTH: Duration = Duration::from_secs(30 * 24 * 60 * 60);
const LARGEST_TABLE: usize = 1 << 30;

pub struct Store {
    folder: PathBuf,
}

pub struct Stored {
    pub key: String,
    pub one_in: u64,
    path: PathBuf,
    unused_for: Duration,
}

impl Store {
    pub fn open(paths: &Paths, git_folder: &Path) -> Result<Self> {
        let all = paths.cache.join("terms");
        let name = xxh3_64_with_seed(git_folder.as_os_str().as_bytes(), VERSION);
        let folder = all.join(format!("{name:016x}"));
        [&paths.cache, &all, &folder].into_iter().try_for_each(|it| paths.make_private(it))?;
        Ok(Self { folder })
    }

    /// The one that was used last comes first.
    pub fn tables(&self) -> Vec<Stored> {
        let mut tables: Vec<_> = children(&self.folder).filter_map(Stored::at).collect();
        tables.sort_by_cached_key(|table| Reverse(last_use(&table.path)));
        tables
    }

    /// The intact table with this key, which now counts as used.
    pub fn find(&self, key: &str) -> Option<PathBuf> {
        let found = self.tables().into_iter().find(|it| it.key == key && it.read().is_some())?;
        // A cache that is read-only still serves.
        let _ = mark_used(&found.path);
        Some(found.path)
    }

    pub fn save(&self, key: &str, Counted { table, one_in }: &Counted) -> Result<PathBuf> {
        let path = self.folder.join(file_name(key, *one_in, table));
        let write = || {
            let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
            file.write_all(table)?;
            file.persist(&path)?;
            mark_used(&path)
        };
        write().with_context(|| format!("cannot write to {}", self.folder.display()))?;
        self.prune(&path);
        Ok(path)
    }

    /// Whatever cannot be deleted now is tried again with the next new table.
    fn prune(&self, newest: &Path) {
        let others = self.tables().into_iter().filter(|table| table.path != newest);
        for (place, table) in (1..).zip(others) {
            if place >= if table.unused_for < IN_USE { KEPT_IN_USE } else { KEPT } {
                let _ = fs::remove_file(table.path);
            }
        }
        for folder in self.folder.parent().into_iter().flat_map(children) {
            let mut is_abandoned = unused_for(&folder) > MONTH;
            for file in children(&folder).filter(|file| unused_for(file) > MONTH) {
                is_abandoned |= fs::remove_file(file).is_ok();
            }
            if is_abandoned {
                // This fails unless the folder is empty.
                let _ = fs::remove_dir(folder);
            }
        }
    }
}

impl Stored {
    fn at(path: PathBuf) -> Option<Self> {
        let mut parts = path.file_name()?.to_str()?.split('-');
        let (key, one_in) = (parts.next()?.to_owned(), parts.next()?.parse().ok()?);
        Some(Self { key, one_in, unused_for: unused_for(&path), path })
    }

    /// A damaged table is deleted.
    pub fn read(&self) -> Option<Vec<u8>> {
        let bytes = gramd_files::read_regular(&self.path, LARGEST_TABLE).ok()?;
        let name = file_name(&self.key, self.one_in, &bytes);
        if self.path.ends_with(name) && Table::new(&bytes).is_some() {
            return Some(bytes);
        }
        let _ = fs::remove_file(&self.path);
        None
    }
}

fn file_name(key: &str, one_in: u64, table: &[u8]) -> String {
    format!("{key}-{one_in}-{:016x}", xxh3_64_with_seed(table, one_in))
}

fn children(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

fn mark_used(path: &Path) -> io::Result<()> {
    File::open(path)?.set_modified(SystemTime::now())
}

fn last_use(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).ok()?.modified().ok()
}

fn unused_for(path: &Path) -> Duration {
    last_use(path).and_then(|time| time.elapsed().ok()).unwrap_or_default()
}
