//! The settings that travel with a request, already resolved by the client.

use std::collections::BTreeMap;
use std::ops::Not;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::RuleSeverity;

/// How much to report.
#[derive(Clone, Copy, Debug, Default, Deserialize, Eq, Hash, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    /// Quiet enough to block a commit.
    #[default]
    Default,
    /// For proofreading: unknown words and less certain edits too.
    Picky,
}

/// Which spellings pass.
#[derive(Clone, Copy, Debug, Default, Deserialize, Eq, Hash, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Dialect {
    /// Those of every dialect.
    #[default]
    Any,
    Us,
    Gb,
    Ca,
    Au,
}

/// What a user changed about one check.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct CheckSettings {
    pub enabled: Option<bool>,
    /// The least confidence to report, in place of the level's.
    pub threshold: Option<f32>,
    /// Takes the place of the findings' own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub severity: Option<RuleSeverity>,
}

/// A regular expression for text that gets no finding.
#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub struct IgnorePattern {
    /// In the syntax of the crate `fancy-regex`. `^` and `$` match at the ends of each line.
    pub regex: String,
    #[serde(default)]
    pub within: Within,
}

/// What an [`IgnorePattern`] is matched against.
#[derive(Clone, Copy, Debug, Default, Deserialize, Eq, Hash, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Within {
    /// The whole text, markup included. A match hides every finding that it overlaps.
    #[default]
    Text,
    /// The same, but one line at a time.
    Line,
    /// The word of a finding about spelling.
    Word,
    /// The letters, digits and underscores around such a word.
    Identifier,
}

/// Which neural language model the queries use.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(untagged)]
pub enum LanguageModelChoice {
    /// The downloaded one if it is there, or none.
    Downloaded(bool),
    Folder(PathBuf),
}

impl Default for LanguageModelChoice {
    fn default() -> Self {
        Self::Downloaded(true)
    }
}

impl LanguageModelChoice {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

/// Everything that decides a result, apart from the text. Paths are absolute.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct Settings {
    pub level: Level,
    pub dialect: Dialect,
    /// Accepted words and phrases, which cover their plurals and possessives.
    pub words: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ignore_patterns: Vec<IgnorePattern>,
    /// Whether known misspellings are also reported outside prose, and in the document's name.
    #[serde(skip_serializing_if = "Not::not")]
    pub identifiers: bool,
    /// Whether each report has an [`Audit`](crate::Audit), which takes several times as long.
    #[serde(skip_serializing_if = "Not::not")]
    pub audit: bool,
    /// By the name of the check.
    pub checks: BTreeMap<String, CheckSettings>,
    /// An index to use in place of the default model's.
    pub index: Option<PathBuf>,
    /// Indexes laid over the main one, whose words and phrases count as normal.
    pub layers: Vec<PathBuf>,
    /// An index for each other language, by ISO 639-1 code.
    pub languages: BTreeMap<String, PathBuf>,
    #[serde(skip_serializing_if = "LanguageModelChoice::is_default")]
    pub language_model: LanguageModelChoice,
    /// The names of the installed plugins to run; all of them if absent.
    pub plugins: Option<Vec<String>>,
    /// Each plugin's own options, by its name.
    pub options: BTreeMap<String, serde_json::Value>,
    /// The user's confusion sets and phrase rules, for each plugin that asks for them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub confusions: Vec<serde_json::Value>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub phrases: Vec<serde_json::Value>,
    /// A table of how often the documents' project uses each word, as the client keeps it in gramd's cache.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub terms: Option<PathBuf>,
}

/// What settings and inline comments can call a kind of finding: `Acme.Headings` is also `Acme`.
pub fn names_of_kind(kind: &str) -> impl Iterator<Item = &str> + Clone {
    [kind].into_iter().chain(kind.split_once('.').map(|(family, _)| family))
}

impl Settings {
    /// Whether findings of this kind are wanted, if their check runs.
    pub fn wants_kind(&self, kind: &str) -> bool {
        names_of_kind(kind).find_map(|name| self.checks.get(name)?.enabled).unwrap_or(true)
    }

    /// The paths of all the indexes that they name.
    pub fn indexes(&self) -> impl Iterator<Item = &PathBuf> {
        self.index.iter().chain(&self.layers).chain(self.languages.values())
    }
}
