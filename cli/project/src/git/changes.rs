//! Which files differ from the commits that they build on.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::{Repository, output, output_with_input};

/// How many commits back a revert may have fetched its text from.
const REVERT_DEPTH: &str = "--max-count=50";

/// A regular file that was added, edited, renamed or deleted.
pub struct Change {
    /// From the top of the work tree.
    pub path: PathBuf,
    /// The file's blob in each earlier commit that has it, under this name or another.
    pub before: Vec<String>,
    pub now: Version,
    pub is_executable: bool,
}

/// Where a changed file's content is.
#[derive(Clone)]
pub enum Version {
    WorkTree,
    /// A blob in the index.
    Staged(String),
    /// A blob that is not checked out.
    Committed(String),
    Unmerged,
    Deleted,
}

type Changes = BTreeMap<PathBuf, Change>;

impl Repository {
    /// What the next commit would bring that neither its parents nor the commits being applied have.
    pub fn staged_changes(&self) -> Result<Vec<Change>> {
        let operation = self.operation()?;
        let head = operation.head.clone().map_or_else(|| self.empty_tree(), Ok)?;
        let staged = |commit| self.diff(&["diff-index", "--cached", commit], Version::Staged);
        let mut changes = staged(&head)?;
        for commit in &operation.sources {
            keep_common(&mut changes, staged(commit)?);
        }
        if operation.is_revert {
            self.add_recent_versions(&mut changes)?;
        }
        Ok(changes.into_values().collect())
    }

    /// How the tracked files differ from where this branch left `revision`.
    pub fn changes_since(&self, revision: &str) -> Result<Vec<Change>> {
        let base = self.fork_point(revision, "HEAD")?;
        let mut changes = self.diff(&["diff-index", &base], Version::Committed)?;
        for change in changes.values_mut().filter(|it| !matches!(it.now, Version::Deleted)) {
            // Git lists a file that is absent only if a sparse checkout leaves it out.
            if self.top.join(&change.path).symlink_metadata().is_ok() {
                change.now = Version::WorkTree;
            }
        }
        Ok(changes.into_values().collect())
    }

    /// What the commit `to` has changed since it left `from`. Without `from`, all of it is new.
    /// What it has merged from the branches of `remote` is not.
    pub fn changes_between(
        &self,
        from: Option<&str>,
        to: &str,
        remote: Option<&str>,
    ) -> Result<Vec<Change>> {
        let to = self.commit(to)?;
        let base = from.map_or_else(|| self.empty_tree(), |from| self.fork_point(from, &to))?;
        let since = |base: &str| self.diff(&["diff-tree", "-r", base, &to], Version::Committed);
        let mut changes = since(&base)?;
        if let Some(remote) = remote {
            let published = format!("--remotes={remote}");
            let commits = self.text(["rev-list", "--boundary", &to, "--not", &published, "--"])?;
            if commits.is_empty() {
                changes.clear();
            }
            for parent in commits.lines().filter_map(|line| line.strip_prefix('-')) {
                keep_common(&mut changes, since(parent)?);
            }
        }
        Ok(changes.into_values().collect())
    }

    pub(crate) fn fork_point(&self, revision: &str, tip: &str) -> Result<String> {
        let commit = self.commit(revision)?;
        // A shallow clone may lack the common ancestor.
        Ok(self.text(["merge-base", &commit, tip]).unwrap_or(commit))
    }

    fn commit(&self, revision: &str) -> Result<String> {
        let commit = format!("{revision}^{{commit}}");
        let found = self.text(["rev-parse", "--quiet", "--verify", "--end-of-options", &commit]);
        found.ok().with_context(|| {
            format!("git knows no commit \"{revision}\"; in a shallow clone, fetch it first")
        })
    }

    fn empty_tree(&self) -> Result<String> {
        self.text(["hash-object", "-t", "tree", "--stdin"])
    }

    /// After several `git revert --no-commit`, git remembers only the last reverted commit. So
    /// whatever a file held lately counts as old.
    fn add_recent_versions(&self, changes: &mut Changes) -> Result<()> {
        let commits = output(&mut self.git(["rev-list", REVERT_DEPTH, "HEAD", "--"]))?;
        let mut command = self.git(["diff-tree", "--stdin", "-r", "-z", "--no-commit-id"]);
        for record in records(&output_with_input(&mut command, &commits)?)? {
            if let Some((change, old)) = changes.get_mut(&record.path).zip(record.old)
                && !change.before.contains(&old)
            {
                change.before.push(old);
            }
        }
        Ok(())
    }

    /// Takes no paths: git finds a rename only if it sees both names.
    fn diff(&self, args: &[&str], version: fn(String) -> Version) -> Result<Changes> {
        let mut command = self.git(&args[..1]);
        command.args(["-z", "--find-renames", "--ignore-submodules"]).args(&args[1..]).arg("--");
        let mut changes = Changes::new();
        for Record { path, old, new, is_executable, is_unmerged } in
            records(&output(&mut command)?)?
        {
            let now = match new {
                _ if is_unmerged => Version::Unmerged,
                Some(new) if old.as_ref() != Some(&new) => version(new),
                None if old.is_some() => Version::Deleted,
                _ => continue,
            };
            let before = Vec::from_iter(old);
            changes.insert(path.clone(), Change { path, before, now, is_executable });
        }
        Ok(changes)
    }
}

/// Keeps the files that differ from another commit too, and adds their versions there.
fn keep_common(changes: &mut Changes, mut others: Changes) {
    changes.retain(|path, change| {
        others.remove(path).map(|other| change.before.extend(other.before)).is_some()
    });
}

/// One file in git's raw diff. A side has a blob only if it is a regular file there.
struct Record {
    path: PathBuf,
    old: Option<String>,
    new: Option<String>,
    is_executable: bool,
    is_unmerged: bool,
}

/// Reads records of `:old-mode new-mode old-id new-id status`, each followed by its paths.
fn records(raw: &[u8]) -> Result<Vec<Record>> {
    let blob = |mode: &str, id: &str| mode.starts_with("100").then(|| id.to_owned());
    let mut fields = raw.split(|&byte| byte == 0);
    let mut records = Vec::new();
    while let Some(header) = fields.next().and_then(|field| field.strip_prefix(b":")) {
        let mut read = || {
            let header: Vec<_> = str::from_utf8(header).ok()?.split(' ').collect();
            let [old_mode, new_mode, old, new, status] = header[..] else { return None };
            let names_to_pass = usize::from(status.starts_with(['R', 'C']));
            Some(Record {
                path: OsStr::from_bytes(fields.nth(names_to_pass)?).into(),
                old: blob(old_mode, old),
                new: blob(new_mode, new),
                is_executable: new_mode == "100755",
                is_unmerged: status == "U",
            })
        };
        records.push(read().context("cannot understand git's diff")?);
    }
    Ok(records)
}
