//! The n-grams of one length. A node is an n-gram's rank among them in lexicographic order.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::lists::Postings;
use crate::WordId;
use crate::file::{PARENT_SAMPLING, Table, WORD_SAMPLING, field};

/// So many siblings lie in a few cache lines, and a look at the samples would only add another.
const FEW_SIBLINGS: usize = 32;

#[derive(Default)]
pub(super) struct Level {
    pub len: usize,
    /// The `len` of the next level.
    pub child_len: usize,
    pub nodes: Table,
    pub steps: [f32; 2],
    pub word_samples: Table,
    pub parent_samples: Table,
    pub codes: Table,
    pub values: Table,
    pub peaks: Table,
    pub postings: Postings,
}

impl Level {
    pub fn is_searchable(&self) -> bool {
        self.parent_samples.rows == 0 || !self.postings.is_empty()
    }

    #[inline(always)]
    pub fn word(&self, file: &[u8], node: usize) -> WordId {
        WordId(self.nodes.field(file, node, field::WORD) as u32)
    }

    #[inline(always)]
    pub fn log_prob(&self, file: &[u8], node: usize) -> f32 {
        self.nodes.field(file, node, field::LOG_PROB) as i32 as f32 * self.steps[0]
    }

    /// Zero exactly when the node has no children.
    #[inline(always)]
    pub fn backoff(&self, file: &[u8], node: usize) -> f32 {
        self.nodes.field(file, node, field::BACKOFF) as i32 as f32 * self.steps[1]
    }

    #[inline]
    pub fn count(&self, file: &[u8], node: usize) -> u64 {
        self.count_of_code(file, self.codes.get(file, node) as u32)
    }

    #[inline]
    pub fn count_of_code(&self, file: &[u8], code: u32) -> u64 {
        self.values.field(file, code as usize, 0) | self.values.field(file, code as usize, 1) << 32
    }

    #[inline(always)]
    pub fn first_child(&self, file: &[u8], node: usize) -> usize {
        (self.nodes.field(file, node, field::FIRST_CHILD) as usize).min(self.child_len)
    }

    #[inline(always)]
    pub fn children(&self, file: &[u8], node: usize) -> Range<usize> {
        self.nodes.span(file, node, field::FIRST_CHILD, self.child_len)
    }

    pub fn parent(&self, file: &[u8], node: usize, above: &Level) -> usize {
        let last = above.len.saturating_sub(1);
        let near = self.parent_samples.span(file, node / PARENT_SAMPLING, 0, last);
        above.nodes.floor(file, near.start..near.end + 1, field::FIRST_CHILD, node as u64)
    }

    /// The first stage of a search: those of `siblings` that may be `word`.
    ///
    /// Each stage prefetches what the next one reads, so that a caller with several searches can
    /// overlap their cache misses by taking them stage by stage.
    #[inline(always)]
    pub fn begin(&self, file: &[u8], siblings: Range<usize>, word: WordId) -> Range<usize> {
        // Siblings have distinct rising ids, so a frequent word is near the start.
        let nodes = siblings.start..siblings.end.min(siblings.start + word.0 as usize + 1);
        let (table, first, len) = if nodes.len() <= FEW_SIBLINGS {
            (&self.nodes, nodes.start, nodes.len())
        } else {
            (&self.word_samples, nodes.start / WORD_SAMPLING, nodes.len() / WORD_SAMPLING)
        };
        table.prefetch_across(file, first, len);
        nodes
    }

    /// The second stage: cuts many nodes down to a few, by the samples alone.
    #[inline(always)]
    pub fn narrow(&self, file: &[u8], nodes: Range<usize>, word: WordId) -> Range<usize> {
        if nodes.len() <= FEW_SIBLINGS {
            return nodes;
        }
        let blocks = nodes.start / WORD_SAMPLING..nodes.end.div_ceil(WORD_SAMPLING);
        let block = self.word_samples.floor(file, blocks, 0, word.0.into()) * WORD_SAMPLING;
        let few = nodes.start.max(block)..nodes.end.min(block + WORD_SAMPLING);
        self.nodes.prefetch(file, few.start);
        self.nodes.prefetch(file, few.end + 1);
        few
    }

    /// The last stage.
    #[inline(always)]
    pub fn pick(&self, file: &[u8], nodes: Range<usize>, word: WordId) -> Option<usize> {
        if nodes.is_empty() {
            return None;
        }
        let mut node = nodes.start;
        if nodes.len() <= 8 {
            // The usual case takes the same steps each time, so that the processor predicts them.
            for step in [4, 2, 1] {
                let other = (node + step).min(nodes.end - 1);
                node = select_unpredictable(self.word(file, other) <= word, other, node);
            }
        } else {
            node = self.nodes.floor(file, nodes, field::WORD, word.0.into());
        }
        (self.word(file, node) == word).then_some(node)
    }

    #[inline(always)]
    pub fn find(&self, file: &[u8], siblings: Range<usize>, word: WordId) -> Option<usize> {
        self.pick(file, self.narrow(file, self.begin(file, siblings, word), word), word)
    }

    /// Prefetches what any search among siblings that start at `node` is likely to read.
    #[inline(always)]
    pub fn expect_search(&self, file: &[u8], node: usize) {
        self.nodes.prefetch(file, node);
        self.word_samples.prefetch(file, node / WORD_SAMPLING);
    }
}
