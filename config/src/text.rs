//! Reads settings files and word lists as text.

use std::path::Path;

use gramd_files::Decoded;

use crate::{Error, Result};

/// The most that a settings file or a word list may hold.
pub const MAX_BYTES: usize = 16 << 20;

/// A settings file or word list, as stored and as text.
pub fn read(path: &Path) -> Result<(Vec<u8>, Decoded)> {
    let bytes =
        gramd_files::read_regular(path, MAX_BYTES).map_err(|error| Error::new(path, error))?;
    let decoded = gramd_files::decode(bytes.clone());
    Ok((bytes, decoded.ok_or_else(|| Error::new(path, "not a text file"))?))
}

/// The text with every kind of line end as a line feed.
pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The entries of a list with one word or phrase a line, in which `#` starts a comment.
pub fn read_list(path: &Path) -> Result<Vec<String>> {
    Ok(entries(&read(path)?.1.text).map(str::to_owned).collect())
}

pub fn entries(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r']).map(without_comment).filter(|entry| !entry.is_empty())
}

/// The mark has to follow a space, or "C#" could not be listed.
pub fn without_comment(line: &str) -> &str {
    let is_comment = |&at: &usize| at == 0 || line[..at].ends_with(char::is_whitespace);
    let end = line.match_indices('#').map(|(at, _)| at).find(is_comment);
    line[..end.unwrap_or(line.len())].trim()
}
