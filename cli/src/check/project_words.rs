//! Chooses the table of the project's own words for each source.

use std::path::PathBuf;

use anyhow::Result;
use gramd_config::Paths;
use gramd_project::git::Repository;
use gramd_project::terms::{Basis, Tables};

use super::Args;
use super::input::Source;
use crate::terminal;

pub struct ProjectWords {
    tables: Tables,
    basis: Option<Basis>,
    /// The repository whose changes are checked, which git's variables may have named.
    changed: Option<Repository>,
}

impl ProjectWords {
    pub fn new(args: &Args, changed: Option<Repository>) -> Result<Self> {
        Ok(Self { tables: Tables::new(Paths::from_env()?), basis: basis(args), changed })
    }

    /// A failure is a warning, and the check goes on without a table.
    pub fn table_for(&mut self, source: &Source) -> Option<PathBuf> {
        let basis = self.basis.as_ref().filter(|_| source.handling.project_words)?;
        let repository = self.changed.clone().or_else(|| Repository::at(source.top.as_ref()?))?;
        self.tables.get(&repository, basis).unwrap_or_else(|error| {
            terminal::warning(format_args!("{error:#}"));
            None
        })
    }
}

/// The latest version of the project from before the change that is being checked.
fn basis(args: &Args) -> Option<Basis> {
    match (&args.since, &args.until) {
        _ if args.no_project_words => None,
        (Some(revision), tip) => {
            let tip = tip.as_deref().unwrap_or("HEAD").to_owned();
            Some(Basis::ForkPoint { revision: revision.clone(), tip })
        }
        // All of the pushed history is new.
        (None, Some(_)) => None,
        (None, None) if args.staged || !args.is_from_person() => Some(Basis::Head),
        (None, None) => Some(Basis::HeadOrIndex),
    }
}
