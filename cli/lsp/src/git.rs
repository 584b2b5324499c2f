//! What git has to do with a document: its attributes, and whether it is a commit message.

use std::path::{Path, PathBuf};

use gramd_config::Resolver;
use gramd_project::git::{Attributes, MessageRules};
use gramd_prose::Format;

use crate::work_tree;

/// The name by which `exclude` and overrides single out commit messages.
const MESSAGE_NAME: &str = "COMMIT_EDITMSG";

/// What git says of a document. Asking runs git, so it is not done on each keystroke.
#[derive(Default)]
pub struct GitFacts {
    pub attributes: Attributes,
    /// For a commit message.
    pub message_rules: Option<MessageRules>,
}

fn is_message(path: &Path) -> bool {
    Format::from_path(path) == Some(Format::Commit)
}

/// The path whose settings hold for a file. For a commit message it is the one that the hook uses.
pub fn settings_path(path: &Path, editor_root: &Path) -> PathBuf {
    let top = is_message(path).then(|| work_tree::of_message(path, editor_root)).flatten();
    top.map_or_else(|| path.to_owned(), |top| top.join(MESSAGE_NAME))
}

impl GitFacts {
    pub fn of(resolver: &Resolver, settings_path: &Path) -> GitFacts {
        if is_message(settings_path) {
            let message_rules = settings_path.parent().map(MessageRules::in_folder);
            GitFacts { message_rules, ..GitFacts::default() }
        } else {
            GitFacts { attributes: Attributes::of(resolver, settings_path), message_rules: None }
        }
    }
}
