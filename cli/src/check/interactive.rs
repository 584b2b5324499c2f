//! `--interactive`: asks at each finding. Questions go to standard error, answers are lines.

use std::collections::HashSet;
use std::io::{self, Write};

use anyhow::Result;
use gramd_config::{Resolver, Scope};
use gramd_project::baseline::Baselines;
use gramd_protocol::Finding;

use super::baseline;
use super::fix::Choices;
use super::input::Source;
use super::output::human;
use super::place::place;
use crate::terminal::{self, printable};

/// The kind that a finding gets once it is ignored, by which it is known after the fixes have moved it.
const IGNORED: &str = "(ignored)";

pub struct Dialogue<'a> {
    resolver: &'a Resolver,
    accepted: HashSet<String>,
    has_quit: bool,
}

impl<'a> Dialogue<'a> {
    pub fn new(resolver: &'a Resolver) -> Self {
        Self { resolver, accepted: HashSet::new(), has_quit: false }
    }

    pub fn choose(&mut self, source: &Source, findings: &mut [Finding]) -> Choices {
        let mut ignored = Vec::new();
        let choose = |placed: super::place::Placed| {
            if self.has_quit || self.has_accepted(placed.finding) {
                return None;
            }
            let _ = human::write(&mut anstream::stderr(), source, &placed);
            self.ask(source, placed.finding, &mut ignored)
        };
        let choices = place(&source.content, findings).map(choose).collect();
        for finding in findings.iter_mut().filter(|it| ignored.binary_search(&it.start).is_ok()) {
            finding.kind = IGNORED.to_owned();
        }
        choices
    }

    /// Moves the findings that the user chose to ignore into the baseline, and counts them. That
    /// has to wait for the fixes, which may change the words that an entry quotes.
    pub fn save_ignored(&self, source: &Source, findings: &mut Vec<Finding>) -> Result<usize> {
        let ignored: Vec<_> = findings.extract_if(.., |it| it.kind == IGNORED).collect();
        if let Some(subject) = source.subject().filter(|_| !ignored.is_empty()) {
            let mut baselines = Baselines::default();
            baselines.dismiss(self.resolver, subject, &ignored)?;
            baseline::save(baselines, false)?;
        }
        Ok(ignored.len())
    }

    /// Whether the finding is about a word that was added during this run.
    pub fn has_accepted(&self, finding: &Finding) -> bool {
        finding.word.as_ref().is_some_and(|word| self.accepted.contains(word))
    }

    /// The replacement, if one is chosen. `ignored` gets the finding's start if that is the answer.
    fn ask(
        &mut self,
        source: &Source,
        finding: &Finding,
        ignored: &mut Vec<usize>,
    ) -> Option<String> {
        let can_ignore = source.subject().is_some();
        loop {
            let Some(answer) = read_answer(&question(finding, can_ignore)) else {
                self.has_quit = true;
                return None;
            };
            let number = match (answer.to_lowercase().as_str(), &finding.word) {
                ("f" | "y" | "fix", _) => 1,
                ("s" | "n" | "skip" | "", _) => return None,
                ("i" | "ignore", _) if can_ignore => {
                    ignored.push(finding.start);
                    return None;
                }
                ("q" | "quit", _) => {
                    self.has_quit = true;
                    return None;
                }
                ("a" | "add", Some(word)) if self.accept(source, word) => return None,
                (other, _) => other.parse().unwrap_or(0),
            };
            let chosen = usize::checked_sub(number, 1).and_then(|at| finding.replacements.get(at));
            if chosen.is_some() {
                return chosen.cloned();
            }
        }
    }

    fn accept(&mut self, source: &Source, word: &str) -> bool {
        match self.resolver.add_word(Scope::Project, &source.path, word) {
            Ok(file) => {
                terminal::note(format_args!("Added \"{word}\" to {}.", file.display()));
                self.accepted.insert(word.to_owned());
                true
            }
            Err(error) => {
                terminal::error(error);
                false
            }
        }
    }
}

fn question(finding: &Finding, can_ignore: bool) -> String {
    let mut options = Vec::new();
    for (index, replacement) in finding.replacements.iter().enumerate() {
        let key = if index == 0 { "[f]ix:".to_owned() } else { format!("[{}]", index + 1) };
        options.push(format!("{key} {}", human::quoted(replacement)));
    }
    options.push("[s]kip".into());
    options.extend(can_ignore.then(|| "[i]gnore for good".into()));
    options.extend(finding.word.iter().map(|word| format!("[a]dd \"{word}\"")));
    options.push("[q]uit".into());
    format!("{} > ", printable(&options.join("  ")))
}

/// `None` at the end of the input.
fn read_answer(question: &str) -> Option<String> {
    io::stderr().write_all(question.as_bytes()).ok()?;
    let answer = io::stdin().lines().next()?.ok();
    terminal::note("");
    Some(answer?.trim().to_owned())
}
