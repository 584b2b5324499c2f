//! Count codes: a count's rank among the distinct counts of its level.

use std::collections::BTreeSet;

use rayon::prelude::*;

use crate::Result;
use crate::counts::BLOCK;
use crate::scratch::{Column, Scratch};

/// Counts below this are coded by table, and the few above it by search.
const COMMON: usize = 1 << 16;

pub(super) struct Codes {
    /// The distinct counts, rising from zero.
    pub values: Vec<u64>,
    pub of_node: Column<u32>,
}

impl Codes {
    /// The codes of a level whose counts are left out.
    pub fn uncounted(nodes: usize, scratch: &Scratch) -> Result<Self> {
        Ok(Self { values: vec![0], of_node: scratch.zeroed(nodes)? })
    }

    pub fn new(counts: &[u64], scratch: &Scratch) -> Result<Self> {
        let (mut seen, mut large) = (vec![false; COMMON], BTreeSet::new());
        seen[0] = true;
        for block in counts.chunks(BLOCK * 8) {
            for &count in block {
                match seen.get_mut(count as usize) {
                    Some(seen) => *seen = true,
                    None => drop(large.insert(count)),
                }
            }
            scratch.trim();
        }
        let mut values: Vec<u64> = (0..COMMON as u64).filter(|&n| seen[n as usize]).collect();
        let mut common = vec![0; COMMON];
        values.iter().zip(0..).for_each(|(&count, code)| common[count as usize] = code);
        values.extend(large);

        let mut of_node = scratch.zeroed::<u32>(counts.len())?;
        of_node.par_chunks_mut(BLOCK).zip(counts.par_chunks(BLOCK)).for_each(|(codes, counts)| {
            for (code, &count) in codes.iter_mut().zip(counts) {
                let search = || values.partition_point(|&value| value < count) as u32;
                *code = common.get(count as usize).copied().unwrap_or_else(search);
            }
            scratch.trim();
        });
        Ok(Self { values, of_node })
    }
}
