//! A tree of maxima over the nodes' count codes, which lists any range of nodes by falling count.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::{Entry, Table};

const FAN_OUT: usize = 16;

/// The maxima of every 16 codes, then of every 16 of those, and so on until one is left.
pub(crate) fn peaks(first_tier: Vec<u32>) -> Vec<u32> {
    let mut tiers = first_tier;
    let mut start = 0;
    while tiers.len() - start > 1 {
        let next: Vec<u32> = maxima(&tiers[start..]).collect();
        start = tiers.len();
        tiers.extend(next);
    }
    tiers
}

pub(crate) fn maxima(codes: &[u32]) -> impl Iterator<Item = u32> {
    codes.chunks(FAN_OUT).map(|chunk| chunk.iter().copied().fold(0, u32::max))
}

/// The counted nodes of a range, in the order of a posting list.
pub(crate) struct Descending<'a> {
    file: &'a [u8],
    codes: &'a Table,
    peaks: &'a Table,
    nodes: Range<usize>,
    /// Subtrees yet to open, each as its highest code and first node, with its height.
    frontier: BinaryHeap<Reverse<(Entry, u32)>>,
}

impl<'a> Descending<'a> {
    pub fn new(file: &'a [u8], codes: &'a Table, peaks: &'a Table, nodes: Range<usize>) -> Self {
        let mut this = Self { file, codes, peaks, nodes, frontier: BinaryHeap::new() };
        if !this.nodes.is_empty() {
            let height = this.nodes.len().ilog(FAN_OUT);
            this.open(this.nodes.clone(), height);
        }
        this
    }

    /// Adds the subtrees of `height` that cover `nodes`.
    fn open(&mut self, nodes: Range<usize>, height: u32) {
        let size = FAN_OUT.pow(height);
        let tier: usize = (1..height).map(|h| self.codes.rows.div_ceil(FAN_OUT.pow(h))).sum();
        let table = if height == 0 { self.codes } else { self.peaks };
        for row in nodes.start / size..nodes.end.div_ceil(size) {
            let code = table.get(self.file, tier + row) as u32;
            if code > 0 {
                self.frontier.push(Reverse((Entry::new(code, (row * size) as u32), height)));
            }
        }
    }
}

impl Iterator for Descending<'_> {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        loop {
            let Reverse((entry, height)) = self.frontier.pop()?;
            if height == 0 {
                return Some(entry);
            }
            let (start, end) = (entry.node(), entry.node() + FAN_OUT.pow(height));
            self.open(start.max(self.nodes.start)..end.min(self.nodes.end), height - 1);
        }
    }
}
