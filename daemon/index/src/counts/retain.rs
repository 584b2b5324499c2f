//! Pruning.

use super::{Assembler, Counts, Tally};
use crate::{Result, WordId};

impl Counts {
    /// Drops the n-grams of two or more words that `keep` refuses, unless a kept one contains them.
    pub fn retain(&mut self, mut keep: impl FnMut(&[WordId], u64) -> bool) -> Result<()> {
        let mut kept: Vec<_> = self.levels.iter().map(|level| vec![false; level.len()]).collect();
        for (gram, node) in self.nodes() {
            let count = self.levels[gram.len() - 1].counts[node];
            kept[gram.len() - 1][node] = gram.len() == 1 || (count > 0 && keep(&gram, count));
        }
        for depth in (2..self.order()).rev() {
            let (parents, level) = (&self.levels[depth - 1], &self.levels[depth]);
            for parent in 0..parents.len() {
                for child in parents.children(parent) {
                    if kept[depth][child] {
                        kept[depth - 1][parent] = true;
                        kept[depth - 1][level.suffixes[child] as usize] = true;
                    }
                }
            }
        }
        let (vocabulary, scratch) = (self.vocabulary.clone(), self.scratch.clone());
        let mut assembler = Assembler::new(vocabulary, self.order(), Tally::Grams, scratch)?;
        for (gram, node) in self.nodes().filter(|(gram, node)| kept[gram.len() - 1][*node]) {
            assembler.push(&gram, self.levels[gram.len() - 1].counts[node])?;
        }
        *self = assembler.finish()?;
        Ok(())
    }
}
