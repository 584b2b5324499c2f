//! What a run came to: its last line and its exit status.

use std::collections::BTreeSet;
use std::process::ExitCode;

use gramd_protocol::{Finding, Problem, Report};

use super::input::{Loaded, Source};
use super::{Args, fix};
use crate::FAILURE;
use crate::terminal::{self, counted};

#[derive(Default)]
pub struct Summary {
    pub files: usize,
    pub words: usize,
    /// The findings that remain.
    pub findings: usize,
    /// How many of them `--fix` would mend.
    pub fixable: usize,
    /// The words that would silence some of them, if accepted.
    pub unknown_words: BTreeSet<String>,
    pub fixed: usize,
    pub excluded: usize,
    pub binary: usize,
    pub unknown_format: usize,
    pub foreign_passages: usize,
    pub foreign_languages: BTreeSet<String>,
    /// Why the check is incomplete.
    pub failures: BTreeSet<String>,
    pub warnings: BTreeSet<String>,
    pub pipe_closed: bool,
    /// Standard input with its fixes.
    pub filtered: Option<Vec<u8>>,
}

impl Summary {
    /// Reports a failure once, however many files it strikes.
    pub fn fail(&mut self, message: String) {
        if self.failures.insert(message.clone()) {
            terminal::error(message);
        }
    }

    /// Passes a source on, and takes note of anything else.
    pub(super) fn admit(&mut self, loaded: Loaded) -> Option<Source> {
        match loaded {
            Loaded::Source(source) => return Some(source),
            Loaded::Binary(path) => {
                self.binary += 1;
                if let Some(path) = path {
                    let name = path.display();
                    terminal::warning(format_args!("{name}: skipped as binary; it has a NUL byte"));
                }
            }
            Loaded::Failed(message) => self.fail(message),
            Loaded::UnknownEncoding(path) => {
                self.unknown_format += 1;
                terminal::warning(format_args!(
                    "{}: skipped, as it is not in UTF-8, UTF-16 or Windows-1252; save it as UTF-8",
                    path.display()
                ));
            }
            Loaded::UnknownFormat(path) => {
                self.unknown_format += 1;
                terminal::warning(format_args!(
                    "{}: skipped, as its format is unknown; `--as text` checks all of it",
                    path.display()
                ));
            }
        }
        None
    }

    pub(super) fn add_problems(&mut self, complete: bool, problems: &[Problem]) {
        for message in problems.iter().map(Problem::to_string) {
            if !complete {
                self.fail(message);
            } else if self.warnings.insert(message.clone()) {
                terminal::warning(message);
            }
        }
        if !complete && problems.is_empty() {
            self.fail("not every check ran".into());
        }
    }

    pub(super) fn add_report(&mut self, report: &Report) {
        self.files += 1;
        self.words += report.words;
        for passage in report.foreign.iter().filter(|passage| !passage.checked) {
            self.foreign_passages += 1;
            self.foreign_languages.insert(passage.language.clone());
        }
    }

    pub(super) fn add_remaining(&mut self, findings: &[Finding]) {
        self.findings += findings.len();
        self.fixable += fix::confident(findings).iter().flatten().count();
        self.unknown_words.extend(findings.iter().filter_map(|finding| finding.word.clone()));
    }

    pub fn status(&self) -> ExitCode {
        match (self.failures.is_empty(), self.findings) {
            (false, _) => ExitCode::from(FAILURE),
            (true, 0) => ExitCode::SUCCESS,
            (true, _) => ExitCode::from(1),
        }
    }

    pub fn line(&self, args: &Args) -> String {
        let scope = if args.staged || args.since.is_some() { "the changed lines of " } else { "" };
        let mut line = format!("Checked {scope}{}", counted(self.files, "file"));
        if scope.is_empty() && self.files > 0 {
            line += &format!(" ({})", counted(self.words, "word"));
        }
        line += &match (self.fixed, self.findings) {
            (0, 0) if self.files == 0 => String::new(),
            (0, 0) => ": no findings".to_owned(),
            (0, left) => format!(": {}", counted(left, "finding")),
            (fixed, left) => format!(": fixed {}, {left} left", counted(fixed, "finding")),
        };
        if self.fixable > 0 && (args.diff || !args.fix) {
            line += &format!(", of which --fix mends {}", self.fixable);
        }
        line.push('.');
        if let Some(skipped) = self.skipped() {
            line += &format!(" Skipped {skipped}.");
        }
        if !self.failures.is_empty() {
            line +=
                &format!(" The check is incomplete: {}.", counted(self.failures.len(), "error"));
        }
        line
    }

    /// What was left unchecked on purpose, if anything.
    fn skipped(&self) -> Option<String> {
        let languages = Vec::from_iter(self.foreign_languages.iter().map(String::as_str));
        let kinds = [
            (
                self.foreign_passages,
                "passage",
                format!(" in another language ({})", languages.join(", ")),
            ),
            (self.excluded, "excluded path", String::new()),
            (self.binary, "binary file", String::new()),
            (self.unknown_format, "file", " of unknown format or encoding".to_owned()),
        ];
        let parts: Vec<_> = (kinds.into_iter().filter(|&(number, ..)| number > 0))
            .map(|(number, noun, rest)| counted(number, noun) + &rest)
            .collect();
        (!parts.is_empty()).then(|| parts.join(", "))
    }
}
