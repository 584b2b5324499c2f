//! Keeps tables of how often a project uses each word, which the daemon reads.
//!
//! A table is that of a commit's tree, so that a change cannot vouch for its own new words.

mod count;
mod stamp;
mod store;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::path::PathBuf;

use anyhow::{Context, Result};
use gramd_config::Paths;
use gramd_terms::Table;
use xxhash_rust::xxh3::Xxh3;

use self::count::{Counted, Limits};
use self::stamp::Stamp;
use self::store::Store;
use crate::git::{Entry, Repository};

/// Starts the key of a table that was made from git's index. Any other key is a tree's id.
const INDEX: &str = "index";

/// Which version of a project's files is counted.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub enum Basis {
    /// The last commit. There is no table before the first.
    Head,
    /// The last commit, or git's index before the first.
    HeadOrIndex,
    /// Where `tip` left `revision`.
    ForkPoint { revision: String, tip: String },
}

/// Finds or makes the tables of any number of repositories.
pub struct Tables {
    paths: Paths,
    limits: Limits,
    known: HashMap<(PathBuf, Basis), Known>,
}

struct Known {
    head: Stamp,
    table: Option<PathBuf>,
    file: Stamp,
}

impl Tables {
    pub fn new(paths: Paths) -> Self {
        Self { paths, limits: Limits::default(), known: HashMap::new() }
    }

    /// The path of an intact table, or none if there is nothing to count.
    ///
    /// Git runs again only once HEAD may have moved or the table's file has changed. Until then, an
    /// error is not repeated either, and there is no table.
    pub fn get(&mut self, repository: &Repository, basis: &Basis) -> Result<Option<PathBuf>> {
        let (key, head) = ((repository.top.clone(), basis.clone()), Stamp::of_head(repository));
        if let Some(known) = self.known.get(&key)
            && known.head == head
            && known.file == Stamp::of(&known.table)
        {
            return Ok(known.table.clone());
        }
        let outcome = self.find(repository, basis);
        let table = outcome.as_ref().ok().cloned().flatten();
        self.known.insert(key, Known { head, file: Stamp::of(&table), table });
        outcome.with_context(|| {
            format!("{}: cannot learn the project's own words", repository.top.display())
        })
    }

    fn find(&self, repository: &Repository, basis: &Basis) -> Result<Option<PathBuf>> {
        let commit = match basis {
            Basis::Head | Basis::HeadOrIndex => "HEAD".to_owned(),
            Basis::ForkPoint { revision, tip } => repository.fork_point(revision, tip)?,
        };
        let (git_folder, tree) = repository.find_tree(&commit)?;
        let staged = match (&tree, basis) {
            (None, Basis::HeadOrIndex) => repository.index_entries()?,
            _ => Vec::new(),
        };
        let Some(key) = tree.clone().or_else(|| index_key(&staged)) else { return Ok(None) };
        let store = Store::open(&self.paths, &git_folder)?;
        if let Some(path) = store.find(&key) {
            return Ok(Some(path));
        }
        let counted = match &tree {
            Some(tree) => match self.update(repository, &store, tree) {
                Some(counted) => counted,
                None => count::afresh(repository, &repository.tree_entries(tree)?, self.limits)?,
            },
            None => count::afresh(repository, &staged, self.limits)?,
        };
        store.save(&key, &counted).map(Some)
    }

    /// None if there is no earlier table, if its tree is gone, or if too much has changed since.
    fn update(&self, repository: &Repository, store: &Store, tree: &str) -> Option<Counted> {
        let mut earlier = store.tables().into_iter().filter(|it| !it.key.starts_with(INDEX));
        let (bytes, old) = earlier.find_map(|it| Some((it.read()?, it)))?;
        let difference = repository.tree_difference(&old.key, tree).ok()?;
        count::updated(repository, Table::new(&bytes)?, old.one_in, &difference, self.limits)
            .ok()?
    }
}

fn index_key(entries: &[Entry]) -> Option<String> {
    let mut hasher = Xxh3::new();
    entries.hash(&mut hasher);
    (!entries.is_empty()).then(|| format!("{INDEX}{:016x}", hasher.finish()))
}
