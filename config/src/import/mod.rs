//! Reads the word lists, patterns and exclusions of other spell checkers.
//!
//! Their files are within the same bounds as a project's `gramd.toml`. But a fault in one is only
//! a warning: it is not gramd's file, and without it more is reported, never less.

mod codespell;
mod cspell;
mod entries;
mod glob;
mod ini;
pub mod syntax;
mod typos;
mod vale;
pub mod vale_rules;

use std::cell::RefCell;
use std::fs;
use std::mem::take;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use fancy_regex::Expr;
use gramd_protocol::{IgnorePattern, Within};

pub use self::entries::spelled_out;
use self::glob::PathRegex;
use crate::file::{self, File};
use crate::patterns::Patterns;
use crate::section::Section;
use crate::tool::Tool;
use crate::{Error, Result, allowed, text};

/// Bounds the work that one settings file can cause, as by a long chain of imports.
const MOST_FILES: usize = 200;

/// Every name under which another tool's settings are looked for in a folder, such as `.vscode/cspell.json`.
pub static OTHER_TOOLS_FILES: LazyLock<Vec<PathBuf>> = LazyLock::new(|| {
    // With this name in the listing, cspell's reader asks for all of its files.
    let (folder, names) = (Path::new(""), vec![".config".into()]);
    let place = Place { folder, project: folder, names, asked: Some(RefCell::default()) };
    load_from(&place, &Tool::NAMED.map(|(_, tool)| tool));
    place.asked.unwrap_or_default().into_inner()
});

/// The settings that these tools have in one folder.
pub fn load(folder: &Path, project: &Path, tools: &[Tool]) -> Vec<File> {
    // One listing costs less than asking for each of some sixty names.
    let listing = fs::read_dir(folder).into_iter().flatten().flatten();
    let names = listing.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    load_from(&Place { folder, project, names, asked: None }, tools)
}

fn load_from(place: &Place, tools: &[Tool]) -> Vec<File> {
    let load = |tool: &Tool| match tool {
        Tool::Typos => Vec::from_iter(typos::load(place)),
        Tool::Codespell => codespell::load(place),
        Tool::Cspell => cspell::load(place),
        Tool::Vale => Vec::from_iter(vale::load(place)),
    };
    tools.iter().flat_map(load).collect()
}

/// A folder that is searched for settings.
struct Place<'a> {
    folder: &'a Path,
    project: &'a Path,
    names: Vec<String>,
    /// If present, the place has no files, and takes note of the names that it is asked for.
    asked: Option<RefCell<Vec<PathBuf>>>,
}

/// Takes what it needs from a file's text.
type Read<'a> = &'a dyn Fn(&mut Import, &str) -> Result<()>;

impl Place<'_> {
    fn has(&self, name: &str) -> bool {
        if let Some(asked) = &self.asked {
            asked.borrow_mut().push(name.into());
            return false;
        }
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

/// What a tool lets pass.
#[derive(Default)]
struct Accepted {
    words: Vec<String>,
    patterns: Vec<IgnorePattern>,
}

impl Accepted {
    fn is_empty(&self) -> bool {
        self.words.is_empty() && self.patterns.is_empty()
    }

    fn ignore(&mut self, regex: impl Into<String>, within: Within) {
        self.patterns.push(IgnorePattern { regex: regex.into(), within });
    }

    /// Ignores each word, line or identifier that is one of these texts, in the same letter case.
    fn ignore_exactly<'a>(&mut self, texts: impl IntoIterator<Item = &'a str>, within: Within) {
        let texts: Vec<_> = texts.into_iter().map(fancy_regex::escape).collect();
        if !texts.is_empty() {
            self.ignore(format!(r"^(?:{})\s*$", texts.join("|")), within);
        }
    }
}

