//! Finds posting lists, which are in the index or in a file of their own.

use std::ops::Range;
use std::path::Path;

use super::Index;
use super::container::{Container, Directory};
use crate::file::{Kind, Table};
use crate::{Fault, MAX_ORDER, Result, WordId};

/// For each position of one level but the first: where each word's list starts, and all the lists' bytes.
#[derive(Default)]
pub(super) struct Postings([Option<(Table, Range<usize>)>; MAX_ORDER - 1]);

impl Postings {
    pub fn new(directory: &Directory, order: usize) -> Self {
        Self(std::array::from_fn(|i| {
            let offsets = directory.find(Kind::ListOffsets, order, i + 1).ok()?;
            Some((Table::new(offsets), directory.extent(Kind::Lists, order, i + 1).ok()?))
        }))
    }

    pub fn is_empty(&self) -> bool {
        self.0[0].is_none()
    }

    /// The posting list of `word` at a position after the first, if there are lists.
    pub fn list<'a>(&self, file: &'a [u8], position: usize, word: WordId) -> Option<&'a [u8]> {
        let (offsets, lists) = self.0[position - 1].as_ref()?;
        Some(&file[lists.clone()][offsets.span(file, word.0 as usize, 0, lists.len())])
    }
}

/// The posting lists of an index that was written without them, from [`Index::write_search_lists`].
pub struct SearchLists {
    pub(super) bytes: Container,
    pub(super) levels: [Postings; MAX_ORDER],
    /// The checksum of their index.
    pub(super) owner: u64,
}

impl Index {
    /// Opens this index's lists, and verifies them as [`Index::open_verified`] does an index.
    pub fn open_search_lists(&self, path: &Path, notes: &Path) -> Result<SearchLists> {
        let bytes = Container::open(path)?;
        let (directory, owner) = (bytes.directory()?, self.checksum());
        let named = directory.extent(Kind::Owner, 0, 0);
        if !named.is_ok_and(|named| bytes[named] == owner.to_le_bytes()) {
            return Err(bytes.unusable(Fault::Damaged("it does not hold this index's lists")));
        }
        bytes.verify_unless_noted(notes)?;
        bytes.prefer_large_pages();
        let levels = std::array::from_fn(|depth| Postings::new(&directory, depth + 1));
        Ok(SearchLists { bytes, levels, owner })
    }
}
