//! Starts a daemon, or a private worker.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, Read};
use std::os::fd::OwnedFd;
use std::os::unix::fs::MetadataExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use gramd_config::{PathError, Paths};

use crate::connection::Connection;
use crate::{Error, Result};

/// How long a new daemon may take to listen.
const START_LIMIT: Duration = Duration::from_secs(30);

/// The variables that a daemon inherits. It outlives its first caller, so it gets no others.
const KEPT_VARIABLES: [&str; 5] =
    ["HOME", "LD_LIBRARY_PATH", "RAYON_NUM_THREADS", "RUST_BACKTRACE", "TMPDIR"];
const KEPT_PREFIXES: [&str; 2] = ["GRAMD_", "XDG_"];

/// The running `gramd` executable, which is also the daemon.
#[derive(Clone, Debug)]
pub struct Program {
    pub path: PathBuf,
    /// Differs between installations and between builds, and costs one `stat` to know.
    pub build: String,
}

impl Program {
    pub fn current() -> Result<Program> {
        Program::find().map_err(|why| Error::Start(format!("cannot find gramd's own file: {why}")))
    }

    fn find() -> io::Result<Program> {
        let mut path = env::current_exe()?;
        if cfg!(target_os = "linux") && !path.exists() {
            // An upgrade has replaced the file under a long-lived client.
            path = "/proc/self/exe".into();
        }
        let file = fs::metadata(&path)?;
        let modified = file.mtime() as u64 * 1_000_000_000 + file.mtime_nsec() as u64;
        let build = format!("{:010x}", (modified ^ file.size().rotate_left(13)) % (1 << 40));
        Ok(Program { path, build })
    }

    fn daemon(&self, paths: &Paths) -> Command {
        let kept = env::vars_os().filter(|(name, _)| {
            let name = name.to_str().unwrap_or_default();
            KEPT_VARIABLES.contains(&name) || KEPT_PREFIXES.iter().any(|it| name.starts_with(it))
        });
        let mut command = Command::new(&self.path);
        command.arg0("gramd").args(["daemon", "run"]).current_dir("/").env_clear().envs(kept);
        command.envs(paths.home.iter().map(|home| ("GRAMD_HOME", home)));
        command.arg("--plugins").arg(&paths.plugins);
        command
    }
}

/// Connects to this build's daemon, starting it if need be.
pub(crate) fn connect_or_start(paths: &Paths, program: &Program) -> Result<Connection> {
    paths.make_private(&paths.runtime)?;
    let socket = paths.socket(&program.build);
    if let Some(connection) = Connection::open(&socket)? {
        return Ok(connection);
    }
    let path = paths.runtime.join("start.lock");
    let _turn = lock(&path).map_err(|cause| PathError::Io { path, cause })?;
    if let Some(connection) = Connection::open(&socket)? {
        return Ok(connection);
    }
    start(program.daemon(paths))?;
    Connection::open(&socket)?.ok_or(Error::Lost)
}

/// Takes the lock that lets one of many cold clients start the daemon.
fn lock(path: &Path) -> io::Result<File> {
    let file = File::options().create(true).append(true).open(path)?;
    let start = Instant::now();
    loop {
        match file.try_lock() {
            // If its holder is stuck, go on: the daemon's own lock still keeps a second one out.
            Err(TryLockError::WouldBlock) if start.elapsed() > START_LIMIT => return Ok(file),
            Err(TryLockError::WouldBlock) => thread::sleep(Duration::from_millis(5)),
            Err(TryLockError::Error(error)) => return Err(error),
            Ok(()) => return Ok(file),
        }
    }
}

/// Runs the daemon and waits until it says `ready`, or what is wrong.
fn start(mut daemon: Command) -> Result<()> {
    let (ours, theirs) = UnixStream::pair().map_err(cannot_start)?;
    ours.set_read_timeout(Some(START_LIMIT)).map_err(cannot_start)?;
    daemon.arg("--detach").stdin(Stdio::null()).stdout(Stdio::null());
    let mut child = daemon.stderr(OwnedFd::from(theirs)).spawn().map_err(cannot_start)?;
    drop(daemon);

    let mut said = Vec::new();
    for line in BufReader::new(ours).lines().map_while(io::Result::ok) {
        if line == "ready" {
            // Without this, a long-lived client would collect zombies.
            thread::spawn(move || child.wait());
            return Ok(());
        }
        said.push(line);
    }
    let _ = child.kill();
    let status = child.wait().map_err(cannot_start)?;
    Err(Error::Start(if said.is_empty() { status.to_string() } else { said.join("\n") }))
}

fn cannot_start(error: io::Error) -> Error {
    Error::Start(error.to_string())
}

/// A server for one client, which ends with it.
pub(crate) struct Worker(Child);

impl Worker {
    /// `faults` is what earlier workers said as they died.
    pub fn start(paths: &Paths, program: &Program, faults: &str) -> Result<(Worker, Connection)> {
        let (ours, theirs) = UnixStream::pair().map_err(cannot_start)?;
        let mut worker = program.daemon(paths);
        worker.arg(format!("--worker={faults}")).stdin(OwnedFd::from(theirs));
        let child = worker.stdout(Stdio::piped()).spawn().map_err(cannot_start)?;
        Ok((Worker(child), Connection::over(ours, None).map_err(cannot_start)?))
    }

    /// Ends the worker, and returns its record of the plugin that brought it down, if one did.
    pub fn last_words(mut self) -> String {
        let _ = self.0.kill();
        let mut words = String::new();
        if let Some(mut pipe) = self.0.stdout.take() {
            let _ = pipe.read_to_string(&mut words);
        }
        words
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
