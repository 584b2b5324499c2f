//! Turns the command line into a list of things to check.

use std::collections::{BTreeMap, HashSet};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, ensure};
use gramd_config::Resolver;
use gramd_project::git::{Change, Repository, Version};
use gramd_project::{Skip, baseline};
use gramd_prose::Format;
use gramd_protocol::MAX_DOCUMENT_BYTES;

use super::moved::Moved;
use super::{Args, Choice, Earlier, Input, Origin, Skipped};
use crate::{terminal, walk};

#[derive(Default)]
pub struct Selection {
    /// In order of path.
    pub inputs: Vec<Input>,
    /// One message for each path that cannot be checked.
    pub errors: Vec<String>,
    /// The paths that are passed over without being opened.
    pub skipped: Vec<Skipped>,
    pub repository: Option<Repository>,
    pub moved: Moved,
    /// What standard input held, if it was read.
    pub stdin: Option<Vec<u8>>,
}

impl Selection {
    pub fn from_args(args: &Args, resolver: &Resolver) -> Result<Self> {
        let mut selection = Self::default();
        if args.reads_stdin() {
            ensure!(!args.asks_git(), "--staged and --since cannot read standard input");
            ensure!(!args.interactive, "--interactive needs standard input for its questions");
            ensure!(
                !args.is_filter() || args.paths.len() <= 1,
                "--fix prints standard input back, so it cannot take other paths beside it"
            );
            selection.add_stdin(args, resolver)?;
        }
        if args.asks_git() {
            selection.add_changes(args, resolver)?;
        } else {
            let mut paths = args.paths.clone();
            paths.retain(|path| path.as_os_str() != "-");
            if paths.is_empty() && !args.reads_stdin() {
                paths.push(".".into());
            }
            selection.add_files(&paths, args, resolver);
        }
        // It quotes mistakes, whatever format the settings would give it.
        selection.inputs.retain(|input| !input.path.ends_with(baseline::FILE_NAME));
        selection.inputs.sort_by(|a, b| a.path.as_os_str().cmp(b.path.as_os_str()));
        Ok(selection)
    }

    fn add_stdin(&mut self, args: &Args, resolver: &Resolver) -> Result<()> {
        let bytes = gramd_files::read_limited(io::stdin().lock(), MAX_DOCUMENT_BYTES)
            .context("standard input")?;
        let path = args.stdin_name.clone().unwrap_or_else(|| "-".into());
        if args.stdin_name.is_some() && resolver.is_excluded(&path) {
            self.skipped.push(Skipped::new(path, Skip::Excluded));
        } else {
            self.inputs.push(Input::new(path, Choice::Named, Origin::Given(bytes.clone())));
        }
        self.stdin = Some(bytes);
        Ok(())
    }

    fn add_files(&mut self, paths: &[PathBuf], args: &Args, resolver: &Resolver) {
        let walk = walk::files(paths, resolver, args.walk);
        self.errors.extend(walk.errors);
        self.skipped.extend(walk.skipped.into_iter().map(|(path, why)| Skipped::new(path, why)));
        let is_from_person = args.is_from_person();
        for path in walk.files {
            let choice = if is_from_person && walk.named.contains(&path) {
                Choice::Named
            } else {
                let is_executable = Format::from_path(&path).is_none()
                    && fs::metadata(&path).is_ok_and(|it| it.permissions().mode() & 0o100 != 0);
                Choice::Found { is_executable }
            };
            self.inputs.push(Input::new(path, choice, Origin::File));
        }
        self.add_attributes(resolver);
    }

    /// Asks git once for each repository in which files were found.
    fn add_attributes(&mut self, resolver: &Resolver) {
        let mut by_top = BTreeMap::<_, Vec<_>>::new();
        for input in self.inputs.iter_mut().filter(|input| input.choice != Choice::Named) {
            if let Some((top, from_top)) = resolver.in_repository(&input.path) {
                by_top.entry(top).or_default().push((input, from_top));
            }
        }
        for (top, inputs) in by_top {
            let paths: Vec<_> = inputs.iter().map(|(_, path)| path.as_path()).collect();
            match Repository::at(&top).map(|repository| repository.attributes(&paths)) {
                Some(Ok(all)) => {
                    inputs.into_iter().zip(all).for_each(|((input, _), it)| input.attributes = it);
                }
                Some(Err(error)) => terminal::warning(format_args!(
                    "{}: cannot tell which files are generated or vendored: {error:#}",
                    top.display()
                )),
                None => {}
            }
        }
    }

