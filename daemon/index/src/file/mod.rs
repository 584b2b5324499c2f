//! The bytes of an index file, as docs/index-format.md describes them.
//!
//! Every reader here is total: on damaged bytes it gives a wrong number, never a panic.

mod header;
mod peaks;
mod postings;
mod table;

pub(crate) use header::{HEADER_LEN, Header, Kind, Section, VERSION};
pub(crate) use peaks::{Descending, maxima, peaks};
pub(crate) use postings::{Cursor, Entry, ListWriter};
pub(crate) use table::{Table, bits_for, pack_rows};

/// The fields of a row of [`Kind::Nodes`].
pub(crate) mod field {
    pub const WORD: usize = 0;
    pub const LOG_PROB: usize = 1;
    pub const BACKOFF: usize = 2;
    pub const FIRST_CHILD: usize = 3;
}

/// [`Kind::WordSamples`] holds the word of every such node.
pub(crate) const WORD_SAMPLING: usize = 8;

/// [`Kind::ParentSamples`] holds the parent of every such node.
pub(crate) const PARENT_SAMPLING: usize = 64;

/// The slot of [`Kind::WordSlots`] where the search for `word` begins, and the word's tag.
#[inline]
pub(crate) fn word_slot(word: &[u8], slots: usize) -> (usize, u64) {
    let hash = xxhash_rust::xxh3::xxh3_64(word);
    (((u128::from(hash) * slots as u128) >> 64) as usize, hash & 0xff)
}
