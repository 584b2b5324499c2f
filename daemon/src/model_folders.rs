//! Removes the expanded models that no installation has used for a month.
//!
//! A process holds a shared lock on its model's folder, and sets the folder's time on each day of
//! use. The first release does neither, so the times at which files were read count too, and the
//! daemons that run are asked which model they have open.

use std::fs::{self, DirBuilder, File};
use std::io::{BufRead, BufReader, ErrorKind, Write};
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, SystemTime};

use gramd_config::Paths;
use gramd_config::paths::Address;
use gramd_engine::Engine;
use gramd_protocol::{HelloParams, PROTOCOL_VERSION, rpc};
use serde_json::Value;

const PREFIX: &str = "model-";
const DAY_SECONDS: u64 = 24 * 60 * 60;
const DISUSE: Duration = Duration::from_secs(30 * DAY_SECONDS);
/// How long a daemon may take to name its model.
const ANSWER_LIMIT: Duration = Duration::from_secs(2);

/// Keeps other processes from removing this one's model folder.
pub(crate) struct ModelLock {
    folder: File,
    /// The last day on which the folder's time was set, counted from 1970.
    day: AtomicU64,
}

impl ModelLock {
    /// Creates the folder if need be. None if it cannot, which the engine then reports, or if the
    /// file system has no locks, in which case nothing is removed from it either.
    pub fn take(cache: &Path) -> Option<ModelLock> {
        let index = Engine::default_index(cache);
        let path = index.parent()?;
        // A second try is for a folder that was removed while this waited for its lock.
        let folder = (0..2).find_map(|_| {
            DirBuilder::new().recursive(true).mode(0o700).create(path).ok()?;
            let folder = File::open(path).ok()?;
            folder.lock_shared().ok()?;
            (folder.metadata().ok()?.ino() == path.metadata().ok()?.ino()).then_some(folder)
        })?;
        let lock = ModelLock { folder, day: AtomicU64::new(0) };
        lock.record_use();
        Some(lock)
    }

    pub fn record_use(&self) {
        let today = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() / DAY_SECONDS;
        if self.day.swap(today, Relaxed) != today {
            // A read-only cache keeps its old time, and cannot lose a folder either.
            let _ = self.folder.set_modified(SystemTime::now());
        }
    }
}

/// Removes the other models' folders that are out of use. They can be expanded again.
pub(crate) fn remove_unused(paths: &Paths) {
    for entry in paths.cache.read_dir().into_iter().flatten().flatten() {
        let (name, path) = (entry.file_name(), entry.path());
        let Some(model) = name.to_str().and_then(|name| name.strip_prefix(PREFIX)) else {
            continue;
        };
        if model != Engine::model_id()
            && model.bytes().all(|byte| byte.is_ascii_hexdigit())
            && entry.file_type().is_ok_and(|kind| kind.is_dir())
            && last_use(&path).is_some_and(|used| used.elapsed().is_ok_and(|age| age > DISUSE))
            && let Ok(folder) = File::open(&path)
            && folder.try_lock().is_ok()
            && !paths.sockets().iter().any(|socket| may_have_open(socket, model))
        {
            match fs::remove_dir_all(&path) {
                Ok(()) => tracing::info!("removed {path:?}, which was unused for a month"),
                Err(error) => tracing::info!("cannot remove the unused {path:?}: {error}"),
            }
        }
    }
}

/// When a folder was last read does not count, since a mere listing changes that.
fn last_use(folder: &Path) -> Option<SystemTime> {
    let files = folder.read_dir().ok()?.filter_map(|entry| entry.ok()?.metadata().ok());
    let reads = files.filter(|file| file.is_file()).filter_map(|file| file.accessed().ok());
    Some(reads.fold(folder.metadata().ok()?.modified().ok()?, SystemTime::max))
}

/// False only if no daemon listens on the socket, or if it names another model.
fn may_have_open(socket: &Path, model: &str) -> bool {
    let Ok(address) = Address::of(socket) else { return true };
    match UnixStream::connect(address.path()) {
        Ok(stream) => ask_for_model(stream).is_none_or(|open| open == model),
        Err(error) => !matches!(error.kind(), ErrorKind::NotFound | ErrorKind::ConnectionRefused),
    }
}

fn ask_for_model(mut daemon: UnixStream) -> Option<String> {
    daemon.set_read_timeout(Some(ANSWER_LIMIT)).ok()?;
    let hello = HelloParams { protocol: PROTOCOL_VERSION, session: false };
    daemon.write_all(&rpc::call(Some(&1.into()), "hello", hello).ok()?).ok()?;
    let answer = BufReader::new(daemon).lines().next()?.ok()?;
    Some(serde_json::from_str::<Value>(&answer).ok()?["result"]["model"].as_str()?.to_owned())
}
