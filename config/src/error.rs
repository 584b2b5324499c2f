//! What went wrong with a settings file.

use std::path::{Path, PathBuf};

/// Names the file and the line, and never quotes that line: a cloned repository could otherwise
/// have a private file printed in a public log.
#[derive(Clone, Debug, Eq, PartialEq, thiserror::Error)]
#[error("{}{}: {message}", path.display(), line.map(|line| format!(":{line}")).unwrap_or_default())]
pub struct Error {
    pub path: PathBuf,
    pub line: Option<usize>,
    pub message: String,
    /// The file that the settings name, if the fault lies with that one.
    pub(crate) named: Option<PathBuf>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(path: &Path, message: impl ToString) -> Self {
        Self { path: path.to_owned(), line: None, message: message.to_string(), named: None }
    }

    pub(crate) fn about(self, named: &Path) -> Self {
        Self { named: Some(named.to_owned()), ..self }
    }

    /// An error at a byte offset of the file's text.
    pub(crate) fn at(path: &Path, text: &str, offset: usize, message: impl ToString) -> Self {
        let line = 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        Self { line: Some(line), ..Self::new(path, message) }
    }
}
