//! One connection: a request out, its answer back.

use std::io::{self, BufRead, BufReader, ErrorKind, Write};
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use gramd_config::PathError;
use gramd_config::paths::{Address, user_id};
use gramd_protocol::rpc::{self, Code, Failure, Reply};
use gramd_protocol::{Hello, HelloParams, MAX_REQUEST_BYTES, PROTOCOL_VERSION, Progress};
use interprocess::local_socket::traits::StreamCommon;
use interprocess::os::unix::uds_local_socket::Stream;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use crate::{Error, Result};

/// Waits are counted in ticks, so that time spent suspended is not held against the daemon.
const TICK: Duration = Duration::from_secs(1);
/// The ticks allowed for what a live daemon does at once, however busy it is.
const PROMPT: u32 = 10;
/// The ticks of silence after which a second connection asks whether the daemon still lives.
const DOUBT: u32 = 5;

/// The parameters of a method that has none.
#[derive(Serialize)]
pub(crate) struct NoParams {}

/// How long to wait for an answer.
#[derive(Clone, Copy)]
pub(crate) enum Patience {
    /// The method involves no work.
    Prompt,
    /// For as long as the daemon shows signs of life.
    WhileAlive,
    /// The same, but no longer than this since that moment.
    Within(Duration, Instant),
}

pub(crate) struct Connection {
    stream: BufReader<Stream>,
    /// Absent for a private worker.
    socket: Option<PathBuf>,
}

pub(crate) fn encode(method: &str, params: impl Serialize) -> Result<Vec<u8>> {
    let line = rpc::call(Some(&1.into()), method, params)
        .map_err(|error| Failure::new(Code::INVALID_PARAMS, error))?;
    if line.len() > MAX_REQUEST_BYTES {
        return Err(Failure::limit("request size", MAX_REQUEST_BYTES, "the request").into());
    }
    Ok(line)
}

impl Connection {
    /// Connects, if anything listens.
    pub fn open(socket: &Path) -> Result<Option<Connection>> {
        let failed = |cause| PathError::Io { path: socket.to_owned(), cause };
        let stream = match UnixStream::connect(Address::of(socket)?.path()) {
            Ok(stream) => stream,
            Err(error) => {
                use ErrorKind::{ConnectionRefused, ConnectionReset, NotFound};
                return match error.kind() {
                    NotFound | ConnectionRefused | ConnectionReset => Ok(None),
                    _ => Err(failed(error).into()),
                };
            }
        };
        let connection = Connection::over(stream, Some(socket.to_owned())).map_err(failed)?;
        if connection.stream.get_ref().peer_creds().map_err(failed)?.euid() != Some(user_id()) {
            return Err(Error::ForeignPeer(socket.to_owned()));
        }
        Ok(Some(connection))
    }

    pub fn over(stream: UnixStream, socket: Option<PathBuf>) -> io::Result<Connection> {
        match stream.set_read_timeout(Some(TICK)).and(stream.set_write_timeout(Some(TICK))) {
            // macOS says EINVAL if the daemon has hung up already. In that case nothing blocks, and the
            // daemon's reason is still there to be read.
            Err(error) if error.kind() == ErrorKind::InvalidInput => {}
            other => other?,
        }
        Ok(Connection { stream: BufReader::with_capacity(64 << 10, stream.into()), socket })
    }

    /// The listener's process, where the platform tells it.
    pub fn peer_pid(&self) -> Option<i32> {
        self.stream.get_ref().peer_creds().ok()?.pid()
    }

    pub fn hello(&mut self, session: bool) -> Result<Hello> {
        self.ask("hello", HelloParams { protocol: PROTOCOL_VERSION, session })
    }

    /// Calls a method that is answered at once.
    pub fn ask<R: DeserializeOwned>(&mut self, method: &str, params: impl Serialize) -> Result<R> {
        self.exchange(&encode(method, params)?, Patience::Prompt, &|_| {})
    }

    pub fn exchange<R: DeserializeOwned>(
        &mut self,
        request: &[u8],
        patience: Patience,
        progress: &dyn Fn(f32),
    ) -> Result<R> {
        // A daemon that refuses us says why and hangs up, so read even if writing failed.
        if let Err(error @ Error::Unresponsive) = self.send(request) {
            return Err(error);
        }
        loop {
            let line = self.receive(patience)?;
            match serde_json::from_slice(&line).map_err(garbled)? {
                Reply { error: Some(failure), .. } => return Err(failure.into()),
                Reply { result: Some(result), .. } => return parse(result),
                Reply { method: Some(method), params: Some(params), .. }
                    if method == "progress" =>
                {
                    progress(parse::<Progress>(params)?.fraction);
                }
                Reply { method: Some(_), .. } => {}
                _ => return Err(Error::Protocol("an answer has no result".into())),
            }
        }
    }

    /// Returns once the daemon has hung up.
    pub fn wait_for_close(&mut self) -> Result<()> {
        match self.receive(Patience::Prompt) {
            Ok(_) | Err(Error::Lost) => Ok(()),
            Err(error) => Err(error),
        }
    }

    fn send(&mut self, mut bytes: &[u8]) -> Result<()> {
        let mut ticks = 0;
        while !bytes.is_empty() {
            match self.stream.get_mut().write(bytes) {
                Ok(sent) => (bytes, ticks) = (&bytes[sent..], 0),
                Err(error) if !is_tick(&error) => return Err(Error::Lost),
                Err(_) if ticks == PROMPT => return Err(Error::Unresponsive),
                Err(_) => ticks += 1,
            }
        }
        Ok(())
    }

    fn receive(&mut self, patience: Patience) -> Result<Vec<u8>> {
        let mut line = Vec::new();
        let mut ticks = 0;
        loop {
            match self.stream.read_until(b'\n', &mut line) {
                Ok(_) if line.ends_with(b"\n") => return Ok(line),
                Err(error) if is_tick(&error) => ticks += 1,
                _ => return Err(Error::Lost),
            }
            match patience {
                Patience::Prompt if ticks == PROMPT => return Err(Error::Unresponsive),
                Patience::Prompt => {}
                Patience::Within(limit, start) if start.elapsed() >= limit => {
                    return Err(Error::Timeout(limit));
                }
                _ if ticks % DOUBT == 0 && self.is_frozen() => return Err(Error::Unresponsive),
                _ => {}
            }
        }
    }

    fn is_frozen(&self) -> bool {
        match self.socket.as_deref().map(Connection::open) {
            Some(Ok(Some(mut second))) => matches!(second.hello(false), Err(Error::Unresponsive)),
            _ => false,
        }
    }
}

fn is_tick(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted)
}

fn parse<R: DeserializeOwned>(json: &RawValue) -> Result<R> {
    serde_json::from_str(json.get()).map_err(garbled)
}

fn garbled(error: serde_json::Error) -> Error {
    Error::Protocol(error.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refusal_is_read_though_the_daemon_hung_up_first() {
        let (ours, mut daemon) = UnixStream::pair().unwrap();
        let refusal = Failure::new(Code::DENIED, "there is no room");
        daemon.write_all(&rpc::refusal(&serde_json::Value::Null, &refusal)).unwrap();
        drop(daemon);
        let error = Connection::over(ours, None).unwrap().hello(false).unwrap_err();
        assert_eq!(error.to_string(), "there is no room");
    }
}
