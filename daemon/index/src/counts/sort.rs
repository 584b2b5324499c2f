//! Sorts more counted n-grams than fit in memory: in runs, which are then merged.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use rayon::prelude::*;

use super::BLOCK;
use crate::scratch::Scratch;
use crate::{Gram, MAX_ORDER, WordId};

/// Each word's id plus one, zeros up to five words, and the halves of the count.
pub(crate) type Record = [u32; MAX_ORDER + 2];

#[inline]
pub(crate) fn record(gram: &[WordId], count: u64) -> Record {
    let mut record = [0, 0, 0, 0, 0, count as u32, (count >> 32) as u32];
    record.iter_mut().zip(gram).for_each(|(slot, word)| *slot = word.0 + 1);
    record
}

#[inline]
pub(crate) fn words(record: &Record) -> impl Iterator<Item = WordId> {
    record[..MAX_ORDER].iter().map_while(|slot| slot.checked_sub(1).map(WordId))
}

#[inline]
pub(crate) fn count(record: &Record) -> u64 {
    u64::from(record[5]) | u64::from(record[6]) << 32
}

type Key = (u128, u32);

#[inline(always)]
fn key(record: &Record) -> Key {
    (record[..4].iter().fold(0, |key, &word| key << 32 | u128::from(word)), record[4])
}

/// Sorts `records` in place, a run at a time. `prepare` sees each run just before.
pub(crate) fn runs<'a>(
    records: &'a mut [Record],
    scratch: &Scratch,
    mut prepare: impl FnMut(&mut [Record]),
) -> Vec<&'a [Record]> {
    let sort = |run: &'a mut [Record]| {
        scratch.release();
        prepare(run);
        run.par_sort_unstable_by_key(key);
        &*run
    };
    records.chunks_mut(scratch.sort_room() / size_of::<Record>()).map(sort).collect()
}

/// The distinct n-grams of sorted runs in order, each with the sum of its counts.
/// `pause` is called now and then, with the number of records read.
pub(crate) fn merge(
    mut runs: Vec<&[Record]>,
    pause: impl Fn(usize),
) -> impl Iterator<Item = (Gram, u128)> {
    let heads =
        runs.iter().enumerate().filter_map(|(i, run)| Some(Reverse((key(run.first()?), i))));
    let mut heads: BinaryHeap<_> = heads.collect();
    let mut read = 0;
    std::iter::from_fn(move || {
        let &Reverse((least, run)) = heads.peek()?;
        let (gram, mut total) = (words(&runs[run][0]).collect(), 0);
        while let Some(mut head) = heads.peek_mut().filter(|head| head.0.0 == least) {
            let run = &mut runs[head.0.1];
            total += u128::from(count(run.split_off_first()?));
            read += 1;
            if read % BLOCK == 0 {
                pause(read);
            }
            match run.first() {
                Some(next) => head.0.0 = key(next),
                None => drop(PeekMut::pop(head)),
            }
        }
        Some((gram, total))
    })
}

/// Replaces each id with its entry in `ids`.
#[inline]
pub(crate) fn renumber(record: &mut Record, ids: &[u32]) {
    for slot in record[..MAX_ORDER].iter_mut().take_while(|slot| **slot > 0) {
        *slot = ids[*slot as usize - 1] + 1;
    }
}
