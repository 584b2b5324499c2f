//! The methods about the daemon itself: `hello`, `ready` and `status`.

use serde::{Deserialize, Serialize};

/// Changes only if an existing request would be answered in a way that old clients misread.
pub const PROTOCOL_VERSION: u32 = 1;

/// The handshake's request. Frozen: every version of the protocol understands it.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct HelloParams {
    pub protocol: u32,
    /// Keeps the daemon from going idle for as long as this connection is open.
    #[serde(default)]
    pub session: bool,
}

/// The handshake's answer. Frozen too.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Hello {
    pub protocol: u32,
    /// The release, such as `0.1.0`.
    pub version: String,
    /// Identifies the executable.
    pub build: String,
    /// Identifies the default model.
    pub model: String,
    pub pid: u32,
    /// Whether the model is open, so that a check would not wait.
    pub ready: bool,
}

/// The notification that precedes the answer to `ready` while the model is being expanded.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Progress {
    /// From 0 to 1.
    pub fraction: f32,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Status {
    #[serde(flatten)]
    pub hello: Hello,
    pub socket: String,
    pub log: String,
    pub uptime_seconds: u64,
    /// Checks and queries answered so far.
    pub requests: u64,
    pub connections: usize,
    /// The number of threads that work on one request.
    pub threads: usize,
}
