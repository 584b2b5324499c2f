//! The engine together with the plugins in force.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use gramd_engine::Engine;
use gramd_protocol::rpc::{Code, Failure};
use gramd_protocol::{CheckParams, CheckResult, PluginList, QueryParams, QueryResult};

use crate::faults::{self, Faults};
use crate::plugins::{Lineup, Registry};
use crate::{Setup, process};

/// Answers requests, from any number of threads.
///
/// A plugin that crashes or hangs ends the whole process, with status 2 and a message that names it.
pub struct Checker {
    engine: Engine,
    registry: Mutex<Registry>,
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
        let engine = Engine::open(&setup.paths.cache, progress).map_err(unavailable)?;
        Ok(Checker { engine, registry: Mutex::new(registry) })
    }

    pub fn check(&self, params: &CheckParams) -> Result<CheckResult, Failure> {
        params.within_limits()?;
        let lineup = self.lineup()?;
        let mut result = self.engine.check(&lineup.plugins, params).map_err(failed)?;
        result.problems.extend_from_slice(&lineup.warnings);
        Ok(result)
    }

    pub fn query(&self, params: &QueryParams) -> Result<QueryResult, Failure> {
        params.within_limits()?;
        self.engine.query(&self.lineup()?.plugins, params).map_err(failed)
    }

    pub fn plugins(&self) -> Result<PluginList, Failure> {
        Ok(self.lineup()?.list.clone())
    }

    /// Catches up with changed files ahead of the next request, which will report any error.
    pub(crate) fn refresh(&self) {
        let _ = self.lineup();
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
