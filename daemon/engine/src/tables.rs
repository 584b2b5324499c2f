//! The tables that plugins derive from a model: built once, stored in the cache, and mapped.

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Weak};

use foldhash::HashMap;
use gramd_lookup::Mapped;

use crate::{lock, sweep};

/// How many tables stay mapped while no call uses them.
const KEPT: usize = 64;

pub(crate) enum Table {
    Mapped(Mapped),
    /// The cache could not be written. The allocator aligns these bytes as well as plugins are promised.
    Unsaved(Vec<u8>),
}

impl Deref for Table {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Mapped(bytes) => bytes,
            Self::Unsaved(bytes) => bytes,
        }
    }
}

/// Locked while its table is built, so that other threads wait rather than build it too.
type Slot = Arc<Mutex<Weak<Table>>>;

pub(crate) struct Tables {
    folder: PathBuf,
    was_asked: AtomicBool,
    slots: Mutex<HashMap<u64, Slot>>,
    recent: Mutex<Vec<Arc<Table>>>,
}

impl Tables {
    pub fn new(folder: &Path) -> Self {
        Self {
            folder: folder.to_owned(),
            was_asked: false.into(),
            slots: Mutex::default(),
            recent: Mutex::default(),
        }
    }

    /// True for the first caller, if the cache has no tables yet.
    pub fn claim_warm_up(&self) -> bool {
        !self.was_asked.swap(true, Ordering::Relaxed) && !self.folder.exists()
    }

    /// `key` stands for all that the table depends on.
    pub fn get(
        &self,
        plugin: &str,
        key: u64,
        build: impl FnOnce() -> Option<Vec<u8>>,
    ) -> Option<Arc<Table>> {
        let slot = Arc::clone(lock(&self.slots).entry(key).or_default());
        let mut slot = lock(&slot);
        if let Some(table) = slot.upgrade() {
            return Some(table);
        }
        let path = self.folder.join(format!("{plugin}-{key:016x}"));
        let table = Arc::new(match Mapped::open(&path) {
            Ok(mapped) => Table::Mapped(mapped),
            Err(_) => {
                sweep(&self.folder, &format!("{plugin}-"));
                self.store(&path, build()?)
            }
        });
        *slot = Arc::downgrade(&table);
        let mut recent = lock(&self.recent);
        if recent.len() == KEPT {
            recent.remove(0);
        }
        recent.push(Arc::clone(&table));
        Some(table)
    }

    fn store(&self, path: &Path, bytes: Vec<u8>) -> Table {
        // One level only: if the cache is gone, this is not the place to make it anew.
        let _ = std::fs::create_dir(&self.folder);
        Mapped::store(path, &bytes)
            .and_then(|()| Mapped::open(path))
            .map_or(Table::Unsaved(bytes), Table::Mapped)
    }
}
