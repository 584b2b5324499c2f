//! What Vale lets pass: its vocabularies, ignore files and patterns, and the paths for which it is switched off.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramd_protocol::Within;
use ignore::WalkBuilder;

use super::glob::{self, PathRegex, Syntax};
use super::ini::{DEFAULT, Flavour, Ini, Section};
use super::syntax::{parse, strings};
use super::{Accepted, Import, Place, entries, text_of};
use crate::file::File;
use crate::patterns::Patterns;
use crate::{Result, allowed, text};

/// Where the vocabularies are, below `StylesPath`. Vale 3 moved them.
pub(super) const VOCABULARIES: [&str; 2] = ["config/vocabularies", "Vocab"];

pub(super) fn load(place: &Place) -> Option<File> {
    let names = [".vale", "_vale", "vale.ini", ".vale.ini", "_vale.ini"];
    names.into_iter().find_map(|name| place.own_file(name, &read))
}

fn read(import: &mut Import, text: &str) -> Result<()> {
    let ini = Ini::parse(&import.path, text, Flavour::Vale)?;
    if let Some(styles) = ini.values(DEFAULT, "StylesPath").last() {
        let styles = import.top.join(styles);
        for name in ini.values(DEFAULT, "Vocab").flat_map(entries::items) {
            read_vocabulary(import, &styles, name);
        }
        read_word_lists(import, &styles);
        read_spelling_rules(import, &styles, &ini);
    }

    let mut choices = Vec::new();
    for section in sections(&ini) {
        let files = Arc::new(Files::new(import, &section.name));
        let mut accepted = Accepted::default();
        ignore_matches(section, if files.is_all { &mut import.accepted } else { &mut accepted });
        choices.push(Choice::new(Arc::clone(&files), section));
        import.accept_in(Patterns::files(move |path| files.has(path)), accepted);
    }
    // `[*]` gives way to all other sections, wherever it stands.
    choices.sort_by_key(|choice| !choice.files.is_all);
    import.exclude = Patterns::files(move |path| is_switched_off(&choices, path));
    Ok(())
}

/// The sections that are about files.
pub(super) fn sections(ini: &Ini) -> impl Iterator<Item = &Section> {
    ini.0
        .iter()
        .filter(|section| ![DEFAULT, "formats", "asciidoctor"].contains(&section.name.as_str()))
}

/// The files that a section is about.
pub(super) struct Files {
    is_all: bool,
    paths: PathRegex,
    is_negated: bool,
}

impl Files {
    pub fn new(import: &mut Import, heading: &str) -> Self {
        let syntax = if heading.contains("**") { Syntax::Strict } else { Syntax::Loose };
        let paths = import.paths([glob::expression(heading.trim_start_matches('!'), syntax)]);
        let is_negated = heading.starts_with('!') && !paths.is_empty();
        Self { is_all: heading == "*", paths, is_negated }
    }

    /// The path starts at the folder of the settings.
    pub fn has(&self, path: &str) -> bool {
        self.paths.matches(path) != self.is_negated
    }
}

/// What a section switches on and off.
struct Choice {
    files: Arc<Files>,
    has_styles: Option<bool>,
    rules: Vec<(String, bool)>,
}

impl Choice {
    fn new(files: Arc<Files>, section: &Section) -> Self {
        let lists = section.values("BasedOnStyles").map(|list| entries::items(list).count());
        let rules = section.entries.iter().filter(|(key, _)| key.contains('.'));
        let is_on = |level: &str| matches!(level, "YES" | "suggestion" | "warning" | "error");
        let rules = rules.map(|(rule, level)| (rule.clone(), is_on(level))).collect();
        Self { files, has_styles: lists.max().map(|styles| styles > 0), rules }
    }
}

/// Whether the sections leave a file no style and no rule. But `[*]` with no style is only a way to
/// choose some formats, and gramd reads others than Vale does.
fn is_switched_off(choices: &[Choice], path: &str) -> bool {
    let matching = || choices.iter().filter(|choice| choice.files.has(path));
    let last = matching().rfind(|choice| choice.has_styles.is_some());
    last.is_some_and(|last| last.has_styles == Some(false) && !last.files.is_all) && {
        let rules = matching().flat_map(|choice| &choice.rules).map(|(rule, on)| (rule, *on));
        !std::collections::HashMap::<_, _>::from_iter(rules).into_values().any(|is_on| is_on)
    }
}

