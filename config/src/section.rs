//! The settings that a file, or one of its overrides, lays over those before it.

use std::path::PathBuf;

use gramd_protocol::{
    CheckSettings, Dialect, IgnorePattern, LanguageModelChoice, Level, RuleSeverity, Settings,
    Within,
};
use serde_json::Value;

use crate::allowed::AllowedFiles;
use crate::node::{Fields, Node};
use crate::styles::Styles;
use crate::{Result, rules, text};

/// The keys that are valid only at the top of a file.
pub const TOP_KEYS: [&str; 5] = ["vale-config", "exclude", "formats", "import-from", "overrides"];

/// The keys that are valid both at the top of a file and in an override.
pub const KEYS: [&str; 19] = [
    "level",
    "dialect",
    "words",
    "word-files",
    "ignore-patterns",
    "checks",
    "index",
    "layers",
    "languages",
    "language-model",
    "use-plugins",
    "plugins",
    "confusions",
    "phrases",
    "styles",
    "block-from",
    "strings",
    "identifiers",
    "project-words",
];

#[derive(Default)]
pub struct Section {
    level: Option<Level>,
    dialect: Option<Dialect>,
    pub words: Vec<String>,
    pub word_files: Vec<PathBuf>,
    pub ignore_patterns: Vec<IgnorePattern>,
    checks: Vec<(String, CheckSettings)>,
    index: Option<PathBuf>,
    layers: Vec<PathBuf>,
    languages: Vec<(String, PathBuf)>,
    language_model: Option<LanguageModelChoice>,
    plugins: Option<Vec<String>>,
    options: Vec<(String, Value)>,
    confusions: Vec<Value>,
    phrases: Vec<Value>,
    pub block_from: Option<f32>,
    pub identifiers: Option<bool>,
    pub strings: Option<bool>,
    pub project_words: Option<bool>,
}

impl Section {
    /// A section that only accepts words and ignores text.
    pub fn accepting(words: Vec<String>, ignore_patterns: Vec<IgnorePattern>) -> Self {
        Self { words, ignore_patterns, ..Self::default() }
    }

    pub fn read(fields: &Fields, allowed: AllowedFiles) -> Result<Self> {
        let levels = [("default", Level::Default), ("picky", Level::Picky)];
        let dialects = [
            ("any", Dialect::Any),
            ("us", Dialect::Us),
            ("gb", Dialect::Gb),
            ("ca", Dialect::Ca),
            ("au", Dialect::Au),
        ];

        let mut words = fields.list("words", |word| Ok(word.string()?.to_owned()))?;
        let word_files = fields.list("word-files", |node| {
            let path = allowed.file(node)?;
            words.extend(text::read_list(&path).map_err(|error| node.error(error).about(&path))?);
            Ok(path)
        })?;

        let mut section = Self {
            level: fields.read("level", |node| node.one_of(&levels))?,
            dialect: fields.read("dialect", |node| node.one_of(&dialects))?,
            words,
            word_files,
            ignore_patterns: fields.list("ignore-patterns", ignore_pattern)?,
            checks: fields.table("checks", check)?,
            index: fields.read("index", |node| allowed.file(node))?,
            layers: fields.list("layers", |node| allowed.file(node))?,
            languages: fields.table("languages", |node| language_index(node, allowed))?,
            language_model: fields.read("language-model", |node| language_model(node, allowed))?,
            plugins: fields.read("use-plugins", |list| {
                list.items()?.map(|item| plugin_name(item, item.string()?)).collect()
            })?,
            options: fields.table("plugins", plugin_options)?,
            confusions: fields.list("confusions", rules::confusion_set)?,
            phrases: fields.list("phrases", rules::phrase)?,
            block_from: fields.read("block-from", confidence)?,
            identifiers: fields.read("identifiers", Node::boolean)?,
            strings: fields.read("strings", Node::boolean)?,
            project_words: fields.read("project-words", Node::boolean)?,
        };
        let mut styles = Styles::default();
        fields.list("styles", |node| styles.read_item(node, allowed))?;
        styles.add_to(&mut section);
        Ok(section)
    }

    /// Adds options for a plugin, under those that the user gives it.
    pub fn add_options(&mut self, plugin: &str, options: Value) {
        self.options.insert(0, (plugin.to_owned(), options));
    }

