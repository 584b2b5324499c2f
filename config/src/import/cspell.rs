//! The settings of cspell and of its extension for VS Code.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use serde_json::Value;

use super::syntax::{list, parse, strings};
use super::{Import, Place, entries};
use crate::Result;
use crate::file::File;

/// Bounds the recursion through a long chain of `import` keys.
const MOST_FILES: usize = 100;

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
        place.shared_file("package.json", "\"cspell\"", &read_package).or_else(own),
        place.shared_file(".vscode/settings.json", "\"cSpell.", &read_editor),
    ];
    files.into_iter().flatten().collect()
}

fn read_own(import: &mut Import, text: &str) -> Result<()> {
    read_all(import, &parse(&import.path, text)?);
    Ok(())
}

fn read_package(import: &mut Import, text: &str) -> Result<()> {
    read_all(import, &parse(&import.path, text)?["cspell"]);
    Ok(())
}

fn read_editor(import: &mut Import, text: &str) -> Result<()> {
    let root = parse(&import.path, text)?;
    let entries = root.as_object().into_iter().flatten();
    let ours = entries.filter_map(|(key, it)| Some((key.strip_prefix("cSpell.")?, it.clone())));
    // The editor's paths start at the folder above `.vscode`.
    let mut workspace = import.folder();
    workspace.pop();
    let mut dictionaries = Dictionaries::default();
    read(import, &mut dictionaries, &workspace, &ours.collect());
    dictionaries.read(import);
    Ok(())
}

fn read_all(import: &mut Import, settings: &Value) {
    let mut dictionaries = Dictionaries::default();
    read(import, &mut dictionaries, &import.folder(), settings);
    dictionaries.read(import);
}

/// `folder` is where the file names in these settings start.
fn read(import: &mut Import, dictionaries: &mut Dictionaries, folder: &Path, settings: &Value) {
    for name in strings(&settings["import"]).filter(|name| !is_installed(name)) {
        if import.named_files.len() < MOST_FILES
            && let Some((path, text)) = import.named_file(folder, name)
        {
            match parse(&path, &text) {
                Ok(other) => read(import, dictionaries, path.parent().unwrap_or(folder), &other),
                Err(error) => import.warnings.push(error),
            }
        }
    }
    import.words.extend(words(settings));
    import.exclude.extend(globs(&settings["ignorePaths"]));
    for section in list(&settings["overrides"]) {
        if is_off(&section["enabled"]) {
            import.exclude.extend(globs(&section["filename"]));
        } else {
            import.overrides.push((globs(&section["filename"]), words(section)));
        }
    }
    dictionaries.add(folder, settings);
}

/// Dictionaries may be defined in one file and switched on or off in another.
#[derive(Default)]
struct Dictionaries {
    /// Each with its name, and the folder where its path starts.
    defined: Vec<(String, PathBuf, Value)>,
    /// A name after `!` switches that dictionary off.
    chosen: Vec<String>,
}

impl Dictionaries {
    fn add(&mut self, folder: &Path, settings: &Value) {
        self.chosen.extend(strings(&settings["dictionaries"]).map(str::to_owned));
        for definition in list(&settings["dictionaryDefinitions"]) {
            let name = definition["name"].as_str().unwrap_or_default();
            self.defined.push((name.into(), folder.into(), definition.clone()));
        }
        for (name, definition) in settings["customDictionaries"].as_object().into_iter().flatten() {
            self.chosen.push(if is_off(definition) { format!("!{name}") } else { name.clone() });
            self.defined.push((name.clone(), folder.into(), definition.clone()));
        }
    }

    fn read(self, import: &mut Import) {
        for (name, folder, definition) in &self.defined {
            if !self.chosen.contains(name) || self.chosen.contains(&format!("!{name}")) {
                continue;
            }
            import.words.extend(words(definition));
            for path in strings(&definition["path"]).filter(|path| !is_installed(path)) {
                if path.ends_with(".gz") || path.ends_with(".trie") {
                    import.warn(format!("\"{path}\" is a compiled dictionary"));
                } else if let Some((_, text)) = import.named_file(folder, without_variable(path)) {
                    import.words.extend(entries::lines(&text).filter_map(accepted));
                }
            }
        }
    }
}

fn words(settings: &Value) -> Vec<String> {
    let lists = ["words", "ignoreWords", "userWords"].map(|key| &settings[key]);
    lists.into_iter().flat_map(strings).filter_map(accepted).collect()
}

/// An entry without its marks for compounds and letter case. `!` forbids a word.
fn accepted(entry: &str) -> Option<String> {
    (!entry.starts_with('!')).then(|| entry.trim_matches(['*', '+', '~']).to_owned())
}

fn globs(value: &Value) -> Vec<String> {
    let globs = list(value).filter_map(|item| item.as_str().or(item["glob"].as_str()));
    globs.map(|glob| without_variable(glob).to_owned()).collect()
}

/// The path after `${workspaceFolder}/` or the like.
fn without_variable(path: &str) -> &str {
    path.strip_prefix("${").and_then(|rest| rest.split_once("}/")).map_or(path, |(_, rest)| rest)
}

/// Whether a name leads to a package or to the network, and not to the project's own words.
fn is_installed(name: &str) -> bool {
    name.starts_with('@') || name.contains("node_modules/") || name.contains("://")
}

fn is_off(value: &Value) -> bool {
    *value == false || *value == "false"
}
