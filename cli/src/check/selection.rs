//! Turns the command line into a list of things to check.

use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, ensure};
use gramd_config::Resolver;
use gramd_prose::Format;
use gramd_protocol::MAX_DOCUMENT_BYTES;

use super::{Args, Input, Origin};
use crate::git::{Change, Repository};
use crate::walk;

#[derive(Default)]
pub struct Selection {
    /// In order of path.
    pub inputs: Vec<Input>,
    /// One message for each path that cannot be checked.
    pub errors: Vec<String>,
    /// How many of the named or changed paths the settings exclude.
    pub excluded: usize,
    pub repository: Option<Repository>,
    /// What standard input held, if it was read.
    pub stdin: Option<Vec<u8>>,
}

impl Selection {
    pub fn from_args(args: &Args, resolver: &Resolver) -> Result<Self> {
        let asks_git = args.staged || args.since.is_some();
        let mut selection = Self::default();
        if args.reads_stdin() {
            ensure!(!asks_git, "--staged and --since cannot read standard input");
            ensure!(!args.interactive, "--interactive needs standard input for its questions");
            ensure!(
                !args.is_filter() || args.paths.len() <= 1,
                "--fix prints standard input back, so it cannot take other paths beside it"
            );
            selection.add_stdin(args, resolver)?;
        }
        if asks_git {
            selection.add_changes(args, resolver)?;
        } else {
            selection.add_files(args, resolver);
        }
        selection.inputs.sort_by(|a, b| a.path.as_os_str().cmp(b.path.as_os_str()));
        Ok(selection)
    }

    fn add_stdin(&mut self, args: &Args, resolver: &Resolver) -> Result<()> {
        let bytes = gramd_files::read_limited(io::stdin().lock(), MAX_DOCUMENT_BYTES)
            .context("standard input")?;
        let path = args.stdin_name.clone().unwrap_or_else(|| "-".into());
        if args.stdin_name.is_some() && resolver.is_excluded(&path) {
            self.excluded += 1;
        } else {
            let format = args.read_as.or(Format::from_path(&path)).or(Some(Format::Text));
            self.inputs.push(Input::new(path, format, Origin::Given(bytes.clone())));
        }
        self.stdin = Some(bytes);
        Ok(())
    }

    fn add_files(&mut self, args: &Args, resolver: &Resolver) {
        let mut paths = args.paths.clone();
        paths.retain(|path| path.as_os_str() != "-");
        if paths.is_empty() && !args.reads_stdin() {
            paths.push(".".into());
        }
        let walk = walk::files(&paths, resolver, args.walk);
        self.errors = walk.errors;
        self.excluded += walk.excluded;
        self.inputs.extend(walk.files.into_iter().map(|path| {
            let format = args.read_as.or(Format::from_path(&path));
            Input::new(path, format, Origin::File)
        }));
    }

    fn add_changes(&mut self, args: &Args, resolver: &Resolver) -> Result<()> {
        let repository = Repository::open()?;
        let changes = match &args.since {
            Some(revision) => repository.changes_since(revision)?,
            None => repository.staged_changes()?,
        };
        let bounds = self.bounds(&args.paths, &repository, &changes);
        for Change { path, before, staged } in changes {
            let absolute = repository.top.join(&path);
            let is_named = bounds.binary_search(&absolute).is_ok();
            let is_within = |folder: &Path| bounds.binary_search_by(|b| (**b).cmp(folder)).is_ok();
            if !args.paths.is_empty() && !absolute.ancestors().any(is_within) {
                continue;
            }
            let format = Format::from_path(&path);
            if format.is_none() && !(is_named && args.read_as.is_some()) {
                continue;
            }
            let path = repository.relative(&path);
            if resolver.is_excluded(&absolute) {
                self.excluded += 1;
            } else if args.staged && staged.is_none() {
                self.errors.push(format!("{}: has an unresolved conflict", path.display()));
            } else {
                let origin = staged.map_or(Origin::File, Origin::Staged);
                self.inputs
                    .push(Input { before, ..Input::new(path, args.read_as.or(format), origin) });
            }
        }
        self.repository = Some(repository);
        Ok(())
    }

    /// The real names of the paths that narrow git's changes, sorted.
    fn bounds(
        &mut self,
        paths: &[PathBuf],
        repository: &Repository,
        changes: &[Change],
    ) -> Vec<PathBuf> {
        let mut bounds = Vec::new();
        for path in paths {
            // A staged file may be gone from the work tree.
            let is_it = |change: &&Change| repository.relative(&change.path) == *path;
            let staged = || changes.iter().find(is_it).map(|it| repository.top.join(&it.path));
            match fs::canonicalize(path).or_else(|error| staged().ok_or(error)) {
                Ok(real) => bounds.push(real),
                Err(error) => self.errors.push(format!("{}: {error}", path.display())),
            }
        }
        bounds.sort_unstable();
        bounds
    }
}
