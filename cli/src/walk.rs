//! Finds the documents under the paths that a user names.

use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::mpsc;

use gramd_config::Resolver;
use gramd_prose::Format;
use ignore::{WalkBuilder, WalkState};

#[derive(Clone, Copy, Default, clap::Args)]
pub struct WalkArgs {
    /// Look in hidden files and folders too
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
    /// One message for each path that could not be read.
    pub errors: Vec<String>,
    /// How many of the named paths the settings exclude.
    pub excluded: usize,
}

/// The named files, and the files of a known format in the named folders, by ripgrep's rules.
/// The settings' exclusions hold for both.
pub fn files(paths: &[PathBuf], resolver: &Resolver, args: WalkArgs) -> Walk {
    matching(paths, resolver, args, &|path| Format::from_path(path).is_some())
}

/// Says whether a file that was found in a folder is wanted.
pub type Filter<'a> = &'a (dyn Fn(&Path) -> bool + Sync);

/// The same, with a test of the caller's in place of a known format.
pub fn matching(paths: &[PathBuf], resolver: &Resolver, args: WalkArgs, filter: Filter) -> Walk {
    let mut walk = Walk::default();
    let mut folders = Vec::new();
    for path in paths {
        match fs::metadata(path).map(|metadata| metadata.is_dir()) {
            Ok(true) if resolver.is_folder_excluded(path) => walk.excluded += 1,
            Ok(true) => folders.push(path),
            _ if resolver.is_excluded(path) => walk.excluded += 1,
            Ok(false) => walk.files.push(tidy(path)),
            Err(error) => walk.errors.push(format!("{}: {error}", path.display())),
        }
    }
    for found in search(&folders, resolver, args, filter) {
        match found {
            Ok(path) => walk.files.push(tidy(&path)),
            Err(error) => walk.errors.push(error),
        }
    }
    walk.files.sort_unstable_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
    walk.files.dedup();
    walk.errors.sort_unstable();
    walk
}

fn search(
    folders: &[&PathBuf],
    resolver: &Resolver,
    args: WalkArgs,
    filter: Filter,
) -> Vec<Result<PathBuf, String>> {
    let Some((first, others)) = folders.split_first() else { return Vec::new() };
    let mut builder = WalkBuilder::new(first);
    for folder in others {
        builder.add(folder);
    }
    builder.standard_filters(!args.no_ignore).hidden(!args.hidden);

    let (sender, found) = mpsc::channel();
    builder.build_parallel().run(|| {
        Box::new(|entry| {
            let item = match entry {
                Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_dir()) => {
                    let skip = entry.file_name() == ".git" && entry.depth() > 0
                        || resolver.is_folder_excluded(entry.path());
                    return if skip { WalkState::Skip } else { WalkState::Continue };
                }
                Ok(entry) => {
                    let wanted = entry.file_type().is_some_and(|kind| kind.is_file())
                        && filter(entry.path())
                        && !resolver.is_excluded(entry.path());
                    wanted.then(|| Ok(entry.into_path()))
                }
                // A faulty line in an ignore file hides nothing, so the walk is still whole.
                Err(error) => error.is_io().then(|| Err(describe(&error))),
            };
            match item.map(|item| sender.send(item)) {
                Some(Err(_)) => WalkState::Quit,
                _ => WalkState::Continue,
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
