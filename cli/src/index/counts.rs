//! Finds count files and reads them into a build.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use gramd_index::{Builder, CountFile, CountFormat};
use gramd_prose::{Format, NUMBER_KEY};
use ignore::WalkBuilder;
use indicatif::HumanCount;
use rayon::prelude::*;

use super::progress;
use crate::terminal::{self, counted};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Layout {
    /// phrase, count, and any further columns, as in Web 1T and Netspeak
    Plain,
    /// Google Books: phrase, year, count, books
    BooksV2,
    /// Google Books: phrase, then year,count,books for each year
    BooksV3,
}

/// The named files and those in the named folders, each once. Ignore files play no part, since
/// data is what they tend to list.
pub fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let (mut files, mut companions) = (Vec::new(), 0);
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let mut walk = WalkBuilder::new(path);
        walk.standard_filters(false).hidden(true).follow_links(true).sort_by_file_path(Path::cmp);
        for entry in walk.build() {
            let entry = entry.with_context(|| format!("cannot read {}", path.display()))?;
            if entry.file_name() == "_temporary" {
                bail!("{} is from a Spark job that has not finished", entry.path().display());
            } else if is_companion(entry.path()) {
                companions += usize::from(entry.file_name() != "_SUCCESS");
            } else if entry.file_type().is_some_and(|kind| kind.is_file()) {
                files.push(entry.into_path());
            }
        }
    }
    if companions > 0 {
        let companions = counted(companions, "file");
        terminal::note(format_args!("Left out {companions} of totals, listings or notes."));
    }
    let mut seen = BTreeSet::new();
    files.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
    ensure!(!files.is_empty(), "found no count files");
    Ok(files)
}

/// Whether a file is one of those that lie beside the counts in a published set.
fn is_companion(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = name.split('.').next().unwrap_or_default().to_ascii_lowercase();
    // Web 1T lists its words twice: by spelling, and by count.
    let is_copy = stem == "vocab_cs" && path.with_file_name(name.replace("_cs", "")).exists();
    path.is_file()
        && (is_copy
            || ["_success", "total", "readme", "license", "licence"].contains(&stem.as_str())
            || stem.contains("totalcounts")
            || name.ends_with(".idx"))
}

/// Whether the tokenizer reads all of a published word as one number.
pub fn is_number(word: &str) -> bool {
    word.contains(char::is_numeric) && {
        let document = gramd_prose::parse(word, Format::Text);
        matches!(&document.tokens[..], [only] if document.key(only) == NUMBER_KEY)
    }
}

fn key_with_numbers_folded(word: &str) -> Cow<'_, str> {
    if is_number(word) { NUMBER_KEY.into() } else { gramd_prose::key(word) }
}

pub fn read(
    builder: &Builder,
    files: &[PathBuf],
    layout: Option<Layout>,
    fold_numbers: bool,
) -> Result<()> {
    let key = if fold_numbers { key_with_numbers_folded } else { gramd_prose::key };
    let format = layout.map(|layout| match layout {
        Layout::Plain => CountFormat::Plain,
        Layout::BooksV2 => CountFormat::BooksV2,
        Layout::BooksV3 => CountFormat::BooksV3,
    });
    let bar = progress::reading(files.iter().map(PathBuf::as_path));
    let add =
        |path: &PathBuf| Ok(builder.add_counts(path, progress::open(path, &bar)?, format, key)?);
    let found: Vec<CountFile> = files.par_iter().map(add).collect::<Result<_>>()?;
    drop(bar);

    let yearly = found.iter().filter(|file| file.format == CountFormat::BooksV2).count();
    if yearly > 0 && format.is_none() {
        terminal::note(format_args!(
            "Read {} as Google Books, with a year before the count. \
             If the second column is the count, pass --counts-format plain.",
            counted(yearly, "file")
        ));
    }
    let too_long: u64 = found.iter().map(|file| file.too_long).sum();
    if too_long > 0 {
        let too_long = HumanCount(too_long);
        terminal::note(format_args!(
            "Lines left out for having more words than --order: {too_long}"
        ));
    }
    Ok(())
}
