//! What can go wrong between a command and its answer.

use std::path::PathBuf;
use std::time::Duration;

use gramd_config::PathError;
use gramd_protocol::rpc::Failure;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request was understood, and refused or failed. Asking again will not help.
    #[error(transparent)]
    Failed(#[from] Failure),
    #[error(transparent)]
    Path(#[from] PathError),
    #[error("cannot start the daemon: {0}; --no-daemon does without it")]
    Start(String),
    #[error("the daemon went away before it answered; `gramd doctor` says where its log is")]
    Lost,
    #[error("the daemon does not answer; end it with `gramd daemon stop`, or use --no-daemon")]
    Unresponsive,
    #[error("no answer came within {} s", .0.as_secs())]
    Timeout(Duration),
    #[error("refusing {}: another user is listening on it", .0.display())]
    ForeignPeer(PathBuf),
    #[error("cannot understand the daemon: {0}; end it with `gramd daemon stop`")]
    Protocol(String),
}
