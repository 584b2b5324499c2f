//! Keeps the cache from growing with every new build of a plugin.

use std::path::Path;
use std::time::Duration;

/// Long enough that two installations, or two projects' indexes, rarely undo each other's work.
const DISUSE: Duration = Duration::from_secs(30 * 24 * 60 * 60);

/// Deletes the files with this prefix that have lain unused for a month. They can be made again.
pub fn sweep(folder: &Path, prefix: &str) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let used = entry.metadata().and_then(|file| Ok(file.accessed()?.max(file.modified()?)));
        if entry.file_name().as_encoded_bytes().starts_with(prefix.as_bytes())
            && used.is_ok_and(|used| used.elapsed().is_ok_and(|age| age > DISUSE))
        {
            let _ = std::fs::remove_file(entry.path());
        }
    }
}
