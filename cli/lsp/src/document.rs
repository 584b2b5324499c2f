//! An open document, and what is known of it.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use gramd_config::{Handling, Severity};
use gramd_project::Skip;
use gramd_prose::Format;
use gramd_protocol::{Finding, Report, WhyNotFixable};
use lsp_types::Range;

use crate::editor::Editor;
use crate::git::{self, GitFacts};
use crate::messages::TextDocument;
use crate::text::Text;
use crate::uri::path_of;

/// How many characters on each side tell one finding from another like it.
const FINGERPRINT_CONTEXT: usize = 12;

pub struct Document {
    pub uri: String,
    /// None for a buffer that is not a file.
    pub path: Option<PathBuf>,
    /// The path whose settings hold, which is another for a commit message.
    pub settings_path: Option<PathBuf>,
    /// Empty if the editor gave none.
    pub language_id: String,
    pub git: GitFacts,
    /// How it was last read, or why it was not.
    pub format: Result<Format, Skip>,
    /// The settings that gave the findings their severity.
    pub handling: Handling,
    /// The editor's number for the text.
    pub version: Option<i32>,
    pub text: Text,
    /// The server's number for the text and the settings. It rises across all documents.
    pub revision: u64,
    /// In order of position. None until this revision has been checked.
    pub findings: Option<Vec<Marked>>,
    /// The fingerprints of the findings that the user dismissed.
    pub ignored: HashSet<String>,
}

/// A finding, with its place as the editor names it.
pub struct Marked {
    pub finding: Finding,
    pub range: Range,
    pub severity: Severity,
}

impl Document {
    pub fn open(opened: TextDocument, editor: &Editor) -> Document {
        let path = path_of(&opened.uri);
        Document {
            uri: opened.uri,
            settings_path: path.as_deref().map(|path| git::settings_path(path, &editor.root)),
            path,
            language_id: opened.language_id.unwrap_or_default(),
            git: GitFacts::default(),
            format: Ok(Format::Text),
            handling: Handling::default(),
            version: opened.version,
            text: editor.text(opened.text.unwrap_or_default()),
            revision: 0,
            findings: None,
            ignored: HashSet::new(),
        }
    }

    /// What is sent to the daemon. Its offsets are those of the whole text.
    pub fn text_to_check(&self) -> String {
        match &self.git.message_rules {
            // VS Code gives git the text of its commit box as `--message` does.
            Some(rules) => {
                rules.without_comments(self.text.as_str(), self.language_id != "scminput")
            }
            None => self.text.as_str().to_owned(),
        }
    }

    /// None for a buffer that is not a file, and for a commit message, which is written only once.
    pub fn baseline_path(&self) -> Option<&Path> {
        self.path.as_deref().filter(|_| self.git.message_rules.is_none())
    }

    pub fn accept(&mut self, mut report: Report) {
        if let (Some(path), Ok(format)) = (&self.path, self.format)
            && gramd_project::may_be_code(path, self.text.as_str(), format, &self.handling)
        {
            report.findings.iter_mut().for_each(|it| it.forbid_fix(WhyNotFixable::MaybeCode));
        }
        let mut range_of = self.text.ranger();
        let shown = report.findings.into_iter().filter(|finding| {
            self.ignored.is_empty() || !self.ignored.contains(&self.fingerprint(finding))
        });
        let marked = |finding: Finding| Marked {
            range: range_of(finding.start..finding.end),
            severity: self.handling.severity(&finding),
            finding,
        };
        self.findings = Some(shown.map(marked).collect());
    }

    pub fn marked(&self) -> &[Marked] {
        self.findings.as_deref().unwrap_or_default()
    }

    /// The findings in a range, or at its edges, where the cursor is after typing a word.
    pub fn touching(&self, range: Range) -> impl DoubleEndedIterator<Item = &Marked> {
        let marked = self.marked();
        let begun = &marked[..marked.partition_point(|it| it.range.start <= range.end)];
        begun.iter().filter(move |it| it.range.end >= range.start)
    }

    pub fn written(&self, finding: &Finding) -> &str {
        &self.text.as_str()[finding.start..finding.end]
    }

    /// Names a finding by its surroundings on its line, so that edits elsewhere do not change it.
    pub fn fingerprint(&self, finding: &Finding) -> String {
        let text = self.text.as_str();
        let in_line = |character: &char| !matches!(character, '\n' | '\r');
        let before = text[..finding.start].chars().rev().take_while(in_line);
        let after = text[finding.end..].chars().take_while(in_line);
        let start =
            finding.start - before.take(FINGERPRINT_CONTEXT).map(char::len_utf8).sum::<usize>();
        let end = finding.end + after.take(FINGERPRINT_CONTEXT).map(char::len_utf8).sum::<usize>();
        format!("{}:{}", finding.name(), &text[start..end])
    }
}
