//! Prepares a commit message for checking.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use gramd_config::Resolver;
use gramd_project::Skip;
use gramd_project::git::{MessageRules, Repository};
use gramd_prose::Format;
use gramd_protocol::MAX_DOCUMENT_BYTES;

use crate::check::{Choice, Earlier, Input, Origin, Selection, Skipped};

/// The name by which `exclude` and overrides can single out commit messages. The real file may
/// lie in another work tree's folder, under other settings.
const NAME: &str = "COMMIT_EDITMSG";

pub struct Message {
    pub selection: Selection,
    /// Git would drop some of its lines if it went through an editor.
    pub looks_like_comment: bool,
}

pub fn read(file: &Path, resolver: &Resolver) -> Result<Message> {
    let mut selection = Selection::default();
    if resolver.is_excluded(Path::new(NAME)) {
        selection.skipped.push(Skipped::new(file.to_owned(), Skip::Excluded));
        return Ok(Message { selection, looks_like_comment: false });
    }
    let name = || file.display().to_string();
    // `git commit --verbose` appends a diff of any size, which is cut off below.
    let bytes = gramd_files::read_regular(file, 64 * MAX_DOCUMENT_BYTES).with_context(name)?;
    let text = gramd_files::decode(bytes).context("not text").with_context(name)?.text;
    let rules = MessageRules::in_folder(Path::new("."));
    // Git gives its hooks this editor when it opens none.
    let was_edited = env::var_os("GIT_EDITOR").is_none_or(|editor| editor != ":");
    let kept = rules.without_comments(&text, was_edited);

    let looks_like_comment = rules.looks_like_comment(&kept);
    let choice = Choice::Known(Format::CommitVerbatim);
    selection.inputs.push(Input {
        settings_of: Some(PathBuf::from(NAME)),
        before: vec![Earlier::Text(Repository::open()?.earlier_messages()?)],
        ..Input::new(file.to_owned(), choice, Origin::Given(kept.into_bytes()))
    });
    Ok(Message { selection, looks_like_comment })
}
