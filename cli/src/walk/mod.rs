//! Finds the documents under the paths that a user names.

mod hidden;

use std::collections::HashSet;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError, mpsc};

use gramd_config::Resolver;
use gramd_project::Skip;
use ignore::{WalkBuilder, WalkState};

#[derive(Clone, Copy, Default, clap::Args)]
pub struct WalkArgs {
    /// Look in all hidden files and folders, not only in those that git tracks
    #[arg(long)]
    hidden: bool,
    /// Look at what .gitignore and .ignore files leave out too
    #[arg(long)]
    no_ignore: bool,
}

#[derive(Default)]
pub struct Walk {
    /// Sorted, and each only once.
    pub files: Vec<PathBuf>,
    /// Those of the files that were named, and not only found.
    pub named: HashSet<PathBuf>,
    /// One message for each path that could not be read.
    pub errors: Vec<String>,
    /// How many of the named paths the settings exclude.
    pub excluded: usize,
    /// Sorted. What ignore files leave out is not seen, and so is not listed.
    pub skipped: Vec<(PathBuf, Skip)>,
}

/// The named files and all files in the named folders, by ripgrep's rules, but with the hidden
/// files that git tracks. The settings' exclusions hold for both.
pub fn files(paths: &[PathBuf], resolver: &Resolver, args: WalkArgs) -> Walk {
    walk(paths, Rules { resolver, args, filter: &|_| true, takes_tracked: true })
}

/// Says whether a file that was found in a folder is wanted.
pub type Filter<'a> = &'a (dyn Fn(&Path) -> bool + Sync);

/// The same by ripgrep's rules alone, and with a test for the files in folders.
pub fn matching(paths: &[PathBuf], resolver: &Resolver, args: WalkArgs, filter: Filter) -> Walk {
    walk(paths, Rules { resolver, args, filter, takes_tracked: false })
}

#[derive(Clone, Copy)]
struct Rules<'a> {
    resolver: &'a Resolver,
    args: WalkArgs,
    filter: Filter<'a>,
    takes_tracked: bool,
}

enum Found {
    File(PathBuf),
    Skipped(PathBuf, Skip),
    Error(String),
}

fn walk(paths: &[PathBuf], rules: Rules) -> Walk {
    let mut walk = Walk::default();
    let mut folders = Vec::new();
    for path in paths {
        let is_folder = fs::metadata(path).map(|metadata| metadata.is_dir());
        match is_folder {
            _ if rules.excludes(path, matches!(is_folder, Ok(true))) => {
                walk.skipped.push((path.clone(), Skip::Excluded));
            }
            Ok(true) => folders.push(path),
            Ok(false) => walk.files.push(tidy(path)),
            Err(error) => walk.errors.push(format!("{}: {error}", path.display())),
        }
    }
    walk.excluded = walk.skipped.len();
    walk.named = walk.files.iter().cloned().collect();
    for found in search(&folders, rules) {
        match found {
            Found::File(path) => walk.files.push(path),
            Found::Skipped(path, _) if walk.named.contains(&path) => {}
            Found::Skipped(path, reason) => walk.skipped.push((path, reason)),
            Found::Error(error) => walk.errors.push(error),
        }
    }
    walk.files.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    walk.files.dedup();
    walk.skipped.sort_unstable();
    walk.skipped.dedup();
    walk.errors.sort_unstable();
    walk
}

impl Rules<'_> {
    fn excludes(self, path: &Path, is_folder: bool) -> bool {
        if is_folder {
            self.resolver.is_folder_excluded(path)
        } else {
            self.resolver.is_excluded(path)
        }
    }
}

fn search(folders: &[&PathBuf], rules: Rules) -> Vec<Found> {
    let Some((first, others)) = folders.split_first() else { return Vec::new() };
    let mut builder = WalkBuilder::new(first);
    for folder in others {
        builder.add(folder);
    }
    builder.standard_filters(!rules.args.no_ignore).hidden(false);
    let exceptions =
        hidden::Exceptions::new(rules.resolver, builder.build_matchers(), rules.takes_tracked);
    let exceptions = Mutex::new(exceptions);

    let examine = |path: &Path, kind: fs::FileType| {
        let skip = |reason| (Some(Found::Skipped(tidy(path), reason)), WalkState::Skip);
        let name = path.file_name().unwrap_or_default().as_encoded_bytes();
        let is_exception = || {
            exceptions.lock().unwrap_or_else(PoisonError::into_inner).include(path, kind.is_dir())
        };
        if name == b".git" {
            (None, WalkState::Skip)
        } else if name.starts_with(b".") && !rules.args.hidden && !is_exception() {
            skip(Skip::Hidden)
        } else if rules.excludes(path, kind.is_dir()) {
            skip(Skip::Excluded)
        } else if kind.is_symlink() {
            skip(Skip::Link)
        } else {
            let is_wanted = kind.is_file() && (rules.filter)(path);
            (is_wanted.then(|| Found::File(tidy(path))), WalkState::Continue)
        }
    };

    let (sender, found) = mpsc::channel();
    builder.build_parallel().run(|| {
        Box::new(|entry| {
            let (item, next) = match entry {
                Ok(entry) => match entry.file_type().filter(|_| entry.depth() > 0) {
                    Some(kind) => examine(entry.path(), kind),
                    None => (None, WalkState::Continue),
                },
                // A faulty line in an ignore file hides nothing, so the walk is still whole.
                Err(error) => {
                    (error.is_io().then(|| Found::Error(describe(&error))), WalkState::Continue)
                }
            };
            match item.map(|item| sender.send(item)) {
                Some(Err(_)) => WalkState::Quit,
                _ => next,
            }
        })
    });
    found.try_iter().collect()
}

fn describe(error: &ignore::Error) -> String {
    match error {
        ignore::Error::WithPath { path, err } => format!("{}: {err}", tidy(path).display()),
        ignore::Error::WithDepth { err, .. } => describe(err),
        _ => error.to_string(),
    }
}

/// The path without `./` and doubled slashes.
fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != Component::CurDir).collect()
}
