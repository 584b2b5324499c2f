//! Decides, from what became of each file, which plugins run and what users are told.

use std::path::Path;
use std::sync::Arc;

use gramd_engine::Plugins;
use gramd_protocol::{Origin, PluginInfo, PluginList, PluginStatus, Problem};

use super::loader::{Library, Rejection, presumed_name};
use crate::faults::Suspects;

/// What became of one bundled or installed file.
pub(super) struct Slot {
    name: String,
    origin: Origin,
    path: String,
    /// With a `problem` too, this is the file's last working version.
    library: Option<Library>,
    problem: Option<String>,
    /// Whether it takes the place of a bundled plugin of its name. A broken file does not.
    hides: bool,
}

impl Slot {
    pub fn bundled(name: &str, outcome: Result<Library, Rejection>) -> Slot {
        let path = outcome.as_ref().map(|library| library.path.display().to_string());
        Slot::new(name.to_owned(), Origin::Bundled, path.unwrap_or_default(), outcome)
    }

    pub fn installed(
        path: &Path,
        outcome: Result<Library, Rejection>,
        previous: Option<Slot>,
    ) -> Slot {
        let shown = path.display().to_string();
        let slot = Slot::new(presumed_name(path), Origin::Installed, shown, outcome);
        match previous {
            Some(previous) if slot.library.is_none() && previous.library.is_some() => {
                Slot { problem: slot.problem, ..previous }
            }
            _ => slot,
        }
    }

    fn new(
        name: String,
        origin: Origin,
        path: String,
        outcome: Result<Library, Rejection>,
    ) -> Slot {
        let (name, problem, hides) = match &outcome {
            Ok(library) => (library.plugin.info().name.clone(), None, true),
            Err(Rejection::Broken(why)) => {
                let file = if path.is_empty() { "its library" } else { &path };
                (name, Some(format!("cannot load {file}: {why}")), false)
            }
            Err(Rejection::Convicted(fault)) => {
                let until = "until its file changes or the daemon stops";
                let problem = format!("it {}, and is set aside {until}", fault.action);
                (fault.name.clone(), Some(problem), true)
            }
        };
        if let Some(problem) = &problem {
            tracing::warn!("plugin {name}: {problem}");
        }
        Slot { name, origin, path, library: outcome.ok(), problem, hides }
    }
}

/// The plugins in force at one moment.
pub(crate) struct Lineup {
    pub plugins: Plugins,
    /// Problems that leave a check complete, as a working plugin of that name still runs.
    pub warnings: Vec<Problem>,
    pub list: PluginList,
}

impl Lineup {
    pub(super) fn new(bundled: &[Slot], installed: &[&Slot]) -> Lineup {
        let is_hidden = |slot: &Slot| installed.iter().any(|it| it.hides && it.name == slot.name);
        for (own, hidden) in installed.iter().filter_map(|slot| {
            let hidden = bundled.iter().find(|it| it.name == slot.name)?;
            slot.library.as_ref().zip(hidden.library.as_ref())
        }) {
            own.plugin.inherit(&hidden.plugin);
        }
        let visible = bundled.iter().filter(|slot| !is_hidden(slot));
        let mut slots: Vec<&Slot> = visible.chain(installed.iter().copied()).collect();
        slots.sort_by_key(|slot| (&slot.name, slot.library.is_none()));

        let mut running: Vec<(&Slot, &Library)> = Vec::new();
        let (mut set_aside, mut warnings, mut list) = (Vec::new(), Vec::new(), Vec::new());
        for slot in slots {
            let rival = running.last().map(|&(it, _)| it).filter(|it| it.name == slot.name);
            let library = slot.library.as_ref().filter(|_| rival.is_none());
            running.extend(library.map(|library| (slot, library)));
            let covered = library.is_some() || rival.is_some();
            let problem = match (&slot.problem, rival) {
                (Some(why), _) if covered => Some(format!("{why}; the working one stays in use")),
                (Some(why), _) => Some(why.clone()),
                (None, Some(rival)) => {
                    Some(format!("{} is not used, as {} has the same name", slot.path, rival.path))
                }
                (None, None) => None,
            };
            let told =
                problem.clone().map(|message| Problem { plugin: slot.name.clone(), message });
            if covered { &mut warnings } else { &mut set_aside }.extend(told);
            list.push(PluginStatus {
                info: match &slot.library {
                    Some(library) => library.plugin.info().clone(),
                    None => PluginInfo { name: slot.name.clone(), ..PluginInfo::default() },
                },
                origin: slot.origin,
                path: slot.path.clone(),
                active: library.is_some(),
                problem,
            });
        }
        let loaded = running.iter().map(|(_, library)| library.plugin.clone()).collect();
        let suspects = Suspects(running.iter().map(|(_, library)| library.suspect).collect());
        let plugins = Plugins { loaded, set_aside, watch: Some(Arc::new(suspects)) };
        Lineup { plugins, warnings, list: PluginList { plugins: list } }
    }

    pub fn names(&self) -> String {
        let names: Vec<_> = self.plugins.loaded.iter().map(|it| it.info().name.as_str()).collect();
        names.join(", ")
    }
}
