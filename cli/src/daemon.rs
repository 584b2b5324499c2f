//! `gramd daemon`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::Result;
use gramd_client::{Client, Options, Program};
use gramd_config::Paths;
use gramd_daemon::{Mode, ServeOptions};
use gramd_protocol::Status;

use crate::service;
use crate::terminal::{self, printable};

const IDLE_TIMEOUT: Duration = Duration::from_secs(600);

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Start the daemon unless it runs, and wait until it is ready
    Start(FormatArgs),
    /// Stop the daemon, and those of other installations of gramd
    Stop,
    /// Say whether the daemon runs, and exit with 1 if not
    Status(FormatArgs),
    /// Run the daemon in the foreground, logging to standard error
    Run(RunArgs),
}

#[derive(clap::Args)]
pub struct FormatArgs {
    #[arg(long, value_enum, default_value_t = Format::Human)]
    pub format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Human,
    Json,
}

#[derive(clap::Args)]
struct RunArgs {
    /// Threads that work on a request [default: RAYON_NUM_THREADS, or one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Exit after this long without work; 0 for never [default: GRAMD_IDLE_TIMEOUT, or never]
    #[arg(long, value_name = "SECONDS")]
    idle_timeout: Option<u64>,
    // These three are how a client starts a daemon or a worker.
    #[arg(long, hide = true)]
    detach: bool,
    #[arg(long, hide = true)]
    worker: Option<String>,
    #[arg(long, hide = true)]
    plugins: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let paths = Paths::from_env()?;
    match args.command {
        Command::Start(args) => show(&Client::connect(Options::default())?.status()?, args.format)?,
        Command::Stop => stop(&paths)?,
        Command::Status(args) => return status(&paths, args.format),
        Command::Run(args) => return serve(paths, args),
    }
    Ok(ExitCode::SUCCESS)
}

fn stop(paths: &Paths) -> Result<()> {
    // One that cannot be stopped is no reason to spare the others.
    let outcomes: Vec<_> = paths.sockets().iter().map(|it| gramd_client::stop(it)).collect();
    let stopped = outcomes.into_iter().collect::<Result<Vec<_>, _>>()?;
    match stopped.iter().filter(|&&ran| ran).count() {
        0 => writeln!(anstream::stderr(), "No daemon was running.")?,
        1 => writeln!(anstream::stderr(), "Stopped the daemon.")?,
        count => writeln!(anstream::stderr(), "Stopped {count} daemons.")?,
    }
    Ok(())
}

fn status(paths: &Paths, format: Format) -> Result<ExitCode> {
    let socket = paths.socket(&Program::current()?.build);
    let status = gramd_client::status(&socket)?;
    match (&status, format) {
        (Some(status), _) => show(status, format)?,
        (None, Format::Human) => writeln!(anstream::stdout(), "The daemon is not running.")?,
        (None, Format::Json) => {
            let socket = socket.to_string_lossy();
            writeln!(
                anstream::stdout(),
                "{}",
                serde_json::json!({ "pid": null, "socket": socket })
            )?;
        }
    }
    for other in other_daemons(paths, &socket) {
        writeln!(anstream::stderr(), "Another installation runs {}.", printable(&summary(&other)))?;
    }
    Ok(if status.is_some() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The daemons that listen beside the one on `own`.
pub fn other_daemons(paths: &Paths, own: &std::path::Path) -> Vec<Status> {
    let others = paths.sockets().into_iter().filter(|socket| socket != own);
    others.filter_map(|socket| gramd_client::status(&socket).ok()?).collect()
}

pub fn summary(Status { hello, .. }: &Status) -> String {
    format!("gramd {} (build {}) as process {}", hello.version, hello.build, hello.pid)
}

fn show(status: &Status, format: Format) -> Result<()> {
    let mut out = anstream::stdout();
    if let Format::Json = format {
        return Ok(writeln!(out, "{}", serde_json::to_string(status)?)?);
    }
    let state = if status.hello.ready { "ready" } else { "not open yet" };
    writeln!(out, "Running {}", printable(&summary(status)))?;
    writeln!(out, "socket    {}", printable(&status.socket))?;
    writeln!(out, "log       {}", printable(&status.log))?;
    writeln!(out, "model     {}, {state}", printable(&status.hello.model))?;
    writeln!(out, "threads   {}", status.threads)?;
    Ok(writeln!(out, "requests  {} in {} s", status.requests, status.uptime_seconds)?)
}

fn serve(mut paths: Paths, args: RunArgs) -> Result<ExitCode> {
    paths.plugins = args.plugins.unwrap_or(paths.plugins);
    let mode = match args.worker {
        Some(faults) => Mode::Worker { faults },
        None if args.detach => Mode::Detached,
        None => Mode::Foreground,
    };
    let start = || -> Result<_> {
        let idle_timeout = (args.idle_timeout.map(Duration::from_secs))
            .or(service::seconds_in("GRAMD_IDLE_TIMEOUT")?)
            .or(args.detach.then_some(IDLE_TIMEOUT))
            .filter(|limit| !limit.is_zero());
        let (build, threads) = (Program::current()?.build, args.threads.unwrap_or(0).into());
        let options = ServeOptions { mode, build, threads, idle_timeout };
        Ok(gramd_daemon::serve(service::setup(paths)?, options)?)
    };
    let Err(error) = start();
    if args.detach {
        // The client that reads this words the error itself.
        writeln!(std::io::stderr(), "{error:#}")?;
    } else {
        terminal::error(format_args!("{error:#}"));
    }
    Ok(ExitCode::from(crate::FAILURE))
}
