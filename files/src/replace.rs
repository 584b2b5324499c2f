//! Replacing a file so that a full disk or a kill leaves the old content or the new, whole.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

use xattr::FileExt;

/// Puts `new` in the place of `old`, which is `None` for a file that does not exist yet.
///
/// The file keeps its mode, owner, group, ACL and extended attributes, and a symbolic link stays
/// one. Nothing is written if one of those cannot be kept, if the file has other hard links, if the
/// user may not write it, or if it no longer holds `old`.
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

    let (mut original, metadata) = open_to_replace(&path)?;
    let mut file = builder.tempfile_in(folder).map_err(because("its folder cannot be written"))?;
    file.as_file_mut().write_all(new)?;
    copy_metadata(&original, &metadata, file.as_file())?;
    file.as_file().sync_all()?;
    // The slow comparison comes first, so that only the rename follows the last look at the file.
    if rest_of(&mut original)? != old || stamp(&fs::metadata(&path)?) != stamp(&metadata) {
        return Err(io::Error::other("the file changed after it was read"));
    }
    file.persist(&path)?;
    carry_over_appended(&mut original, &path)
}

/// A rename asks only for the right to write the folder, so opening is what tests the user's right to the file.
fn open_to_replace(path: &Path) -> io::Result<(File, Metadata)> {
    if fs::metadata(path)?.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let file = File::options().read(true).write(true).open(path);
    let file = file.map_err(because("the file cannot be written"))?;
    let metadata = file.metadata()?;
    if metadata.nlink() > 1 {
        return Err(io::Error::other(
            "the file has other hard links, which would keep the old text",
        ));
    }
    Ok((file, metadata))
}

fn copy_metadata(from: &File, metadata: &Metadata, to: &File) -> io::Result<()> {
    let (owner, fresh) = ((metadata.uid(), metadata.gid()), to.metadata()?);
    if owner != (fresh.uid(), fresh.gid()) {
        fchown(to, Some(owner.0), Some(owner.1))
            .map_err(because("the file's owner and group cannot be kept"))?;
    }
    // Linux keeps ACLs among the extended attributes. The new file may have inherited one from its folder.
    let copy_attributes = || {
        let (wanted, present) = (attributes(from)?, attributes(to)?);
        for name in present.keys().filter(|name| !wanted.contains_key(*name)) {
            to.remove_xattr(name)?;
        }
        let mut missing = wanted.iter().filter(|(name, value)| present.get(*name) != Some(*value));
        missing.try_for_each(|(name, value)| to.set_xattr(name, value))
    };
    copy_attributes().map_err(because("the file's ACL and extended attributes cannot be kept"))?;
    to.set_permissions(metadata.permissions())
}

fn attributes(file: &File) -> io::Result<BTreeMap<OsString, Vec<u8>>> {
    let names = match file.list_xattr() {
        Err(error) if error.kind() == ErrorKind::Unsupported => return Ok(BTreeMap::new()),
        names => names?,
    };
    names.map(|name| Ok((name.clone(), file.get_xattr(name)?.unwrap_or_default()))).collect()
}

/// Changes with any write, any change of the metadata, and with another file under the same name.
fn stamp(metadata: &Metadata) -> impl PartialEq + use<> {
    (metadata.ino(), metadata.len(), metadata.ctime(), metadata.ctime_nsec())
}

/// What another program appended during the rename went to the old file, which no longer has a name.
fn carry_over_appended(old: &mut File, path: &Path) -> io::Result<()> {
    match rest_of(old)? {
        appended if appended.is_empty() => Ok(()),
        appended => File::options().append(true).open(path)?.write_all(&appended),
    }
}

fn rest_of(file: &mut File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn because(what: &str) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{what}: {error}"))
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

    #[test]
    fn a_line_appended_during_the_rename_reaches_the_new_file() {
        let folder = tempfile::tempdir().unwrap();
        let [path, new] = ["a.md", "new"].map(|name| folder.path().join(name));
        fs::write(&path, "old\n").unwrap();
        fs::write(&new, "fixed\n").unwrap();
        let (mut original, _) = open_to_replace(&path).unwrap();
        assert_eq!(rest_of(&mut original).unwrap(), b"old\n");
        let mut other_program = File::options().append(true).open(&path).unwrap();
        fs::rename(new, &path).unwrap();
        other_program.write_all(b"more\n").unwrap();
        carry_over_appended(&mut original, &path).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"fixed\nmore\n");
    }
}
