//! Makes the posting lists of one level.

use std::ops::Range;

use super::codes::Codes;
use super::sink::Sink;
use crate::Result;
use crate::counts::{BLOCK, Level, blocks};
use crate::file::{Kind, ListWriter, Section, bits_for};
use crate::scratch::{Column, Scratch};

/// The lists of all words for one position.
pub(super) struct Lists {
    order: usize,
    position: usize,
    /// Where each word's list starts, and a final end.
    offsets: Vec<usize>,
    bytes: Column<u8>,
}

impl Lists {
    pub fn write(self, sink: &mut Sink) -> Result<()> {
        let Self { order, position, offsets, bytes } = self;
        let (section, width) = (|kind| Section::new(kind, order, position), bits_for(bytes.len()));
        let offset = |word: usize| [offsets[word] as u64];
        sink.table(section(Kind::ListOffsets), [width], offsets.len(), offset)?;
        sink.bytes(section(Kind::Lists), &bytes)
    }
}

/// The counted nodes of a level in the order of a posting list.
pub(super) struct Ranking<'a> {
    levels: &'a [Level],
    scratch: &'a Scratch,
    depth: usize,
    nodes: Column<u32>,
    /// Short stretches of `nodes` with their count code.
    stretches: Vec<(u32, Range<usize>)>,
}

impl<'a> Ranking<'a> {
    /// Of the levels, only the words and the children are read.
    pub fn new(
        levels: &'a [Level],
        depth: usize,
        codes: &Codes,
        scratch: &'a Scratch,
    ) -> Result<Self> {
        let mut places = vec![0; codes.values.len()];
        for block in codes.of_node.chunks(BLOCK * 8) {
            block.iter().for_each(|&code| places[code as usize] += 1);
            scratch.trim();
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
        let mut nodes = scratch.zeroed::<u32>(start)?;
        for block in blocks(start) {
            let nodes = &mut nodes[..];
            for (node, &code) in block.clone().zip(&codes.of_node[block]) {
                nodes[places[code as usize]] = node as u32;
                places[code as usize] += 1;
            }
            scratch.trim();
        }
        Ok(Self { levels, scratch, depth, nodes, stretches })
    }

    pub fn lists(&self, position: usize) -> Result<Lists> {
        let words = self.words_at(position)?;
        let mut writers = vec![ListWriter::default(); self.levels[0].len()];
        self.append_all(&words, &mut writers, |_, _| ());
        let (mut offsets, mut len) = (vec![0], 0);
        for writer in &mut writers {
            len += std::mem::replace(writer, ListWriter::at(len)).end;
            offsets.push(len);
        }
        let mut bytes = self.scratch.zeroed::<u8>(len)?;
        let output = &mut bytes[..];
        self.append_all(&words, &mut writers, |at, byte| output[at] = byte);
        Ok(Lists { order: self.depth + 1, position, offsets, bytes })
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
        let (levels, scratch) = (self.levels, self.scratch);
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
            self.scratch.trim();
        }
    }
}
