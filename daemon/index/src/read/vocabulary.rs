//! Words and their ids.

use std::ops::Range;

use crate::file::{Table, word_slot};
use crate::{RESERVED_WORDS, WordId};

pub(super) struct Vocabulary {
    pub len: usize,
    pub text: Range<usize>,
    pub offsets: Table,
    /// A hash table with linear probing. A slot has an id plus one, and a tag.
    pub slots: Table,
}

impl Vocabulary {
    #[inline]
    pub fn id(&self, file: &[u8], word: &str) -> Option<WordId> {
        let (home, tag) = word_slot(word.as_bytes(), self.slots.rows);
        for slot in (home..self.slots.rows).chain(0..home) {
            let id = (self.slots.get(file, slot) as usize).checked_sub(1)?;
            if self.slots.field(file, slot, 1) == tag
                && self.bytes(file, id) == Some(word.as_bytes())
            {
                return Some(WordId(id as u32));
            }
        }
        None
    }

    #[inline]
    pub fn word<'a>(&self, file: &'a [u8], id: WordId) -> &'a str {
        let word = self.bytes(file, id.0 as usize).and_then(|bytes| str::from_utf8(bytes).ok());
        word.unwrap_or(RESERVED_WORDS[0])
    }

    #[inline]
    fn bytes<'a>(&self, file: &'a [u8], id: usize) -> Option<&'a [u8]> {
        let text = &file[self.text.clone()];
        (id < self.len).then(|| &text[self.offsets.span(file, id, 0, text.len())])
    }
}
