//! Which files differ from the commits that they build on.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::{Repository, output};

/// A regular file that was added, edited or renamed.
pub struct Change {
    /// From the top of the work tree.
    pub path: PathBuf,
    /// Its blob in each parent that has the file, under this name or an earlier one.
    pub before: Vec<String>,
    /// Its blob in the index; `None` if a conflict is unresolved, or the work tree was asked for.
    pub staged: Option<String>,
}

impl Repository {
    /// What the next commit would bring that none of its parents has.
    pub fn staged_changes(&self) -> Result<Vec<Change>> {
        let head = match self.commit("HEAD") {
            Some(head) => head,
            None => self.text(["hash-object", "-t", "tree", "--stdin"])?,
        };
        let mut changes = self.diff(&["--cached", &head])?;
        let merge_head = self.git_path("MERGE_HEAD")?;
        let picked = merge_head.with_file_name("CHERRY_PICK_HEAD");
        let others = fs::read_to_string(merge_head).or_else(|_| fs::read_to_string(picked));
        for parent in others.unwrap_or_default().lines() {
            let mut theirs = self.diff(&["--cached", parent])?;
            changes.retain(|path, change| {
                theirs.remove(path).map(|theirs| change.before.extend(theirs.before)).is_some()
            });
        }
        Ok(changes.into_values().collect())
    }

    /// How the tracked files differ from where this branch left `revision`.
    pub fn changes_since(&self, revision: &str) -> Result<Vec<Change>> {
        let commit = self.commit(revision).with_context(|| {
            format!("git knows no commit \"{revision}\"; in a shallow clone, fetch it first")
        })?;
        // A shallow clone may lack the common ancestor.
        let base = self.text(["merge-base", &commit, "HEAD"]).unwrap_or(commit);
        let changes = self.diff(&[&base])?.into_values();
        Ok(changes.map(|change| Change { staged: None, ..change }).collect())
    }

    fn commit(&self, revision: &str) -> Option<String> {
        let commit = format!("{revision}^{{commit}}");
        self.text(["rev-parse", "--quiet", "--verify", "--end-of-options", &commit]).ok()
    }

    /// Takes no paths: git finds a rename only if it sees both names.
    fn diff(&self, args: &[&str]) -> Result<BTreeMap<PathBuf, Change>> {
        let mut command = self.git(["diff-index", "-z", "--find-renames", "--ignore-submodules"]);
        parse(&output(command.args(args).arg("--"))?).context("cannot understand git's diff")
    }
}

/// Reads records of `:old-mode new-mode old-id new-id status`, each followed by its paths.
fn parse(raw: &[u8]) -> Option<BTreeMap<PathBuf, Change>> {
    let is_regular = |mode: &str| mode.starts_with("100");
    let mut changes = BTreeMap::new();
    let mut fields = raw.split(|&byte| byte == 0);
    while let Some(record) = fields.next().and_then(|field| field.strip_prefix(b":")) {
        let record: Vec<_> = str::from_utf8(record).ok()?.split(' ').collect();
        let [old_mode, new_mode, old, new, status] = record[..] else { return None };
        let names_to_pass = usize::from(status.starts_with(['R', 'C']));
        let path = PathBuf::from(OsStr::from_bytes(fields.nth(names_to_pass)?));
        let is_unmerged = status == "U";
        if is_unmerged || is_regular(new_mode) && old != new {
            let before = is_regular(old_mode).then(|| old.to_owned()).into_iter().collect();
            let staged = (!is_unmerged).then(|| new.to_owned());
            changes.insert(path.clone(), Change { path, before, staged });
        }
    }
    Some(changes)
}
