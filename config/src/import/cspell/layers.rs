//! Which parts of cspell's settings hold for a file.
//!
//! The tops of the settings files come first, then their `overrides`, and then the
//! `languageSettings` of both. A later layer wins.

use std::path::Path;

use gramd_prose::Format;
use serde_json::Value;

use super::paths::Globs;
use super::{Source, flag};
use crate::import::Import;
use crate::import::syntax::{list, strings};

/// The languages that gramd reads as one and cspell tells apart, with their extensions.
const EXTENSIONS: [(&str, &[&str]); 16] = [
    ("c", &["c", "h"]),
    ("cpp", &["cc", "cpp", "cxx", "h", "hh", "hpp", "hxx"]),
    ("cuda-cpp", &["cu", "cuh"]),
    ("objective-c", &["m"]),
    ("objective-cpp", &["mm"]),
    ("protobuf", &["proto"]),
    ("java", &["java"]),
    ("groovy", &["gradle", "groovy"]),
    ("javascript", &["cjs", "js", "mjs"]),
    ("javascriptreact", &["jsx"]),
    ("typescript", &["cts", "mts", "ts"]),
    ("typescriptreact", &["tsx"]),
    ("kotlin", &["kt", "kts"]),
    ("scala", &["sbt", "scala"]),
    ("less", &["less"]),
    ("scss", &["scss"]),
];

/// A layer's settings, with the file that has them.
pub type Table<'a> = (&'a Source, &'a Value);

pub struct Layers(Vec<Layer>);

struct Layer {
    condition: Condition,
    enabled: Option<bool>,
    /// Its `language`, if it has one.
    locales: Vec<String>,
    /// Its `languageId`, such as `markdown`, if it has one.
    file_types: Vec<String>,
}

enum Condition {
    Always,
    Paths(Box<Globs>),
    /// It holds where the layer with this number does, for its own file types and these locales.
    Language {
        within: usize,
        locales: Vec<String>,
    },
}

impl Layers {
    pub fn new<'a>(import: &mut Import, sources: &'a [Source]) -> (Self, Vec<Table<'a>>) {
        let mut all: Vec<_> =
            sources.iter().map(|it| (Condition::Always, (it, &it.settings))).collect();
        for source in sources {
            for table in list(&source.settings["overrides"]) {
                let globs = Globs::new(import, list(&table["filename"]).map(|glob| (source, glob)));
                all.push((Condition::Paths(globs.into()), (source, table)));
            }
        }
        for within in 0..all.len() {
            let (source, outer) = all[within].1;
            for table in list(&outer["languageSettings"]) {
                let locales =
                    [&table["locale"], &table["local"]].into_iter().flat_map(names).collect();
                all.push((Condition::Language { within, locales }, (source, table)));
            }
        }
        let layer = |(condition, (source, table)): (_, Table<'a>)| {
            let (locales, file_types) = (names(&table["language"]), names(&table["languageId"]));
            let layer = Layer { condition, enabled: flag(&table["enabled"]), locales, file_types };
            (layer, (source, table))
        };
        let (layers, tables) = all.into_iter().map(layer).unzip();
        (Self(layers), tables)
    }

    pub fn is_everywhere(&self, number: usize) -> bool {
        matches!(self.0[number].condition, Condition::Always)
    }

    pub fn applies(&self, number: usize, path: &str) -> bool {
        let layer = &self.0[number];
        match &layer.condition {
            Condition::Always => true,
            Condition::Paths(globs) => globs.has(path),
            Condition::Language { within, locales } => {
                self.applies(*within, path)
                    && self.has_type(path, &layer.file_types)
                    && self.has_locale(path, locales)
            }
        }
    }

    pub fn may_switch_off(&self) -> bool {
        self.0.iter().any(|layer| layer.enabled == Some(false))
    }

    /// Switching a whole project off is no choice of files, unless some are switched on again.
    pub fn is_off(&self, path: &str, is_for_subfolder: bool) -> bool {
        let numbers = || 0..self.0.len();
        let is_on_again =
            |number| !self.is_everywhere(number) && self.0[number].enabled == Some(true);
        let last = numbers().rfind(|&it| self.0[it].enabled.is_some() && self.applies(it, path));
        last.is_some_and(|last| {
            self.0[last].enabled == Some(false)
                && (is_for_subfolder || !self.is_everywhere(last) || numbers().any(is_on_again))
        })
    }

    /// The last list that the top of a file or an override gives.
    fn setting(&self, path: &str, list: fn(&Layer) -> &[String]) -> Option<&[String]> {
        let decides = |&(number, layer): &(usize, &Layer)| {
            !list(layer).is_empty()
                && !matches!(layer.condition, Condition::Language { .. })
                && self.applies(number, path)
        };
        self.0.iter().enumerate().rfind(decides).map(|(_, layer)| list(layer))
    }

    /// `!markdown` stands for all other types.
    fn has_type(&self, path: &str, wanted: &[String]) -> bool {
        let assigned = self.setting(path, |layer| &layer.file_types);
        let is = |name: &str| match assigned {
            _ if name == "*" => true,
            Some(assigned) => assigned.iter().any(|it| it == name),
            None => is_of_type(path.as_ref(), name),
        };
        wanted.iter().any(|name| is(name))
            || wanted.iter().all(|name| name.strip_prefix('!').is_some_and(|name| !is(name)))
    }

    fn has_locale(&self, path: &str, wanted: &[String]) -> bool {
        let letters = |locale: &str| locale.replace(['-', '_'], "");
        let is_chosen = |locale: &String| match self.setting(path, |layer| &layer.locales) {
            _ if locale == "*" => true,
            Some(chosen) => chosen.iter().any(|it| letters(it) == letters(locale)),
            None => locale == "en",
        };
        wanted.is_empty() || wanted.iter().any(is_chosen)
    }
}

fn names(value: &Value) -> Vec<String> {
    let names = strings(value).flat_map(|list| list.split([',', ';', '|', ' ']));
    names.filter(|name| !name.is_empty()).map(str::to_lowercase).collect()
}

fn is_of_type(path: &Path, name: &str) -> bool {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    match (EXTENSIONS.iter().find(|(known, _)| *known == name), Format::from_name(name)) {
        (Some((_, extensions)), _) => extensions.contains(&extension.as_str()),
        (None, Some(format)) => Format::from_path(path) == Some(format),
        (None, None) => extension == name,
    }
}
