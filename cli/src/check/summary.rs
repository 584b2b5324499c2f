//! What a run came to: its last line and its exit status.

use std::collections::BTreeSet;
use std::process::ExitCode;

use gramd_config::Severity;
use gramd_protocol::{Finding, Problem, Report};

use super::Args;
use super::input::{Loaded, Origin, Source};
use super::place::{Placed, place};
use super::skips::Skips;
use crate::FAILURE;
use crate::terminal::{self, counted};

const MOST_WORDS: usize = 5;

#[derive(Default)]
pub struct Summary {
    pub files: usize,
    pub words: usize,
    /// The findings that remain.
    pub findings: usize,
    /// How many of them are under the confidence that blocks.
    pub advice: usize,
    /// How many of them `--fix` would mend.
    pub fixable: usize,
    /// The first few words that would silence some of them, if accepted.
    pub unknown_words: BTreeSet<String>,
    pub fixed: usize,
    /// How many findings the baseline hid.
    pub accepted: usize,
    /// What `gramd ignore` takes for the first finding that blocks: its path with the line and column,
    /// and whether those are of a staged version that the work tree lacks.
    pub first_place: Option<(String, bool)>,
    pub skips: Skips,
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

    pub(super) fn warn(&mut self, message: String) {
        if self.warnings.insert(message.clone()) {
            terminal::warning(message);
        }
    }

    /// Passes a source on, and takes note of anything else.
    pub(super) fn admit(&mut self, loaded: Loaded) -> Option<Source> {
        match loaded {
            Loaded::Source(source) => return Some(*source),
            Loaded::Skipped(skipped) => self.skips.add(skipped),
            Loaded::Failed(message) => self.fail(message),
        }
        None
    }

    pub(super) fn add_problems(&mut self, complete: bool, problems: &[Problem]) {
        for message in problems.iter().map(Problem::to_string) {
            if complete { self.warn(message) } else { self.fail(message) }
        }
        if !complete && problems.is_empty() {
            self.fail("not every check ran".into());
        }
    }

    pub(super) fn add_report(&mut self, report: &Report) {
        self.words += report.words;
        for passage in report.foreign.iter().filter(|passage| !passage.checked) {
            self.foreign_passages += 1;
            self.foreign_languages.insert(passage.language.clone());
        }
    }

    pub(super) fn add_remaining(&mut self, source: &Source, findings: &[Finding]) {
        self.findings += findings.len();
        self.advice += findings.iter().filter(|it| source.severity(it) == Severity::Advice).count();
        let blocks = |it: &Placed| source.severity(it.finding) != Severity::Advice;
        if self.first_place.is_none()
            && !matches!(source.origin, Origin::Committed(_) | Origin::Given(_))
            && let Some(Placed { start, .. }) = place(&source.content, findings).find(blocks)
        {
            let place = format!("{}:{}:{}", source.path.display(), start.line, start.column);
            self.first_place = Some((place, source.is_only_staged()));
        }
        self.fixable += findings.iter().filter(|it| it.fixable).count();
        for word in findings.iter().filter_map(|finding| finding.word.as_ref()) {
            self.unknown_words.insert(word.clone());
            if self.unknown_words.len() > MOST_WORDS {
                self.unknown_words.pop_last();
            }
        }
    }

    /// How many findings stop a commit or fail the check.
    pub fn blocking(&self) -> usize {
        self.findings - self.advice
    }

    pub fn status(&self) -> ExitCode {
        match (self.failures.is_empty(), self.blocking()) {
            (false, _) => ExitCode::from(FAILURE),
            (true, 0) => ExitCode::SUCCESS,
            (true, _) => ExitCode::from(1),
        }
    }

    pub fn line(&self, args: &Args) -> String {
        let scope = if args.asks_git() { "the changes to " } else { "" };
        let mut line = format!("Checked {scope}{}", counted(self.files, "file"));
        if scope.is_empty() && self.files == 0 {
            line = "No file was checked".to_owned();
        } else if scope.is_empty() {
            line += &format!(" ({})", counted(self.words, "word"));
        }
        line += &match (self.fixed, self.findings) {
            (0, 0) if self.files == 0 => String::new(),
            (0, 0) => ": no findings".to_owned(),
            (0, left) => format!(": {}", counted(left, "finding")),
            (fixed, left) => format!(": fixed {}, {left} left", counted(fixed, "finding")),
        };
        if self.advice > 0 {
            line += &format!(" ({} only as advice)", self.advice);
        }
        if self.fixable > 0 && (args.diff || !args.fix) {
            line += &format!(", of which --fix mends {}", self.fixable);
        }
        line.push('.');
        if self.accepted > 0 {
            line += &format!(" The baseline hides {}.", counted(self.accepted, "finding"));
        }
        if let Some(skipped) = self.skipped() {
            let is_hinted = self.skips.has_unlisted() && !args.in_hook;
            let hint = if is_hinted { "; --list-skipped names the paths" } else { "" };
            line += &format!(" Skipped {skipped}{hint}.");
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
        let foreign = (self.foreign_passages > 0).then(|| {
            let passages = counted(self.foreign_passages, "passage");
            format!("{passages} in another language ({})", languages.join(", "))
        });
        let parts: Vec<_> = foreign.into_iter().chain(self.skips.phrases()).collect();
        (!parts.is_empty()).then(|| parts.join(", "))
    }
}
