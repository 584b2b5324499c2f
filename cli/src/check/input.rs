//! One thing to check, before and after it is read.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramd_config::{Handling, Severity};
use gramd_files::Decoded;
use gramd_project::Skip;
use gramd_project::baseline::Subject;
use gramd_project::git::Attributes;
use gramd_prose::Format;
use gramd_protocol::{Audit, Finding, MAX_DOCUMENT_BYTES, Settings};

use super::changed::ChangedLines;

pub struct Input {
    /// As findings name it.
    pub path: PathBuf,
    /// The path whose settings hold, if it is another.
    pub settings_of: Option<PathBuf>,
    pub choice: Choice,
    pub origin: Origin,
    pub attributes: Attributes,
    /// Earlier versions. Only findings that none of them has are reported.
    pub before: Vec<Earlier>,
}

/// How an input came to be chosen, which decides how readily it is skipped.
#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    /// In a folder, among git's changes, or among the files that a hook passes.
    Found { is_executable: bool },
    /// A person named it.
    Named,
    /// It is in this format, whatever its name.
    Known(Format),
}

pub enum Origin {
    File,
    /// A blob in git's index.
    Staged(String),
    /// A blob that is not checked out.
    Committed(String),
    /// Content that is already here, such as standard input's.
    Given(Vec<u8>),
}

pub enum Earlier {
    Blob(String),
    Text(String),
}

/// An input that is ready to be checked.
pub struct Source {
    pub path: PathBuf,
    pub origin: Origin,
    pub format: Format,
    pub content: Decoded,
    /// The text to check in place of the content's, with the same offsets: a commit message
    /// without its comments.
    pub blanked: Option<String>,
    pub settings: Arc<Settings>,
    pub handling: Handling,
    /// The top of the git work tree that it belongs to.
    pub top: Option<PathBuf>,
    pub changed: Option<ChangedLines>,
    /// The versions that it was changed from.
    pub earlier: Vec<String>,
    /// For `--stale`, once it has been checked.
    pub audit: Option<Audit>,
}

pub enum Loaded {
    Source(Box<Source>),
    Skipped(Skipped),
    Failed(String),
}

pub struct Skipped {
    pub path: PathBuf,
    pub reason: Skip,
    /// The user had cause to think that it would be checked, and gets a warning.
    pub is_unexpected: bool,
}

impl Input {
    pub fn new(path: PathBuf, choice: Choice, origin: Origin) -> Self {
        let (attributes, before) = Default::default();
        Self { path, settings_of: None, choice, origin, attributes, before }
    }
}

impl Source {
    pub fn text_to_check(&self) -> &str {
        self.blanked.as_ref().unwrap_or(&self.content.text)
    }

    /// What the baseline needs to know of it. None for a commit message, which is written only once.
    pub fn subject(&self) -> Option<Subject<'_>> {
        let has_name = self.path != Path::new("-");
        let path = if has_name { &self.path } else { Path::new(".") };
        let subject = Subject { path, has_name, text: &self.content.text, format: self.format };
        (self.format != Format::CommitVerbatim).then_some(subject)
    }

    /// Whether it is staged, and the work tree has another text.
    pub fn is_only_staged(&self) -> bool {
        let is_in_work_tree = || {
            let bytes = gramd_files::read_regular(&self.path, MAX_DOCUMENT_BYTES).ok();
            let content = bytes.and_then(gramd_files::decode);
            content.is_some_and(|it| it.text.lines().eq(self.content.text.lines()))
        };
        matches!(self.origin, Origin::Staged(_)) && !is_in_work_tree()
    }

    pub fn severity(&self, finding: &Finding) -> Severity {
        self.handling.severity(finding)
    }
}

impl Skipped {
    pub fn new(path: PathBuf, reason: Skip) -> Self {
        Self { path, reason, is_unexpected: false }
    }
}
