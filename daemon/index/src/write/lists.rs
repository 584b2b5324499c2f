//! Makes the posting lists of one level.

use std::ops::Range;

use super::codes::Codes;
use crate::counts::{BLOCK, blocks};
use crate::file::ListWriter;
use crate::scratch::Column;
use crate::{Counts, Result};

/// The lists of all words for one position.
pub(super) struct Lists {
    /// Where each word's list starts, and a final end.
    pub offsets: Vec<usize>,
    pub bytes: Column<u8>,
}

/// The counted nodes of a level in the order of a posting list.
pub(super) struct Ranking<'a> {
    counts: &'a Counts,
    depth: usize,
    nodes: Column<u32>,
    /// Short stretches of `nodes` with their count code.
    stretches: Vec<(u32, Range<usize>)>,
}

impl<'a> Ranking<'a> {
    pub fn new(counts: &'a Counts, depth: usize, codes: &Codes) -> Result<Self> {
        let mut places = vec![0; codes.values.len()];
        for block in codes.of_node.chunks(BLOCK * 8) {
            block.iter().for_each(|&code| places[code as usize] += 1);
            counts.scratch.trim();
        }
        let (mut stretches, mut start) = (Vec::new(), 0);
        for (code, place) in places.iter_mut().enumerate().rev() {
            let len = std::mem::replace(place, start);
            if code > 0 {
                stretches
                    .extend(blocks(len).map(|b| (code as u32, start + b.start..start + b.end)));
            }
            start += len;
        }
        let mut nodes = counts.scratch.zeroed::<u32>(start)?;
        for block in blocks(start) {
            let nodes = &mut nodes[..];
            for (node, &code) in block.clone().zip(&codes.of_node[block]) {
                nodes[places[code as usize]] = node as u32;
                places[code as usize] += 1;
            }
            counts.scratch.trim();
        }
        Ok(Self { counts, depth, nodes, stretches })
    }

    pub fn lists(&self, position: usize) -> Result<Lists> {
        let words = self.words_at(position)?;
        let mut writers = vec![ListWriter::default(); self.counts.vocabulary.len()];
        self.append_all(&words, &mut writers, |_, _| ());
        let (mut offsets, mut len) = (vec![0], 0);
        for writer in &mut writers {
            len += std::mem::replace(writer, ListWriter::at(len)).end;
            offsets.push(len);
        }
        let mut bytes = self.counts.scratch.zeroed::<u8>(len)?;
        let output = &mut bytes[..];
        self.append_all(&words, &mut writers, |at, byte| output[at] = byte);
        Ok(Lists { offsets, bytes })
    }

    fn append_all(
        &self,
        words: &[u32],
        writers: &mut [ListWriter],
        mut put: impl FnMut(usize, u8),
    ) {
        for (code, stretch) in &self.stretches {
            for (&node, &word) in self.nodes[stretch.clone()].iter().zip(&words[stretch.clone()]) {
                writers[word as usize].push(*code, node, &mut put);
            }
            self.trim_after(stretch);
        }
    }

    /// The word at `position` of each ranked node.
    fn words_at(&self, position: usize) -> Result<Column<u32>> {
        let Counts { levels, scratch, .. } = self.counts;
        let mut inherited: Option<Column<u32>> = None;
        for pair in levels[position..=self.depth].windows(2) {
            let words = inherited.as_deref().unwrap_or(&pair[0].words);
            inherited = Some(pair[0].spread(words, scratch)?);
        }
        let words = inherited.as_deref().unwrap_or(&levels[position].words);
        let mut ranked = scratch.zeroed::<u32>(self.nodes.len())?;
        for (_, stretch) in &self.stretches {
            let pairs = ranked[stretch.clone()].iter_mut().zip(&self.nodes[stretch.clone()]);
            pairs.for_each(|(word, &node)| *word = words[node as usize]);
            self.trim_after(stretch);
        }
        Ok(ranked)
    }

    fn trim_after(&self, stretch: &Range<usize>) {
        if stretch.start / BLOCK != stretch.end / BLOCK {
            self.counts.scratch.trim();
        }
    }
}
