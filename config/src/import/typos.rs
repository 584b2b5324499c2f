//! The settings of typos. As there, the first file found in a folder counts.

use ignore::types::TypesBuilder;
use serde_json::Value;

use super::syntax::{parse, strings};
use super::{Import, Place, entries};
use crate::file::File;

/// The files that other tools share, with the tables in them that can hold the settings.
const SHARED_FILES: [(&str, &[&str]); 2] = [
    ("Cargo.toml", &["/workspace/metadata/typos", "/package/metadata/typos"]),
    ("pyproject.toml", &["/tool/typos"]),
];

pub(super) fn load(place: &Place) -> Option<File> {
    let reader = |tables: &'static [&str]| {
        move |import: &mut Import, text: &str| {
            let root = parse(&import.path, text)?;
            tables.iter().filter_map(|table| root.pointer(table)).for_each(|it| read(import, it));
            Ok(())
        }
    };
    let own = |name| place.own_file(name, &reader(&[""]));
    let shared = |(name, tables)| place.shared_file(name, "typos", &reader(tables));
    (["typos.toml", "_typos.toml", ".typos.toml"].into_iter().find_map(own))
        .or_else(|| SHARED_FILES.into_iter().find_map(shared))
}

fn read(import: &mut Import, settings: &Value) {
    import.exclude.extend(strings(&settings["files"]["extend-exclude"]).map(str::to_owned));
    import.words.extend(words(&settings["default"]));
    for (name, section) in settings["type"].as_object().into_iter().flatten() {
        // The built-in file types of typos derive from ripgrep's.
        let types = TypesBuilder::new().add_defaults().definitions();
        let built_in = types.iter().filter(|it| it.name() == name).flat_map(|it| it.globs());
        let globs = built_in.cloned().chain(strings(&section["extend-glob"]).map(str::to_owned));
        if section["check-file"] == false {
            import.exclude.extend(globs);
        } else {
            import.overrides.push((globs.collect(), words(section)));
        }
    }
}

fn words(section: &Value) -> Vec<String> {
    let mut words = Vec::new();
    for key in ["extend-words", "extend-identifiers"] {
        // An entry that names another word is a correction.
        let entries = section[key].as_object().into_iter().flatten();
        let accepted = entries
            .filter(|(word, right)| right.as_str().is_some_and(|it| it.eq_ignore_ascii_case(word)));
        words.extend(accepted.map(|(word, _)| word.clone()));
    }
    for key in ["extend-ignore-words-re", "extend-ignore-identifiers-re", "extend-ignore-re"] {
        words.extend(strings(&section[key]).flat_map(entries::words_matching));
    }
    words
}
