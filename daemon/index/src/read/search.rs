//! The n-grams that fit a pattern, most frequent first.

use std::ops::Range;

use super::{Index, SearchLists};
use crate::file::{Cursor, Descending, Entry};
use crate::{Gram, MAX_ORDER, WordId};

/// So few nodes are quicker to spell out and compare than to look for in posting lists.
const FEW_NODES: usize = 32;

/// The iterator of [`Index::matches`].
pub struct Matches<'a> {
    index: &'a Index,
    pattern: [Option<WordId>; MAX_ORDER],
    len: usize,
    source: Source<'a>,
}

enum Source<'a> {
    Range(Descending<'a>),
    Lists(Intersection<'a>),
}

impl Index {
    /// The counted n-grams that are as long as the pattern, with its words in their places, `None`
    /// being any word (`<s>` and `</s>` too). They come lazily, by falling count, then by their ids.
    ///
    /// An index without posting lists gives the same answers, but slowly.
    pub fn matches(&self, pattern: &[Option<WordId>]) -> Matches<'_> {
        self.matches_with(None, pattern)
    }

    /// The same, with posting lists from a file of their own. Those of another index are not used.
    pub fn matches_with<'a>(
        &'a self,
        lists: Option<&'a SearchLists>,
        pattern: &[Option<WordId>],
    ) -> Matches<'a> {
        let known = pattern.iter().flatten().all(|word| (word.0 as usize) < self.vocabulary_len());
        let pattern = if known && pattern.len() <= self.order() { pattern } else { &[] };
        let prefix: Gram = pattern.iter().map_while(|&word| word).collect();
        let nodes = self.extensions(&prefix, pattern.len());

        let depth = pattern.len().saturating_sub(1);
        let (file, level) = (&*self.bytes, &self.levels[depth]);
        let (list_file, postings) = match lists.filter(|lists| lists.owner == self.checksum()) {
            Some(lists) => (&*lists.bytes, &lists.levels[depth]),
            None => (file, &level.postings),
        };
        let mut lists: Vec<&[u8]> = (prefix.len()..pattern.len())
            .filter_map(|position| postings.list(list_file, position, pattern[position]?))
            .collect();
        let source = if lists.is_empty() || nodes.len() <= FEW_NODES {
            Source::Range(Descending::new(file, &level.codes, &level.peaks, nodes))
        } else {
            lists.sort_by_key(|list| list.len());
            let cursors = lists.into_iter().map(Cursor::new).collect();
            Source::Lists(Intersection { cursors, nodes, from: Some(Entry::FIRST) })
        };
        let padded = std::array::from_fn(|i| pattern.get(i).copied().flatten());
        Matches { index: self, pattern: padded, len: pattern.len(), source }
    }
}

impl Iterator for Matches<'_> {
    type Item = (Gram, u64);

    fn next(&mut self) -> Option<(Gram, u64)> {
        loop {
            let entry = match &mut self.source {
                Source::Range(entries) => entries.next()?,
                Source::Lists(entries) => entries.next()?,
            };
            let gram = self.index.gram(self.len, entry.node());
            if gram.iter().zip(self.pattern).all(|(&word, fixed)| fixed.is_none_or(|w| w == word)) {
                let level = &self.index.levels[self.len - 1];
                return Some((gram, level.count_of_code(&self.index.bytes, entry.code())));
            }
        }
    }
}

/// The entries within a range of nodes that are in all of some lists.
struct Intersection<'a> {
    cursors: Vec<Cursor<'a>>,
    nodes: Range<usize>,
    from: Option<Entry>,
}

impl Iterator for Intersection<'_> {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        let mut target = self.from.take()?;
        'leap: loop {
            if target.node() >= self.nodes.end {
                target = Entry::new(target.code().checked_sub(1)?, 0);
            }
            target = target.max(Entry::new(target.code(), self.nodes.start as u32));
            for cursor in &mut self.cursors {
                let found = cursor.seek(target)?;
                if found > target {
                    target = found;
                    continue 'leap;
                }
                if found < target {
                    return None; // Only a damaged list goes backwards.
                }
            }
            self.from = target.successor();
            return Some(target);
        }
    }
}
