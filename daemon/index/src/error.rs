//! What can go wrong in reading or building an index.

use std::io;
use std::path::{Path, PathBuf};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("cannot {action} {}: {cause}", path.display())]
    Io { action: &'static str, path: PathBuf, cause: io::Error },
    #[error("{} {fault}", path.display())]
    Unusable { path: PathBuf, fault: Fault },
    #[error("the packed counts are unusable: {0}")]
    BadPack(&'static str),
    #[error("{}:{line}: {problem}", path.display())]
    BadLine { path: PathBuf, line: u64, problem: String },
    /// The input cannot make an index.
    #[error("{0}")]
    Invalid(String),
}

/// Why a file cannot serve as an index.
#[derive(Clone, Debug, Eq, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    #[error("is not a gramd index; make one with `gramd index build`")]
    Foreign,
    #[error("has index format {found}, and this gramd reads up to {supported}; upgrade gramd")]
    Newer { found: u32, supported: u32 },
    #[error("is cut short: it has {found} bytes of at least {expected}; copy or build it again")]
    CutShort { found: u64, expected: u64 },
    #[error("is damaged: {0}; copy or build it again")]
    Damaged(&'static str),
}

impl Error {
    /// For `map_err`: says what was being done to which file.
    pub(crate) fn io(action: &'static str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Io { action, path: path.to_owned(), cause }
    }
}
