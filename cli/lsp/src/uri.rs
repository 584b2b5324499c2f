//! The addresses by which editors name documents.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

/// The file that a `file:` URI names.
pub fn path_of(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let path = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let path =
        PathBuf::from(OsString::from_vec(percent_encoding::percent_decode_str(path).collect()));
    // Neovim calls a buffer that has no name `file://`.
    (path.is_absolute() && path.file_name().is_some()).then_some(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_local_file_has_a_path() {
        for uri in
            ["file:///a%20b/%C3%A9[1].md", "file://localhost/a b/é[1].md", "file:/a b/é[1].md"]
        {
            assert_eq!(path_of(uri), Some("/a b/é[1].md".into()));
        }
        for uri in ["untitled:Untitled-1", "file://", "file:///", "file://server/a.md"] {
            assert_eq!(path_of(uri), None);
        }
    }
}
