//! Which hidden files and folders a walk enters all the same.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use gramd_config::Resolver;
use gramd_project::git::Repository;
use ignore::IncrementalIgnore;

use crate::terminal;

pub struct Exceptions<'a> {
    resolver: &'a Resolver,
    /// The ignore files under each of the walk's roots.
    ignores: Vec<IncrementalIgnore>,
    /// Each repository's tracked hidden files, and the folders above them. `None` if being
    /// tracked makes no exception.
    tracked: Option<HashMap<PathBuf, HashSet<PathBuf>>>,
}

impl<'a> Exceptions<'a> {
    pub fn new(resolver: &'a Resolver, ignores: Vec<IncrementalIgnore>, asks_git: bool) -> Self {
        Self { resolver, ignores, tracked: asks_git.then(HashMap::new) }
    }

    /// Whether git tracks the path or something in it, or an ignore file names it with `!`.
    pub fn include(&mut self, path: &Path, is_folder: bool) -> bool {
        self.is_tracked(path)
            || self.ignores.iter_mut().any(|ignores| {
                let relative = ignores.normalize(path);
                relative.is_some_and(|path| ignores.matched(path, is_folder).is_whitelist())
            })
    }

    fn is_tracked(&mut self, path: &Path) -> bool {
        let found = self.tracked.as_mut().zip(self.resolver.in_repository(path));
        found.is_some_and(|(tracked, (top, from_top))| {
            tracked.entry(top).or_insert_with_key(|top| tracked_in(top)).contains(&from_top)
        })
    }
}

fn tracked_in(top: &Path) -> HashSet<PathBuf> {
    let files = Repository::at(top).map_or(Ok(Vec::new()), |repository| repository.hidden_files());
    let files = files.unwrap_or_else(|error| {
        let top = top.display();
        terminal::warning(format_args!(
            "{top}: cannot tell which hidden files are tracked: {error:#}"
        ));
        Vec::new()
    });
    files.iter().flat_map(|file| file.ancestors()).map(Path::to_owned).collect()
}
