//! Opening a file and finding its sections.

use std::fs::{self, File};
use std::ops::{Deref, Range};
use std::path::Path;

use memmap2::Mmap;

use super::mapping::Mapping;
use super::{Index, Level, Stamp, Vocabulary};
use crate::file::{Header, Kind, Section, Table};
use crate::{Error, Fault, MAX_ORDER, RESERVED_WORDS, Result};

/// Large pages make lookups faster, but a file that may not stay cached is best read in small ones.
#[cfg(target_os = "linux")]
const LARGE_PAGES_UP_TO: usize = 1 << 30;

pub(super) enum Bytes {
    Mapped(Mapping),
    Owned(Vec<u8>),
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Mapped(map) => map,
            Self::Owned(bytes) => bytes,
        }
    }
}

impl Index {
    /// Maps a file, reading only its header and directory.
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
        let index = Self { stamp: Some(stamp), ..Self::new(Bytes::Mapped(map), path)? };
        // Only a hint, and only now, so that opening itself reads no large page from the disk.
        #[cfg(target_os = "linux")]
        if let Bytes::Mapped(map) = &index.bytes
            && map.len() <= LARGE_PAGES_UP_TO
        {
            let _ = map.advise(memmap2::Advice::HugePage);
        }
        Ok(index)
    }

    /// Reads an index that is already in memory.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        Self::new(Bytes::Owned(bytes), Path::new("the index"))
    }

    fn new(bytes: Bytes, path: &Path) -> Result<Self> {
        let unusable = |fault| Error::Unusable { path: path.to_owned(), fault };
        let header = Header::decode(&bytes).map_err(unusable)?;
        let directory = Directory(header.sections(&bytes).map_err(unusable)?);
        let levels = directory.levels(header.order as usize).map_err(unusable)?;
        let vocabulary = directory.vocabulary(levels[0].len).map_err(unusable)?;
        Ok(Self { bytes, path: path.to_owned(), stamp: None, header, vocabulary, levels })
    }
}

struct Directory(Vec<Section>);

fn extent(section: &Section) -> Range<usize> {
    section.offset as usize..(section.offset + section.len) as usize
}

impl Directory {
    fn find(&self, kind: Kind, order: usize, position: usize) -> Result<&Section, Fault> {
        let name = Section::new(kind, order, position).name();
        let found = self.0.iter().find(|section| section.name() == name);
        found.ok_or(Fault::Damaged("a section is missing"))
    }

    fn table(&self, kind: Kind, order: usize) -> Result<Table, Fault> {
        self.find(kind, order, 0).map(Table::new)
    }

    fn vocabulary(&self, len: usize) -> Result<Vocabulary, Fault> {
        if len < RESERVED_WORDS.len() {
            return Err(Fault::Damaged("its vocabulary lacks the reserved words"));
        }
        Ok(Vocabulary {
            len,
            text: extent(self.find(Kind::WordText, 0, 0)?),
            offsets: self.table(Kind::WordOffsets, 0)?,
            slots: self.table(Kind::WordSlots, 0)?,
        })
    }

    fn levels(&self, order: usize) -> Result<[Level; MAX_ORDER], Fault> {
        if !(1..=MAX_ORDER).contains(&order) {
            return Err(Fault::Damaged("its order is out of range"));
        }
        let mut levels: [Level; MAX_ORDER] = Default::default();
        let mut child_len = 0;
        for order in (1..=order).rev() {
            levels[order - 1] = Level { child_len, ..self.level(order)? };
            child_len = levels[order - 1].len;
        }
        Ok(levels)
    }

    fn level(&self, order: usize) -> Result<Level, Fault> {
        let (nodes, codes) =
            (self.find(Kind::Nodes, order, 0)?, self.table(Kind::CountCodes, order)?);
        if codes.rows >= u32::MAX as usize || nodes.rows != codes.rows as u64 + 1 {
            return Err(Fault::Damaged("its sections disagree in size"));
        }
        let sampled =
            |kind| if order == 1 { Ok(Table::default()) } else { self.table(kind, order) };
        Ok(Level {
            len: codes.rows,
            child_len: 0,
            nodes: Table::new(nodes),
            steps: nodes.steps,
            word_samples: sampled(Kind::WordSamples)?,
            parent_samples: sampled(Kind::ParentSamples)?,
            codes,
            values: self.table(Kind::CountValues, order)?,
            peaks: self.table(Kind::Peaks, order)?,
            postings: std::array::from_fn(|i| {
                let offsets = self.find(Kind::ListOffsets, order, i + 1).ok()?;
                Some((Table::new(offsets), extent(self.find(Kind::Lists, order, i + 1).ok()?)))
            }),
        })
    }
}
