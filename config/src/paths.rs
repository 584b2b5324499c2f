//! Where gramd keeps its files, and the rule that only their user may write there.

use std::ffi::OsString;
use std::fs::{self, DirBuilder};
use std::io;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, symlink};
use std::path::{Path, PathBuf};

/// The longest socket path on macOS; Linux allows four bytes more.
const MAX_SOCKET_PATH: usize = 103;

#[derive(Debug, thiserror::Error)]
pub enum PathError {
    #[error("cannot find a home folder; set HOME or GRAMD_HOME")]
    NoHome,
    #[error("cannot use {}: {cause}", path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error("refusing {0}: other users can write to it; run `chmod go-w {0}`", path.display())]
    Writable { path: PathBuf },
    #[error("refusing {}: it belongs to another user (id {owner})", path.display())]
    Foreign { path: PathBuf, owner: u32 },
}

/// The places of one user's files. All are absolute, and none need exist.
#[derive(Clone, Debug, PartialEq)]
pub struct Paths {
    /// `GRAMD_HOME`, if it is set.
    pub home: Option<PathBuf>,
    /// The folder of the expanded model and all else that can be made again.
    pub cache: PathBuf,
    /// The folder of the user's settings.
    pub config: PathBuf,
    /// The folder of installed plugins.
    pub plugins: PathBuf,
    /// The folder of downloaded models, which cannot be made again without the network.
    pub models: PathBuf,
    /// The daemon's log file.
    pub log: PathBuf,
    /// The folder of sockets and locks.
    pub runtime: PathBuf,
}

impl Paths {
    /// Everything under `GRAMD_HOME` if it is set, else the platform's usual places.
    pub fn from_env() -> Result<Paths, PathError> {
        let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty());
        match variable("GRAMD_HOME") {
            Some(home) => Ok(Paths::under(&std::path::absolute(&home).map_err(at(home.as_ref()))?)),
            None => Ok(Paths::usual(&std::env::home_dir().ok_or(PathError::NoHome)?, variable)),
        }
    }

    /// Everything under one absolute folder.
    pub fn under(home: &Path) -> Paths {
        Paths {
            home: Some(home.to_owned()),
            cache: home.join("cache"),
            config: home.join("config"),
            plugins: home.join("plugins"),
            models: home.join("models"),
            log: home.join("daemon.log"),
            runtime: home.join("run"),
        }
    }

    fn usual(home: &Path, variable: impl Fn(&str) -> Option<OsString>) -> Paths {
        // The XDG specification says to ignore relative paths.
        let given = |name| variable(name).map(PathBuf::from).filter(|path| path.is_absolute());
        let folder = |name, usual| given(name).unwrap_or_else(|| home.join(usual)).join("gramd");
        let [cache, data, state] = if cfg!(target_os = "macos") {
            ["Library/Caches", "Library/Application Support", "Library/Logs"]
        } else {
            [".cache", ".local/share", ".local/state"]
        };
        // After `su`, the variable may still name the first user's folder.
        let runtime = given("XDG_RUNTIME_DIR")
            .filter(|folder| fs::metadata(folder).is_ok_and(|folder| folder.uid() == user_id()));
        Paths {
            home: None,
            cache: folder("XDG_CACHE_HOME", cache),
            config: folder("XDG_CONFIG_HOME", ".config"),
            plugins: folder("XDG_DATA_HOME", data).join("plugins"),
            models: folder("XDG_DATA_HOME", data).join("models"),
            log: folder("XDG_STATE_HOME", state).join("daemon.log"),
            runtime: match runtime {
                Some(runtime) => runtime.join("gramd"),
                None => folder("XDG_STATE_HOME", state).join("run"),
            },
        }
    }

    /// The user's settings file.
    pub fn user_config(&self) -> PathBuf {
        self.config.join("gramd.toml")
    }

    /// The folder of the language model that `gramd model download` fetches.
    pub fn language_model(&self) -> PathBuf {
        self.models.join("SmolLM2-135M")
    }

    /// Creates one of these folders if need be, and refuses it if others can change it.
    pub fn make_private(&self, folder: &Path) -> Result<(), PathError> {
        DirBuilder::new().recursive(true).mode(0o700).create(folder).map_err(at(folder))?;
        if let Some(home) = &self.home {
            // Whoever can write to the parent can swap the folder, unless the sticky bit is set.
            if fs::metadata(home).map_err(at(home))?.mode() & 0o1002 == 0o0002 {
                return Err(PathError::Writable { path: home.clone() });
            }
        }
        check_private(folder)
    }

    /// The socket of the daemon of one build. Builds never share a daemon, so two installations
    /// do not keep restarting each other.
    pub fn socket(&self, build: &str) -> PathBuf {
        self.runtime.join(format!("v{}-{build}.sock", gramd_protocol::PROTOCOL_VERSION))
    }

    /// The sockets of all builds, live or stale.
    pub fn sockets(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(&self.runtime).into_iter().flatten().flatten();
        let mut sockets: Vec<_> = entries.map(|entry| entry.path()).collect();
        sockets.retain(|path| path.extension().is_some_and(|extension| extension == "sock"));
        sockets.sort();
        sockets
    }
}

/// A path to a socket that is short enough to bind or connect to.
#[derive(Debug)]
pub struct Address {
    path: PathBuf,
    /// Holds a link to the socket's folder, if the real path is too long.
    _detour: Option<tempfile::TempDir>,
}

impl Address {
    /// The result's path works for as long as the result lives.
    pub fn of(socket: &Path) -> Result<Address, PathError> {
        let too_long = socket.as_os_str().len() > MAX_SOCKET_PATH;
        let (true, Some(folder), Some(name)) = (too_long, socket.parent(), socket.file_name())
        else {
            return Ok(Address { path: socket.to_owned(), _detour: None });
        };
        // Not TMPDIR, which may be long too.
        let tmp = Path::new("/tmp");
        let detour = tempfile::Builder::new()
            .prefix("gramd-")
            .permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700))
            .tempdir_in(tmp)
            .map_err(at(tmp))?;
        let link = detour.path().join("run");
        symlink(folder, &link).map_err(at(&link))?;
        Ok(Address { path: link.join(name), _detour: Some(detour) })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

/// Refuses a file or folder that anyone but this user and root can change.
pub fn check_private(path: &Path) -> Result<(), PathError> {
    let metadata = fs::metadata(path).map_err(at(path))?;
    if ![0, user_id()].contains(&metadata.uid()) {
        return Err(PathError::Foreign { path: path.to_owned(), owner: metadata.uid() });
    }
    if metadata.mode() & 0o022 != 0 {
        return Err(PathError::Writable { path: path.to_owned() });
    }
    Ok(())
}

/// The effective user id of this process.
pub fn user_id() -> u32 {
    rustix::process::geteuid().as_raw()
}

fn at(path: &Path) -> impl FnOnce(io::Error) -> PathError {
    move |cause| PathError::Io { path: path.to_owned(), cause }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn xdg_variables_count_only_when_absolute() {
        let paths = Paths::usual(Path::new("/home/a"), |name| match name {
            "XDG_CACHE_HOME" => Some("/fast".into()),
            "XDG_CONFIG_HOME" => Some("relative".into()),
            _ => None,
        });
        assert_eq!(paths.cache, Path::new("/fast/gramd"));
        assert_eq!(paths.user_config(), Path::new("/home/a/.config/gramd/gramd.toml"));
    }
}