    /// Single values replace earlier ones, and lists add to them.
    pub fn apply(&self, settings: &mut Settings) {
        settings.level = self.level.unwrap_or(settings.level);
        settings.dialect = self.dialect.unwrap_or(settings.dialect);
        settings.identifiers = self.identifiers.unwrap_or(settings.identifiers);
        settings.words.extend_from_slice(&self.words);
        settings.ignore_patterns.extend_from_slice(&self.ignore_patterns);
        for (name, check) in &self.checks {
            let earlier = settings.checks.entry(name.clone()).or_default();
            earlier.enabled = check.enabled.or(earlier.enabled);
            earlier.threshold = check.threshold.or(earlier.threshold);
            earlier.severity = check.severity.or(earlier.severity);
        }
        settings.index = self.index.clone().or(settings.index.take());
        settings.layers.extend_from_slice(&self.layers);
        settings.languages.extend(self.languages.iter().cloned());
        if let Some(choice) = &self.language_model {
            settings.language_model = choice.clone();
        }
        settings.plugins = self.plugins.clone().or(settings.plugins.take());
        settings.confusions.extend_from_slice(&self.confusions);
        settings.phrases.extend_from_slice(&self.phrases);
        for (plugin, options) in &self.options {
            merge(settings.options.entry(plugin.clone()).or_default(), options);
        }
    }
}

fn merge(earlier: &mut Value, later: &Value) {
    match (earlier, later) {
        (Value::Object(earlier), Value::Object(later)) => {
            for (key, value) in later {
                merge(earlier.entry(key).or_insert(Value::Null), value);
            }
        }
        (Value::Array(earlier), Value::Array(later)) => earlier.extend_from_slice(later),
        (earlier, later) => *earlier = later.clone(),
    }
}

fn ignore_pattern(node: Node) -> Result<IgnorePattern> {
    let regex = node.string()?;
    match fancy_regex::Regex::new(regex) {
        Ok(_) => Ok(IgnorePattern { regex: regex.to_owned(), within: Within::Text }),
        Err(fancy_regex::Error::ParseError(_, cause)) => {
            Err(node.expected(&format!("valid regular expressions: {cause}")))
        }
        Err(_) => Err(node.expected("valid regular expressions")),
    }
}

fn check(node: Node) -> Result<CheckSettings> {
    if !node.is_table() {
        ensure_in_place(node)?;
        let enabled =
            node.boolean().map_err(|_| node.expected("true, false or { threshold = 0.8 }"))?;
        return Ok(CheckSettings { enabled: Some(enabled), ..CheckSettings::default() });
    }
    let fields = node.fields(&["enabled", "threshold", "severity"])?;
    let threshold = fields.read("threshold", confidence)?;
    let severity = fields.read("severity", |node| node.one_of(&RuleSeverity::NAMED))?;
    Ok(CheckSettings { enabled: fields.read("enabled", Node::boolean)?, threshold, severity })
}

fn confidence(node: Node) -> Result<f32> {
    match node.json()?.as_f64() {
        Some(confidence @ 0.0..=1.0) => Ok(confidence as f32),
        _ => Err(node.expected("a number from 0 to 1")),
    }
}

/// A line added at the end of a file falls into its last table, which surprises many.
pub fn ensure_in_place(node: Node) -> Result<()> {
    // "phrases" is also the name of a check.
    if (KEYS.contains(&node.key) || TOP_KEYS.contains(&node.key)) && node.boolean().is_err() {
        let key = node.key;
        return Err(node.error(format!("`{key}` belongs above the first [table] of the file")));
    }
    Ok(())
}

fn language_index(node: Node, allowed: AllowedFiles) -> Result<PathBuf> {
    ensure_in_place(node)?;
    if !matches!(node.key.as_bytes(), [b'a'..=b'z', b'a'..=b'z']) {
        return Err(node.error(format!("`{}` is not a language code such as `de`", node.key)));
    }
    allowed.file(node)
}

fn language_model(node: Node, allowed: AllowedFiles) -> Result<LanguageModelChoice> {
    if let Ok(is_wanted) = node.boolean() {
        return Ok(LanguageModelChoice::Downloaded(is_wanted));
    }
    node.string().map_err(|_| node.expected("a folder, true or false"))?;
    allowed.folder(node).map(LanguageModelChoice::Folder)
}

fn plugin_options(node: Node) -> Result<Value> {
    plugin_name(node, node.key)?;
    if !node.is_table() {
        return Err(node.expected("a table of options; `use-plugins` chooses the plugins to run"));
    }
    node.json()
}

fn plugin_name(node: Node, name: &str) -> Result<String> {
    let allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    if name.is_empty() || !name.chars().all(allowed) {
        return Err(node.error(format!(
            "\"{name}\" is not a plugin's name; settings can only choose among installed plugins"
        )));
    }
    Ok(name.to_owned())
}
