//! The settings of typos. As there, the first file found in a folder counts.

use std::sync::Arc;

use gramd_protocol::Within;
use ignore::types::TypesBuilder;
use serde_json::Value;

use super::glob::{self, PathRegex, Syntax};
use super::syntax::{parse, strings};
use super::{Accepted, Import, Place};
use crate::file::File;
use crate::patterns::Patterns;

/// The files that other tools share, with the tables in them that can hold the settings.
const SHARED_FILES: [(&str, &[&str]); 2] = [
    ("Cargo.toml", &["/workspace/metadata/typos", "/package/metadata/typos"]),
    ("pyproject.toml", &["/tool/typos"]),
];

pub(super) fn load(place: &Place) -> Option<File> {
    let reader = |tables: &'static [&str]| {
        move |import: &mut Import, text: &str| {
            let root = parse(&import.path, text)?;
            if let Some(settings) = tables.iter().find_map(|table| root.pointer(table)) {
                read(import, settings);
            }
            Ok(())
        }
    };
    let own = |name| place.own_file(name, &reader(&[""]));
    let shared = |(name, tables)| place.shared_file(name, "typos", &reader(tables));
    (["typos.toml", "_typos.toml", ".typos.toml"].into_iter().find_map(own))
        .or_else(|| SHARED_FILES.into_iter().find_map(shared))
}

fn read(import: &mut Import, settings: &Value) {
    let default = &settings["default"];
    let sections = Vec::from_iter(settings["type"].as_object().into_iter().flatten());
    let types = Arc::new(Types::new(import, &sections));
    let in_types = |wanted: Vec<bool>, others: bool| {
        let types = Arc::clone(&types);
        Patterns::files(move |path| types.of(path).map_or(others, |number| wanted[number]))
    };

    import.accepted = accepted(default);
    for (number, (_, section)) in sections.iter().enumerate() {
        let only = (0..sections.len()).map(|other| other == number).collect();
        import.accept_in(in_types(only, false), accepted(section));
    }
    // A type's own entry for a word replaces the default one.
    for word in std::mem::take(&mut import.accepted.words) {
        let keeps = sections.iter().map(|(_, section)| section["extend-words"][&word].is_null());
        let keeps: Vec<_> = keeps.collect();
        if keeps.contains(&false) {
            let accepted = Accepted { words: vec![word], patterns: Vec::new() };
            import.accept_in(in_types(keeps, true), accepted);
        } else {
            import.accepted.words.push(word);
        }
    }

    let globs = Vec::from_iter(strings(&settings["files"]["extend-exclude"]));
    let (listed, invalid) = Patterns::of(&globs);
    import.invalid_globs += invalid;
    // Switching a whole project off is no choice of files, unless some type is switched on again.
    let is_checked = |section: &Value| section["check-file"].as_bool();
    let is_off_by_default = is_checked(default) == Some(false)
        && (import.is_for_subfolder()
            || sections.iter().any(|(_, section)| is_checked(section) == Some(true)));
    let is_off = sections.iter().map(|(_, it)| is_checked(it).map_or(is_off_by_default, |on| !on));
    let is_off: Vec<_> = is_off.collect();
    if !globs.is_empty() || is_off_by_default || is_off.contains(&true) {
        let unchecked = in_types(is_off, is_off_by_default);
        import.exclude = Patterns::test(move |path, is_folder| {
            [&listed, &unchecked]
                .iter()
                .any(|it| it.verdict(path.as_ref(), is_folder) == Some(true))
        });
    }
}

fn accepted(section: &Value) -> Accepted {
    // An entry that names another word is a correction.
    let listed = |key| {
        let entries = section[key].as_object().into_iter().flatten();
        entries.filter_map(|(word, right)| (right == word).then_some(word.as_str()))
    };
    let words = listed("extend-words").map(str::to_owned).collect();
    let mut accepted = Accepted { words, patterns: Vec::new() };
    accepted.ignore_exactly(listed("extend-identifiers"), Within::Identifier);
    for (key, within) in [
        ("extend-ignore-re", Within::Text),
        ("extend-ignore-words-re", Within::Word),
        ("extend-ignore-identifiers-re", Within::Identifier),
    ] {
        strings(&section[key]).for_each(|regex| accepted.ignore(format!("(?-m){regex}"), within));
    }
    accepted
}

/// Globs for names, each with the number of its type. A file has one type: that of the last match.
struct Types(Vec<(PathRegex, usize)>);

impl Types {
    fn new(import: &mut Import, sections: &[(&String, &Value)]) -> Self {
        if sections.is_empty() {
            return Self(Vec::new());
        }
        // The built-in file types of typos derive from ripgrep's.
        let built_in = TypesBuilder::new().add_defaults().definitions();
        let mut globs = Vec::new();
        for (number, (name, section)) in sections.iter().enumerate() {
            let known = built_in.iter().filter(|it| it.name() == *name).flat_map(|it| it.globs());
            globs.extend(known.map(|glob| (glob.as_str(), false, number)));
            globs.extend(strings(&section["extend-glob"]).map(|glob| (glob, true, number)));
        }
        // The most specific glob wins, judged from the extension backwards.
        globs.sort_by_cached_key(|&(glob, is_added, _)| {
            let parts = glob.rsplit('.').map(|part| (part != "*", !part.contains('*')));
            (Vec::from_iter(parts), is_added)
        });
        let runs = globs.chunk_by(|first, second| first.2 == second.2).map(|run| {
            let expressions = run.iter().map(|(glob, ..)| glob::expression(glob, Syntax::Strict));
            (import.paths(expressions), run[0].2)
        });
        Self(runs.collect())
    }

    fn of(&self, path: &str) -> Option<usize> {
        let name = path.rsplit('/').next()?;
        let matching = |name| Some(self.0.iter().rfind(|(globs, _)| globs.matches(name))?.1);
        matching(name).or_else(|| matching(name.strip_suffix(".in")?))
    }
}
