//! Turns a plugin's folder or library into a library that is known to load.

use std::env::consts::{DLL_EXTENSION, DLL_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, anyhow, bail, ensure};
use gramd_daemon::Setup;
use gramd_protocol::PluginInfo;
use serde_json::Value;
use tempfile::TempDir;

/// A library that has been tried, alone in a private folder.
pub struct Built {
    pub folder: TempDir,
    pub library: PathBuf,
    pub info: PluginInfo,
}

pub fn build(setup: &Setup, source: &Path) -> Result<Built> {
    let shown = source.display();
    let source = source.canonicalize().with_context(|| format!("cannot open {shown}"))?;
    // Beside the plugin folder rather than in /tmp, which may forbid running code.
    let plugins = &setup.paths.plugins;
    setup.paths.make_private(plugins)?;
    let folder = (tempfile::Builder::new().prefix(".build-"))
        .permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700))
        .tempdir_in(plugins)?;
    let library = folder.path().join(format!("plugin{DLL_SUFFIX}"));
    let copy = |from: &Path| {
        fs::copy(from, &library)
            .map(drop)
            .with_context(|| format!("cannot copy {}", from.display()))
    };
    if source.is_file() {
        copy(&source)?;
    } else if source.join("Cargo.toml").exists() {
        copy(&build_rust(&source)?)?;
    } else {
        build_c(&source, &library)?;
    }
    let info = gramd_daemon::try_in_child(setup, &library)
        .map_err(|why| anyhow!("{shown} is not a working plugin: {why}"))?;
    Ok(Built { folder, library, info })
}

/// Returns the library that cargo made.
fn build_rust(folder: &Path) -> Result<PathBuf> {
    let output = Command::new("cargo")
        .args(["build", "--release", "--message-format=json-render-diagnostics"])
        .current_dir(folder)
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run cargo, which builds a Rust plugin")?;
    ensure!(output.status.success(), "{} does not compile", folder.display());
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let libraries = messages
        .map_while(Result::ok)
        .filter(|it| {
            it["target"]["kind"].as_array().is_some_and(|it| it.contains(&"cdylib".into()))
        })
        .filter_map(|mut it| serde_json::from_value::<Vec<PathBuf>>(it["filenames"].take()).ok())
        .flatten()
        .filter(|file| file.extension().is_some_and(|it| it == DLL_EXTENSION));
    // A crate is built after its dependencies.
    libraries.last().context("cargo built no library; put `crate-type = [\"cdylib\"]` under [lib]")
}

fn build_c(folder: &Path, library: &Path) -> Result<()> {
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut sources: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    sources.retain(|path| path.extension().is_some_and(|it| it == "c"));
    sources.sort();
    if sources.is_empty() {
        bail!("{} has no Cargo.toml and no C file; see `gramd plugin new`", folder.display());
    }
    let variable = |name| std::env::var(name).unwrap_or_default();
    let (compiler, flags) = (variable("CC"), variable("CFLAGS"));
    let mut words = compiler.split_whitespace();
    let program = words.next().unwrap_or("cc");
    let status = Command::new(program)
        .args(words)
        .args(["-shared", "-fPIC", "-O2", "-Wall", "-fvisibility=hidden", "-o"])
        .arg(library)
        .args(sources)
        .args(flags.split_whitespace())
        .arg("-lm")
        .current_dir(folder)
        .status()
        .with_context(|| format!("cannot run {program}, which builds a C plugin"))?;
    ensure!(status.success(), "{} does not compile", folder.display());
    Ok(())
}
