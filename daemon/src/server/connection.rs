//! One client: lines in, lines out, and no trust in its manners.

use std::io;
use std::time::Duration;

use gramd_protocol::MAX_REQUEST_BYTES;
use gramd_protocol::rpc::{self, Failure};
use rustix::io::Errno;
use serde_json::Value;
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::UnixStream;
use tokio::time::{sleep, timeout};

use super::state::Ticket;

/// How long a client may pause before its first request, or within a request or an answer.
pub(super) const STALL: Duration = Duration::from_secs(30);
/// How often to look whether a client still waits for its answer.
const PROBE: Duration = Duration::from_millis(100);

pub(super) struct Connection {
    stream: BufReader<UnixStream>,
    /// Held by an editor, to keep the daemon up.
    pub session: Option<Ticket>,
}

impl Connection {
    pub fn new(stream: UnixStream) -> Connection {
        Connection { stream: BufReader::with_capacity(32 << 10, stream), session: None }
    }

    /// The next line, which must begin within `patience`. The last needs no line break.
    pub async fn receive(&mut self, patience: Duration) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        loop {
            let patience = if line.is_empty() { patience } else { STALL };
            let chunk = timeout(patience, self.stream.fill_buf()).await.map_err(stalled)??;
            if chunk.is_empty() {
                return Ok((!line.is_empty()).then_some(line));
            }
            let end = memchr::memchr(b'\n', chunk);
            let length = end.map_or(chunk.len(), |end| end + 1);
            line.extend_from_slice(&chunk[..length]);
            self.stream.consume(length);
            if line.len() > MAX_REQUEST_BYTES {
                let failure = Failure::limit("request size", MAX_REQUEST_BYTES, "the request");
                self.refuse(&failure).await?;
                return Ok(None);
            }
            if end.is_some() {
                return Ok(Some(line));
            }
        }
    }

    /// Returns once the client can get no answer any more.
    ///
    /// The end of its input does not show that: `nc -N` closes only its sending side, and waits.
    /// An empty write sends nothing, and fails only if nobody could read it.
    pub async fn wait_until_gone(&self) {
        loop {
            sleep(PROBE).await;
            let written = rustix::io::write(self.stream.get_ref(), &[]);
            if matches!(written, Err(Errno::PIPE | Errno::CONNRESET | Errno::NOTCONN)) {
                return;
            }
        }
    }

    pub async fn send(&mut self, line: &[u8]) -> io::Result<()> {
        for chunk in line.chunks(256 << 10) {
            timeout(STALL, self.stream.write_all(chunk)).await.map_err(stalled)??;
        }
        Ok(())
    }

    pub async fn refuse(&mut self, failure: &Failure) -> io::Result<()> {
        tracing::warn!("refused a client: {failure}");
        self.send(&rpc::refusal(&Value::Null, failure)).await
    }
}

fn stalled(_: tokio::time::error::Elapsed) -> io::Error {
    io::Error::new(io::ErrorKind::TimedOut, "it stalled")
}
