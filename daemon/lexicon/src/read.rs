//! Reads the compiled form in place.

use crate::layout::{ENTRY_SIZE, Link, MAGIC, Relation};
use crate::{Error, Result, WORD_CORRECT};

/// What a word is. All zero for a word that the lexicon lacks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// `TAG_*` bits: all that the word commonly is.
    pub tags: u32,
    /// `WORD_*` bits.
    pub flags: u32,
    /// From 10 for the commonest dictionary words to 95 for the most obscure; 0 if in no dictionary.
    pub rarity: u8,
}

impl Entry {
    /// Whether the word is a dictionary word, term, name or abbreviation.
    pub fn is_known(self) -> bool {
        self.flags & WORD_CORRECT != 0
    }
}

/// A compiled lexicon. Ids beyond its vocabulary are words of which it knows nothing.
#[derive(Clone, Copy, Default)]
pub struct Lexicon<'a> {
    entries: &'a [[u8; ENTRY_SIZE]],
    starts: &'a [[u8; 4]],
    links: &'a [[u8; 4]],
    text: &'a [u8],
}

impl<'a> Lexicon<'a> {
    /// Opens the output of [`compile`](crate::compile), reading only its header.
    pub fn new(bytes: &'a [u8]) -> Result<Lexicon<'a>> {
        let mut rest = bytes.strip_prefix(MAGIC).ok_or(Error::Foreign)?;
        let mut take = |count: usize, size: usize| {
            rest.split_off(..count.saturating_mul(size)).ok_or(Error::Truncated)
        };
        let header = take(3, 4)?.as_chunks().0;
        let [words, links, text] =
            [0, 1, 2].map(|field| u32::from_le_bytes(header[field]) as usize);
        Ok(Lexicon {
            entries: take(words, ENTRY_SIZE)?.as_chunks().0,
            starts: take(words + 1, 4)?.as_chunks().0,
            links: take(links, 4)?.as_chunks().0,
            text: take(text, 1)?,
        })
    }

    #[inline]
    pub fn entry(&self, id: u32) -> Entry {
        let bits = self.entries.get(id as usize).map_or(0, |&bytes| u64::from_le_bytes(bytes));
        Entry {
            tags: bits as u32,
            flags: u32::from((bits >> 32) as u16),
            rarity: (bits >> 48) as u8,
        }
    }

    /// The word with its capitals, unless it is written in lower case: "English", "GitHub".
    pub fn spelling(&self, id: u32) -> Option<&'a str> {
        self.string(self.links(id, Relation::Spelling).next()?)
    }

    /// The other inflections of all the word's lemmas, each with one `TAG_*` bit, by rising id. A word that is two
    /// inflections, as "walked" is, comes twice in a row.
    pub fn forms(&self, id: u32) -> impl Iterator<Item = (u32, u32)> + use<'a> {
        self.links(id, Relation::Form).map(|link| (link.target(), link.tag()))
    }

    /// Words of the same root, each with one `TAG_*` bit: quick and quickly, differ and difference.
    pub fn derived(&self, id: u32) -> impl Iterator<Item = (u32, u32)> + use<'a> {
        self.links(id, Relation::Derived).map(|link| (link.target(), link.tag()))
    }

    pub fn homophones(&self, id: u32) -> impl Iterator<Item = u32> + use<'a> {
        self.links(id, Relation::Homophone).map(Link::target)
    }

    /// The word's spellings in the other dialect: colour and color.
    pub fn variants(&self, id: u32) -> impl Iterator<Item = u32> + use<'a> {
        self.links(id, Relation::Variant).map(Link::target)
    }

    /// Synonyms of a lemma in lower case. One may be several words.
    pub fn synonyms(&self, id: u32) -> impl Iterator<Item = &'a str> + use<'a> {
        let lexicon = *self;
        self.links(id, Relation::Synonym).filter_map(move |link| lexicon.string(link))
    }

    fn links(&self, id: u32, relation: Relation) -> impl Iterator<Item = Link> + use<'a> {
        let place = |bytes: &[u8; 4]| u32::from_le_bytes(*bytes) as usize;
        let links = match self.starts.get(id as usize..) {
            Some([start, end, ..]) => self.links.get(place(start)..place(end)).unwrap_or_default(),
            _ => &[],
        };
        links
            .iter()
            .map(|&bytes| Link(u32::from_le_bytes(bytes)))
            .skip_while(move |link| link.relation() < relation as u32)
            .take_while(move |link| link.relation() == relation as u32)
    }

    fn string(&self, link: Link) -> Option<&'a str> {
        let rest = self.text.get(link.target() as usize..)?;
        str::from_utf8(rest.split(|&byte| byte == b'\n').next()?).ok()
    }
}
