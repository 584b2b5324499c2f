//! Reads the word lists and exclusions of other spell checkers.
//!
//! Their files are within the same bounds as a project's `gramd.toml`. But a fault in one is only
//! a warning: it is not gramd's file, and without it more is reported, never less.

mod codespell;
mod cspell;
mod entries;
mod syntax;
mod typos;
mod vale;

use std::fs;
use std::path::{Path, PathBuf};

use crate::file::{self, File};
use crate::patterns::Patterns;
use crate::section::Section;
use crate::tool::Tool;
use crate::{Error, Result, allowed, text};

/// The settings that these tools have in one folder.
pub fn load(folder: &Path, project: &Path, tools: &[Tool]) -> Vec<File> {
    // One listing costs less than asking for each of some sixty names.
    let listing = fs::read_dir(folder).into_iter().flatten().flatten();
    let names = listing.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    let place = Place { folder, project, names };
    let load = |tool: &Tool| match tool {
        Tool::Typos => Vec::from_iter(typos::load(&place)),
        Tool::Codespell => codespell::load(&place),
        Tool::Cspell => cspell::load(&place),
        Tool::Vale => Vec::from_iter(vale::load(&place)),
    };
    tools.iter().flat_map(load).collect()
}

/// A folder that is searched for settings.
struct Place<'a> {
    folder: &'a Path,
    project: &'a Path,
    names: Vec<String>,
}

/// Takes what it needs from a file's text.
type Read<'a> = &'a dyn Fn(&mut Import, &str) -> Result<()>;

impl Place<'_> {
    fn has(&self, name: &str) -> bool {
        let first = name.split('/').next().unwrap_or(name);
        self.names.iter().any(|found| found == first)
            && self.folder.join(name).symlink_metadata().is_ok_and(|found| !found.is_dir())
    }

    /// Reads a file that is the tool's own, if it exists.
    fn own_file(&self, name: &str, read: Read) -> Option<File> {
        let mut import = self.has(name).then(|| Import::new(self, name))?;
        let path = import.path.clone();
        let outcome = file::exists(&path, Some(self.project))
            .and_then(|_| text_of(&path))
            .and_then(|text| read(&mut import, &text));
        import.warnings.extend(outcome.err());
        Some(import.finish())
    }

    /// Reads a file that many tools share, if it has the word `mark` and sets anything.
    fn shared_file(&self, name: &str, mark: &str, read: Read) -> Option<File> {
        let mut import = self.has(name).then(|| Import::new(self, name))?;
        let text = text_of(&allowed::inside(self.project, &import.path)?).ok()?;
        let outcome = text.contains(mark).then(|| read(&mut import, &text))?;
        import.warnings.extend(outcome.err());
        (!import.is_empty()).then(|| import.finish())
    }
}

/// What has been gathered from one settings file, and from the files that it names.
#[derive(Default)]
struct Import {
    path: PathBuf,
    project: PathBuf,
    words: Vec<String>,
    /// The further files that were read.
    named_files: Vec<PathBuf>,
    /// In the syntax of `.gitignore`.
    exclude: Vec<String>,
    /// Patterns for paths, and the words that are accepted there.
    overrides: Vec<(Vec<String>, Vec<String>)>,
    warnings: Vec<Error>,
}

impl Import {
    fn new(place: &Place, name: &str) -> Self {
        Self { path: place.folder.join(name), project: place.project.into(), ..Self::default() }
    }

    fn is_empty(&self) -> bool {
        self.words.is_empty()
            && self.named_files.is_empty()
            && self.exclude.is_empty()
            && self.overrides.is_empty()
            && self.warnings.is_empty()
    }

    fn warn(&mut self, message: impl ToString) {
        self.warnings.push(Error::new(&self.path, message));
    }

    /// The real path and the text of a file that the settings name, unless it was read before.
    fn named_file(&mut self, folder: &Path, name: &str) -> Option<(PathBuf, String)> {
        let Some(path) = allowed::inside(&self.project, &folder.join(name)) else {
            self.warn(format!("\"{name}\" is not a file in this project"));
            return None;
        };
        if self.named_files.contains(&path) {
            return None;
        }
        self.named_files.push(path.clone());
        let text = text_of(&path).map_err(|error| self.warnings.push(error)).ok()?;
        Some((path, text))
    }

    /// The folder that holds the settings file.
    fn folder(&self) -> PathBuf {
        self.path.parent().unwrap_or(&self.path).to_owned()
    }

    fn finish(mut self) -> File {
        let (exclude, mut invalid) = Patterns::of(&self.exclude);
        let mut overrides = Vec::new();
        for (paths, words) in &self.overrides {
            let (paths, invalid_here) = Patterns::of(paths);
            invalid += invalid_here;
            overrides.push((paths, Section::of_words(entries::single_words(words), Vec::new())));
        }
        if invalid > 0 {
            self.warn(format!("{invalid} of its patterns for paths cannot be read"));
        }
        File {
            base: Section::of_words(entries::single_words(&self.words), self.named_files),
            path: self.path,
            exclude,
            overrides,
            is_imported: true,
            warnings: self.warnings,
            ..File::default()
        }
    }
}

fn text_of(path: &Path) -> Result<String> {
    Ok(text::with_line_feeds(&text::read(path)?.1.text))
}
