//! Links each n-gram to its suffix, adding the suffixes that the input lacked.

use rayon::prelude::*;

use super::{Assembler, Counts, Level, Tally, sort};
use crate::Result;
use crate::scratch::{Column, Scratch};

const MISSING: u32 = u32::MAX;

impl Counts {
    pub(super) fn linked(mut self) -> Result<Self> {
        if !self.link()? {
            self = self.with_missing_suffixes()?;
            self.link()?;
        }
        Ok(self)
    }

    /// Returns whether every suffix was found.
    fn link(&mut self) -> Result<bool> {
        let mut complete = true;
        self.levels[0].suffixes = self.scratch.zeroed(self.vocabulary.len())?;
        for depth in 1..self.order() {
            let (suffixes, found) = link_level(&self.levels[..=depth], &self.scratch)?;
            self.levels[depth].suffixes = suffixes;
            complete &= found;
        }
        Ok(complete)
    }

    fn with_missing_suffixes(self) -> Result<Self> {
        let mut missing = self.scratch.pile();
        for (gram, node) in self.nodes() {
            if self.levels[gram.len() - 1].suffixes[node] == MISSING {
                for start in 1..gram.len() - 1 {
                    missing.push(sort::record(&gram[start..], 0))?;
                }
            }
        }
        let mut missing = missing.finish()?;
        let runs = sort::runs(&mut missing, &self.scratch, |_| ());
        let mut missing =
            sort::merge(runs, |_| self.scratch.trim()).map(|(gram, _)| gram).peekable();
        let (vocabulary, scratch) = (self.vocabulary.clone(), self.scratch.clone());
        let mut assembler = Assembler::new(vocabulary, self.order(), Tally::Grams, scratch)?;
        for (gram, count) in self.iter() {
            while let Some(suffix) = missing.next_if(|suffix| *suffix < gram) {
                assembler.push(&suffix, 0u64)?;
            }
            assembler.push(&gram, count)?;
        }
        missing.try_for_each(|suffix| assembler.push(&suffix, 0u64))?;
        assembler.finish_unlinked()
    }
}

/// The links of the last of `levels`, and whether none is missing.
fn link_level(levels: &[Level], scratch: &Scratch) -> Result<(Column<u32>, bool)> {
    let (parents, level) = (&levels[levels.len() - 2], &levels[levels.len() - 1]);
    let mut suffixes = scratch.zeroed::<u32>(level.len())?;
    let link_block = |(block, links): (std::ops::Range<usize>, &mut [u32])| {
        let first = parents.first_child[block.start] as usize;
        let [.., grandparents, _, _] = levels else {
            links.copy_from_slice(&level.words[first..first + links.len()]);
            return true;
        };
        links.fill(MISSING);
        for parent in block {
            let (children, suffix) = (parents.children(parent), parents.suffixes[parent]);
            if children.is_empty() || suffix == MISSING {
                continue;
            }
            // The suffixes of a node's children are among the children of its suffix.
            let mut candidates = grandparents.children(suffix as usize);
            for child in children {
                let word = level.words[child];
                candidates.start += gallop(&parents.words[candidates.clone()], word);
                if !candidates.is_empty() && parents.words[candidates.start] == word {
                    links[child - first] = candidates.start as u32;
                }
            }
        }
        scratch.trim();
        !links.contains(&MISSING)
    };
    let blocks = parents.split(&mut suffixes).into_par_iter();
    let complete = blocks.map(link_block).reduce(|| true, |a, b| a && b);
    Ok((suffixes, complete))
}

/// How many of the ascending `words` are below `word`; quick when that is few.
fn gallop(words: &[u32], word: u32) -> usize {
    let mut end = 8;
    while end < words.len() && words[end] < word {
        end *= 4;
    }
    words[..end.min(words.len())].partition_point(|&other| other < word)
}
