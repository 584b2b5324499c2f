//! The forms in which findings are printed.

mod fingerprint;
pub mod human;
mod lines;
mod rules;
mod sarif;

use std::collections::BTreeSet;
use std::io::{self, Write};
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
}

pub struct Printer<'a> {
    style: Style,
    resolver: &'a Resolver,
    sarif: sarif::Log,
}

impl<'a> Printer<'a> {
    pub fn new(style: Style, resolver: &'a Resolver) -> Self {
        Self { style, resolver, sarif: sarif::Log::default() }
    }

    pub fn write(
        &mut self,
        out: &mut dyn Write,
        source: &Source,
        findings: &[Finding],
    ) -> io::Result<()> {
        if findings.is_empty() {
            return Ok(());
        }
        let for_github = matches!(self.style, Style::Github | Style::Sarif);
        let from_top = for_github.then(|| self.path_from_top(&source.path)).flatten();
        let path = from_top.as_ref().unwrap_or(&source.path);
        if self.style == Style::Sarif {
            return self.sarif.add(out, path, source, findings);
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

    /// The path from the top of the working directory's repository, where GitHub looks for it.
    fn path_from_top(&self, path: &Path) -> Option<PathBuf> {
        let (own_top, _) = self.resolver.in_repository(Path::new("."))?;
        let (top, rest) = self.resolver.in_repository(path).filter(|_| path != "-")?;
        Some(top.join(rest).strip_prefix(own_top).ok()?.to_owned())
    }

    pub fn finish(&mut self, out: &mut dyn Write, failures: &BTreeSet<String>) -> io::Result<()> {
        if self.style == Style::Sarif {
            std::mem::take(&mut self.sarif).finish(out, failures)?;
        }
        Ok(())
    }
}

/// A finding's confidence in words. Rounding down keeps "90%" for what `--fix` applies.
fn sureness(finding: &Finding) -> String {
    format!("{}% sure", (finding.confidence * 100.0).floor())
}
