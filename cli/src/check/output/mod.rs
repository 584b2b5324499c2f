//! The forms in which findings are printed.

pub mod human;
mod lines;
mod sarif;

use std::collections::BTreeSet;
use std::io::{self, Write};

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

pub struct Printer {
    style: Style,
    sarif: sarif::Log,
}

impl Printer {
    pub fn new(style: Style) -> Self {
        Self { style, sarif: sarif::Log::default() }
    }

    pub fn write(
        &mut self,
        out: &mut dyn Write,
        source: &Source,
        findings: &[Finding],
    ) -> io::Result<()> {
        for placed in place(&source.content, findings) {
            match self.style {
                Style::Human => human::write(out, source, &placed)?,
                Style::Short => lines::short(out, &source.path, &placed)?,
                Style::Json => lines::json(out, &source.path, &placed)?,
                Style::Github => lines::github(out, &source.path, &placed)?,
                Style::Sarif => self.sarif.add(&source.path, &placed),
            }
        }
        Ok(())
    }

    pub fn finish(&mut self, out: &mut dyn Write, failures: &BTreeSet<String>) -> io::Result<()> {
        if self.style == Style::Sarif {
            std::mem::take(&mut self.sarif).write(out, failures)?;
        }
        Ok(())
    }
}
