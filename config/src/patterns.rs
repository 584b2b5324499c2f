//! Patterns for paths.

use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::Result;
use crate::node::Node;

/// Paths in the syntax of `.gitignore`.
#[derive(Default)]
pub struct Patterns(Option<Gitignore>);

impl Patterns {
    pub fn read(list: Node) -> Result<Self> {
        let mut builder = GitignoreBuilder::new(".");
        for item in list.items()? {
            add(&mut builder, item.string()?).map_err(|error| item.error(error))?;
        }
        Ok(Self(Some(builder.build().map_err(|error| list.error(error))?)))
    }

    /// The valid patterns, and how many others there were.
    pub fn of(patterns: &[impl AsRef<str>]) -> (Self, usize) {
        let mut builder = GitignoreBuilder::new(".");
        let invalid = patterns.iter().filter(|it| add(&mut builder, it.as_ref()).is_err()).count();
        match builder.build() {
            Ok(built) => (Self(Some(built)), invalid),
            Err(_) => (Self(None), patterns.len()),
        }
    }

    /// `Some(false)` if a pattern with `!` decides, `None` if no pattern does.
    pub fn verdict(&self, relative: &Path, is_folder: bool) -> Option<bool> {
        // "*" would match the folder that the patterns start from, and leave "!" nothing to save.
        let patterns = self.0.as_ref().filter(|_| !relative.as_os_str().is_empty())?;
        let found = patterns.matched_path_or_any_parents(relative, is_folder);
        (!found.is_none()).then(|| found.is_ignore())
    }
}

fn add(builder: &mut GitignoreBuilder, pattern: &str) -> std::result::Result<(), ignore::Error> {
    // Git would match nothing with "./docs", which nobody means.
    let anchored = pattern.strip_prefix('.').filter(|rest| rest.starts_with('/'));
    builder.add_line(None, anchored.unwrap_or(pattern)).map(drop)
}
