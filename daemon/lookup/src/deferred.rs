//! Parts of the default model that are expanded when they are first used.

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

use rayon::ThreadPoolBuilder;

use crate::{Error, Result, Seal, folder};

/// How many threads wait for a part.
static WAITING: AtomicUsize = AtomicUsize::new(0);

/// Whether this process is waiting for a part of the default model. That time is no plugin's.
pub fn is_expanding() -> bool {
    WAITING.load(SeqCst) > 0
}

/// Why a part of the default model could not be expanded.
#[derive(Clone, Debug, thiserror::Error)]
#[error("cannot expand the model's {part}: {cause}")]
pub struct Unavailable {
    part: &'static str,
    cause: String,
}

/// One file in the model's folder, and what it is opened as.
pub(crate) struct Deferred<T> {
    folder: PathBuf,
    file: &'static str,
    /// What messages call it.
    part: &'static str,
    opened: OnceLock<(T, Seal)>,
    /// Locked during an attempt. It holds the error of the last one that failed.
    failure: Mutex<Option<Unavailable>>,
    failures: AtomicUsize,
}

impl<T: Send + Sync> Deferred<T> {
    pub fn new(folder: &Path, file: &'static str, part: &'static str) -> Self {
        Self {
            folder: folder.to_owned(),
            file,
            part,
            opened: OnceLock::new(),
            failure: Mutex::default(),
            failures: AtomicUsize::new(0),
        }
    }

    /// False if the file has been written to since it was opened.
    pub fn is_intact(&self) -> bool {
        self.opened.get().is_none_or(|(_, seal)| seal.is_intact())
    }

    /// The part, which is written first if it is missing or damaged. After a failure, the next call tries again.
    ///
    /// `open` gets the file and the folder for notes of verification, and must refuse a damaged file.
    /// `write` must make the file appear by rename.
    #[inline]
    pub fn get(
        &self,
        open: impl Fn(&Path, &Path) -> Result<T> + Sync,
        write: impl Fn(&Path) -> Result<()> + Sync,
    ) -> Result<&T, Unavailable> {
        match self.opened.get() {
            Some((part, _)) => Ok(part),
            None => self.wait_for(&Steps { file: self.file, open: &open, write: &write }),
        }
    }

    #[cold]
    fn wait_for(&self, steps: &Steps<T>) -> Result<&T, Unavailable> {
        let (_waiting, failures) = (Waiting::begin(), self.failures.load(SeqCst));
        let mut failure = self.failure.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((part, _)) = self.opened.get() {
            return Ok(part);
        }
        // Those who waited for an attempt share its error, rather than repeat it one after another.
        if let Some(error) = failure.as_ref().filter(|_| self.failures.load(SeqCst) != failures) {
            return Err(error.clone());
        }
        let opened = steps.open_in(&self.folder);
        match opened.or_else(|_| on_own_threads(|| steps.expand(&self.folder))) {
            Ok(opened) => Ok(&self.opened.get_or_init(|| opened).0),
            Err(cause) => {
                self.failures.fetch_add(1, SeqCst);
                Err(failure.insert(Unavailable { part: self.part, cause }).clone())
            }
        }
    }
}

/// How a part is opened and written.
struct Steps<'a, T> {
    file: &'static str,
    open: &'a (dyn Fn(&Path, &Path) -> Result<T> + Sync),
    write: &'a (dyn Fn(&Path) -> Result<()> + Sync),
}

impl<T> Steps<'_, T> {
    fn open_in(&self, folder: &Path) -> Result<(T, Seal)> {
        let path = folder.join(self.file);
        let seal = Seal::new(&path);
        Ok(((self.open)(&path, &folder.join(folder::NOTES))?, seal))
    }

    fn write_in(&self, folder: &Path) -> Result<(T, Seal)> {
        (self.write)(&folder.join(self.file))?;
        self.open_in(folder)
    }

    /// If the cache is full, read-only or gone, a temporary file serves this process alone.
    fn expand(&self, cache: &Path) -> Result<(T, Seal), String> {
        let in_cache = folder::lock_for_writing(cache).and_then(|_lock| {
            // Another process may have written it while this one waited for the lock.
            self.open_in(cache).or_else(|_| self.write_in(cache))
        });
        in_cache.or_else(|first| {
            let temporary = tempfile::Builder::new().prefix("gramd-model-").tempdir();
            // The mapping outlives the folder.
            temporary
                .map_err(Error::io("create a folder in", std::env::temp_dir()))
                .and_then(|folder| self.write_in(folder.path()))
                .map_err(|second| format!("{first}; a temporary file failed too: {second}"))
        })
    }
}

/// Does parallel work on a pool of its own, as large as the caller's, and blocks until it ends.
///
/// The caller's pool will not do, as all its threads may be waiting for this part. Nor may the caller
/// wait in rayon's way: it would take up other work meanwhile, in the middle of a plugin's call, and
/// that work could ask for the part whose lock it holds.
fn on_own_threads<T: Send>(work: impl FnOnce() -> Result<T, String> + Send) -> Result<T, String> {
    let no_thread = |error: &dyn std::fmt::Display| format!("cannot start a thread: {error}");
    let pool = ThreadPoolBuilder::new()
        .num_threads(rayon::current_num_threads())
        .thread_name(|number| format!("expand-{number}"))
        .build()
        .map_err(|error| no_thread(&error))?;
    thread::scope(|scope| {
        let waiter = thread::Builder::new().spawn_scoped(scope, || pool.install(work));
        let outcome = waiter.map_err(|error| no_thread(&error))?.join();
        outcome.unwrap_or_else(|_| Err("gramd panicked, which is a bug".into()))
    })
}

/// Counts in [`WAITING`] while it lives.
struct Waiting;

impl Waiting {
    fn begin() -> Self {
        WAITING.fetch_add(1, SeqCst);
        Self
    }
}

impl Drop for Waiting {
    fn drop(&mut self) {
        WAITING.fetch_sub(1, SeqCst);
    }
}
