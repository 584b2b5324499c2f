//! Replacing a file so that a full disk or a kill leaves the old content or the new, whole.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

/// Puts `new` in the place of `old`, which is `None` for a file that does not exist yet.
///
/// The file keeps its mode, and a symbolic link stays one. Nothing is written if the file is
/// read-only or no longer holds `old`.
pub fn replace(path: &Path, old: Option<&[u8]>, new: &[u8]) -> io::Result<()> {
    let path = if old.is_some() { fs::canonicalize(path)? } else { std::path::absolute(path)? };
    let folder = path.parent().ok_or(ErrorKind::IsADirectory)?;
    let mut builder = tempfile::Builder::new();
    builder.prefix(".gramd-").suffix(".tmp");

    let Some(old) = old else {
        let mut file = builder.permissions(PermissionsExt::from_mode(0o666)).tempfile_in(folder)?;
        file.as_file_mut().write_all(new)?;
        file.as_file().sync_all()?;
        file.persist_noclobber(&path)?;
        return Ok(());
    };

    let metadata = fs::metadata(&path)?;
    if metadata.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let mut file = builder.tempfile_in(folder)?;
    file.as_file_mut().write_all(new)?;
    // Only root may give a file away; others can at most keep its group.
    let _ = fchown(file.as_file(), Some(metadata.uid()), Some(metadata.gid()))
        .or_else(|_| fchown(file.as_file(), None, Some(metadata.gid())));
    file.as_file().set_permissions(metadata.permissions())?;
    file.as_file().sync_all()?;
    if fs::read(&path)? != old {
        return Err(io::Error::other("the file changed after it was read"));
    }
    file.persist(&path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_or_appeared_meanwhile_is_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.md");
        fs::write(&path, "edited").unwrap();
        assert!(replace(&path, Some(b"as read"), b"fixed").is_err());
        assert!(replace(&path, None, b"fresh").is_err());
        assert_eq!(fs::read(&path).unwrap(), b"edited");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
