//! `gramd plugin install` and `remove`.

use std::env::consts::DLL_SUFFIX;
use std::fs::{self, File, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use anyhow::{Context, Result, bail};
use gramd_config::Paths;

use super::build::build;
use crate::service::{self, BUNDLED};
use crate::terminal::printable;

pub fn install(source: &Path) -> Result<()> {
    let setup = service::setup(Paths::from_env()?)?;
    let built = build(&setup, source)?;
    let name = &built.info.name;
    let target = setup.paths.plugins.join(format!("{name}{DLL_SUFFIX}"));
    fs::set_permissions(&built.library, Permissions::from_mode(0o600))
        .and_then(|()| File::open(&built.library)?.sync_all())
        .and_then(|()| fs::rename(&built.library, &target))
        .with_context(|| format!("cannot write {}", target.display()))?;
    let hiding = if is_bundled(name) { ", in place of the bundled one" } else { "" };
    let message =
        format!("Installed {name} {} as {}{hiding}.", built.info.version, target.display());
    Ok(writeln!(anstream::stderr(), "{}", printable(&message))?)
}

pub fn remove(name: &str) -> Result<()> {
    let setup = service::setup(Paths::from_env()?)?;
    let libraries = gramd_daemon::installed_libraries(&setup.paths)?;
    // A file that was copied in by hand may have any name, and a broken one has only that.
    let is_called = |path: &&_| {
        let stem = Path::file_stem(path).unwrap_or_default().to_string_lossy();
        stem.strip_prefix("libgramd_").unwrap_or(&stem) == name
    };
    let registers =
        |path: &&_| gramd_daemon::try_in_child(&setup, path).is_ok_and(|it| it.name == name);
    let paths = || libraries.iter().map(AsRef::<Path>::as_ref);
    match paths().find(is_called).or_else(|| paths().find(registers)) {
        Some(path) => {
            fs::remove_file(path).with_context(|| format!("cannot remove {}", path.display()))?;
            Ok(writeln!(anstream::stderr(), "Removed {}.", printable(name))?)
        }
        None if is_bundled(name) => {
            bail!("{name} is part of gramd; switch its checks off under `checks` in gramd.toml")
        }
        None => bail!("no installed plugin is called {name}; see `gramd plugin list`"),
    }
}

fn is_bundled(name: &str) -> bool {
    BUNDLED.iter().any(|bundled| bundled.name == name)
}
