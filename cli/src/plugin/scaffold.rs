//! `gramd plugin new`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::service::BUNDLED;
use crate::terminal::printable;

/// The sources of the crate `gramd-plugin`, by file name.
const API_SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/plugin_api.rs"));
/// What the templates call the plugin.
const PLACEHOLDER: &str = "my-plugin";

const RUST: &[(&str, &str)] = &[
    (".gitignore", "/target\n"),
    ("Cargo.toml", include_str!("../../templates/rust/manifest.toml")),
    ("gramd-plugin/Cargo.toml", include_str!("../../templates/rust/api-manifest.toml")),
    ("src/lib.rs", include_str!("../../templates/rust/lib.rs")),
    ("tests.txt", include_str!("../../templates/tests.txt")),
];
const C: &[(&str, &str)] = &[
    ("gramd.h", include_str!("../../../plugin-api/include/gramd.h")),
    ("plugin.c", include_str!("../../templates/c/plugin.c")),
    ("tests.txt", include_str!("../../templates/tests.txt")),
];

#[derive(clap::Args)]
pub struct Args {
    /// A new or empty folder, whose name the plugin takes
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[arg(long, value_enum, default_value_t = Language::Rust)]
    lang: Language,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    Rust,
    C,
}

pub fn run(Args { folder, lang }: Args) -> Result<()> {
    let name = plugin_name(&folder)?;
    if let Ok(mut entries) = fs::read_dir(&folder)
        && entries.any(|entry| !entry.is_ok_and(|entry| entry.file_name() == ".git"))
    {
        bail!("{} is not empty; name a new folder", folder.display());
    }
    let (templates, api) = match lang {
        Language::Rust => (RUST, API_SOURCES),
        Language::C => (C, &[][..]),
    };
    for (file, template) in templates {
        write(&folder.join(file), &template.replace(PLACEHOLDER, &name))?;
    }
    for (file, source) in api {
        write(&folder.join("gramd-plugin/src").join(file), source)?;
    }
    let folder = folder.to_string_lossy();
    let folder = printable(&folder);
    let next = format!("  gramd plugin test {folder}\n  gramd plugin install {folder}");
    Ok(writeln!(anstream::stderr(), "Wrote the plugin {name}. Next:\n{next}")?)
}

/// The folder's name, made fit for both gramd and cargo.
fn plugin_name(folder: &Path) -> Result<String> {
    let folder = folder.canonicalize().or_else(|_| std::path::absolute(folder))?;
    let given = folder.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let parts = given.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
    let mut name = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("-");
    name.truncate(64);
    ensure!(
        !name.is_empty(),
        "the folder's name becomes the plugin's, so it needs an ASCII letter"
    );
    // Taking such a name by accident would switch the bundled plugin off.
    if BUNDLED.iter().any(|bundled| bundled.name == name) {
        name.insert_str(0, "my-");
    }
    Ok(name)
}

fn write(path: &Path, content: &str) -> Result<()> {
    (path.parent().map_or(Ok(()), fs::create_dir_all))
        .and_then(|()| fs::write(path, content))
        .with_context(|| format!("cannot write {}", path.display()))
}
