//! The engine together with the plugins in force.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gramd_engine::{Engine, Plugins};
use gramd_protocol::rpc::{Code, Failure};
use gramd_protocol::{CheckParams, CheckResult, PluginList, QueryParams, QueryResult};

use crate::cancel::Cancellation;
use crate::faults::{self, Faults};
use crate::model_folders::{self, ModelLock};
use crate::plugins::{Lineup, Registry};
use crate::{Setup, process};

/// Answers requests, from any number of threads.
///
/// A plugin that crashes or hangs ends the whole process, with status 2 and a message that names it.
pub struct Checker {
    engine: Engine,
    registry: Mutex<Registry>,
    model_lock: Option<ModelLock>,
}

impl Checker {
    /// Opens the model, expanding it first if need be, and loads the plugins.
    pub fn open(setup: &Setup, progress: &(dyn Fn(f32) + Sync)) -> Result<Checker, Failure> {
        Checker::open_after(setup, &Faults::default(), progress)
    }

    /// The same, without the plugins that brought earlier processes down.
    pub(crate) fn open_after(
        setup: &Setup,
        faults: &Faults,
        progress: &(dyn Fn(f32) + Sync),
    ) -> Result<Checker, Failure> {
        process::survive_file_size_limit();
        faults::arm();
        setup.paths.make_private(&setup.paths.cache).map_err(unavailable)?;
        let registry = Registry::new(setup, faults.clone()).map_err(unavailable)?;
        let model_lock = ModelLock::take(&setup.paths.cache);
        // First, since the expansion may need the room.
        model_folders::remove_unused(&setup.paths);
        let engine = Engine::open(&setup.paths.cache, progress).map_err(unavailable)?;
        let engine = engine.with_downloaded_model(setup.paths.language_model());
        Ok(Checker { engine, registry: Mutex::new(registry), model_lock })
    }

    pub fn check(&self, params: &CheckParams) -> Result<CheckResult, Failure> {
        self.check_until(&Cancellation::default(), params)
    }

    pub fn query(&self, params: &QueryParams) -> Result<QueryResult, Failure> {
        self.query_until(&Cancellation::default(), params)
    }

    pub(crate) fn check_until(
        &self,
        cancellation: &Cancellation,
        params: &CheckParams,
    ) -> Result<CheckResult, Failure> {
        params.within_limits()?;
        let lineup = self.lineup()?;
        let mut result = self
            .with_engine(&lineup, cancellation, |engine, plugins| engine.check(plugins, params))?;
        result.problems.extend_from_slice(&lineup.warnings);
        Ok(result)
    }

    pub(crate) fn query_until(
        &self,
        cancellation: &Cancellation,
        params: &QueryParams,
    ) -> Result<QueryResult, Failure> {
        params.within_limits()?;
        let lineup = self.lineup()?;
        self.with_engine(&lineup, cancellation, |engine, plugins| engine.query(plugins, params))
    }

    pub fn plugins(&self) -> Result<PluginList, Failure> {
        Ok(self.lineup()?.list.clone())
    }

    /// Catches up with changed files ahead of the next request, which will report any error.
    pub(crate) fn refresh(&self) {
        let _ = self.lineup();
        self.engine.refresh();
    }

    /// Ends the process rather than answer from a damaged model. The next one expands it again.
    fn with_engine<T>(
        &self,
        lineup: &Lineup,
        cancellation: &Cancellation,
        work: impl FnOnce(&Engine, &Plugins) -> gramd_engine::Result<T>,
    ) -> Result<T, Failure> {
        self.model_lock.iter().for_each(ModelLock::record_use);
        let outcome = self.engine.is_intact().then(|| {
            cancellation.run(&lineup.plugins, |plugins| work(&self.engine, plugins).map_err(failed))
        });
        match outcome.filter(|_| self.engine.is_intact()) {
            Some(outcome) => outcome,
            None => faults::exit_after_fault(
                None,
                "ended because the model was written to while in use",
            ),
        }
    }

    /// The plugins as the folder stands now. A request keeps its lineup to the end.
    fn lineup(&self) -> Result<Arc<Lineup>, Failure> {
        self.registry().lineup().map_err(unavailable)
    }

    /// Whether so many replaced libraries are still mapped that a fresh process should take over.
    pub(crate) fn is_worn(&self) -> bool {
        self.registry.try_lock().is_ok_and(|registry| registry.is_worn())
    }

    fn registry(&self) -> MutexGuard<'_, Registry> {
        self.registry.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn unavailable(error: impl ToString) -> Failure {
    Failure::new(Code::UNAVAILABLE, error)
}

fn failed(error: impl ToString) -> Failure {
    Failure::new(Code::FAILED, error)
}
