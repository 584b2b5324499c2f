//! One `check` request, with its settings resolved into checks, models and thresholds.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use gramd_lookup::Model;
use gramd_protocol::{
    CheckParams, CheckSettings, Finding, Level, Problem, Settings, names_of_kind,
};
use gramd_terms::Table;
use xxhash_rust::xxh3::Xxh3;

use super::accepted::Accepted;
use super::covering::Covering;
use super::ignored::Ignored;
use crate::host::{Fault, Listener, Notices, Options, Passage, Scope};
use crate::plugin::Check;
use crate::{Engine, Error, Plugin, Plugins, Result, Watch, lock};

/// A plugin that the settings choose.
struct Chosen<'a> {
    plugin: &'a Plugin,
    options: Options,
    notices: Notices,
    /// Once this is set, the plugin is not called again in this request.
    fault: OnceLock<Fault>,
}

pub(super) struct Request<'a> {
    pub engine: &'a Engine,
    pub settings: &'a Settings,
    pub english: Arc<Model>,
    pub accepted: Accepted<'a>,
    pub ignored: Ignored<'a>,
    /// Stands for all that an analysis depends on, but for its text. None if the cache is not to be used.
    pub identity: Option<u64>,
    /// Whether it is for training the judge.
    pub is_study: bool,
    /// False in an audit, which asks what gramd's inline switches hide.
    pub heeds_own_switches: bool,
    covering: OnceLock<Covering>,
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
            notices: Notices::new(),
            fault: OnceLock::new(),
        };
        let (accepted, watch) = (Accepted::new(&settings.words), plugins.watch.as_deref());
        let mut request = Self {
            engine,
            settings,
            english,
            accepted,
            ignored: Ignored::new(&settings.ignore_patterns),
            identity,
            is_study: false,
            heeds_own_switches: true,
            covering: OnceLock::new(),
            terms,
            foreign,
            plugins: chosen.into_iter().map(choose).collect(),
            checks,
            problems,
            watch,
        };
        let needed = request.checks.iter().filter(|&&(place, check)| {
            request.call(place, &request.english, |scope| scope.prepare(check)).unwrap_or(false)
        });
        request.checks = needed.copied().collect();
        Ok(request)
    }

    /// The accepted words, for text outside the tokens.
    pub fn covering(&self) -> &Covering {
        self.covering.get_or_init(|| Covering::new(&self.settings.words))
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
        self.call(place, model, |scope| scope.check(check, passage, listener));
    }

    /// Calls into the plugin at this place. None if it is at fault, now or from before.
    fn call<'s, T>(
        &'s self,
        place: usize,
        model: &'s Model,
        work: impl FnOnce(Scope<'s>) -> Result<T, Fault>,
    ) -> Option<T> {
        let Chosen { plugin, options, notices, fault } = &self.plugins[place];
        let scope = Scope {
            plugin,
            options,
            notices,
            settings: self.settings,
            model,
            judge: &self.engine.judge,
            tables: &self.engine.tables,
            watch: self.watch,
        };
        if fault.get().is_some() {
            return None;
        }
        work(scope).map_err(|message| fault.get_or_init(|| message)).ok()
    }

    /// Whether a check, or a part of one, has failed to run.
    pub fn has_faults(&self) -> bool {
        self.plugins.iter().any(|it| it.fault.get().is_some() || !it.notices.is_complete())
    }

    /// The kinds of finding that the plugins declared for this request.
    pub fn declared_kinds(&self) -> Vec<String> {
        self.plugins.iter().flat_map(|it| lock(&it.notices.kinds).clone()).collect()
    }

    /// Gives a finding the severity that the settings have for its kind or its check, if any.
    pub fn set_severity(&self, finding: &mut Finding) {
        let mut names = names_of_kind(&finding.kind).chain([finding.check.as_str()]);
        let chosen = names.find_map(|name| self.settings.checks.get(name)?.severity);
        finding.severity = chosen.or(finding.severity);
    }

    /// The least confidence to report for a check's kind of slip. None if the user switched that kind off, or if the
    /// plugin is at fault. The kind's settings go before the check's.
    pub fn threshold(&self, check: usize, kind: &str) -> Option<f32> {
        let own = [kind, self.check_name(check)].map(|name| self.settings.checks.get(name));
        let is_off = !self.settings.wants_kind(kind)
            || self.plugins[self.checks[check].0].fault.get().is_some();
        let threshold =
            own.into_iter().flatten().find_map(|settings: &CheckSettings| settings.threshold);
        (!is_off).then(|| {
            threshold.unwrap_or(self.engine.judge.thresholds[usize::from(self.is_picky())])
        })
    }

    /// Each with whether it makes the result incomplete.
    pub fn into_problems(self) -> Vec<(Problem, bool)> {
        let of_plugins =
            self.plugins.into_iter().flat_map(|Chosen { plugin, notices, fault, .. }| {
                let warnings = std::mem::take(&mut *lock(&notices.warnings));
                let all = fault.into_inner().map(|fault| (fault, true)).into_iter().chain(warnings);
                all.map(|(message, is_incomplete)| {
                    (Problem { plugin: plugin.info().name.clone(), message }, is_incomplete)
                })
            });
        self.problems.into_iter().map(|problem| (problem, true)).chain(of_plugins).collect()
    }
}
