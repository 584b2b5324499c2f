//! One `gramd.toml`.

use std::io;
use std::path::{Path, PathBuf};

use gramd_files::Decoded;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::node::{Node, Tree};
use crate::reach::{self, Reach};
use crate::section::{self, Section};
use crate::{Error, Result};

/// The name of a project's settings file.
pub const FILE_NAME: &str = "gramd.toml";

/// The most that a settings file or a word list may hold.
pub const MAX_BYTES: usize = 16 << 20;

pub struct File {
    pub path: PathBuf,
    pub exclude: Patterns,
    pub base: Section,
    pub overrides: Vec<(Patterns, Section)>,
}

impl File {
    /// Reads the file, if there is one. `project` bounds what it may name, and where it may lead
    /// if it is a link.
    pub fn load(path: &Path, project: Option<&Path>) -> Result<Option<Self>> {
        if !exists(path, project)? {
            return Ok(None);
        }
        let (_, decoded) = read(path)?;
        let text = with_line_feeds(&decoded.text);
        let tree = Tree::parse(path, &text)?;
        let reach = Reach { folder: path.parent().unwrap_or(path), project };
        let keys = [&section::KEYS[..], &["exclude", "overrides"]].concat();
        let fields = tree.root().fields(&keys)?;
        Ok(Some(Self {
            path: path.to_owned(),
            exclude: fields.read("exclude", Patterns::read)?.unwrap_or_default(),
            base: Section::read(&fields, reach)?,
            overrides: fields.list("overrides", |node| read_override(node, reach))?,
        }))
    }
}

fn read_override(node: Node, reach: Reach) -> Result<(Patterns, Section)> {
    let fields = node.fields(&[&section::KEYS[..], &["paths"]].concat())?;
    let paths = fields.get("paths").ok_or_else(|| node.error("an override needs `paths`"))?;
    Ok((Patterns::read(paths)?, Section::read(&fields, reach)?))
}

/// Whether there is a settings file at `path`. One that leads out of its project is an error.
pub fn exists(path: &Path, project: Option<&Path>) -> Result<bool> {
    use io::ErrorKind::{NotADirectory, NotFound};
    match (path.symlink_metadata(), project) {
        (Err(error), _) if matches!(error.kind(), NotFound | NotADirectory) => Ok(false),
        (Err(error), _) => Err(Error::new(path, error)),
        (Ok(_), Some(project)) if reach::inside(project, path).is_none() => {
            Err(Error::new(path, "neither a file nor a link to a file in this project"))
        }
        (Ok(_), _) => Ok(true),
    }
}

/// A settings file or word list, as stored and as text.
pub fn read(path: &Path) -> Result<(Vec<u8>, Decoded)> {
    let bytes =
        gramd_files::read_regular(path, MAX_BYTES).map_err(|error| Error::new(path, error))?;
    let decoded = gramd_files::decode(bytes.clone());
    Ok((bytes, decoded.ok_or_else(|| Error::new(path, "not a text file"))?))
}

/// The text with every kind of line end as a line feed.
pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Paths in the syntax of `.gitignore`.
#[derive(Default)]
pub struct Patterns(Option<Gitignore>);

impl Patterns {
    fn read(list: Node) -> Result<Self> {
        let mut builder = GitignoreBuilder::new(".");
        for item in list.items()? {
            let pattern = item.string()?;
            // Git would match nothing with "./docs", which nobody means.
            let anchored = pattern.strip_prefix('.').filter(|rest| rest.starts_with('/'));
            builder.add_line(None, anchored.unwrap_or(pattern)).map_err(|e| item.error(e))?;
        }
        Ok(Self(Some(builder.build().map_err(|error| list.error(error))?)))
    }

    /// `Some(false)` if a pattern with `!` decides, `None` if no pattern does.
    pub fn verdict(&self, relative: &Path, is_folder: bool) -> Option<bool> {
        // "*" would match the folder that the patterns start from, and leave "!" nothing to save.
        let patterns = self.0.as_ref().filter(|_| !relative.as_os_str().is_empty())?;
        let found = patterns.matched_path_or_any_parents(relative, is_folder);
        (!found.is_none()).then(|| found.is_ignore())
    }
}
