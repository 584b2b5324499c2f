//! The server, from its start to its exit.

mod clients;
mod connection;
mod lanes;
mod log;
mod methods;
mod reload;
mod settings;
mod socket;
mod state;
mod watches;

use std::convert::Infallible;
use std::io;
use std::os::fd::AsFd;
use std::path::PathBuf;
use std::time::Duration;

use gramd_config::PathError;
use log::Log;
use socket::Socket;
use state::Server;
use tokio::signal::unix::{SignalKind, signal};

use crate::faults::{self, Faults};
use crate::{Setup, process};

const TICK: Duration = Duration::from_secs(1);
/// How long requests under way may take after an order to stop. Their clients then ask again.
const GRACE: Duration = Duration::from_secs(5);

#[derive(Clone, Debug)]
pub enum Mode {
    /// Logs to standard error.
    Foreground,
    /// Started by a client: says `ready` on standard error, and then logs to the log file.
    Detached,
    /// Serves the one socket that is its standard input, and records a fault on standard output.
    Worker { faults: String },
}

#[derive(Clone, Debug)]
pub struct ServeOptions {
    pub mode: Mode,
    /// Identifies the executable.
    pub build: String,
    /// The threads that work on a request; zero leaves it to rayon.
    pub threads: usize,
    /// How long to stay without requests or sessions; forever if absent.
    pub idle_timeout: Option<Duration>,
}

#[derive(Debug, thiserror::Error)]
pub enum ServeError {
    #[error(transparent)]
    Path(#[from] PathError),
    #[error("a daemon is already running on {}", .0.display())]
    Running(PathBuf),
    #[error("another daemon holds {} but does not listen", .0.display())]
    Locked(PathBuf),
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("cannot start threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
}

/// Why the daemon ends.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Ending {
    Stopped,
    Idle,
    /// Its socket was deleted, so that nobody can reach it.
    Orphaned,
    /// Too many replaced plugins are still mapped.
    Worn,
}

/// Serves until it is time to go, and then ends the process. Returns only if it cannot start.
pub fn serve(setup: Setup, options: ServeOptions) -> Result<Infallible, ServeError> {
    if !matches!(options.mode, Mode::Foreground) {
        process::close_inherited();
    }
    // A worker stays in its client's session, so that Ctrl-C ends both.
    if matches!(options.mode, Mode::Detached) {
        rustix::process::setsid().map_err(io::Error::from)?;
    }
    process::settle();
    faults::adopt_thread();
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .on_thread_start(faults::adopt_thread)
        .build()?;
    runtime.block_on(async {
        match &options.mode {
            Mode::Worker { faults } => work(setup, &options, Faults::parse(faults)).await,
            _ => listen(setup, &options).await,
        }
    })?;
    process::exit(0)
}

async fn work(setup: Setup, options: &ServeOptions, faults: Faults) -> Result<(), ServeError> {
    faults::keep_journal(process::take_stdout()?);
    let stream = std::os::unix::net::UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?);
    stream.set_nonblocking(true)?;
    let stream = tokio::net::UnixStream::from_std(stream)?;
    let server = Server::start(setup, options, faults, String::new())?;
    clients::serve(server, stream).await;
    Ok(())
}

async fn listen(setup: Setup, options: &ServeOptions) -> Result<(), ServeError> {
    let detached = matches!(options.mode, Mode::Detached);
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    let socket = match Socket::bind(&setup.paths, &options.build) {
        Err(ServeError::Running(_)) if detached => return Ok(log::say_ready()?),
        other => other?,
    };
    let faults = socket.open_journal()?;
    let log_path = setup.paths.log.clone();
    let server = Server::start(setup, options, faults, socket.address())?;
    let log = if detached { Log::to_file(&log_path)? } else { Log::to_stderr() };
    tracing::info!("gramd {} listens on {}", env!("CARGO_PKG_VERSION"), socket.address());
    server.open();
    reload::watch(&server);

    let mut ticks = tokio::time::interval(TICK);
    ticks.set_missed_tick_behavior(tokio::time::MissedTickBehavior::Delay);
    let ending = loop {
        tokio::select! {
            accepted = socket.accept() => match accepted {
                Ok(stream) => clients::admit(&server, stream),
                Err(error) => {
                    tracing::warn!("cannot accept a connection: {error}");
                    tokio::time::sleep(TICK / 10).await;
                }
            },
            _ = terminate.recv() => break Ending::Stopped,
            _ = interrupt.recv() => break Ending::Stopped,
            () = server.stop.notified() => break Ending::Stopped,
            _ = ticks.tick() => {
                log.keep_short();
                server.tidy();
                if !socket.is_reachable() {
                    break Ending::Orphaned;
                } else if options.idle_timeout.is_some_and(|limit| server.idle_time() >= limit) {
                    break Ending::Idle;
                } else if server.is_worn() {
                    break Ending::Worn;
                }
            }
        }
    };

    tracing::info!("ending: {ending:?}");
    if matches!(ending, Ending::Stopped | Ending::Idle) {
        socket.clear_journal();
    }
    drop(socket);
    let grace = if ending == Ending::Worn { Duration::MAX } else { GRACE };
    let _ = tokio::time::timeout(grace, server.drain()).await;
    Ok(())
}
