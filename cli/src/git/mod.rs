//! Asks git, through its plumbing commands, so that users' settings do not change the answers.

mod blobs;
mod changes;

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStringExt;
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, iter};

use anyhow::{Context, Result, bail};
pub use blobs::Blobs;
pub use changes::Change;

/// The work tree around the working directory.
pub struct Repository {
    pub top: PathBuf,
    working_directory: PathBuf,
}

impl Repository {
    pub fn open() -> Result<Self> {
        let top = output(Command::new("git").args(["rev-parse", "--show-toplevel"]))?;
        Ok(Self { top: into_path(top), working_directory: env::current_dir()? })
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

    fn git(&self, args: impl IntoIterator<Item: AsRef<OsStr>>) -> Command {
        let mut command = Command::new("git");
        command.args(args).current_dir(&self.top);
        command
    }

    fn text(&self, args: impl IntoIterator<Item: AsRef<OsStr>>) -> Result<String> {
        Ok(String::from_utf8_lossy(&output(&mut self.git(args))?).trim_end().to_owned())
    }
}

fn output(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.stdin(Stdio::null()).output().context("cannot run git")?;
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
