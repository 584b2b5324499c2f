//! Looks at and stops running daemons, of any build, and never starts one.

use std::fs::{File, TryLockError};
use std::path::Path;

use gramd_protocol::Status;
use rustix::process::{Pid, Signal, kill_process};
use serde::de::IgnoredAny;

use crate::connection::{Connection, NoParams};
use crate::{Error, Result};

/// The status of the daemon on `socket`, if one listens there.
pub fn status(socket: &Path) -> Result<Option<Status>> {
    match Connection::open(socket)?.map(|mut daemon| daemon.ask("status", NoParams {})) {
        Some(Err(Error::Lost)) => Ok(None),
        other => other.transpose(),
    }
}

/// Stops the daemon on `socket` and waits until it has gone. Returns whether there was one.
pub fn stop(socket: &Path) -> Result<bool> {
    let Some(mut daemon) = Connection::open(socket)? else { return Ok(false) };
    match daemon.ask::<IgnoredAny>("stop", NoParams {}).and_then(|_| daemon.wait_for_close()) {
        Ok(()) | Err(Error::Lost) => {}
        // It is frozen, or has no room for another client.
        Err(Error::Unresponsive | Error::Failed(_)) => {
            // Linux names the listener, and is right even if that runs in another container.
            let pid =
                if cfg!(target_os = "linux") { daemon.peer_pid() } else { lock_holder(socket) };
            let pid =
                pid.filter(|&pid| pid > 0).and_then(Pid::from_raw).ok_or(Error::Unresponsive)?;
            kill_process(pid, Signal::KILL).map_err(|_| Error::Unresponsive)?;
            daemon.wait_for_close()?;
        }
        Err(error) => return Err(error),
    }
    Ok(true)
}

/// The process id that a daemon writes into its lock file before it listens. None once it has let
/// go of the lock, since another process may have that id by now.
fn lock_holder(socket: &Path) -> Option<i32> {
    let lock = File::open(socket.with_extension("lock")).ok()?;
    let is_held = matches!(lock.try_lock_shared(), Err(TryLockError::WouldBlock));
    std::io::read_to_string(lock).ok()?.trim().parse().ok().filter(|_| is_held)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_id_in_a_lock_file_counts_only_while_the_lock_is_held() {
        let folder = tempfile::tempdir().unwrap();
        let (socket, lock) = (folder.path().join("a.sock"), folder.path().join("a.lock"));
        assert_eq!(lock_holder(&socket), None);
        let daemon = File::create(&lock).unwrap();
        daemon.lock().unwrap();
        assert_eq!(lock_holder(&socket), None);
        std::fs::write(&lock, "4321\n").unwrap();
        assert_eq!(lock_holder(&socket), Some(4321));
        drop(daemon);
        assert_eq!(lock_holder(&socket), None);
    }
}
