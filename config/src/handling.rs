//! The settings that never reach the daemon: how a document is read, and which findings block.

use std::path::Path;

use gramd_prose::Format;
use gramd_protocol::{CONFIDENT, Finding, RuleSeverity};

use crate::Result;
use crate::node::Node;
use crate::patterns::Patterns;
use crate::section::{self, Section};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Handling {
    /// The format that `[formats]` gives the document.
    pub format: Option<Format>,
    /// Whether strings in source code are read too.
    pub strings: bool,
    /// Whether files without prose are read too, for known misspellings.
    pub identifiers: bool,
    /// The least confidence at which a finding stops a commit or fails a check.
    pub block_from: f32,
    /// Whether the words that the project's tracked files use count as known.
    pub project_words: bool,
}

/// How a finding is shown.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Severity {
    /// It blocks, and is sure enough for `--fix`.
    Error,
    /// It blocks, but is less sure.
    Warning,
    /// It is under `block-from`, or its rule only advises. It blocks nothing.
    Advice,
}

impl Default for Handling {
    fn default() -> Self {
        Self {
            format: None,
            strings: false,
            identifiers: false,
            block_from: 0.0,
            project_words: true,
        }
    }
}

impl Handling {
    pub fn severity(&self, finding: &Finding) -> Severity {
        let Finding { confidence, severity, .. } = *finding;
        if confidence < self.block_from || severity.is_some_and(|it| it < RuleSeverity::Error) {
            Severity::Advice
        } else if confidence < CONFIDENT {
            Severity::Warning
        } else {
            Severity::Error
        }
    }

    pub(crate) fn apply(&mut self, section: &Section) {
        self.strings = section.strings.unwrap_or(self.strings);
        self.identifiers = section.identifiers.unwrap_or(self.identifiers);
        self.project_words = section.project_words.unwrap_or(self.project_words);
        self.block_from = section.block_from.unwrap_or(self.block_from);
    }
}

/// An entry of `[formats]`.
pub struct Mapping {
    files: Files,
    format: Format,
}

enum Files {
    /// A file's whole name or its extension, in lower case and with a dot before it.
    Ending(String),
    Matching(Patterns),
}

impl Mapping {
    pub fn read(entry: Node) -> Result<Self> {
        let Some(format) = entry.string().ok().and_then(Format::from_name) else {
            section::ensure_in_place(entry)?;
            if entry.is_table() {
                return Err(entry.error("a name with a dot in it needs quotes: \"md.in\""));
            }
            let names: Vec<_> = Format::all().map(Format::name).collect();
            return Err(entry.expected(&format!("one of the formats {}", names.join(", "))));
        };
        let files = if entry.key.contains(['*', '?', '[', '{', '/']) {
            let (patterns, 0) = Patterns::of(&[entry.key]) else {
                return Err(entry.error(format!("`{}` is not a valid pattern", entry.key)));
            };
            Files::Matching(patterns)
        } else {
            Files::Ending(format!(".{}", entry.key.trim_start_matches('.').to_lowercase()))
        };
        Ok(Self { files, format })
    }

    /// `path` starts at the settings file's folder.
    pub fn format_of(&self, path: &Path) -> Option<Format> {
        let matches = match &self.files {
            Files::Matching(patterns) => patterns.verdict(path, false) == Some(true),
            Files::Ending(ending) => {
                let name = path.file_name()?.to_string_lossy().to_lowercase();
                name.ends_with(ending) || name == ending[1..]
            }
        };
        matches.then_some(self.format)
    }
}
