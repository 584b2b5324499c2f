//! Which files a settings file may name.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use crate::Result;
use crate::node::Node;

#[derive(Clone, Copy)]
pub struct AllowedFiles<'a> {
    /// What relative paths start from.
    pub folder: &'a Path,
    /// The real path of the project, for a file that may have come with a clone. The user's own
    /// settings have no such bound.
    pub project: Option<&'a Path>,
}

impl AllowedFiles<'_> {
    /// Where a name leads, allowed or not. Only in the user's own settings does `~` stand for the home folder.
    pub fn path(self, name: &str) -> PathBuf {
        match (name.strip_prefix("~/").filter(|_| self.project.is_none()), std::env::home_dir()) {
            (Some(rest), Some(home)) => home.join(rest),
            _ => self.folder.join(name),
        }
    }

    /// The absolute path of the file that `node` names.
    pub fn file(self, node: Node) -> Result<PathBuf> {
        self.named(node, "file", inside)
    }

    /// The same for a folder. None of the links in a project's folder may lead out of the project.
    pub fn folder(self, node: Node) -> Result<PathBuf> {
        self.named(node, "folder", |project, path| {
            let real = within(project, path)?;
            let stays = |entry: io::Result<fs::DirEntry>| within(project, &entry.ok()?.path());
            fs::read_dir(&real).ok()?.all(|entry| stays(entry).is_some()).then_some(real)
        })
    }

    fn named(
        self,
        node: Node,
        kind: &str,
        find: impl Fn(&Path, &Path) -> Option<PathBuf>,
    ) -> Result<PathBuf> {
        let name = node.string()?;
        let Some(project) = self.project else { return Ok(self.path(name)) };
        // One message for a missing file and for a forbidden one, so that a repository cannot
        // learn which files the machine has.
        find(project, &self.folder.join(name)).ok_or_else(|| {
            node.error(format!(
                "\"{name}\" is not a {kind} in this project; \
                 only your own settings can name {kind}s elsewhere"
            ))
            .about(&self.folder.join(name))
        })
    }
}

/// The real path of a regular file that lies in the project, and not in git's own folder.
pub fn inside(project: &Path, path: &Path) -> Option<PathBuf> {
    within(project, path).filter(|real| real.is_file())
}

fn within(project: &Path, path: &Path) -> Option<PathBuf> {
    let real = fs::canonicalize(path).ok()?;
    let is_git = |part: Component| part.as_os_str().eq_ignore_ascii_case(".git");
    let in_git = real.strip_prefix(project).ok()?.components().any(is_git);
    (!in_git).then_some(real)
}
