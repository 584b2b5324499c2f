//! Loaded plugins, and what they registered.

#![allow(unsafe_code, reason = "this is the host's side of the C ABI")]

use std::ffi::c_void;
use std::sync::{Arc, OnceLock};

use gramd_plugin::abi;
use gramd_protocol::{PluginInfo, Problem, Settings};

/// Told, on the calling thread, when a plugin's code starts and stops running.
pub trait Watch: Send + Sync {
    fn enter(&self, plugin: &str);
    fn leave(&self);
    /// Does the host's work for the plugin that this thread is in, without counting the time as the plugin's.
    fn excuse(&self, work: &mut dyn FnMut());
    /// Unwinds if nobody wants the request's answer any more, as `enter` does. No plugin may be running.
    fn stop_if_cancelled(&self) {}
}

/// The plugins that a request may use.
#[derive(Clone, Default)]
pub struct Plugins {
    pub loaded: Vec<Arc<Plugin>>,
    /// Those that should have been among them.
    pub set_aside: Vec<Problem>,
    pub watch: Option<Arc<dyn Watch>>,
}

impl Plugins {
    /// The loaded plugins that the settings choose, and why others that they choose cannot run.
    pub(crate) fn chosen(&self, settings: &Settings) -> (Vec<&Plugin>, Vec<Problem>) {
        let is_chosen =
            |name: &String| settings.plugins.as_ref().is_none_or(|names| names.contains(name));
        let loaded: Vec<&Plugin> = self
            .loaded
            .iter()
            .map(|plugin| &**plugin)
            .filter(|plugin| is_chosen(&plugin.info.name))
            .collect();
        let mut problems: Vec<_> =
            self.set_aside.iter().filter(|problem| is_chosen(&problem.plugin)).cloned().collect();
        for name in settings.plugins.iter().flatten() {
            if loaded.iter().all(|plugin| plugin.info.name != *name)
                && problems.iter().all(|problem| problem.plugin != *name)
            {
                problems.push(Problem {
                    plugin: name.clone(),
                    message: "the settings name it, but it is not installed".into(),
                });
            }
        }
        (loaded, problems)
    }
}

/// What a plugin wants passed back to it.
#[derive(Clone, Copy)]
pub(crate) struct Data(pub *const c_void);
// SAFETY: the ABI requires checks and commands to be callable from any thread, and from several at once.
unsafe impl Send for Data {}
// SAFETY: as above.
unsafe impl Sync for Data {}

pub(crate) struct Check {
    pub name: String,
    pub stage: u32,
    pub data: Data,
    pub run: unsafe extern "C" fn(*const c_void, *mut abi::Call, *const abi::Passage) -> i32,
    pub prepare: Option<unsafe extern "C" fn(*const c_void, *mut abi::Call) -> bool>,
}

pub(crate) struct Command {
    pub name: String,
    pub data: Data,
    pub run: unsafe extern "C" fn(*const c_void, *mut abi::Call, abi::Str, usize) -> i32,
}

/// How the user's settings reach a plugin.
#[derive(Clone)]
pub(crate) struct About {
    /// The kinds of slip that its edits name.
    pub kinds: Vec<String>,
    /// The options that get the user's `confusions` and `phrases`.
    pub confusions_option: Option<String>,
    pub phrases_option: Option<String>,
}

/// A loaded plugin. Its library is never unloaded, as its thread-local destructors could run afterwards.
pub struct Plugin {
    pub(crate) info: PluginInfo,
    /// A hash of the library's content.
    pub(crate) build: u64,
    pub(crate) checks: Vec<Check>,
    pub(crate) commands: Vec<Command>,
    pub(crate) about: OnceLock<About>,
}

impl Plugin {
    pub fn info(&self) -> &PluginInfo {
        &self.info
    }

    /// Takes over what a plugin that this one hides says of its settings, unless this one says it itself.
    pub fn inherit(&self, hidden: &Self) {
        if let Some(about) = hidden.about() {
            self.about.get_or_init(|| about.clone());
        }
    }

    pub(crate) fn about(&self) -> Option<&About> {
        self.about.get()
    }
}
