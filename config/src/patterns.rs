//! Patterns for paths.

use std::path::{MAIN_SEPARATOR, Path};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::Result;
use crate::node::Node;

/// A choice of paths.
#[derive(Default)]
pub enum Patterns {
    #[default]
    Nothing,
    /// In the syntax of `.gitignore`.
    Git(Gitignore),
    /// By the rules of another tool.
    Test(Test),
}

/// Takes a path with slashes, and whether it is a folder. A folder passes only if all in it would.
type Test = Box<dyn Fn(&str, bool) -> bool + Send + Sync>;

impl Patterns {
    pub fn read(list: Node) -> Result<Self> {
        let mut builder = GitignoreBuilder::new(".");
        for item in list.items()? {
            add(&mut builder, item.string()?).map_err(|error| item.error(error))?;
        }
        Ok(Self::Git(builder.build().map_err(|error| list.error(error))?))
    }

    pub fn test(test: impl Fn(&str, bool) -> bool + Send + Sync + 'static) -> Self {
        Self::Test(Box::new(test))
    }

    /// The files that pass a test, and no folder.
    pub fn files(test: impl Fn(&str) -> bool + Send + Sync + 'static) -> Self {
        Self::test(move |path, is_folder| !is_folder && test(path))
    }

    /// The valid patterns, and how many others there were.
    pub fn of(patterns: &[impl AsRef<str>]) -> (Self, usize) {
        let mut builder = GitignoreBuilder::new(".");
        let invalid = patterns.iter().filter(|it| add(&mut builder, it.as_ref()).is_err()).count();
        match builder.build() {
            Ok(built) => (Self::Git(built), invalid),
            Err(_) => (Self::Nothing, patterns.len()),
        }
    }

    /// `Some(false)` if a pattern with `!` decides, `None` if no pattern does.
    pub fn verdict(&self, relative: &Path, is_folder: bool) -> Option<bool> {
        // "*" would match the folder that the patterns start from, and leave "!" nothing to save.
        if relative.as_os_str().is_empty() {
            return None;
        }
        match self {
            Self::Nothing => None,
            Self::Git(patterns) => {
                let found = patterns.matched_path_or_any_parents(relative, is_folder);
                (!found.is_none()).then(|| found.is_ignore())
            }
            Self::Test(test) => test(&with_slashes(relative), is_folder).then_some(true),
        }
    }
}

pub fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

fn add(builder: &mut GitignoreBuilder, pattern: &str) -> std::result::Result<(), ignore::Error> {
    // Git would match nothing with "./docs", which nobody means.
    let anchored = pattern.strip_prefix('.').filter(|rest| rest.starts_with('/'));
    builder.add_line(None, anchored.unwrap_or(pattern)).map(drop)
}
