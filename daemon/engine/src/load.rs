//! Loads a plugin's library, and checks what it registers.

#![allow(unsafe_code, reason = "this is the host's side of the C ABI")]

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use gramd_plugin::abi;
use gramd_protocol::PluginInfo;
use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};

use crate::host;
use crate::plugin::{About, Check, Command, Data, Plugin};

/// The most checks, and the most commands, of one plugin.
const MAX_ITEMS: usize = 1024;

/// The sizes of the structs in the ABI's first release. Fields appended later must be read only if `size` has room.
const FIRST_PLUGIN_SIZE: usize = size_of::<abi::Plugin>();
const FIRST_CHECK_SIZE: usize = std::mem::offset_of!(abi::Check, prepare);
const FIRST_COMMAND_SIZE: usize = size_of::<abi::Command>();

#[derive(Debug, thiserror::Error)]
#[error("{} cannot be loaded as a plugin: {reason}", path.display())]
pub struct LoadError {
    pub path: PathBuf,
    pub reason: String,
}

impl Plugin {
    /// Loads a library and so runs its code. The path must be absolute, and the file trusted.
    pub fn load(path: &Path) -> Result<Self, LoadError> {
        Self::open(path).map_err(|reason| LoadError { path: path.to_owned(), reason })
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
        let mut plugin = unsafe { Self::read(entry(&host::TABLE), build) }?;
        // SAFETY: the ABI gives the symbol this type.
        if let Ok(describe) = unsafe { library.get::<abi::Describe>(b"gramd_plugin_about") } {
            // SAFETY: it is this library's function of that name.
            plugin.about = unsafe { about(*describe) }?.into();
        }
        Ok(plugin)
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
                let check = host::grown(check, FIRST_CHECK_SIZE, "check")?;
                if check.stage > abi::STAGE_DOCUMENT {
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
                    prepare: check.prepare,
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
            // One check may have parts at several stages.
            let mut check_names: Vec<_> = checks.iter().map(|check| check.name.clone()).collect();
            check_names.dedup();
            let info = PluginInfo {
                name: name(raw.name)?,
                version: host::text(raw.version)?
                    .chars()
                    .filter(|letter| !letter.is_control())
                    .take(64)
                    .collect(),
                checks: check_names,
                commands: commands.iter().map(|command| command.name.clone()).collect(),
            };
            Ok(Self { info, build, checks, commands, about: OnceLock::new() })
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

/// # Safety
/// `describe` must be a loaded plugin's `gramd_plugin_about`.
unsafe fn about(describe: abi::Describe) -> Result<About, String> {
    let none = abi::Str::NONE;
    let mut raw = abi::About {
        size: size_of::<abi::About>(),
        kinds: none,
        confusions_option: none,
        phrases_option: none,
    };
    // SAFETY: the struct has its size, and the plugin vouches for the texts that it fills in.
    let [kinds, confusions, phrases] = unsafe {
        describe(&raw mut raw);
        [raw.kinds, raw.confusions_option, raw.phrases_option].map(|text| host::text(text))
    };
    let option = |name: &str| (!name.is_empty()).then(|| name.to_owned());
    Ok(About {
        kinds: kinds?.split_whitespace().map(String::from).collect(),
        confusions_option: option(confusions?),
        phrases_option: option(phrases?),
    })
}
