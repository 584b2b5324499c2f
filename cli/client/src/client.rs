//! A connection that mends itself.

use std::time::{Duration, Instant};

use gramd_config::Paths;
use gramd_protocol::{
    CheckParams, CheckResult, PROTOCOL_VERSION, PluginList, QueryParams, QueryResult, Status,
};
use serde::Serialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use crate::connection::{Connection, NoParams, Patience, encode};
use crate::launch::{Worker, connect_or_start};
use crate::{Error, ExpansionBar, Program, Result, Service};

/// Each crashing plugin costs one try, and so does a daemon that has just gone idle.
const TRIES: usize = 8;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Shows nothing while the model is being expanded.
    pub quiet: bool,
    /// Keeps the daemon from going idle while this client lives, as an editor wants.
    pub session: bool,
    /// The longest that one call may take, the model's expansion included.
    pub timeout: Option<Duration>,
    /// Uses a child process of this client's own, in place of the shared daemon.
    pub private: bool,
    /// The places to use, if not those of the environment. Only `home` and `plugins` may differ.
    pub paths: Option<Paths>,
}

/// The way to the daemon. Every method restarts it and asks again if it has gone.
pub struct Client {
    options: Options,
    paths: Paths,
    connection: Option<Connection>,
    worker: Option<Worker>,
    faults: String,
}

impl Client {
    /// Starts the daemon if need be, and returns once it is ready to check.
    pub fn connect(options: Options) -> Result<Client> {
        let paths = options.paths.clone().map_or_else(Paths::from_env, Ok)?;
        let mut client =
            Client { options, paths, connection: None, worker: None, faults: String::new() };
        client.persist(|_, _| Ok(()))?;
        Ok(client)
    }

    pub fn status(&mut self) -> Result<Status> {
        self.call("status", NoParams {})
    }

    fn call<R: DeserializeOwned>(&mut self, method: &str, params: impl Serialize) -> Result<R> {
        let request = encode(method, params)?;
        self.persist(|connection, patience| connection.exchange(&request, patience, &|_| {}))
    }

    /// Does `work` on a live connection, again if the daemon dies meanwhile.
    fn persist<R>(&mut self, work: impl Fn(&mut Connection, Patience) -> Result<R>) -> Result<R> {
        let patience = match self.options.timeout {
            Some(limit) => Patience::Within(limit, Instant::now()),
            None => Patience::WhileAlive,
        };
        for _ in 0..TRIES {
            let connection = self.connection.take().map_or_else(|| self.open(patience), Ok);
            let outcome = connection.and_then(|mut connection| {
                let outcome = work(&mut connection, patience);
                // After any other error, a late answer could pass for the next request's.
                if matches!(outcome, Ok(_) | Err(Error::Failed(_))) {
                    self.connection = Some(connection);
                }
                outcome
            });
            if !matches!(outcome, Err(Error::Lost)) {
                return outcome;
            }
            self.faults.extend(self.worker.take().map(Worker::last_words));
        }
        Err(Error::Lost)
    }

    fn open(&mut self, patience: Patience) -> Result<Connection> {
        let program = Program::current()?;
        let mut connection = if self.options.private {
            let (worker, connection) = Worker::start(&self.paths, &program, &self.faults)?;
            self.worker = Some(worker);
            connection
        } else {
            connect_or_start(&self.paths, &program)?
        };
        let hello = connection.hello(self.options.session)?;
        if hello.protocol != PROTOCOL_VERSION {
            let versions = format!("it speaks protocol {}, not {PROTOCOL_VERSION}", hello.protocol);
            return Err(Error::Protocol(versions));
        }
        if !hello.ready {
            let bar = (!self.options.quiet).then(ExpansionBar::default);
            let show = |fraction| bar.iter().for_each(|bar| bar.show(fraction));
            connection.exchange::<IgnoredAny>(&encode("ready", NoParams {})?, patience, &show)?;
        }
        Ok(connection)
    }
}

impl Service for Client {
    fn check(&mut self, params: &CheckParams) -> Result<CheckResult> {
        params.within_limits()?;
        self.call("check", params)
    }

    fn query(&mut self, params: &QueryParams) -> Result<QueryResult> {
        params.within_limits()?;
        self.call("query", params)
    }

    fn plugins(&mut self) -> Result<PluginList> {
        self.call("plugins", NoParams {})
    }
}
