//! A file of sections, which is an index or the search lists of one.

use std::fs::{self, File};
use std::ops::{Deref, Range};
use std::path::{Path, PathBuf};

use memmap2::Mmap;

use super::Stamp;
use super::mapping::Mapping;
use crate::file::{Header, Kind, Section, Table};
use crate::{Error, Fault, Result};

/// Large pages make lookups faster, but a file that may not stay cached is best read in small ones.
#[cfg(target_os = "linux")]
const LARGE_PAGES_UP_TO: usize = 1 << 30;

enum Bytes {
    Mapped(Mapping),
    Owned(Vec<u8>),
}

pub(super) struct Container {
    bytes: Bytes,
    pub path: PathBuf,
    pub stamp: Option<Stamp>,
    pub header: Header,
}

impl Deref for Container {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        match &self.bytes {
            Bytes::Mapped(map) => map,
            Bytes::Owned(bytes) => bytes,
        }
    }
}

impl Container {
    /// Maps a file, reading only its header.
    pub fn open(path: &Path) -> Result<Self> {
        let failure = Error::io("open the index", path);
        // Asked first, because opening a pipe would wait for a writer.
        if !fs::metadata(path).map_err(&failure)?.is_file() {
            return Err(Error::Unusable { path: path.to_owned(), fault: Fault::Foreign });
        }
        let file = File::open(path).map_err(&failure)?;
        // SAFETY: an index is replaced by rename and never changed in place, so the mapped bytes
        // stay as they are. Every read of them is bounds-checked.
        #[allow(unsafe_code)]
        let map = unsafe { Mmap::map(&file) }.map(Mapping::new).map_err(&failure)?;
        let stamp = Stamp::of(&file.metadata().map_err(&failure)?);
        Self::new(Bytes::Mapped(map), path, Some(stamp))
    }

    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        Self::new(Bytes::Owned(bytes), Path::new("the index"), None)
    }

    fn new(bytes: Bytes, path: &Path, stamp: Option<Stamp>) -> Result<Self> {
        let mut this = Self { bytes, path: path.to_owned(), stamp, header: Header::default() };
        this.header = Header::decode(&this).map_err(|fault| this.unusable(fault))?;
        Ok(this)
    }

    pub fn directory(&self) -> Result<Directory> {
        self.header.sections(self).map(Directory).map_err(|fault| self.unusable(fault))
    }

    /// Only a hint. It comes last, so that opening itself reads no large page from the disk.
    pub fn prefer_large_pages(&self) {
        #[cfg(target_os = "linux")]
        if let Bytes::Mapped(map) = &self.bytes
            && map.len() <= LARGE_PAGES_UP_TO
        {
            let _ = map.advise(memmap2::Advice::HugePage);
        }
    }

    pub fn unusable(&self, fault: Fault) -> Error {
        Error::Unusable { path: self.path.clone(), fault }
    }
}

pub(super) struct Directory(Vec<Section>);

impl Directory {
    pub fn find(&self, kind: Kind, order: usize, position: usize) -> Result<&Section, Fault> {
        let name = Section::new(kind, order, position).name();
        let found = self.0.iter().find(|section| section.name() == name);
        found.ok_or(Fault::Damaged("a section is missing"))
    }

    pub fn table(&self, kind: Kind, order: usize) -> Result<Table, Fault> {
        self.find(kind, order, 0).map(Table::new)
    }

    pub fn extent(&self, kind: Kind, order: usize, position: usize) -> Result<Range<usize>, Fault> {
        let section = self.find(kind, order, position)?;
        Ok(section.offset as usize..(section.offset + section.len) as usize)
    }
}