pub(super) fn ignore_matches(section: &Section, accepted: &mut Accepted) {
    let keys = ["BlockIgnores", "TokenIgnores", "IgnorePatterns"];
    for list in keys.into_iter().flat_map(|key| section.values(key)) {
        // A comma inside an expression is written with a backslash.
        for regex in list.replace(r"\,", "\0").split(',').filter(|it| !it.trim().is_empty()) {
            let regex = entries::translated(&regex.trim().replace('\0', ","), false);
            accepted.ignore(format!("(?-m){regex}"), Within::Text);
        }
    }
}

/// A vocabulary may be absent until `vale sync` fetches it, or may only reject words.
fn read_vocabulary(import: &mut Import, styles: &Path, name: &str) {
    let folders = VOCABULARIES.map(|folder| styles.join(folder).join(name));
    let files: Vec<_> = folders.iter().flat_map(|folder| files_below(import, folder)).collect();
    for list in files.iter().filter(|path| path.ends_with("accept.txt")) {
        for entry in text::entries(&import.optional_file(list).unwrap_or_default()) {
            match entries::spelled_out(entry) {
                Some(words) => import.accepted.words.extend(words),
                None => {
                    let regex = entries::translated(entry, false);
                    import.accepted.ignore(format!("(?i)^(?:{regex})$"), Within::Word);
                }
            }
        }
    }
}

fn read_word_lists(import: &mut Import, styles: &Path) {
    for list in files_below(import, &styles.join("config/ignore")) {
        if has_extension(&list, "txt") {
            read_word_list(import, &list);
        }
    }
    // The dictionary of a whole language, such as `en_US.dic`, would accept every word, and so stop all grammar.
    let is_language =
        |name: &str| name.split(['_', '-', '.']).next().is_some_and(|it| it.len() == 2);
    for list in files_below(import, &styles.join("config/dictionaries")) {
        let name = list.file_name().unwrap_or_default().to_string_lossy();
        if has_extension(&list, "dic") && !is_language(&name) {
            // Hunspell's format: the number of entries, and then each with its flags.
            let text = import.optional_file(&list).unwrap_or_default();
            let stems = text::entries(&text).skip(1).filter_map(|it| it.split(['/', '\t']).next());
            import.accepted.words.extend(stems.map(str::to_owned));
        }
    }
}

fn read_word_list(import: &mut Import, list: &Path) {
    let text = import.optional_file(list).unwrap_or_default();
    import.accepted.words.extend(text::entries(&text).map(str::to_owned));
}

/// The `ignore` files and the `filters` of the rules that extend `spelling`.
fn read_spelling_rules(import: &mut Import, styles: &Path, ini: &Ini) {
    let mut names = std::collections::BTreeSet::new();
    for section in &ini.0 {
        names.extend(section.values("BasedOnStyles").flat_map(entries::items));
        let rules = section.entries.iter().filter(|(_, level)| level != "NO");
        names.extend(rules.filter_map(|(key, _)| Some(key.split_once('.')?.0)));
    }
    let files: Vec<_> = names.iter().flat_map(|it| files_below(import, &styles.join(it))).collect();
    for path in files.iter().filter(|path| has_extension(path, "yml")) {
        let text = allowed::inside(&import.project, path).and_then(|real| text_of(&real).ok());
        let rule = text.filter(|it| it.contains("spelling")).and_then(|it| parse(path, &it).ok());
        let Some(rule) = rule.filter(|rule| rule["extends"] == "spelling") else { continue };
        for name in strings(&rule["ignore"]) {
            let places = [styles, &import.top].map(|folder| folder.join(name));
            if let Some(list) = places.iter().find(|path| path.is_file()) {
                read_word_list(import, list);
            }
        }
        for filter in strings(&rule["filters"]) {
            import.accepted.ignore(entries::translated(filter, false), Within::Word);
        }
    }
}

/// The paths at any depth below a folder of the project, in order.
fn files_below(import: &mut Import, folder: &Path) -> Vec<PathBuf> {
    import.sought.push(folder.to_owned());
    let Some(folder) = fs::canonicalize(folder).ok().filter(|it| it.starts_with(&import.project))
    else {
        return Vec::new();
    };
    let walk = WalkBuilder::new(folder).standard_filters(false).sort_by_file_path(Ord::cmp).build();
    walk.flatten().map(ignore::DirEntry::into_path).collect()
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension == wanted)
}
