//! The log. It never holds the text that is checked.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Beyond this size the log moves to `daemon.old.log`.
const MOST_BYTES: u64 = 1 << 20;

pub(super) struct Log(Option<(PathBuf, File)>);

/// Tells the client that started this process that it can connect.
pub(super) fn say_ready() -> io::Result<()> {
    io::stderr().write_all(b"ready\n")
}

impl Log {
    pub fn to_stderr() -> Log {
        tracing_subscriber::fmt()
            .with_writer(io::stderr)
            .with_target(false)
            .log_internal_errors(false)
            .init();
        Log(None)
    }

    /// Says `ready`, and then sends both standard streams to the file, plugins' output included.
    pub fn to_file(path: &Path) -> io::Result<Log> {
        let _ = path.parent().map(fs::create_dir_all);
        // Checking matters more than logging.
        let open = |path| File::options().create(true).append(true).open(path);
        let file = open(path).or_else(|_| open(Path::new("/dev/null")))?;
        // The client may have gone, but others may be waiting.
        let _ = say_ready();
        rustix::stdio::dup2_stdout(&file)?;
        rustix::stdio::dup2_stderr(&file)?;
        Log::to_stderr();
        Ok(Log(Some((path.to_owned(), file))))
    }

    /// Copies and truncates, since the daemons of other builds append to the same file.
    pub fn keep_short(&self) {
        if let Some((path, file)) = &self.0
            && file.metadata().is_ok_and(|log| log.len() > MOST_BYTES)
        {
            let _ = fs::copy(path, path.with_extension("old.log"));
            let _ = file.set_len(0);
        }
    }
}
