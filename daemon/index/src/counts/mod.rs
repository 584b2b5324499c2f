//! Counted n-grams as a trie of sorted arrays, from which an index is written.

mod assemble;
mod link;
mod retain;
pub(crate) mod sort;
mod windows;

use std::ops::Range;

use rayon::prelude::*;

use crate::scratch::{Column, Scratch};
use crate::{Error, Gram, MAX_ORDER, RESERVED_WORDS, Result, WordId};
pub(crate) use assemble::{Assembler, Tally};
pub(crate) use windows::sorted_windows;

/// Passes over a level go in blocks of this many nodes, between which memory is trimmed.
pub(crate) const BLOCK: usize = 1 << 14;

/// N-grams with their counts and vocabulary.
///
/// With every n-gram it holds those without its first and its last word. Any that the input lacked
/// have a count of zero, and are never reported.
pub struct Counts {
    pub(crate) vocabulary: Vec<String>,
    pub(crate) levels: Vec<Level>,
    pub(crate) scratch: Scratch,
}

/// The n-grams of one length, in lexicographic order. On the first level a node is a word's id.
#[derive(Default)]
pub(crate) struct Level {
    /// Each node's last word.
    pub words: Column<u32>,
    pub counts: Column<u64>,
    /// Where each node's extensions begin on the next level, and a final end. Empty on the last.
    pub first_child: Column<u32>,
    /// The node on the level before that lacks the first word. Zero on the first level.
    pub suffixes: Column<u32>,
}

impl Level {
    pub fn unigrams(counts: Vec<u64>) -> Self {
        Self {
            words: Vec::from_iter(0..counts.len() as u32).into(),
            suffixes: vec![0; counts.len()].into(),
            counts: counts.into(),
            first_child: Column::default(),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.words.len()
    }

    #[inline]
    pub fn children(&self, node: usize) -> Range<usize> {
        self.first_child[node] as usize..self.first_child[node + 1] as usize
    }

    /// Cuts `items`, one for each child, into the pieces that belong to blocks of these nodes.
    pub fn split<'a, T>(&self, mut items: &'a mut [T]) -> Vec<(Range<usize>, &'a mut [T])> {
        let (mut pieces, mut start, len) = (Vec::new(), 0, self.first_child.len() - 1);
        while start < len {
            let first = self.first_child[start] as usize;
            let ends = &self.first_child[start + 1..len.min(start + BLOCK)];
            let end = start + 1 + ends.partition_point(|&end| end as usize - first < BLOCK);
            let piece;
            (piece, items) = items.split_at_mut(self.first_child[end] as usize - first);
            pieces.push((start..end, piece));
            start = end;
        }
        pieces
    }

    /// Gives each child its parent's item.
    pub fn spread(&self, items: &[u32], scratch: &Scratch) -> Result<Column<u32>> {
        let mut spread = scratch.zeroed::<u32>(self.first_child[self.len()] as usize)?;
        self.split(&mut spread).into_par_iter().for_each(|(block, piece)| {
            let first_child = &self.first_child[block.start..=block.end];
            for (ends, &item) in first_child.windows(2).zip(&items[block]) {
                let [start, end] = [ends[0], ends[1]].map(|at| (at - first_child[0]) as usize);
                piece[start..end].fill(item);
            }
            scratch.trim();
        });
        Ok(spread)
    }
}

pub(crate) fn blocks(len: usize) -> impl Iterator<Item = Range<usize>> {
    (0..len).step_by(BLOCK).map(move |start| start..len.min(start + BLOCK))
}