/// What has been gathered from one settings file, and from the files that it names.
#[derive(Default)]
struct Import {
    path: PathBuf,
    /// The folder that the settings hold for. Their file may lie below it, as in `.config`.
    top: PathBuf,
    project: PathBuf,
    accepted: Accepted,
    /// The further files that were read.
    named_files: Vec<PathBuf>,
    sought: Vec<PathBuf>,
    exclude: Patterns,
    /// What is accepted in some files only.
    overrides: Vec<(Patterns, Accepted)>,
    /// How many patterns for paths cannot be read.
    invalid_globs: usize,
    warnings: Vec<Error>,
}

impl Import {
    fn new(place: &Place, name: &str) -> Self {
        let (top, project) = (place.folder.into(), place.project.into());
        Self { path: place.folder.join(name), top, project, ..Self::default() }
    }

    fn is_empty(&self) -> bool {
        self.accepted.is_empty()
            && self.named_files.is_empty()
            && matches!(self.exclude, Patterns::Nothing)
            && self.overrides.is_empty()
            && self.invalid_globs == 0
            && self.warnings.is_empty()
    }

    fn warn(&mut self, message: impl ToString) {
        self.warnings.push(Error::new(&self.path, message));
    }

    /// Whether the settings are those of one folder of a repository, and not of all of it.
    fn is_for_subfolder(&self) -> bool {
        self.top != self.project
    }

    /// The real path and the text of a file that the settings name.
    fn named_file(&mut self, folder: &Path, name: &str) -> Option<(PathBuf, String)> {
        self.sought.push(folder.join(name));
        let Some(path) = allowed::inside(&self.project, &folder.join(name)) else {
            self.warn(format!("\"{name}\" is not a file in this project"));
            return None;
        };
        Some((path.clone(), self.read(path)?))
    }

    /// The text of a file that the tool would look for, if the project has it.
    fn optional_file(&mut self, path: &Path) -> Option<String> {
        self.sought.push(path.to_owned());
        self.read(allowed::inside(&self.project, path)?)
    }

    fn read(&mut self, path: PathBuf) -> Option<String> {
        if self.named_files.len() == MOST_FILES {
            let warning = Error::new(&self.path, format!("it names over {MOST_FILES} files"));
            self.warnings.extend((!self.warnings.contains(&warning)).then_some(warning));
            return None;
        }
        let text = text_of(&path).map_err(|error| self.warnings.push(error)).ok();
        self.named_files.push(path);
        text
    }

    /// Matches the paths that any of these expressions matches whole.
    fn paths(&mut self, expressions: impl IntoIterator<Item = String>) -> PathRegex {
        let (paths, invalid) = PathRegex::any(expressions);
        self.invalid_globs += invalid;
        paths
    }

    fn accept_in(&mut self, paths: Patterns, accepted: Accepted) {
        if !accepted.is_empty() {
            self.overrides.push((paths, accepted));
        }
    }

    fn finish(mut self) -> File {
        let mut invalid = 0;
        let mut section = |Accepted { words, mut patterns }| {
            // Compiling takes far longer, and is left until there is a finding to hide.
            let is_invalid = |it: &mut IgnorePattern| Expr::parse_tree(&it.regex).is_err();
            invalid += patterns.extract_if(.., is_invalid).count();
            Section::accepting(words, patterns)
        };
        let mut base = section(take(&mut self.accepted));
        base.word_files = take(&mut self.named_files);
        let overrides = self.overrides.drain(..).map(|(paths, it)| (paths, section(it))).collect();
        for (count, what) in [(self.invalid_globs, "paths"), (invalid, "text")] {
            if count > 0 {
                self.warn(format!("{count} of its patterns for {what} cannot be read"));
            }
        }
        File {
            base,
            path: self.path,
            exclude: self.exclude,
            overrides,
            is_imported: true,
            warnings: self.warnings,
            sought: self.sought,
            ..File::default()
        }
    }
}

fn text_of(path: &Path) -> Result<String> {
    Ok(text::with_line_feeds(&text::read(path)?.1.text))
}
