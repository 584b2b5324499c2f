//! One settings file.

use std::io;
use std::path::{Path, PathBuf};

use crate::allowed::{self, AllowedFiles};
use crate::handling::Mapping;
use crate::import::vale_rules;
use crate::node::{Node, Tree};
use crate::patterns::Patterns;
use crate::section::{self, Section};
use crate::text::{read, with_line_feeds};
use crate::tool::Tool;
use crate::{Error, Result};

/// The name of a project's settings file.
pub const FILE_NAME: &str = "gramd.toml";

/// A `gramd.toml`, or what another tool's settings come to.
#[derive(Default)]
pub struct File {
    pub path: PathBuf,
    pub exclude: Patterns,
    pub base: Section,
    pub overrides: Vec<(Patterns, Section)>,
    pub formats: Vec<Mapping>,
    /// The tools whose settings are read, here and in the folders below.
    pub tools: Option<Vec<Tool>>,
    /// It belongs to another tool, so gramd never writes to it.
    pub is_imported: bool,
    /// The parts of another tool's settings that could not be used.
    pub warnings: Vec<Error>,
    /// The files and folders in which another tool looks for more, whether they exist or not.
    pub sought: Vec<PathBuf>,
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
        let allowed = AllowedFiles { folder: path.parent().unwrap_or(path), project };
        let keys = [&section::KEYS[..], &section::TOP_KEYS].concat();
        let fields = tree.root().fields(&keys)?;
        let mut file = Self {
            path: path.to_owned(),
            exclude: fields.read("exclude", Patterns::read)?.unwrap_or_default(),
            base: Section::read(&fields, allowed)?,
            overrides: fields.list("overrides", |node| read_override(node, allowed))?,
            formats: (fields.read("formats", Node::entries)?.into_iter().flatten())
                .map(Mapping::read)
                .collect::<Result<_>>()?,
            tools: fields.read("import-from", |list| {
                list.items()?.map(|item| item.one_of(&Tool::NAMED)).collect()
            })?,
            ..Self::default()
        };
        if let Some(path) = fields.read("vale-config", |node| allowed.file(node))? {
            vale_rules::add_to(&mut file, &path, allowed)?;
        }
        Ok(Some(file))
    }
}

fn read_override(node: Node, allowed: AllowedFiles) -> Result<(Patterns, Section)> {
    let fields = node.fields(&[&section::KEYS[..], &["paths"]].concat())?;
    let paths = fields.get("paths").ok_or_else(|| node.error("an override needs `paths`"))?;
    Ok((Patterns::read(paths)?, Section::read(&fields, allowed)?))
}

/// Whether there is a settings file at `path`. One that leads out of its project is an error.
pub fn exists(path: &Path, project: Option<&Path>) -> Result<bool> {
    use io::ErrorKind::{NotADirectory, NotFound};
    match (path.symlink_metadata(), project) {
        (Err(error), _) if matches!(error.kind(), NotFound | NotADirectory) => Ok(false),
        (Err(error), _) => Err(Error::new(path, error)),
        (Ok(_), Some(project)) if allowed::inside(project, path).is_none() => {
            Err(Error::new(path, "neither a file nor a link to a file in this project"))
        }
        (Ok(_), _) => Ok(true),
    }
}
