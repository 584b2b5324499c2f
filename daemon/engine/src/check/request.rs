//! One `check` request, with its settings resolved into checks, models and thresholds.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use gramd_lookup::Model;
use gramd_protocol::{CheckParams, CheckSettings, Level, Problem, Settings};
use gramd_terms::Table;
use xxhash_rust::xxh3::Xxh3;

use super::accepted::Accepted;
use crate::host::{Fault, Listener, Options, Passage, Scope};
use crate::plugin::Check;
use crate::{Engine, Error, Plugin, Plugins, Result, Watch};

/// A plugin that the settings choose.
struct Chosen<'a> {
    plugin: &'a Plugin,
    options: Options,
    /// Once this is set, the plugin is not called again in this request.
    fault: OnceLock<Fault>,
}

pub(super) struct Request<'a> {
    pub engine: &'a Engine,
    pub settings: &'a Settings,
    pub english: Arc<Model>,
    pub accepted: Accepted,
    /// Stands for all that an analysis depends on, but for its text. None if the cache is not to be used.
    pub identity: Option<u64>,
    /// Whether it is for training the judge.
    pub is_study: bool,
    terms: Option<Arc<Vec<u8>>>,
    foreign: Vec<Arc<Model>>,
    plugins: Vec<Chosen<'a>>,
    /// The checks to run, each with its plugin's place.
    checks: Vec<(usize, &'a Check)>,
    problems: Vec<Problem>,
    watch: Option<&'a dyn Watch>,
}

impl<'a> Request<'a> {
    pub fn new(engine: &'a Engine, plugins: &'a Plugins, params: &'a CheckParams) -> Result<Self> {
        let settings = &params.settings;
        let (chosen, problems) = plugins.chosen(settings);
        let checks = chosen
            .iter()
            .enumerate()
            .flat_map(|(place, plugin)| plugin.checks.iter().map(move |check| (place, check)));
        let checks: Vec<_> = checks
            .filter(|(_, check)| {
                settings.checks.get(&check.name).and_then(|it| it.enabled) != Some(false)
            })
            .collect();
        let english = engine.models.english(settings)?;
        let foreign = settings
            .languages
            .iter()
            .map(|(language, path)| engine.models.foreign(language, path))
            .collect::<Result<Vec<_>>>()?;
        let open_terms = |path: &PathBuf| {
            engine.terms.open(path).map_err(|source| Error::Terms { path: path.clone(), source })
        };
        let terms = settings.terms.as_ref().map(open_terms).transpose()?;

        let identity = (!params.no_cache).then(|| {
            let mut hash = Xxh3::new();
            // The terms change with each commit, and have no part in an analysis.
            let settings = Settings { terms: None, ..settings.clone() };
            hash.update(&serde_json::to_vec(&settings).unwrap_or_default());
            let parts = foreign
                .iter()
                .chain([&english])
                .map(|model| model.identity())
                .chain(chosen.iter().map(|plugin| plugin.build));
            parts.for_each(|part| hash.update(&part.to_le_bytes()));
            hash.digest()
        });
        let choose = |plugin: &'a Plugin| Chosen {
            plugin,
            options: Options::new(settings, &plugin.info().name, plugin.about()),
            fault: OnceLock::new(),
        };
        let (accepted, watch) = (Accepted::new(&settings.words), plugins.watch.as_deref());
        Ok(Self {
            engine,
            settings,
            english,
            accepted,
            identity,
            is_study: false,
            terms,
            foreign,
            plugins: chosen.into_iter().map(choose).collect(),
            checks,
            problems,
            watch,
        })
    }

    pub fn is_picky(&self) -> bool {
        self.settings.level == Level::Picky
    }

    /// How often the project uses each word. Empty if the request names no project.
    pub fn terms(&self) -> Table<'_> {
        self.terms.as_ref().and_then(|bytes| Table::new(bytes)).unwrap_or_default()
    }

    /// The most times that a paragraph is analysed.
    pub fn rounds(&self) -> usize {
        if self.is_picky() { 4 } else { 2 }
    }

    /// The model for a language; `None` means English. None if there is no index for it.
    pub fn model(&self, language: Option<&str>) -> Option<&Model> {
        language
            .map_or(Some(&self.english), |language| {
                self.foreign.iter().find(|model| model.language() == language)
            })
            .map(|model| &**model)
    }

    /// The numbers of the checks at these stages.
    pub fn checks_at(&self, stages: &[u32]) -> impl Iterator<Item = usize> {
        (0..self.checks.len()).filter(|&number| stages.contains(&self.checks[number].1.stage))
    }

    pub fn check_name(&self, number: usize) -> &str {
        &self.checks[number].1.name
    }

    pub fn run(&self, check: usize, model: &Model, passage: &Passage, listener: &mut dyn Listener) {
        let (place, check) = self.checks[check];
        let Chosen { plugin, options, fault } = &self.plugins[place];
        let scope = Scope {
            plugin,
            options,
            settings: self.settings,
            model,
            judge: &self.engine.judge,
            tables: &self.engine.tables,
            watch: self.watch,
        };
        if fault.get().is_none()
            && let Err(message) = scope.check(check, passage, listener)
        {
            fault.get_or_init(|| message);
        }
    }

    pub fn has_faults(&self) -> bool {
        self.plugins.iter().any(|plugin| plugin.fault.get().is_some())
    }

    /// The least confidence to report for a check's kind of slip. None if the user switched that kind off, or if the
    /// plugin is at fault. The kind's settings go before the check's.
    pub fn threshold(&self, check: usize, kind: &str) -> Option<f32> {
        let own = [kind, self.check_name(check)].map(|name| self.settings.checks.get(name));
        let is_off = own[0].is_some_and(|kind| kind.enabled == Some(false))
            || self.plugins[self.checks[check].0].fault.get().is_some();
        let threshold =
            own.into_iter().flatten().find_map(|settings: &CheckSettings| settings.threshold);
        (!is_off).then(|| {
            threshold.unwrap_or(self.engine.judge.thresholds[usize::from(self.is_picky())])
        })
    }

    pub fn into_problems(mut self) -> Vec<Problem> {
        let faults = self.plugins.into_iter().filter_map(|it| {
            Some(Problem { plugin: it.plugin.info().name.clone(), message: it.fault.into_inner()? })
        });
        self.problems.extend(faults);
        self.problems
    }
}
