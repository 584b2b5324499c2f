//! The `check` method.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::{Problem, Settings, WhyNotFixable};

/// The longest text that is checked, in bytes of UTF-8.
pub const MAX_DOCUMENT_BYTES: usize = 32 << 20;

/// The least confidence at which a replacement is applied without asking.
pub const CONFIDENT: f32 = 0.9;

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct CheckParams {
    pub documents: Vec<Document>,
    #[serde(default)]
    pub settings: Settings,
    /// Neither reads nor fills the cache of paragraphs already seen.
    #[serde(default)]
    pub no_cache: bool,
    /// The check of a document may stop once it has this many findings. Its report then says where.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub enough_findings: Option<usize>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Document {
    pub text: String,
    /// A format's name, such as `markdown` or `rust`; plain text if absent.
    #[serde(default)]
    pub format: Option<String>,
    /// The name of its file, without the folder, for the checks that ask.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Only the paragraphs that overlap these spans of bytes are checked. All are, if absent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub only: Option<Vec<Range<usize>>>,
}

impl Document {
    /// One that is to be checked whole.
    pub fn new(text: impl Into<String>, format: Option<&str>) -> Document {
        Document { text: text.into(), format: format.map(String::from), ..Document::default() }
    }
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct CheckResult {
    /// One for each document, in the request's order.
    pub documents: Vec<Report>,
    /// False if a check did not run; `problems` then says which, and why.
    pub complete: bool,
    pub problems: Vec<Problem>,
}

/// What was found in one document.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Report {
    /// In order of their starts. Only a finding with a `severity` overlaps others.
    pub findings: Vec<Finding>,
    /// Passages that are not in English.
    pub foreign: Vec<ForeignPassage>,
    /// The number of words checked.
    pub words: usize,
    /// The offset from which on nothing was checked, as there were enough findings.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stopped_at: Option<usize>,
    /// Only if the settings ask for it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub audit: Option<Audit>,
}

/// Which settings a document needs.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Audit {
    /// The accepted words and the patterns that hide a finding in it.
    pub words: Vec<String>,
    pub patterns: Vec<String>,
    /// Where gramd's own inline switches are that hide none.
    pub idle_switches: Vec<Range<usize>>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct Finding {
    /// Byte offsets into the document's text. The span is never empty.
    pub start: usize,
    pub end: usize,
    /// The name of the check, such as `spell` or `grammar`.
    pub check: String,
    /// The kind of slip, such as `agreement`.
    pub kind: String,
    pub message: String,
    /// Best first. Each takes the place of the span as it is.
    pub replacements: Vec<String>,
    /// The estimated chance that the first replacement is right.
    pub confidence: f32,
    /// The counts behind the finding: the phrase as written, then as corrected.
    pub evidence: Vec<PhraseCount>,
    /// The word to accept in order to silence the finding, if it is about an unknown word.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub word: Option<String>,
    /// How much it weighs, if its rule or the settings say so. Otherwise its confidence decides.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub severity: Option<RuleSeverity>,
    /// The `http` or `https` address of a page that explains it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
    /// Whether the first replacement may be applied without asking, together with all others that may.
    #[serde(default)]
    pub fixable: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub why_not_fixable: Option<WhyNotFixable>,
}

impl Finding {
    /// The name to show: its rule's if it has a severity, and else its check's.
    pub fn name(&self) -> &str {
        if self.severity.is_some() { &self.kind } else { &self.check }
    }

    /// Whether it simply matches a rule, so that its confidence says nothing.
    pub fn is_by_rule(&self) -> bool {
        self.severity.is_some() && self.confidence == 1.0
    }
}

impl Report {
    /// For clients that can mark each place only once. Of findings that overlap, the weightiest stays, or the shortest.
    pub fn drop_overlaps(&mut self) {
        let weight = |it: &Finding| it.severity.map(std::cmp::Reverse);
        self.findings.sort_by_key(|it| (weight(it), it.end - it.start));
        let mut kept = std::collections::BTreeMap::<usize, Finding>::new();
        for finding in self.findings.drain(..) {
            if kept.range(..finding.end).next_back().is_none_or(|(_, it)| it.end <= finding.start) {
                kept.insert(finding.start, finding);
            }
        }
        self.findings.extend(kept.into_values());
    }
}

/// Only an error blocks. The others are advice.
#[derive(Clone, Copy, Debug, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum RuleSeverity {
    Suggestion,
    Warning,
    Error,
}

impl RuleSeverity {
    pub const NAMED: [(&str, Self); 3] =
        [("suggestion", Self::Suggestion), ("warning", Self::Warning), ("error", Self::Error)];
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct PhraseCount {
    pub phrase: String,
    pub count: u64,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
pub struct ForeignPassage {
    pub start: usize,
    pub end: usize,
    /// An ISO 639-1 code.
    pub language: String,
    /// True if it was checked against that language's index, false if it was skipped.
    pub checked: bool,
}
