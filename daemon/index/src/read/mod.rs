//! Looking things up in an index file.

mod columns;
mod container;
mod level;
mod lists;
mod mapping;
mod open;
mod score;
mod search;
mod verify;
mod vocabulary;

use std::ops::Range;
use std::path::Path;
use std::sync::atomic::AtomicU32;

use crate::{Gram, MAX_ORDER, WordId};
use container::Container;
use level::Level;
pub use lists::SearchLists;
pub use mapping::is_in_mapped_index;
pub use score::{State, Step};
pub use search::Matches;
use verify::Stamp;
use vocabulary::Vocabulary;

/// An open index: a trie of n-grams, with one level for each length.
///
/// Lookups never panic and always end, whatever the file holds. On a damaged file they give wrong
/// answers, which [`Index::verify`] rules out.
pub struct Index {
    bytes: Container,
    vocabulary: Vocabulary,
    /// Those beyond the order are empty.
    levels: [Level; MAX_ORDER],
    /// The bits of the commonest words' [`Index::frequency`], or zero until it is asked for.
    frequencies: Vec<AtomicU32>,
}

/// What an index holds.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct Info {
    pub version: u32,
    pub bytes: u64,
    pub checksum: u64,
    /// How many n-grams there are of each length, the first being the size of the vocabulary.
    pub grams: Vec<u64>,
    pub tokens: u64,
    pub sentences: u64,
    /// Whether there are posting lists for wildcard search.
    pub search: bool,
}

impl Index {
    pub fn path(&self) -> &Path {
        &self.bytes.path
    }

    pub fn info(&self) -> Info {
        Info {
            version: self.bytes.header.version,
            bytes: self.bytes.header.file_len,
            checksum: self.checksum(),
            grams: self.levels[..self.order()].iter().map(|level| level.len as u64).collect(),
            tokens: self.total_tokens(),
            sentences: self.count(&[WordId::START]),
            search: self.levels.iter().all(Level::is_searchable),
        }
    }

    /// Identifies the contents. It is read from the header, not computed.
    pub fn checksum(&self) -> u64 {
        self.bytes.header.body_checksum
    }

    /// The length of the longest n-grams.
    #[inline]
    pub fn order(&self) -> usize {
        self.bytes.header.order as usize
    }

    /// The number of words, the reserved ones included. Ids are below it.
    #[inline]
    pub fn vocabulary_len(&self) -> usize {
        self.levels[0].len
    }

    /// The sum of the counts of all words but `<s>` and `</s>`.
    pub fn total_tokens(&self) -> u64 {
        self.bytes.header.tokens
    }

    #[inline]
    pub fn id(&self, word: &str) -> Option<WordId> {
        self.vocabulary.id(&self.bytes, word)
    }

    /// The word with this id; `<unk>` if there is none.
    #[inline]
    pub fn word(&self, id: WordId) -> &str {
        self.vocabulary.word(&self.bytes, id)
    }

    /// How often `gram` was counted; zero if it is empty or longer than the order.
    #[inline]
    pub fn count(&self, gram: &[WordId]) -> u64 {
        self.find(gram).map_or(0, |node| self.levels[gram.len() - 1].count(&self.bytes, node))
    }

    /// The words that follow `context`, by rising id, each with the count of the whole n-gram.
    pub fn successors<'a>(
        &'a self,
        context: &[WordId],
    ) -> impl Iterator<Item = (WordId, u64)> + use<'a> {
        let (file, level) = (&*self.bytes, &self.levels[context.len().min(MAX_ORDER - 1)]);
        self.extensions(context, context.len() + 1)
            .map(move |node| (level.word(file, node), level.count(file, node)))
            .filter(|&(_, count)| count > 0)
    }

    /// How many n-grams of `len` words were counted no times, once, and so on.
    pub(crate) fn counts_of_counts<const N: usize>(&self, len: usize) -> [u64; N] {
        let (file, level, mut histogram) = (&*self.bytes, &self.levels[len - 1], [0; N]);
        for node in 0..level.len {
            if let Some(tally) = histogram.get_mut(level.count(file, node) as usize) {
                *tally += 1;
            }
        }
        histogram
    }

    #[inline]
    fn find(&self, gram: &[WordId]) -> Option<usize> {
        let (first, rest) = gram.split_first()?;
        let mut node = first.0 as usize;
        if node >= self.vocabulary_len() || gram.len() > self.order() {
            return None;
        }
        for (levels, &word) in self.levels.windows(2).zip(rest) {
            node = levels[1].find(&self.bytes, levels[0].children(&self.bytes, node), word)?;
        }
        Some(node)
    }

    /// The nodes of the n-grams of `len` words that begin with `prefix`.
    fn extensions(&self, prefix: &[WordId], len: usize) -> Range<usize> {
        if !(1..=self.order()).contains(&len) {
            return 0..0;
        }
        if prefix.is_empty() {
            return 0..self.levels[len - 1].len;
        }
        let Some(node) = self.find(prefix) else { return 0..0 };
        self.levels[prefix.len() - 1..len - 1].iter().fold(node..node + 1, |nodes, level| {
            let end = level.first_child(&self.bytes, nodes.end);
            level.first_child(&self.bytes, nodes.start).min(end)..end
        })
    }

    /// The words of a node among the n-grams of `len` words.
    fn gram(&self, len: usize, mut node: usize) -> Gram {
        let mut words = [WordId::UNKNOWN; MAX_ORDER];
        for depth in (1..len).rev() {
            words[depth] = self.levels[depth].word(&self.bytes, node);
            node = self.levels[depth].parent(&self.bytes, node, &self.levels[depth - 1]);
        }
        words[0] = WordId(node as u32);
        Gram::new(&words[..len])
    }
}

impl std::fmt::Debug for Index {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Index").field("path", &self.bytes.path).finish_non_exhaustive()
    }
}
