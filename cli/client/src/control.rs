//! Looks at and stops running daemons, of any build, and never starts one.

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
            // This id is the listener's of a moment ago, not one from a file that may be stale.
            let pid = daemon.peer_pid().and_then(Pid::from_raw).ok_or(Error::Unresponsive)?;
            kill_process(pid, Signal::KILL).map_err(|_| Error::Unresponsive)?;
            daemon.wait_for_close()?;
        }
        Err(error) => return Err(error),
    }
    Ok(true)
}
