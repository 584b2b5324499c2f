//! Puts gramd into a hook's file and takes it out again.
//!
//! A shell script gets a marked block and stays where it is, since many look at their own name
//! or folder. Any other hook is renamed, and called by a script that takes its place.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Result, ensure};
use memchr::memmem;

use super::shell_word;

const BEGIN: &str = "# gramd begin: `gramd hook uninstall` removes these lines\n";
const END: &str = "# gramd end\n";
/// The start of a script that gramd made.
const HEAD: &str = "#!/bin/sh\n# Made by `gramd hook install`.\n";
const KEPT: &str = "before-gramd";

pub struct Script<'a> {
    pub path: PathBuf,
    folder: &'a Path,
    name: &'a str,
    /// Where a hook that is not a shell script is kept.
    kept: PathBuf,
}

impl<'a> Script<'a> {
    pub fn new(folder: &'a Path, name: &'a str) -> Self {
        Self { path: folder.join(name), folder, name, kept: folder.join(format!("{name}.{KEPT}")) }
    }

    pub fn install(&self) -> Result<String> {
        fs::create_dir_all(self.folder)?;
        let old = self.read()?;
        if let Some(old) = &old {
            if let Some((before, after)) = around_block(old) {
                self.rewrite(old, &[before, self.block(before)?.as_bytes(), after].concat())?;
                make_executable(&self.path)?;
                return Ok("already installed".into());
            }
            if let Some((first, rest)) =
                split_shell_script(old).filter(|_| is_executable(&self.path))
            {
                self.rewrite(old, &[first, self.block(first)?.as_bytes(), rest].concat())?;
                return Ok("installed at the top of the existing hook".into());
            }
        }
        let is_taken = self.path.symlink_metadata().is_ok();
        if is_taken {
            let is_free = self.kept.symlink_metadata().is_err();
            ensure!(is_free, "{} is in the way; restore or remove it", self.kept.display());
            fs::rename(&self.path, &self.kept)?;
        }
        if let Err(error) = self.create() {
            if is_taken {
                fs::rename(&self.kept, &self.path)?;
            }
            return Err(error);
        }
        Ok(if is_taken {
            format!("installed; it first runs the existing hook, now {}.{KEPT}", self.name)
        } else {
            "installed".into()
        })
    }

    pub fn uninstall(&self) -> Result<String> {
        let old = self.read()?.unwrap_or_default();
        let Some((before, after)) = around_block(&old) else {
            return Ok("gramd is not in it".into());
        };
        let is_all_ours = before == HEAD.as_bytes() && after.is_empty();
        let has_kept = self.kept.symlink_metadata().is_ok();
        if !is_all_ours {
            let call = if before.starts_with(HEAD.as_bytes()) {
                self.call_to_kept()?
            } else {
                String::new()
            };
            self.rewrite(&old, &[before, call.as_bytes(), after].concat())?;
            return Ok("removed gramd's lines".into());
        }
        if !has_kept {
            fs::remove_file(&self.path)?;
            return Ok("removed".into());
        }
        fs::rename(&self.kept, &self.path)?;
        if let Ok(folder) = self.alias_folder() {
            let _ = fs::remove_file(folder.join(self.name)).and_then(|()| fs::remove_dir(folder));
        }
        Ok("restored the earlier hook".into())
    }

    /// The hook's content, unless it is absent or a link: a link's target is not ours to edit.
    fn read(&self) -> Result<Option<Vec<u8>>> {
        let is_file = self.path.symlink_metadata().is_ok_and(|metadata| metadata.is_file());
        Ok(is_file.then(|| fs::read(&self.path)).transpose()?)
    }

    fn rewrite(&self, old: &[u8], new: &[u8]) -> Result<()> {
        Ok(gramd_files::replace(&self.path, Some(old), new)?)
    }

    fn create(&self) -> Result<()> {
        let script = HEAD.to_owned() + &self.block(HEAD.as_bytes())?;
        gramd_files::replace(&self.path, None, script.as_bytes())?;
        make_executable(&self.path)
    }

    /// The lines that run gramd, to follow `before`.
    fn block(&self, before: &[u8]) -> Result<String> {
        let call =
            if before.starts_with(HEAD.as_bytes()) { self.call_to_kept()? } else { String::new() };
        // Graphical git clients often lack the user's PATH.
        let installed = shell_word(&env::current_exe()?.to_string_lossy());
        let name = self.name;
        Ok(format!(
            r#"{BEGIN}{call}gramd_program=$(command -v gramd) || gramd_program={installed}
if [ ! -x "$gramd_program" ]; then
    echo "gramd is not installed. Install it, or take its lines out of $0." >&2
    exit 2
fi
"$gramd_program" hook run {name} "$@" || exit
{END}"#
        ))
    }

    /// The line that runs the kept hook, if there is one.
    fn call_to_kept(&self) -> Result<String> {
        let name = self.name;
        let target = match self.kept.symlink_metadata() {
            Err(_) => return Ok(String::new()),
            // Often several hooks link to one program, which goes by the name that it is called
            // under. A second link, in a folder at the same depth, keeps that name.
            Ok(metadata) if metadata.is_symlink() => {
                let folder = self.alias_folder()?;
                let own_folder = folder.file_stem().unwrap_or_default();
                fs::create_dir_all(&folder)?;
                if !folder.join(name).is_symlink() {
                    let kept = Path::new("..").join(own_folder).join(format!("{name}.{KEPT}"));
                    symlink(kept, folder.join(name))?;
                }
                format!("$(cd -P \"$(dirname \"$0\")\" >/dev/null && pwd).{KEPT}/{name}")
            }
            Ok(_) => format!("$0.{KEPT}"),
        };
        Ok(format!(
            "earlier_hook=\"{target}\"\n[ ! -x \"$earlier_hook\" ] || \"$earlier_hook\" \"$@\" || exit\n"
        ))
    }

    fn alias_folder(&self) -> Result<PathBuf> {
        Ok(fs::canonicalize(self.folder)?.with_added_extension(KEPT))
    }
}

/// What comes before and after gramd's block.
fn around_block(script: &[u8]) -> Option<(&[u8], &[u8])> {
    let start = memmem::find(script, BEGIN.as_bytes())?;
    let end = start + memmem::find(&script[start..], END.as_bytes())? + END.len();
    Some((&script[..start], &script[end..]))
}

/// The first line and the rest, if this is a script for a Bourne-like shell.
fn split_shell_script(script: &[u8]) -> Option<(&[u8], &[u8])> {
    let (first, rest) = script.split_at(memchr::memchr(b'\n', script)? + 1);
    let mut words = str::from_utf8(first).ok()?.strip_prefix("#!")?.split([' ', '/', '\n']);
    words.any(|word| ["sh", "bash", "dash", "ksh", "zsh"].contains(&word)).then_some((first, rest))
}

fn is_executable(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| metadata.permissions().mode() & 0o100 != 0)
}

/// Makes the file executable for whoever may read it.
fn make_executable(path: &Path) -> Result<()> {
    let mode = fs::metadata(path)?.permissions().mode();
    Ok(fs::set_permissions(path, PermissionsExt::from_mode(mode | (mode & 0o444) >> 2))?)
}
