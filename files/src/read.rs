//! Reading within a limit.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::Path;

/// Reads to the end, or fails with [`ErrorKind::FileTooLarge`] after `limit` bytes.
pub fn read_limited(reader: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    read_into(Vec::new(), reader, limit)
}

/// Reads a regular file. A pipe or a device is refused unopened, since it may never end.
pub fn read_regular(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::new(ErrorKind::InvalidInput, "not a regular file"));
    }
    if metadata.len() > limit as u64 {
        return Err(too_large(limit));
    }
    read_into(Vec::with_capacity(metadata.len() as usize + 1), File::open(path)?, limit)
}

fn read_into(mut bytes: Vec<u8>, reader: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    reader.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() > limit { Err(too_large(limit)) } else { Ok(bytes) }
}

fn too_large(limit: usize) -> io::Error {
    io::Error::new(ErrorKind::FileTooLarge, format!("over the limit of {} MiB", limit >> 20))
}
