//! Finds the work tree that a commit message is written for.
//!
//! Git keeps the message in its own folder. That of a linked work tree or of a submodule lies
//! inside another work tree, whose settings are not the ones that the hook will use.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// An editor that git has started inherits these, and they would override the folder asked about.
const LOCATING_VARIABLES: [&str; 3] = ["GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR"];

/// The top of the work tree. None if the message is in no git folder, or git cannot be run.
///
/// Nothing leads back from a folder made with `--separate-git-dir`, so `editor_root` is tried too.
pub fn of_message(message: &Path, editor_root: &Path) -> Option<PathBuf> {
    let git_dir = message.parent()?.canonicalize().ok()?;
    let ask = |args: &[&str]| git(&git_dir, &[&["--git-dir=."], args].concat());
    let listing = ask(&["worktree", "list", "--porcelain"])?;
    let listed =
        listing.split(|&byte| byte == b'\n').filter_map(|it| it.strip_prefix(b"worktree "));
    // The list gives a submodule's git folder in place of its work tree.
    let configured = ask(&["config", "core.worktree"]);
    let named = configured.as_deref().into_iter().chain(listed);
    let named = named.map(|path| git_dir.join(OsStr::from_bytes(path)));
    [editor_root.to_owned()].into_iter().chain(named).find_map(|folder| {
        let path =
            |flag| Some(PathBuf::from(OsStr::from_bytes(&git(&folder, &["rev-parse", flag])?)));
        let is_ours = path("--absolute-git-dir")?.canonicalize().ok()? == git_dir;
        is_ours.then(|| path("--show-toplevel"))?
    })
}

/// What git prints in a folder, without the last line break.
fn git(folder: &Path, args: &[&str]) -> Option<Vec<u8>> {
    let mut command = Command::new("git");
    for variable in LOCATING_VARIABLES {
        command.env_remove(variable);
    }
    let mut output = command.args(args).current_dir(folder).stdin(Stdio::null()).output().ok()?;
    output.stdout.pop_if(|byte| *byte == b'\n');
    output.status.success().then_some(output.stdout)
}
