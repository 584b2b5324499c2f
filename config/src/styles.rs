//! Folders of rules in Vale's format. The daemon opens no file of a project, so the rules travel as a plugin's options.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use gramd_protocol::Settings;
use ignore::WalkBuilder;
use serde_json::{Value, json};

use crate::allowed::{self, AllowedFiles};
use crate::import::{spelled_out, syntax};
use crate::node::Node;
use crate::section::Section;
use crate::{Error, Result, text};

/// The plugin that runs the rules.
pub const STYLE_PLUGIN: &str = "style";

/// The most that the folders of one setting may hold, since all of it goes with each request.
const MOST_BYTES: usize = 4 << 20;

/// The rules and vocabularies of some folders.
#[derive(Default)]
pub struct Styles {
    /// Each with its `name` and its `definition`.
    rules: Vec<Value>,
    accept: Vec<String>,
    reject: Vec<String>,
    /// The styles and single rules that are switched on.
    chosen: BTreeSet<String>,
    /// The folders that were read, for an editor to watch.
    pub folders: BTreeSet<PathBuf>,
    bytes: usize,
}

/// Settings with nothing but the rules of one folder.
pub fn settings_for_style(folder: &Path) -> Result<Settings> {
    let (mut styles, mut section, mut settings) =
        (Styles::default(), Section::default(), Settings::default());
    styles.choose(&fs::canonicalize(folder).map_err(|error| Error::new(folder, error))?, None)?;
    styles.add_to(&mut section);
    section.apply(&mut settings);
    Ok(settings)
}

impl Styles {
    /// Reads an item of `styles`.
    pub fn read_item(&mut self, node: Node, allowed: AllowedFiles) -> Result<()> {
        let name = node.string()?;
        let folder = allowed.path(name);
        if !is_allowed_folder(&folder, allowed.project) {
            return Err(node.error(format!("\"{name}\" is not a folder in this project")));
        }
        self.choose(&folder, allowed.project)
    }

    /// Reads a folder, and switches on all that is in it.
    fn choose(&mut self, folder: &Path, project: Option<&Path>) -> Result<()> {
        let before = (self.rules.len(), self.accept.len() + self.reject.len());
        self.read(folder, project)?;
        let names = self.rules[before.0..]
            .iter()
            .filter_map(|rule| rule["name"].as_str()?.split('.').next());
        self.chosen.extend(names.map(String::from));
        if self.accept.len() + self.reject.len() > before.1 {
            self.chosen.extend(["Vale.Terms", "Vale.Avoid"].map(String::from));
        } else if self.rules.len() == before.0 {
            return Err(Error::new(
                folder,
                "it has no rule: no .yml file, accept.txt or reject.txt",
            ));
        }
        Ok(())
    }

    /// Reads the rules and word lists at any depth below a folder. A rule is named after its file and that file's folder.
    pub fn read(&mut self, folder: &Path, project: Option<&Path>) -> Result<()> {
        let mut walk = WalkBuilder::new(folder);
        for entry in walk.standard_filters(false).hidden(true).sort_by_file_path(Ord::cmp).build() {
            let path = entry.map_err(|error| Error::new(folder, error))?.into_path();
            let name_of =
                |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            let (name, parent) = (name_of(&path), path.parent().unwrap_or(folder));
            if !name.ends_with(".yml") && name != "accept.txt" && name != "reject.txt" {
                continue;
            }
            if project.is_some_and(|project| allowed::inside(project, &path).is_none()) {
                return Err(Error::new(
                    &path,
                    "neither a file nor a link to a file in this project",
                ));
            }
            let text = text::with_line_feeds(&text::read(&path)?.1.text);
            self.bytes += text.len();
            if self.bytes > MOST_BYTES {
                return Err(Error::new(
                    folder,
                    format!("the styles have more than {} MiB of rules", MOST_BYTES >> 20),
                ));
            }
            self.folders.insert(parent.to_owned());
            // An entry may itself begin with a `#`.
            let entries =
                text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with("# "));
            match name.as_str() {
                "accept.txt" => self.accept.extend(entries.map(String::from)),
                "reject.txt" => self.reject.extend(entries.map(String::from)),
                _ => self.rules.push(json!({
                    "name": format!("{}.{}", name_of(parent), name.split('.').next().unwrap_or_default()),
                    "definition": syntax::parse(&path, &text)?.to_string(),
                })),
            }
        }
        Ok(())
    }

    pub fn add_to(self, section: &mut Section) {
        if self.folders.is_empty() {
            return;
        }
        section.words.extend(self.accept.iter().filter_map(|entry| spelled_out(entry)).flatten());
        section.word_files.extend(self.folders);
        let options = json!({ "rules": self.rules, "styles": self.chosen, "accept": self.accept, "reject": self.reject });
        section.add_options(STYLE_PLUGIN, options);
    }
}

pub fn is_allowed_folder(folder: &Path, project: Option<&Path>) -> bool {
    fs::canonicalize(folder)
        .is_ok_and(|real| real.is_dir() && project.is_none_or(|it| real.starts_with(it)))
}
