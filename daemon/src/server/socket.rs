//! The socket, and the lock that makes this process its one owner.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::os::unix::fs::MetadataExt;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use gramd_config::paths::Address;
use gramd_config::{PathError, Paths};
use interprocess::local_socket::tokio::prelude::*;
use interprocess::local_socket::tokio::{Listener, Stream};
use interprocess::local_socket::{GenericFilePath, ListenerOptions};

use super::ServeError;
use crate::faults::{self, Faults};

/// How long to wait for a predecessor that is on its way out.
const HANDOVER: Duration = Duration::from_secs(10);

pub(super) struct Socket {
    listener: Listener,
    path: PathBuf,
    inode: u64,
    address: Address,
    /// Released last. The file is never deleted: two processes could then each lock their own.
    _lock: File,
}

impl Socket {
    pub fn bind(paths: &Paths, build: &str) -> Result<Socket, ServeError> {
        paths.make_private(&paths.runtime)?;
        let path = paths.socket(build);
        let address = Address::of(&path)?;
        let lock = lock(&path, &address)?;
        // For `gramd daemon stop` where a socket does not tell who listens. A full disk is no
        // reason not to serve.
        let _ = lock.set_len(0).and_then(|()| writeln!(&lock, "{}", std::process::id()));
        // With the lock held, whatever lies there is stale.
        let _ = fs::remove_file(&path);
        let name = address.path().to_fs_name::<GenericFilePath>().map_err(at(&path))?;
        let options = ListenerOptions::new().name(name).reclaim_name(false);
        let listener = options.create_tokio().map_err(at(&path))?;
        let inode = path.metadata().map_err(at(&path))?.ino();
        Ok(Socket { listener, path, inode, address, _lock: lock })
    }

    /// A path that is short enough for any client to connect to.
    pub fn address(&self) -> String {
        self.address.path().display().to_string()
    }

    pub async fn accept(&self) -> io::Result<Stream> {
        self.listener.accept().await
    }

    pub fn is_reachable(&self) -> bool {
        self.path.metadata().is_ok_and(|socket| socket.ino() == self.inode)
    }

    /// Reads the faults that ended this daemon's predecessors, and records its own there too.
    pub fn open_journal(&self) -> Result<Faults, PathError> {
        let path = self.journal();
        let open = File::options().read(true).append(true).create(true).open(&path);
        let mut file = open.map_err(at(&path))?;
        let mut journal = Vec::new();
        file.read_to_end(&mut journal).map_err(at(&path))?;
        faults::keep_journal(file);
        Ok(Faults::parse(&String::from_utf8_lossy(&journal)))
    }

    /// Gives every plugin another chance with the next daemon.
    pub fn clear_journal(&self) {
        let _ = fs::remove_file(self.journal());
    }

    fn journal(&self) -> PathBuf {
        self.path.with_extension("faults")
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        if self.is_reachable() {
            let _ = fs::remove_file(&self.path);
        }
    }
}

fn lock(socket: &Path, address: &Address) -> Result<File, ServeError> {
    let path = socket.with_extension("lock");
    let file = File::options().create(true).append(true).open(&path).map_err(at(&path))?;
    let start = Instant::now();
    loop {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::Error(error)) => return Err(at(&path)(error).into()),
            Err(_) if UnixStream::connect(address.path()).is_ok() => {
                return Err(ServeError::Running(socket.to_owned()));
            }
            Err(_) if start.elapsed() > HANDOVER => return Err(ServeError::Locked(path)),
            Err(_) => std::thread::sleep(Duration::from_millis(10)),
        }
    }
}

fn at(path: &Path) -> impl FnOnce(io::Error) -> PathError {
    move |cause| PathError::Io { path: path.to_owned(), cause }
}
