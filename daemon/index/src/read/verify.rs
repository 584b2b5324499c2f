//! Telling whether a file is sound, and whether it is still the one that was opened.

use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use xxhash_rust::xxh3::xxh3_64;

use super::{Container, Index};
use crate::file::HEADER_LEN;
use crate::{Fault, Result};

/// File times are coarse: a second change this soon after the first may not show in them.
const CLOCK_TICK: Duration = Duration::from_millis(50);

/// What the file system says of a file. Any write to it, or replacement, changes this.
#[derive(Clone, Copy, Eq, PartialEq)]
pub(super) struct Stamp {
    identity: [u64; 3],
    changed: Duration,
}

impl Stamp {
    pub fn of(metadata: &Metadata) -> Self {
        let seconds = u64::try_from(metadata.ctime()).unwrap_or(0);
        let changed = Duration::new(seconds, metadata.ctime_nsec() as u32);
        Self { identity: [metadata.dev(), metadata.ino(), metadata.len()], changed }
    }

    fn is_settled(&self) -> bool {
        let now = SystemTime::now().duration_since(UNIX_EPOCH);
        now.is_ok_and(|now| now > self.changed + CLOCK_TICK)
    }
}

impl Index {
    /// Reads the whole file and compares it with its checksum.
    pub fn verify(&self) -> Result<()> {
        self.bytes.verify()
    }

    /// Opens an index that is known to be sound.
    ///
    /// The file is verified unless a note in the folder `notes` says that it has been since it
    /// last changed. If no note can be written, it is verified every time.
    pub fn open_verified(path: &Path, notes: &Path) -> Result<Self> {
        let index = Self::open(path)?;
        index.bytes.verify_unless_noted(notes)?;
        Ok(index)
    }

    /// Whether the path still leads to this file, unchanged. If not, open it again.
    pub fn is_current(&self) -> bool {
        let Container { stamp, path, .. } = &self.bytes;
        stamp.is_none_or(|stamp| fs::metadata(path).is_ok_and(|m| Stamp::of(&m) == stamp))
    }
}

impl Container {
    fn verify(&self) -> Result<()> {
        if xxh3_64(&self[HEADER_LEN..]) == self.header.body_checksum {
            return Ok(());
        }
        Err(self.unusable(Fault::Damaged("its contents do not match their checksum")))
    }

    pub fn verify_unless_noted(&self, notes: &Path) -> Result<()> {
        let path = &self.path;
        let note = notes.join(format!("{:016x}", xxh3_64(path.as_os_str().as_encoded_bytes())));
        let text = self.stamp.filter(Stamp::is_settled).map(|Stamp { identity, changed }| {
            format!("{identity:?} {changed:?} {:016x}\n", self.header.body_checksum)
        });
        if text.is_some() && fs::read_to_string(&note).ok() == text {
            return Ok(());
        }
        // Through a mapping of its own, so that the whole file does not stay resident.
        let whole = Self::open(path)?;
        if whole.stamp == self.stamp { whole.verify() } else { self.verify() }?;
        if let Some(text) = text {
            // Not `create_dir_all`: the owner of the folder above makes it, with its permissions.
            let _ = fs::create_dir(notes);
            let _ = fs::write(note, text);
        }
        Ok(())
    }
}
