//! The forms in which findings are printed.

mod fingerprint;
mod gitlab;
pub mod human;
mod junit;
mod lines;
mod rules;
mod sarif;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::mem;
use std::path::{Path, PathBuf};

use gramd_config::Resolver;
use gramd_protocol::Finding;

use super::input::Source;
use super::place::place;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Style {
    /// Annotated source
    #[default]
    Human,
    /// path:line:column: message
    Short,
    /// One JSON object a line
    Json,
    /// A SARIF 2.1.0 log
    Sarif,
    /// Annotations for GitHub Actions
    Github,
    /// A Code Quality report for GitLab
    Gitlab,
    /// A test report in JUnit's XML
    Junit,
}

pub struct Printer<'a> {
    style: Style,
    resolver: &'a Resolver,
    sarif: sarif::Log,
    gitlab: gitlab::Report,
    junit: junit::Report,
}

impl<'a> Printer<'a> {
    pub fn new(style: Style, resolver: &'a Resolver) -> Self {
        let (sarif, gitlab, junit) = Default::default();
        Self { style, resolver, sarif, gitlab, junit }
    }

    pub fn write(
        &mut self,
        out: &mut dyn Write,
        source: &Source,
        findings: &[Finding],
    ) -> io::Result<()> {
        if findings.is_empty() && self.style != Style::Junit {
            return Ok(());
        }
        let is_for_ci = !matches!(self.style, Style::Human | Style::Short | Style::Json);
        let from_top = is_for_ci.then(|| self.path_from_top(&source.path)).flatten();
        let path = from_top.as_ref().unwrap_or(&source.path);
        match self.style {
            Style::Sarif => return self.sarif.add(out, path, source, findings),
            Style::Gitlab => return self.gitlab.add(out, path, source, findings),
            Style::Junit => return self.junit.add(out, path, source, findings),
            _ => {}
        }
        for placed in place(&source.content, findings) {
            let severity = source.severity(placed.finding);
            match self.style {
                Style::Short => lines::short(out, path, &placed, severity)?,
                Style::Json => lines::json(out, path, &placed, severity)?,
                Style::Github => lines::github(out, path, &placed, severity)?,
                _ => human::write(out, source, &placed)?,
            }
        }
        Ok(())
    }

    /// The path from the top of the working directory's repository, where a CI service looks for it.
    fn path_from_top(&self, path: &Path) -> Option<PathBuf> {
        let (own_top, _) = self.resolver.in_repository(Path::new("."))?;
        let (top, rest) = self.resolver.in_repository(path).filter(|_| path != "-")?;
        Some(top.join(rest).strip_prefix(own_top).ok()?.to_owned())
    }

    pub fn finish(&mut self, out: &mut dyn Write, failures: &BTreeSet<String>) -> io::Result<()> {
        match self.style {
            Style::Sarif => mem::take(&mut self.sarif).finish(out, failures),
            Style::Gitlab => mem::take(&mut self.gitlab).finish(out, failures),
            Style::Junit => mem::take(&mut self.junit).finish(out, failures),
            _ => Ok(()),
        }
    }
}

/// A finding's confidence in words. Rounding down keeps "90%" for what `--fix` applies.
fn sureness(finding: &Finding) -> String {
    format!("{}% sure", (finding.confidence * 100.0).floor())
}
