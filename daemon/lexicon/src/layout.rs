//! The compiled form. All numbers are little-endian.
//!
//! | part | content |
//! |---|---|
//! | header | [`MAGIC`], then the number of words, of links and of text bytes, as `u32` |
//! | entries | for each word: tags `u32`, flags `u16`, rarity `u8`, a spare byte |
//! | starts | for each word and one more: the place of its first link, as `u32` |
//! | links | [`Link`]s, each word's in the order of their relations |
//! | text | strings, each ended by a line feed |

pub const MAGIC: &[u8; 8] = b"gramdlx1";
pub const ENTRY_SIZE: usize = 8;

#[derive(Clone, Copy)]
pub enum Relation {
    Form,
    Derived,
    Homophone,
    Variant,
    Spelling,
    Synonym,
}

/// A relation (3 bits), a target (24 bits) and a tag's number (5 bits). The target is a word id, or for spellings
/// and synonyms a place in the text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link(pub u32);

impl Link {
    pub const TARGETS: usize = 1 << 24;

    pub fn new(relation: Relation, target: u32, tag_number: u32) -> Link {
        Link((relation as u32) << 29 | target << 5 | tag_number)
    }

    pub fn relation(self) -> u32 {
        self.0 >> 29
    }

    pub fn target(self) -> u32 {
        self.0 >> 5 & (Self::TARGETS as u32 - 1)
    }

    pub fn tag(self) -> u32 {
        1 << (self.0 & 31)
    }
}
