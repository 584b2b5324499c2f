//! Builds the bundled plugins and lists what the executable embeds.
//!
//! `cargo install` copies only executables, so the plugins' libraries and the plugin API's sources
//! travel inside this one.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let manifest = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let root = manifest.parent().ok_or("the package has no workspace")?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for input in ["Cargo.lock", "Cargo.toml", "plugin-api/src", "plugins"] {
        println!("cargo::rerun-if-changed={}", root.join(input).display());
    }
    fs::write(out.join("bundled.rs"), bundle(root, &out)?)?;
    fs::write(out.join("plugin_api.rs"), list_sources(&root.join("plugin-api/src"))?)?;
    Ok(())
}

/// Builds the plugins, and returns the expression that embeds them.
fn bundle(root: &Path, out: &Path) -> Result<String> {
    let names = plugin_names(root)?;
    if names.is_empty() {
        return Ok("&[]".into());
    }
    let built = build(root, out, &names)?;
    let suffix = if env::var("CARGO_CFG_TARGET_VENDOR")? == "apple" { "dylib" } else { "so" };
    let mut list = String::from("&[");
    for name in names {
        let library = built.join(format!("libgramd_{}.{suffix}", name.replace('-', "_")));
        watch_inputs(&library.with_extension("d"))?;
        // The hash and the bytes must agree even if another build changes the shared folder.
        let bytes = fs::read(&library)?;
        let copy = out.join(&name).with_extension(suffix);
        fs::write(&copy, &bytes)?;
        let hash = format!("{:032x}", xxhash_rust::xxh3::xxh3_128(&bytes));
        write!(
            list,
            "Bundled {{ name: {name:?}, hash: {hash:?}, bytes: include_bytes!({copy:?}) }},"
        )?;
    }
    Ok(list + "]")
}

/// Every crate in `plugins/`, or those that `GRAMD_PLUGINS` names, for a quicker build.
fn plugin_names(root: &Path) -> Result<Vec<String>> {
    println!("cargo::rerun-if-env-changed=GRAMD_PLUGINS");
    if let Ok(chosen) = env::var("GRAMD_PLUGINS") {
        return Ok(chosen.split_terminator(',').map(String::from).collect());
    }
    let mut names = file_names(&root.join("plugins"))?;
    names.retain(|name| root.join("plugins").join(name).join("Cargo.toml").exists());
    Ok(names)
}

/// Runs a second cargo, and returns the folder of its libraries.
fn build(root: &Path, out: &Path, names: &[String]) -> Result<PathBuf> {
    // Build, test and clippy each have their own OUT_DIR, under one `build` folder.
    let shared = out.ancestors().take(4).find(|it| it.ends_with("build")).and_then(Path::parent);
    let mut folder = shared.unwrap_or(out).join("plugins");

    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.current_dir(root).args(["build", "--locked", "--target-dir"]).arg(&folder);
    cargo.args(names.iter().map(|name| format!("--package=gramd-{name}")));
    // The outer cargo holds the lock on its own build folder.
    cargo.env("CARGO_BUILD_BUILD_DIR", &folder);
    cargo.env_remove("RUSTC_WORKSPACE_WRAPPER").env_remove("CLIPPY_ARGS");
    let target = env::var("TARGET")?;
    if target != env::var("HOST")? {
        cargo.args(["--target", &target]);
        folder.push(target);
    } else {
        cargo.env_remove("CARGO_BUILD_TARGET");
    }
    let profile = env::var("PROFILE")?;
    if profile == "release" {
        cargo.arg("--release");
    } else {
        cargo.args(["--config", "profile.dev.opt-level=2"]);
    }
    // This script's standard output is for the outer cargo alone.
    if !cargo.stdout(std::io::stderr()).status()?.success() {
        return Err(format!("the bundled plugins did not build{}", static_linking_hint()).into());
    }
    Ok(folder.join(profile))
}

/// Cargo does not list `crt-static` among the features where it is only the target's default.
fn static_linking_hint() -> &'static str {
    let has = |variable, part| env::var(variable).is_ok_and(|value| value.contains(part));
    let is_static = has("CARGO_CFG_TARGET_FEATURE", "crt-static")
        || (has("CARGO_CFG_TARGET_ENV", "musl") && !has("CARGO_ENCODED_RUSTFLAGS", "-crt-static"));
    if !is_static {
        return "";
    }
    ". Plugins are shared libraries, which need the C library linked dynamically. \
     Switch crt-static off with RUSTFLAGS='-C target-feature=-crt-static'"
}

/// Has cargo watch all that went into a library, such as data from outside `plugins/`.
fn watch_inputs(dep_info: &Path) -> Result<()> {
    let rule = fs::read_to_string(dep_info)?.replace("\\ ", "\0");
    for input in rule.split_whitespace().skip(1) {
        println!("cargo::rerun-if-changed={}", input.replace('\0', " "));
    }
    Ok(())
}

/// Returns the expression that embeds each file of a folder with its name.
fn list_sources(folder: &Path) -> Result<String> {
    let mut list = String::from("&[");
    for name in file_names(folder)?.iter().filter(|name| name.ends_with(".rs")) {
        write!(list, "({name:?}, include_str!({:?})),", folder.join(name))?;
    }
    Ok(list + "]")
}

fn file_names(folder: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        names.push(entry?.file_name().to_string_lossy().into_owned());
    }
    names.sort();
    Ok(names)
}
