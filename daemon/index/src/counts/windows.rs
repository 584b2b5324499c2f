//! Sorts the windows of a text: at each token, the longest n-gram that starts there.

use std::ops::Range;

use rayon::prelude::*;

use crate::{Gram, MAX_ORDER, Result, WordId};

/// The words of a window after its first, each plus one, highest bits first; then zeros.
type Tail = u128;

/// Calls `emit` with each distinct window and its count, in sorted order.
///
/// The text is read once for each batch of first words, a batch having about `batch_len` windows.
pub(crate) fn sorted_windows(
    tokens: &[u32],
    order: usize,
    batch_len: usize,
    mut emit: impl FnMut(Gram, u64) -> Result<()> + Send,
) -> Result<()> {
    let mut frequencies = vec![0; tokens.iter().max().map_or(0, |&id| id as usize + 1)];
    tokens.iter().for_each(|&id| frequencies[id as usize] += 1);

    // One batch is emitted while the next is sorted.
    let (mut ready, mut next) = (Batch::default(), Batch::default());
    while ready.words.start < frequencies.len() {
        let start = ready.words.end;
        let (mut end, mut len) = (start, 0);
        while end < frequencies.len() && (len == 0 || len + frequencies[end] <= batch_len / 2) {
            len += frequencies[end];
            end += 1;
        }
        next.words = start..end;
        let fill = || next.fill(tokens, order, &frequencies);
        rayon::join(|| ready.emit(&frequencies, &mut emit), fill).0?;
        std::mem::swap(&mut ready, &mut next);
    }
    Ok(())
}

/// The windows that start with some words, grouped by that word.
#[derive(Default)]
struct Batch {
    words: Range<usize>,
    tails: Vec<Tail>,
}

impl Batch {
    fn fill(&mut self, tokens: &[u32], order: usize, frequencies: &[usize]) {
        let sizes = &frequencies[self.words.clone()];
        let mut len = 0;
        let mut places: Vec<usize> = Vec::with_capacity(sizes.len());
        for size in sizes {
            places.push(len);
            len += size;
        }
        self.tails.resize(len, 0);
        for (at, &word) in tokens.iter().enumerate() {
            if let Some(place) = places.get_mut((word as usize).wrapping_sub(self.words.start)) {
                self.tails[*place] = tail(&tokens[at..tokens.len().min(at + order)]);
                *place += 1;
            }
        }
        let mut rest = &mut self.tails[..];
        let groups: Vec<_> = sizes.iter().filter_map(|&size| rest.split_off_mut(..size)).collect();
        groups.into_par_iter().for_each(|group| group.sort_unstable());
    }

    fn emit(
        &self,
        frequencies: &[usize],
        emit: &mut impl FnMut(Gram, u64) -> Result<()>,
    ) -> Result<()> {
        let mut rest = &self.tails[..];
        for word in self.words.clone() {
            let group;
            (group, rest) = rest.split_at(frequencies[word]);
            for equal in group.chunk_by(|a, b| a == b) {
                let mut gram = Gram::new(&[WordId(word as u32)]);
                let mut tail = equal[0];
                while tail != 0 {
                    gram.push(WordId((tail >> 96) as u32 - 1));
                    tail <<= 32;
                }
                emit(gram, equal.len() as u64)?;
            }
        }
        Ok(())
    }
}

/// A window stops with its sentence.
#[inline]
fn tail(window: &[u32]) -> Tail {
    let mut tail = 0;
    for (i, pair) in window.windows(2).take(MAX_ORDER - 1).enumerate() {
        if pair[0] == WordId::END.0 || pair[1] == WordId::START.0 {
            break;
        }
        tail |= Tail::from(pair[1] + 1) << (96 - 32 * i);
    }
    tail
}