impl Counts {
    /// Counts the n-grams of `tokens`: sentences, each as `<s>`, its words' ids and `</s>`.
    ///
    /// The vocabulary begins with [`RESERVED_WORDS`], and ids stay as given. An n-gram of `n` words
    /// is kept if it occurs `min_counts[n - 1]` times, or is part of a longer one that could be
    /// kept. Words are always kept.
    pub fn from_ids(
        vocabulary: Vec<String>,
        tokens: &[u32],
        order: usize,
        min_counts: [u64; MAX_ORDER],
    ) -> Result<Self> {
        check_ids(&vocabulary, tokens.iter().copied().max())?;
        let tally = Tally::Windows(min_counts);
        let mut assembler = Assembler::new(vocabulary, order, tally, Scratch::default())?;
        sorted_windows(tokens, order, 1 << 24, |gram, count| assembler.push(&gram, count))?;
        assembler.finish()
    }

    /// Takes n-grams in any order, adding up repeats. The longest sets the order.
    pub fn from_grams(
        vocabulary: Vec<String>,
        grams: impl IntoIterator<Item = (Gram, u64)>,
    ) -> Result<Self> {
        let counted = |(gram, count): &(Gram, u64)| !gram.is_empty() && *count > 0;
        let mut grams: Vec<_> = grams.into_iter().filter(counted).collect();
        let ids = grams.iter().flat_map(|(gram, _)| gram.iter().map(|word| word.0));
        check_ids(&vocabulary, ids.max())?;
        grams.par_sort_unstable();
        let order = grams.iter().map(|(gram, _)| gram.len()).max().unwrap_or(1);
        let mut assembler = Assembler::new(vocabulary, order, Tally::Grams, Scratch::default())?;
        grams.into_iter().try_for_each(|(gram, count)| assembler.push(&gram, count))?;
        assembler.finish()
    }

    pub fn vocabulary(&self) -> &[String] {
        &self.vocabulary
    }

    pub fn order(&self) -> usize {
        self.levels.len()
    }

    /// How many n-grams there are of each length, the first being the size of the vocabulary.
    pub fn sizes(&self) -> Vec<usize> {
        self.levels.iter().map(Level::len).collect()
    }

    /// How often `gram` was counted.
    pub fn count(&self, gram: &[WordId]) -> u64 {
        if gram.len() > self.order() {
            return 0;
        }
        let mut siblings = 0..self.vocabulary.len();
        for (depth, (level, word)) in self.levels.iter().zip(gram).enumerate() {
            let Ok(rank) = level.words[siblings.clone()].binary_search(&word.0) else { break };
            if depth + 1 == gram.len() {
                return level.counts[siblings.start + rank];
            }
            siblings = level.children(siblings.start + rank);
        }
        0
    }

    /// The counted n-grams of all lengths, each directly before its extensions.
    pub fn iter(&self) -> impl Iterator<Item = (Gram, u64)> {
        let counted =
            |(gram, node): (Gram, usize)| (gram, self.levels[gram.len() - 1].counts[node]);
        self.nodes().map(counted).filter(|&(_, count)| count > 0)
    }

    /// Every node with its words, in the same order.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = (Gram, usize)> {
        let mut stack = vec![(Gram::default(), 0..self.vocabulary.len())];
        std::iter::from_fn(move || {
            loop {
                let (prefix, siblings) = stack.last_mut()?;
                let (mut gram, Some(node)) = (*prefix, siblings.next()) else {
                    stack.pop();
                    continue;
                };
                if node % BLOCK == 0 {
                    self.scratch.trim();
                }
                let level = &self.levels[gram.len()];
                gram.push(WordId(level.words[node]));
                if gram.len() < self.order() {
                    stack.push((gram, level.children(node)));
                }
                return Some((gram, node));
            }
        })
    }
}

fn check_ids(vocabulary: &[String], highest: Option<u32>) -> Result<()> {
    if !vocabulary.iter().take(RESERVED_WORDS.len()).eq(RESERVED_WORDS) {
        return Err(Error::Invalid(format!("a vocabulary must begin with {RESERVED_WORDS:?}")));
    }
    match highest {
        Some(id) if id as usize >= vocabulary.len() => {
            Err(Error::Invalid(format!("the word id {id} is not in the vocabulary")))
        }
        _ => Ok(()),
    }
}
