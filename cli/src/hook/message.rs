//! Prepares a commit message for checking.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use gramd_config::Resolver;
use gramd_prose::Format;
use gramd_protocol::MAX_DOCUMENT_BYTES;

use crate::check::{Input, Origin, Selection};
use crate::git::Repository;

/// The name by which `exclude` and overrides can single out commit messages. The real file may
/// lie in another work tree's folder, under other settings.
const NAME: &str = "COMMIT_EDITMSG";
const SCISSORS: &str = " ------------------------ >8 ------------------------";

pub fn selection(file: &Path, resolver: &Resolver) -> Result<Selection> {
    if resolver.is_excluded(Path::new(NAME)) {
        return Ok(Selection { excluded: 1, ..Selection::default() });
    }
    let name = || file.display().to_string();
    // `git commit --verbose` appends a diff of any size, which is cut off below.
    let bytes = gramd_files::read_regular(file, 64 * MAX_DOCUMENT_BYTES).with_context(name)?;
    let text = gramd_files::decode(bytes).context("not text").with_context(name)?.text;
    let marker = Repository::open()?.setting("^core.comment(char|string)$");
    let message = without_comments(&text, marker.as_deref().unwrap_or("#"));
    let input = Input {
        settings_of: Some(PathBuf::from(NAME)),
        ..Input::new(file.to_owned(), Some(Format::Commit), Origin::Given(message.into_bytes()))
    };
    Ok(Selection { inputs: vec![input], ..Selection::default() })
}

/// The message down to the scissors line, with `#` for each comment line, whatever its marker.
fn without_comments(text: &str, marker: &str) -> String {
    let marker = if marker == "auto" { chosen_marker(text) } else { marker };
    let lines = text.lines().take_while(|line| line.strip_prefix(marker) != Some(SCISSORS));
    lines.flat_map(|line| [if line.starts_with(marker) { "#" } else { line }, "\n"]).collect()
}

/// With `core.commentChar=auto`, git's own comments at the end show which marker it chose.
fn chosen_marker(text: &str) -> &str {
    let scissors = text.lines().find(|line| line.get(1..) == Some(SCISSORS));
    let first = scissors.or(text.lines().last()).and_then(|line| line.get(..1));
    first.filter(|first| "#;@!$%^&|:".contains(first)).unwrap_or("#")
}
