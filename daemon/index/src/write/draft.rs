//! A file that has no name until it is whole, so that a killed build leaves nothing behind.

use std::fs::{self, File, Permissions};
use std::io::{self, Seek};
use std::os::fd::AsRawFd;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, CWD, linkat};

use crate::{Error, Result};

pub(super) const FAILURE: &str = "write the index";

/// Fails if an index could not be written to `path`. Otherwise returns the folder it would be in.
pub fn check_destination(path: &Path) -> Result<PathBuf> {
    Draft::new(path).map(|draft| draft.folder).map_err(Error::io(FAILURE, path))
}

pub(super) struct Draft {
    pub file: File,
    folder: PathBuf,
    destination: PathBuf,
}

impl Draft {
    pub fn new(path: &Path) -> io::Result<Self> {
        // A link stays, and the file that it points to is replaced.
        let destination = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        if fs::metadata(&destination).is_ok_and(|metadata| !metadata.is_file())
            || path.as_os_str().as_encoded_bytes().ends_with(b"/")
        {
            return Err(io::Error::other("it is not a regular file"));
        }
        let folder = destination.parent().unwrap_or(&destination).to_owned();
        fs::metadata(&folder)?;
        Ok(Self { file: tempfile::tempfile_in(&folder)?, folder, destination })
    }

    /// Replaces the destination by rename. Readers of the old file go on undisturbed.
    pub fn publish(mut self) -> io::Result<()> {
        let mut names = tempfile::Builder::new();
        names.prefix(".gramd-index-").permissions(Permissions::from_mode(0o666));
        let like = fs::metadata(&self.destination)
            .or_else(|_| names.tempfile_in(&self.folder)?.as_file().metadata())?;
        self.file.set_permissions(like.permissions())?;
        self.file.sync_data()?;

        let source = format!("/proc/self/fd/{}", self.file.as_raw_fd());
        let link = |name: &Path| Ok(linkat(CWD, &source, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        let named = match names.make_in(&self.folder, link) {
            Ok(linked) => linked.into_temp_path(),
            // Not every system or file system can give a name to a file that has none.
            Err(_) => {
                let mut copy = names.permissions(like.permissions()).tempfile_in(&self.folder)?;
                self.file.rewind()?;
                io::copy(&mut self.file, copy.as_file_mut())?;
                copy.as_file().sync_data()?;
                copy.into_temp_path()
            }
        };
        Ok(named.persist(&self.destination)?)
    }
}
