//! Opening an index and finding its sections.

use std::path::Path;

use super::container::{Container, Directory};
use super::lists::Postings;
use super::{Index, Level, Vocabulary};
use crate::file::{Kind, Table};
use crate::{Fault, MAX_ORDER, RESERVED_WORDS, Result};

impl Index {
    /// Maps a file, reading only its header and directory.
    pub fn open(path: &Path) -> Result<Self> {
        Self::new(Container::open(path)?)
    }

    /// Reads an index that is already in memory.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        Self::new(Container::from_bytes(bytes)?)
    }

    fn new(bytes: Container) -> Result<Self> {
        let (directory, unusable) = (bytes.directory()?, |fault| bytes.unusable(fault));
        if directory.find(Kind::Owner, 0, 0).is_ok() {
            return Err(unusable(Fault::Foreign));
        }
        let levels = directory.levels(bytes.header.order as usize).map_err(unusable)?;
        let vocabulary = directory.vocabulary(levels[0].len).map_err(unusable)?;
        bytes.prefer_large_pages();
        let frequencies = (0..levels[0].len.min(1 << 15)).map(|_| 0.into()).collect();
        Ok(Self { bytes, vocabulary, levels, frequencies })
    }
}

impl Directory {
    fn vocabulary(&self, len: usize) -> Result<Vocabulary, Fault> {
        if len < RESERVED_WORDS.len() {
            return Err(Fault::Damaged("its vocabulary lacks the reserved words"));
        }
        Ok(Vocabulary {
            len,
            text: self.extent(Kind::WordText, 0, 0)?,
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
            postings: Postings::new(self, order),
        })
    }
}
