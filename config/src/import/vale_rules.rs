//! The styles, sections and levels of a `.vale.ini`, for the setting `vale-config`.
//!
//! The user asks for these, so a fault in them is an error.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use super::ini::{self, DEFAULT, Flavour, Ini};
use super::vale::{self, Files};
use super::{Import, entries, text_of};
use crate::allowed::AllowedFiles;
use crate::file::File;
use crate::patterns::Patterns;
use crate::section::Section;
use crate::styles::{STYLE_PLUGIN, Styles, is_allowed_folder};
use crate::{Error, Result};

/// The style that has no folder.
const BUILT_IN: &str = "Vale";

const LEVELS: [&str; 3] = ["suggestion", "warning", "error"];

/// Adds Vale's settings at `path` to those of a file, whose own overrides come after them.
pub fn add_to(file: &mut File, path: &Path, allowed: AllowedFiles) -> Result<()> {
    let text = text_of(path)?;
    let ini = Ini::parse(path, &text, Flavour::Vale)?;
    let last = |key| ini.values(DEFAULT, key).last();
    if last("MinAlertLevel").is_some_and(|level| !LEVELS.contains(&level)) {
        return Err(Error::new(path, "`MinAlertLevel` must be suggestion, warning or error"));
    }
    read_styles(&ini, path, allowed.project)?.add_to(&mut file.base);
    file.base.word_files.push(path.to_owned());
    let scopes = ["SkippedScopes", "IgnoredScopes"]
        .map(|key| ini.values(DEFAULT, key).flat_map(entries::items));
    let options = json!({
        "min-level": last("MinAlertLevel"),
        "word-template": last("WordTemplate"),
        "skipped-scopes": Vec::from_iter(scopes.into_iter().flatten()),
    });
    file.base.add_options(STYLE_PLUGIN, options);

    let project = allowed.project.unwrap_or(allowed.folder).to_owned();
    let mut import = Import {
        path: path.to_owned(),
        top: allowed.folder.to_owned(),
        project,
        ..Import::default()
    };
    let mut overrides = Vec::new();
    for section in vale::sections(&ini) {
        let mut own = Section::default();
        // `[*]` gives way to all other sections, wherever it stands.
        if section.name == "*" { &mut file.base } else { &mut own }
            .add_options(STYLE_PLUGIN, choices(section));
        vale::ignore_matches(section, &mut import.accepted);
        own.ignore_patterns = std::mem::take(&mut import.accepted.patterns);
        let files = Files::new(&mut import, &section.name);
        overrides.push((Patterns::files(move |path| files.has(path)), own));
    }
    if import.invalid_globs > 0 {
        return Err(Error::new(path, "the heading of a section is not a valid pattern"));
    }
    file.overrides.splice(..0, overrides);
    Ok(())
}

fn based_on(section: &ini::Section) -> Option<Vec<&str>> {
    let mut lists = section.values("BasedOnStyles").peekable();
    lists.peek().is_some().then(|| lists.flat_map(entries::items).collect())
}

/// Each rule that a section names, with `YES`, `NO` or a level.
fn switches(section: &ini::Section) -> impl Iterator<Item = (&str, &str)> {
    let rules = section.entries.iter().filter(|(key, _)| key.contains('.'));
    rules.map(|(rule, value)| {
        (&**rule, if value == "YES" || LEVELS.contains(&&**value) { &**value } else { "NO" })
    })
}

fn choices(section: &ini::Section) -> Value {
    let switches: Vec<_> =
        switches(section).map(|(name, value)| json!({ "name": name, "value": value })).collect();
    let mut options = json!({ "switches": switches });
    // As one text, since lists add up and this replaces what an earlier section chose.
    if let Some(styles) = based_on(section) {
        options["based-on"] = styles.join(",").into();
    }
    options
}

/// The styles that any section uses, and the vocabularies.
fn read_styles(ini: &Ini, path: &Path, project: Option<&Path>) -> Result<Styles> {
    let mut names = BTreeSet::new();
    for section in vale::sections(ini) {
        names.extend(based_on(section).into_iter().flatten());
        names.extend(
            switches(section)
                .filter(|(_, value)| *value != "NO")
                .filter_map(|(rule, _)| rule.split('.').next()),
        );
    }
    names.remove(BUILT_IN);
    let root =
        ini.values(DEFAULT, "StylesPath").last().map(|folder| path.with_file_name("").join(folder));
    let mut styles = Styles::default();
    let mut read = |what: &str, name: &str, places: &[&str]| {
        let mut folders = root
            .iter()
            .flat_map(|root| places.iter().map(move |place| root.join(place).join(name)));
        let missing = || {
            Error::new(
                path,
                format!(
                    "its `StylesPath` has no {what} {name} in this project; `vale sync` fetches packages"
                ),
            )
        };
        styles.read(
            &folders.find(|folder| is_allowed_folder(folder, project)).ok_or_else(missing)?,
            project,
        )
    };
    names.into_iter().try_for_each(|name| read("style", name, &[""]))?;
    for name in ini.values(DEFAULT, "Vocab").flat_map(entries::items) {
        read("vocabulary", name, &vale::VOCABULARIES)?;
    }
    Ok(styles)
}
