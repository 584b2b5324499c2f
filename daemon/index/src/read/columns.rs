//! Reads a level of an index back into plain arrays, from which its posting lists can be made.

use rayon::prelude::*;

use super::Index;
use crate::Result;
use crate::counts::{self, BLOCK};
use crate::scratch::{Column, Scratch};

impl Index {
    /// A level's words and children, without counts or suffixes.
    pub(crate) fn bare_level(&self, depth: usize) -> Result<counts::Level> {
        let (file, level) = (&*self.bytes, &self.levels[depth]);
        let parents = if depth + 1 < self.order() { level.len + 1 } else { 0 };
        Ok(counts::Level {
            words: column(level.len, |node| level.word(file, node).0)?,
            first_child: column(parents, |node| level.first_child(file, node) as u32)?,
            ..counts::Level::default()
        })
    }

    /// A level's distinct counts, and each node's code among them.
    pub(crate) fn count_codes(&self, depth: usize) -> Result<(Vec<u64>, Column<u32>)> {
        let (file, level) = (&*self.bytes, &self.levels[depth]);
        let values = (0..level.values.rows as u32).map(|code| level.count_of_code(file, code));
        Ok((values.collect(), column(level.len, |node| level.codes.get(file, node) as u32)?))
    }
}

fn column(len: usize, item: impl Fn(usize) -> u32 + Sync) -> Result<Column<u32>> {
    let mut column = Scratch::default().zeroed::<u32>(len)?;
    column.par_chunks_mut(BLOCK).enumerate().for_each(|(block, slots)| {
        slots.iter_mut().zip(block * BLOCK..).for_each(|(slot, node)| *slot = item(node));
    });
    Ok(column)
}