    fn add_changes(&mut self, args: &Args, resolver: &Resolver) -> Result<()> {
        let repository = Repository::open()?;
        let mut changes = match (&args.until, &args.since) {
            (Some(to), from) => {
                repository.changes_between(from.as_deref(), to, args.remote.as_deref())?
            }
            (None, Some(revision)) => repository.changes_since(revision)?,
            (None, None) => repository.staged_changes()?,
        };
        self.moved = Moved::new(&repository, &changes);
        if args.is_from_person() {
            self.add_untracked(args, resolver, &repository)?;
        }
        let bounds = self.bounds(&args.paths, &repository, &changes);
        let is_named = |path: &Path| bounds.binary_search_by(|it| (**it).cmp(path)).is_ok();
        changes.retain(|change| !matches!(change.now, Version::Deleted));
        changes.retain(|change| {
            let absolute = repository.top.join(&change.path);
            absolute.ancestors().any(is_named)
                || match args.until {
                    // pre-commit passes only those of a range's files that the work tree has.
                    Some(_) => !absolute.symlink_metadata().is_ok_and(|it| it.is_file()),
                    None => args.paths.is_empty(),
                }
        });
        let paths: Vec<_> = changes.iter().map(|change| change.path.as_path()).collect();
        let attributes = repository.attributes(&paths)?;
        let is_from_person = args.is_from_person();

        for (change, attributes) in changes.into_iter().zip(attributes) {
            let absolute = repository.top.join(&change.path);
            let path = repository.relative(&change.path);
            if resolver.is_excluded(&absolute) {
                self.skipped.push(Skipped::new(path, Skip::Excluded));
                continue;
            }
            let origin = match change.now {
                Version::WorkTree => Origin::File,
                Version::Staged(id) => Origin::Staged(id),
                Version::Committed(id) => Origin::Committed(id),
                Version::Deleted => continue,
                Version::Unmerged => {
                    self.errors.push(format!("{}: has an unresolved conflict", path.display()));
                    continue;
                }
            };
            let choice = if is_from_person && is_named(&absolute) {
                Choice::Named
            } else {
                Choice::Found { is_executable: change.is_executable }
            };
            let before = change.before.into_iter().map(Earlier::Blob).collect();
            self.inputs.push(Input { attributes, before, ..Input::new(path, choice, origin) });
        }
        self.repository = Some(repository);
        Ok(())
    }

    /// Sees to the named paths of which git knows nothing. All of such a path is new since any commit, and none is staged.
    fn add_untracked(
        &mut self,
        args: &Args,
        resolver: &Resolver,
        repository: &Repository,
    ) -> Result<()> {
        let mut named = Vec::new();
        for path in &args.paths {
            let Ok(real) = fs::canonicalize(path) else { continue };
            let folder = if real.is_dir() { &real } else { real.parent().unwrap_or(&real) };
            let inner = resolver.real_folder_and_top(folder).1;
            let is_nested =
                inner.is_some_and(|it| it != repository.top && it.starts_with(&repository.top));
            if real.starts_with(&repository.top) && !is_nested {
                named.push((path, real));
            } else if !repository.top.starts_with(&real) {
                self.errors.push(format!("{}: is not part of this repository", path.display()));
            }
        }
        if named.is_empty() {
            return Ok(());
        }
        let tracked = repository.tracked_files(&Vec::from_iter(named.iter().map(|it| &*it.1)))?;
        let known: HashSet<_> = tracked.iter().flat_map(|file| file.ancestors()).collect();
        let untracked = named.iter().filter(|(_, real)| !known.contains(&**real));
        let untracked: Vec<_> = untracked.map(|&(path, _)| path.clone()).collect();
        if args.staged {
            let skipped = |path| Skipped { path, reason: Skip::Untracked, is_unexpected: true };
            self.skipped.extend(untracked.into_iter().map(skipped));
        } else {
            self.add_files(&untracked, args, resolver);
        }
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
            // A staged file may be gone from the work tree, and a sparse checkout lacks whole folders.
            let wanted = path.strip_prefix(".").unwrap_or(path);
            let staged = || {
                let mut places = changes.iter().flat_map(|change| change.path.ancestors());
                places
                    .find(|it| repository.relative(it) == wanted)
                    .map(|it| repository.top.join(it))
            };
            match fs::canonicalize(path).or_else(|error| staged().ok_or(error)) {
                Ok(real) => bounds.push(real),
                Err(error) => self.errors.push(format!("{}: {error}", path.display())),
            }
        }
        bounds.sort_unstable();
        bounds
    }
}
