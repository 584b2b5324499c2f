//! `--interactive`: asks at each finding. Questions go to standard error, answers are lines.

use std::collections::HashSet;
use std::io::{self, Write};

use gramd_config::{Resolver, Scope};
use gramd_protocol::Finding;

use super::fix::Choices;
use super::input::Source;
use super::output::human;
use super::place::place;
use crate::terminal::{self, printable};

pub struct Dialogue<'a> {
    resolver: &'a Resolver,
    accepted: HashSet<String>,
    has_quit: bool,
}

impl<'a> Dialogue<'a> {
    pub fn new(resolver: &'a Resolver) -> Self {
        Self { resolver, accepted: HashSet::new(), has_quit: false }
    }

    pub fn choose(&mut self, source: &Source, findings: &[Finding]) -> Choices {
        let choose = |placed: super::place::Placed| {
            if self.has_quit || self.has_accepted(placed.finding) {
                return None;
            }
            let _ = human::write(&mut anstream::stderr(), source, &placed);
            self.ask(source, placed.finding)
        };
        place(&source.content, findings).map(choose).collect()
    }

    /// Whether the finding is about a word that was added during this run.
    pub fn has_accepted(&self, finding: &Finding) -> bool {
        finding.word.as_ref().is_some_and(|word| self.accepted.contains(word))
    }

    fn ask(&mut self, source: &Source, finding: &Finding) -> Option<String> {
        loop {
            let Some(answer) = read_answer(&question(finding)) else {
                self.has_quit = true;
                return None;
            };
            let number = match (answer.to_lowercase().as_str(), &finding.word) {
                ("f" | "y" | "fix", _) => 1,
                ("s" | "n" | "skip" | "", _) => return None,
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

fn question(finding: &Finding) -> String {
    let mut options = Vec::new();
    for (index, replacement) in finding.replacements.iter().enumerate() {
        let key = if index == 0 { "[f]ix:".to_owned() } else { format!("[{}]", index + 1) };
        options.push(format!("{key} {}", human::quoted(replacement)));
    }
    options.push("[s]kip".into());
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
