//! The way from a request to the daemon.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gramd_client::{Client, Service};
use gramd_protocol::{Answer, CheckParams, Document, PluginList, QueryParams, Report, Settings};

use crate::error::{Error, Result};
use crate::{App, Hide};

/// The most calls to the daemon at a time. Further requests wait their turn.
pub const MAX_CALLS: usize = 16;

type SettingsSource = Box<dyn Fn() -> anyhow::Result<Settings> + Send + Sync>;

pub struct Backend {
    settings: SettingsSource,
    hide: Hide,
    idle: Mutex<Vec<Client>>,
}

/// The outcome of checking one text.
pub struct Checked {
    pub report: Report,
    /// False if a check did not run.
    pub complete: bool,
    pub problems: Vec<String>,
}

/// Runs a handler's `work`, which blocks, away from the thread that serves the connections.
pub async fn blocking<T: Send + 'static>(
    app: Arc<App>,
    work: impl FnOnce(&Backend) -> Result<T> + Send + 'static,
) -> Result<T> {
    let outcome = tokio::task::spawn_blocking(move || work(&app.backend)).await;
    outcome.map_err(|error| Error::internal(error.to_string()))?
}

fn connect(quiet: bool) -> gramd_client::Result<Client> {
    Client::connect(gramd_client::Options { quiet, session: true, ..Default::default() })
}

impl Backend {
    /// Fails now, where the user sees it, if the settings are broken or the daemon cannot start.
    pub fn start(settings: SettingsSource, hide: Hide) -> anyhow::Result<Backend> {
        settings()?;
        Ok(Backend { settings, hide, idle: Mutex::new(vec![connect(false)?]) })
    }

    pub fn settings(&self) -> Result<Settings> {
        (self.settings)().map_err(|error| Error::internal(format!("{error:#}")))
    }

    pub fn check(&self, document: Document, settings: Settings) -> Result<Checked> {
        let params = CheckParams { documents: vec![document], settings, ..Default::default() };
        let mut result = self.call(|client| client.check(&params))?;
        let problems = result.problems.iter().map(ToString::to_string);
        let mut report = result.documents.pop().ok_or_else(no_answer)?;
        (self.hide)(&params.documents[0], &mut report.findings)
            .map_err(|error| Error::internal(format!("{error:#}")))?;
        report.drop_overlaps();
        Ok(Checked { report, complete: result.complete, problems: problems.collect() })
    }

    /// The answer, and whether the language model would give a better one if it were downloaded.
    pub fn query(&self, params: &QueryParams) -> Result<(Answer, bool)> {
        let mut result = self.call(|client| client.query(params))?;
        Ok((result.answers.pop().ok_or_else(no_answer)?, result.lacks_language_model))
    }

    pub fn plugins(&self) -> Result<PluginList> {
        self.call(Client::plugins)
    }

    fn call<T>(&self, call: impl FnOnce(&mut Client) -> gramd_client::Result<T>) -> Result<T> {
        let idle = self.idle().pop();
        let mut client = idle.map_or_else(|| connect(true), Ok)?;
        let outcome = call(&mut client);
        self.idle().push(client);
        Ok(outcome?)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Client>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn no_answer() -> Error {
    Error::internal("The daemon sent an empty answer")
}
