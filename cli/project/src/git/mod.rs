//! Asks git, through its plumbing commands, so that users' settings do not change the answers.

mod attributes;
mod blobs;
mod changes;
mod message;
mod operation;
mod trees;

use std::collections::HashSet;
use std::ffi::{OsStr, OsString};
use std::io::Write;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{env, iter, thread};

use anyhow::{Context, Result, bail};
pub use attributes::Attributes;
pub use blobs::Blobs;
pub use changes::{Change, Version};
pub use message::MessageRules;
pub(crate) use trees::Entry;

/// A git work tree.
#[derive(Clone)]
pub struct Repository {
    pub top: PathBuf,
    working_directory: PathBuf,
    /// Whether git's variables, which a hook inherits, are meant for this repository.
    follows_variables: bool,
}

impl Repository {
    /// The work tree around the working directory.
    pub fn open() -> Result<Self> {
        let top = output(Command::new("git").args(["rev-parse", "--show-toplevel"]))?;
        let working_directory = env::current_dir()?;
        Ok(Self { top: into_path(top), working_directory, follows_variables: true })
    }

    /// The work tree whose top is this folder, if it is one. This does not run git.
    pub fn at(top: &Path) -> Option<Self> {
        let git = top.join(".git");
        (git.is_file() || git.join("HEAD").exists()).then(|| Self {
            top: top.to_owned(),
            working_directory: top.to_owned(),
            follows_variables: false,
        })
    }

    /// The tracked files whose name, or the name of a folder above them, starts with a dot.
    pub fn hidden_files(&self) -> Result<Vec<PathBuf>> {
        let mut command = self.git(["ls-files", "-z", "--", ".*", "*/.*"]);
        let names = output(command.env_remove("GIT_LITERAL_PATHSPECS"))?;
        let names = names.split(|&byte| byte == 0).filter(|name| !name.is_empty());
        Ok(names.map(|name| OsStr::from_bytes(name).into()).collect())
    }

    /// The absolute paths of the tracked files at or below these paths, which are in the work tree.
    pub fn tracked_files(&self, paths: &[&Path]) -> Result<Vec<PathBuf>> {
        let names = output(self.git(["--literal-pathspecs", "ls-files", "-z", "--"]).args(paths))?;
        let names = names.split(|&byte| byte == 0).filter(|name| !name.is_empty());
        Ok(names.map(|name| self.top.join(OsStr::from_bytes(name))).collect())
    }

    /// The absolute paths of the tracked files that a sparse checkout leaves out.
    pub fn files_outside_checkout(&self) -> Result<HashSet<PathBuf>> {
        let records = output(&mut self.git(["ls-files", "-z", "-t"]))?;
        let names = records.split(|&byte| byte == 0).filter_map(|it| it.strip_prefix(b"S "));
        Ok(names.map(|name| self.top.join(&*String::from_utf8_lossy(name))).collect())
    }

    /// Where git keeps one of its own files, such as `hooks`.
    pub fn git_path(&self, name: &str) -> Result<PathBuf> {
        Ok(self.top.join(into_path(output(&mut self.git(["rev-parse", "--git-path", name]))?)))
    }

    /// The last value that git's settings have for any key that matches.
    pub fn setting(&self, pattern: &str) -> Option<String> {
        let entries = self.text(["config", "--get-regexp", pattern]).ok()?;
        Some(entries.lines().last()?.split_once(' ')?.1.to_owned())
    }

    /// Stages a file as it is in the work tree.
    pub fn stage(&self, path: &Path) -> Result<()> {
        output(self.git(["update-index", "--"]).arg(self.working_directory.join(path))).map(drop)
    }

    /// The way from the working directory to a path that git gives from the top.
    pub fn relative(&self, from_top: &Path) -> PathBuf {
        let path = self.top.join(from_top);
        let from = |(steps_up, base)| Some((steps_up, path.strip_prefix(base).ok()?));
        let Some((steps_up, rest)) = self.working_directory.ancestors().enumerate().find_map(from)
        else {
            return path;
        };
        iter::repeat_n(Component::ParentDir, steps_up).chain(rest.components()).collect()
    }

    /// Undoes [`Self::relative`].
    fn path_from_top(&self, relative: &Path) -> PathBuf {
        let mut path = self.working_directory.clone();
        for part in relative.components() {
            if part == Component::ParentDir {
                path.pop();
            } else {
                path.push(part);
            }
        }
        path.strip_prefix(&self.top).unwrap_or(&path).to_owned()
    }

    fn git(&self, args: impl IntoIterator<Item: AsRef<OsStr>>) -> Command {
        let mut command = Command::new("git");
        if !self.follows_variables {
            for variable in ["GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"] {
                command.env_remove(variable);
            }
            // Looking into an unpacked archive must not run a program that its settings name.
            command.args(["-c", "core.fsmonitor="]);
        }
        command.args(args).current_dir(&self.top);
        command
    }

    fn text(&self, args: impl IntoIterator<Item: AsRef<OsStr>>) -> Result<String> {
        Ok(String::from_utf8_lossy(&output(&mut self.git(args))?).trim_end().to_owned())
    }
}

fn output(command: &mut Command) -> Result<Vec<u8>> {
    succeeded(command.stdin(Stdio::null()).output().context("cannot run git")?)
}

fn output_with_input(command: &mut Command, input: &[u8]) -> Result<Vec<u8>> {
    let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().context("cannot run git")?;
    let mut requests = child.stdin.take().context("cannot talk to git")?;
    thread::scope(|scope| {
        // If git stops reading, its exit status tells why.
        scope.spawn(move || requests.write_all(input));
        succeeded(child.wait_with_output()?)
    })
}

fn succeeded(output: Output) -> Result<Vec<u8>> {
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        bail!("git: {}", complaint.trim().trim_start_matches("fatal: "));
    }
    Ok(output.stdout)
}

fn into_path(mut line: Vec<u8>) -> PathBuf {
    line.pop_if(|byte| *byte == b'\n');
    OsString::from_vec(line).into()
}
