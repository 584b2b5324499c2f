//! The globs and file names in cspell's settings.

use std::path::{Component, Path, PathBuf};

use serde_json::Value;

use super::Source;
use crate::import::Import;
use crate::import::glob::{self, PathRegex, Syntax};
use crate::patterns::with_slashes;
use crate::text::without_comment;

/// A list of globs. One with `!` wins over all others, wherever it stands.
pub struct Globs {
    /// The folder where the paths that are asked about start.
    top: String,
    taken: PathRegex,
    spared: PathRegex,
}

impl Globs {
    /// Each glob is a string, or a table with a `glob` and its own `root`.
    pub fn new<'a>(
        import: &mut Import,
        globs: impl Iterator<Item = (&'a Source, &'a Value)>,
    ) -> Self {
        let (mut taken, mut spared) = (Vec::new(), Vec::new());
        for (source, item) in globs {
            let given =
                without_comment(item.as_str().or(item["glob"].as_str()).unwrap_or_default());
            let glob = given.trim_start_matches('!');
            let root = resolve(&import.top, &source.glob_root, item["root"].as_str().unwrap_or(""));
            let list =
                if (given.len() - glob.len()).is_multiple_of(2) { &mut taken } else { &mut spared };
            list.extend((!glob.is_empty()).then(|| expression(&import.top, &root, glob)));
        }
        let top = with_final_slash(&import.top);
        Self { top, taken: import.paths(taken), spared: import.paths(spared) }
    }

    pub fn is_empty(&self) -> bool {
        self.taken.is_empty()
    }

    pub fn has(&self, path: &str) -> bool {
        let path = [&self.top, path].concat();
        self.taken.matches(&path) && !self.spared.matches(&path)
    }

    /// A glob that matches a folder matches all in it.
    pub fn has_all_in(&self, folder: &str) -> bool {
        self.spared.is_empty() && self.has(folder)
    }
}

/// The expression for absolute paths. As in `.gitignore`, a glob without a slash matches at any depth.
fn expression(top: &Path, root: &Path, given: &str) -> String {
    let (start, glob) = start_of(top, root, given);
    // A glob that starts with `**` holds everywhere, whichever file it comes from.
    let mut root = if given.starts_with("**") { top } else { start }.to_owned();
    let is_anchored = given.trim_end_matches('/').contains('/');
    let mut glob = glob.trim_start_matches('/');
    while let Some((step @ ("." | ".."), rest)) = glob.split_once('/') {
        if step == ".." {
            root.pop();
        }
        glob = rest;
    }
    let folder = glob.strip_suffix('/').or(glob.strip_suffix("/**"));
    [
        &*fancy_regex::escape(&with_final_slash(&root)),
        if is_anchored { "" } else { "(?:.*/)?" },
        &glob::expression(folder.unwrap_or(glob), Syntax::Extended),
        "(?:/.*)?",
    ]
    .concat()
}

fn with_final_slash(folder: &Path) -> String {
    format!("{}/", with_slashes(folder).trim_end_matches('/'))
}

/// Where a name starts, and the rest of it. After `${cwd}`, `${workspaceFolder}` and the like, that is `top`.
pub fn start_of<'a, 'b>(top: &'a Path, folder: &'a Path, name: &'b str) -> (&'a Path, &'b str) {
    match name.strip_prefix("${").and_then(|rest| rest.split_once('}')) {
        Some((_, rest)) => (top, rest.trim_start_matches('/')),
        None => (folder, name),
    }
}

/// The absolute path for a name, without `.` and `..`.
pub fn resolve(top: &Path, folder: &Path, name: &str) -> PathBuf {
    let (start, name) = start_of(top, folder, name);
    let mut path = PathBuf::new();
    for part in start.join(name).components() {
        if part == Component::ParentDir {
            path.pop();
        } else {
            path.push(part);
        }
    }
    path
}
