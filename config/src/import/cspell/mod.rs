//! The settings of cspell and of its extension for VS Code.

mod dictionaries;
mod layers;
mod paths;
mod patterns;

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use serde_json::Value;

use self::layers::Layers;
use self::paths::Globs;
use super::syntax::{list, parse, strings};
use super::{Accepted, Import, Place};
use crate::file::File;
use crate::patterns::Patterns;
use crate::{Result, allowed};

/// The names of cspell's own files. Scripts come last, as they can only be warned about.
static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut names = Vec::new();
    for extension in
        ["json", "jsonc", "yaml", "yml", "toml", "mjs", "cjs", "js", "mts", "cts", "ts"]
    {
        for folder in ["", ".config/", ".vscode/"] {
            for stem in
                [".cspell", "cspell", ".cSpell", "cSpell", ".cspell.config", "cspell.config"]
            {
                names.push(format!("{folder}{stem}.{extension}"));
            }
        }
    }
    names
});

pub(super) fn load(place: &Place) -> Vec<File> {
    let is_likely =
        |name: &String| name.contains("pell.") || name == ".config" || name == ".vscode";
    let own = || {
        let names = place.names.iter().any(is_likely).then_some(&*NAMES)?;
        names.iter().find_map(|name| place.own_file(name, &read_own))
    };
    let files = [
        place.shared_file("package.json", "\"cspell\"", &read_own).or_else(own),
        place.shared_file(".vscode/settings.json", "\"cSpell.", &read_editor),
    ];
    files.into_iter().flatten().collect()
}

fn read_own(import: &mut Import, text: &str) -> Result<()> {
    let source = Source::parse(&import.top, &import.path, text)?;
    read(import, source);
    Ok(())
}

fn read_editor(import: &mut Import, text: &str) -> Result<()> {
    let root = parse(&import.path, text)?;
    let entries = root.as_object().into_iter().flatten();
    let ours = entries.filter_map(|(key, it)| Some((key.strip_prefix("cSpell.")?, it.clone())));
    // The editor's paths start at the folder above `.vscode`.
    let source = Source::new(&import.top, import.top.clone(), ours.collect());
    read(import, source);
    Ok(())
}

/// One file of settings.
struct Source {
    settings: Value,
    /// Where the names of files start.
    folder: PathBuf,
    /// Where globs start.
    glob_root: PathBuf,
}

impl Source {
    fn parse(top: &Path, path: &Path, text: &str) -> Result<Self> {
        let mut settings = parse(path, text)?;
        if path.ends_with("package.json") {
            settings = settings["cspell"].clone();
        }
        Ok(Self::new(top, path.parent().unwrap_or(top).to_owned(), settings))
    }

    /// `top` is the folder in which cspell would be run.
    fn new(top: &Path, folder: PathBuf, settings: Value) -> Self {
        let is_nested = folder.ends_with(".config") || folder.ends_with(".vscode");
        let home = folder.parent().filter(|_| is_nested).unwrap_or(&folder);
        let glob_root = match settings["globRoot"].as_str() {
            Some(root) => paths::resolve(top, home, root),
            None if settings["version"] == "0.1" || settings["version"] == 0.1 => top.to_owned(),
            None => home.to_owned(),
        };
        Self { settings, folder, glob_root }
    }

    /// The real path and the text of a file that these settings name.
    fn named_file(&self, import: &mut Import, name: &str) -> Option<(PathBuf, String)> {
        let top = import.top.clone();
        let (folder, name) = paths::start_of(&top, &self.folder, name);
        import.named_file(folder, name)
    }
}

/// Adds a file after all that it imports, as later settings win. Each file is read once.
fn gather(import: &mut Import, source: Source, sources: &mut Vec<Source>) {
    for name in strings(&source.settings["import"]).filter(|name| !is_installed(name)) {
        let real =
            allowed::inside(&import.project, &paths::resolve(&import.top, &source.folder, name));
        if real.is_some_and(|real| real == import.path || import.named_files.contains(&real)) {
            continue;
        }
        let Some((path, text)) = source.named_file(import, name) else { continue };
        match Source::parse(&import.top, &path, &text) {
            Ok(imported) => gather(import, imported, sources),
            Err(error) => import.warnings.push(error),
        }
    }
    sources.push(source);
}

fn read(import: &mut Import, first: Source) {
    let mut sources = Vec::new();
    gather(import, first, &mut sources);
    let (layers, tables) = Layers::new(import, &sources);
    let layers = Arc::new(layers);

    let everywhere = || sources.iter().map(|source| &source.settings);
    let forbidden = dictionaries::forbidden(everywhere());
    let definitions = patterns::definitions(tables.iter().map(|(_, table)| *table));
    for (number, (_, table)) in tables.iter().enumerate() {
        let mut accepted = Accepted::default();
        let is_everywhere = layers.is_everywhere(number);
        let target = if is_everywhere { &mut import.accepted } else { &mut accepted };
        target.words.extend(dictionaries::words(table, &forbidden));
        patterns::ignore(&table["ignoreRegExpList"], &definitions, target);
        let layers = Arc::clone(&layers);
        import.accept_in(Patterns::files(move |path| layers.applies(number, path)), accepted);
    }
    dictionaries::read(import, &layers, &tables, &forbidden);

    let globs =
        sources.iter().flat_map(|it| list(&it.settings["ignorePaths"]).map(move |glob| (it, glob)));
    let ignored = Globs::new(import, globs);
    if !ignored.is_empty() || layers.may_switch_off() {
        let is_for_subfolder = import.is_for_subfolder();
        import.exclude = Patterns::test(move |path, is_folder| {
            if is_folder {
                ignored.has_all_in(path)
            } else {
                ignored.has(path) || layers.is_off(path, is_for_subfolder)
            }
        });
    }
}

/// Whether a name leads to a package or to the network, and not to the project's own words.
fn is_installed(name: &str) -> bool {
    name.starts_with('@') || name.contains("node_modules/") || name.contains("://")
}

/// YAML's values come as text.
fn flag(value: &Value) -> Option<bool> {
    value.as_bool().or_else(|| value.as_str()?.parse().ok())
}
