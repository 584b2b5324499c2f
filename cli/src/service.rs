//! Picks what answers a command's requests: the daemon, or an engine of its own.

use std::time::Duration;

use anyhow::{Context, Result};
use gramd_client::{Client, Error, ExpansionBar, Options, Program, Service};
use gramd_config::Paths;
use gramd_daemon::{Bundled, Checker, Setup};
use gramd_protocol::rpc::{Code, Failure};
use gramd_protocol::{CheckParams, CheckResult, PluginList, QueryParams, QueryResult};

use crate::terminal;

pub static BUNDLED: &[Bundled] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));

const PLUGIN_TIMEOUT: Duration = Duration::from_secs(10);
/// Leaves room for the model's expansion on a slow machine.
const HOOK_TIMEOUT: Duration = Duration::from_secs(180);

pub fn open(no_daemon: bool, options: Options) -> Result<Box<dyn Service>> {
    if !no_daemon {
        return Ok(Box::new(Client::connect(options)?));
    }
    let paths = Paths::from_env()?;
    if !gramd_daemon::installed_libraries(&paths)?.is_empty() {
        // Only another process can carry on after a plugin has crashed or hung.
        return Ok(Box::new(Client::connect(Options { private: true, ..options })?));
    }
    let bar = (!options.quiet).then(ExpansionBar::default);
    let show = |fraction| bar.iter().for_each(|bar| bar.show(fraction));
    Ok(Box::new(InProcess(Checker::open(&setup(paths)?, &show)?)))
}

/// The same with a deadline for each request, and without the daemon if that fails.
pub fn open_for_hook(no_daemon: bool) -> Result<Box<dyn Service>> {
    let timeout = seconds_in("GRAMD_HOOK_TIMEOUT")?.unwrap_or(HOOK_TIMEOUT);
    let options =
        Options { timeout: Some(timeout).filter(|it| !it.is_zero()), ..Options::default() };
    if !no_daemon {
        match Client::connect(options.clone()) {
            Ok(client) => return Ok(Box::new(Fallible(Box::new(client), Some(options)))),
            Err(error) if falls_back(&error) => {}
            Err(error) => return Err(error.into()),
        }
    }
    open(true, options)
}

/// Whether the fault is the daemon's, in which case the user is told what happens next.
fn falls_back(error: &Error) -> bool {
    let helps = !matches!(error, Error::Failed(_) | Error::Timeout(_));
    if helps {
        terminal::warning(format_args!("{error}\nchecking without the daemon"));
    }
    helps
}

pub fn setup(paths: Paths) -> Result<Setup> {
    let plugin_timeout = seconds_in("GRAMD_PLUGIN_TIMEOUT")?.filter(|limit| !limit.is_zero());
    Ok(Setup {
        paths,
        program: Program::current()?.path,
        bundled: BUNDLED,
        plugin_timeout: plugin_timeout.unwrap_or(PLUGIN_TIMEOUT),
    })
}

/// The value of an environment variable, if it is set.
pub fn seconds_in(variable: &str) -> Result<Option<Duration>> {
    let Some(value) = std::env::var_os(variable).filter(|value| !value.is_empty()) else {
        return Ok(None);
    };
    let seconds = value.to_str().and_then(|value| value.parse::<u32>().ok());
    let seconds =
        seconds.with_context(|| format!("{variable} must be a whole number of seconds"))?;
    Ok(Some(Duration::from_secs(seconds.into())))
}

struct InProcess(Checker);

impl Service for InProcess {
    fn check(&mut self, params: &CheckParams) -> gramd_client::Result<CheckResult> {
        Ok(self.0.check(params)?)
    }

    fn query(&mut self, params: &QueryParams) -> gramd_client::Result<QueryResult> {
        Ok(self.0.query(params)?)
    }

    fn plugins(&mut self) -> gramd_client::Result<PluginList> {
        Ok(self.0.plugins()?)
    }
}

/// The daemon's client, with the options for doing without it until they are used.
struct Fallible(Box<dyn Service>, Option<Options>);

impl Service for Fallible {
    fn check(&mut self, params: &CheckParams) -> gramd_client::Result<CheckResult> {
        let outcome = self.0.check(params);
        let Some(options) = self.1.take_if(|_| outcome.as_ref().is_err_and(falls_back)) else {
            return outcome;
        };
        self.0 = open(true, options).map_err(|error| Failure::new(Code::UNAVAILABLE, error))?;
        self.0.check(params)
    }

    fn query(&mut self, params: &QueryParams) -> gramd_client::Result<QueryResult> {
        self.0.query(params)
    }

    fn plugins(&mut self) -> gramd_client::Result<PluginList> {
        self.0.plugins()
    }
}
