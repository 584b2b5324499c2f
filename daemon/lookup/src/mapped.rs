//! Files of derived data in the cache: written whole, checksummed, and mapped.

use std::fs::File;
use std::io::{self, Write};
use std::ops::Deref;
use std::path::Path;

use memmap2::Mmap;
use xxhash_rust::xxh3::xxh3_64;

const CHECKSUM_BYTES: usize = 8;

/// The content of a file that [`Mapped::store`] wrote.
#[derive(Debug)]
pub struct Mapped(Mmap);

impl Mapped {
    /// Writes by rename, so that a reader finds the whole file or none.
    pub fn store(path: &Path, content: &[u8]) -> io::Result<()> {
        let mut file = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(Path::new(".")))?;
        file.write_all(content)?;
        file.write_all(&xxh3_64(content).to_le_bytes())?;
        file.persist(path)?;
        Ok(())
    }

    pub fn open(path: &Path) -> io::Result<Self> {
        #[allow(unsafe_code)]
        // SAFETY: the file is in the user's private cache, where gramd replaces files by rename and never edits one.
        let map = unsafe { Mmap::map(&File::open(path)?)? };
        match map.split_last_chunk::<CHECKSUM_BYTES>() {
            Some((content, checksum)) if xxh3_64(content) == u64::from_le_bytes(*checksum) => {
                Ok(Self(map))
            }
            _ => Err(io::Error::new(io::ErrorKind::InvalidData, "the file is damaged")),
        }
    }
}

impl Deref for Mapped {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.0[..self.0.len() - CHECKSUM_BYTES]
    }
}
