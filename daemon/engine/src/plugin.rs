//! Loads a plugin's library, and checks what it registers.

#![allow(unsafe_code, reason = "this is the host's side of the C ABI")]

use std::ffi::c_void;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramd_plugin::abi;
use gramd_protocol::{PluginInfo, Problem, Settings};
use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};

use crate::host;

/// The most checks, and the most commands, of one plugin.
const MAX_ITEMS: usize = 1024;

/// The sizes of the structs in the ABI's first release. Fields appended later must be read only if `size` has room.
const FIRST_PLUGIN_SIZE: usize = size_of::<abi::Plugin>();
const FIRST_CHECK_SIZE: usize = size_of::<abi::Check>();
const FIRST_COMMAND_SIZE: usize = size_of::<abi::Command>();

#[derive(Debug, thiserror::Error)]
#[error("{} cannot be loaded as a plugin: {reason}", path.display())]
pub struct LoadError {
    pub path: PathBuf,
    pub reason: String,
}

/// Told, on the calling thread, when a plugin's code starts and stops running.
pub trait Watch: Send + Sync {
    fn enter(&self, plugin: &str);
    fn leave(&self);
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
}

pub(crate) struct Command {
    pub name: String,
    pub data: Data,
    pub run: unsafe extern "C" fn(*const c_void, *mut abi::Call, abi::Str, usize) -> i32,
}

/// A loaded plugin. Its library is never unloaded, as its thread-local destructors could run afterwards.
pub struct Plugin {
    info: PluginInfo,
    /// A hash of the library's content.
    pub(crate) build: u64,
    pub(crate) checks: Vec<Check>,
    pub(crate) commands: Vec<Command>,
}

impl Plugin {
    /// Loads a library and so runs its code. The path must be absolute, and the file trusted.
    pub fn load(path: &Path) -> Result<Self, LoadError> {
        Self::open(path).map_err(|reason| LoadError { path: path.to_owned(), reason })
    }

    pub fn info(&self) -> &PluginInfo {
        &self.info
    }

    fn open(path: &Path) -> Result<Self, String> {
        let build =
            xxhash_rust::xxh3::xxh3_64(&std::fs::read(path).map_err(|error| error.to_string())?);
        let describe = |error: libloading::Error| {
            std::error::Error::source(&error).map_or_else(|| error.to_string(), ToString::to_string)
        };
        // SAFETY: running a plugin's constructors is what the user installed it for.
        let library =
            unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL) }.map_err(describe)?;
        let library = Box::leak(Box::new(library));
        // SAFETY: the ABI gives the symbol this type.
        let entry = unsafe { library.get::<abi::Entry>(b"gramd_plugin_entry") }
            .map_err(|_| "it does not export gramd_plugin_entry")?;
        // SAFETY: the host's table is static, and the ABI promises null or a plugin that lives as long as the process.
        unsafe { Self::read(entry(&host::TABLE), build) }
    }

    /// # Safety
    /// `raw` must be null, or what a plugin's entry function returned.
    unsafe fn read(raw: *const abi::Plugin, build: u64) -> Result<Self, String> {
        if raw.is_null() {
            return Err("it declined to start; it may need a newer gramd".into());
        }
        // SAFETY: in every version of the ABI, a plugin begins with its size and the version.
        let version = unsafe { (&raw const (*raw).abi_version).read_unaligned() };
        if version != abi::ABI_VERSION {
            return Err(format!(
                "it was built for ABI version {version}, and this gramd has version {}",
                abi::ABI_VERSION
            ));
        }
        // SAFETY: the plugin vouches for its struct and all that it points to; sizes and nulls are checked on the way.
        unsafe {
            let raw = host::sized(raw, FIRST_PLUGIN_SIZE, "plugin")?;
            let check = |&check: &*const abi::Check| {
                let check = host::sized(check, FIRST_CHECK_SIZE, "check")?;
                if check.stage > abi::STAGE_LANGUAGE {
                    return Err(format!(
                        "a check asks for stage {}, which needs a newer gramd",
                        check.stage
                    ));
                }
                let run = check.run.ok_or("a check has no function")?;
                Ok(Check {
                    name: name(check.name)?,
                    stage: check.stage,
                    data: Data(check.data),
                    run,
                })
            };
            let command = |&command: &*const abi::Command| {
                let command = host::sized(command, FIRST_COMMAND_SIZE, "command")?;
                let run = command.run.ok_or("a command has no function")?;
                Ok(Command { name: name(command.name)?, data: Data(command.data), run })
            };
            let checks: Vec<_> = host::slice(raw.checks, raw.check_count, MAX_ITEMS)?
                .iter()
                .map(check)
                .collect::<Result<_, String>>()?;
            let commands: Vec<_> = host::slice(raw.commands, raw.command_count, MAX_ITEMS)?
                .iter()
                .map(command)
                .collect::<Result<_, String>>()?;
            let info = PluginInfo {
                name: name(raw.name)?,
                version: host::text(raw.version)?
                    .chars()
                    .filter(|letter| !letter.is_control())
                    .take(64)
                    .collect(),
                checks: checks.iter().map(|check| check.name.clone()).collect(),
                commands: commands.iter().map(|command| command.name.clone()).collect(),
            };
            Ok(Self { info, build, checks, commands })
        }
    }
}

/// # Safety
/// `raw` must be valid for its length.
unsafe fn name(raw: abi::Str) -> Result<String, String> {
    // SAFETY: the caller vouches for it.
    let name = unsafe { host::text(raw) }?;
    let is_allowed =
        |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit() || b"-_".contains(&byte);
    if (1..=64).contains(&name.len()) && name.bytes().all(is_allowed) {
        Ok(name.to_owned())
    } else {
        Err(format!(
            "the name {name:?} is not 1 to 64 lower-case letters, digits, hyphens and underscores"
        ))
    }
}
