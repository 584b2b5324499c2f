//! Interpolated modified Kneser-Ney probabilities, from counts that may have been pruned.
//!
//! Below the highest order, Kneser-Ney replaces an n-gram's count with the number of words that
//! precede it. Pruning hides some of those, but their occurrences remain: they are the n-gram's
//! count minus the counts of its kept left extensions. If only singletons were dropped, each is one
//! more preceding word and the result is exact; for higher cut-offs it is scaled by the mean count
//! of what was dropped. In the same way, what a context's kept children leave of its count goes to
//! its back-off weight.

use rayon::prelude::*;

use crate::counts::{BLOCK, Level, blocks};
use crate::scratch::{Column, Scratch};
use crate::{Counts, Result, WordId};

/// For a text too small or too odd for its own discounts; the same as KenLM's.
const FALLBACK_DISCOUNTS: [f64; 3] = [0.5, 1.0, 1.5];

/// The number of n-grams seen `k` times falls roughly as `k` to this power.
const RARITY_EXPONENT: f64 = -2.5;

/// One level's figures, not as logarithms.
pub(super) struct Estimates {
    /// Holds adjusted counts until the level is interpolated.
    pub probabilities: Column<f32>,
    /// Holds the count of pruned children until the next level is interpolated. Empty on the last.
    pub backoffs: Column<f32>,
}

/// How the n-grams below a level's cut-off are thought to be spread.
struct Pruned {
    /// For each of their occurrences, how many n-grams there are.
    per_occurrence: f64,
    /// The same for those seen one to four times.
    by_count: [f64; 4],
}

impl Pruned {
    fn of(level: &Level, scratch: &Scratch) -> Self {
        let least = |block: &[u64]| {
            scratch.trim();
            // Zero wraps around, and so is never the least.
            block.iter().fold(u64::MAX, |least, count| count.wrapping_sub(1).min(least))
        };
        let cut_off = level.counts.par_chunks(BLOCK * 8).map(least).min();
        let cut_off = cut_off.and_then(|least| least.checked_add(1));
        let counts = 1..cut_off.unwrap_or(1).clamp(2, 1000);
        let share =
            |k: u64| if counts.contains(&k) { (k as f64).powf(RARITY_EXPONENT) } else { 0.0 };
        let occurrences: f64 = counts.clone().map(|k| k as f64 * share(k)).sum();
        Self {
            per_occurrence: counts.clone().map(share).sum::<f64>() / occurrences,
            by_count: [1, 2, 3, 4].map(|k| share(k) / occurrences),
        }
    }
}

pub(super) fn estimate(counts: &Counts) -> Result<Vec<Estimates>> {
    let Counts { levels, scratch, .. } = counts;
    let pruned: Vec<_> = levels.iter().map(|level| Pruned::of(level, scratch)).collect();
    let mut estimates = adjust(counts, &pruned)?;
    interpolate_unigrams(&mut estimates[0].probabilities, scratch);
    for depth in 1..levels.len() {
        let (lower, upper) = estimates.split_at_mut(depth);
        let (lower, upper) = (&mut lower[depth - 1], &mut upper[0].probabilities);
        let occurrences = sum_blocks(&lower.backoffs, scratch, |block| {
            [block.iter().copied().map(f64::from).sum()]
        });
        let unseen = pruned[depth].by_count.map(|share| share * occurrences[0]);
        let smoothing = Smoothing {
            discounts: Discounts::new(upper, unseen, scratch),
            pruned_weight: pruned.get(depth + 1).map_or(1.0, |next| next.per_occurrence),
        };
        smoothing.interpolate(&levels[depth - 1], &levels[depth], lower, upper, scratch);
    }
    Ok(estimates)
}

/// Finds adjusted counts and the counts of pruned children, from the longest n-grams down.
fn adjust(counts: &Counts, pruned: &[Pruned]) -> Result<Vec<Estimates>> {
    let Counts { levels, scratch, .. } = counts;
    let top = &levels[levels.len() - 1];
    let mut adjusted = scratch.zeroed_ahead::<f32>(top.len())?;
    for block in blocks(top.len()) {
        let pairs = adjusted[block.clone()].iter_mut().zip(&top.counts[block]);
        pairs.for_each(|(adjusted, &count)| *adjusted = count as f32);
        scratch.trim();
    }
    let mut estimates = vec![Estimates { probabilities: adjusted, backoffs: Column::default() }];

    // The counts of the level above, with a lower bound in place of each that is missing. None if none is.
    let mut completed: Option<Column<u64>> = None;
    for depth in (0..levels.len() - 1).rev() {
        let (level, above) = (&levels[depth], &levels[depth + 1]);
        let above_counts = completed.as_deref().unwrap_or(&above.counts);
        let mut totals = scratch.zeroed_ahead::<u64>(level.len())?;
        let mut adjusted = scratch.zeroed_ahead::<f32>(level.len())?;
        let extensions: &mut [u32] = bytemuck::cast_slice_mut(&mut adjusted);
        let each_block = |visit: &mut dyn FnMut(&[u32], &[u64])| {
            for block in blocks(above.len()) {
                visit(&above.suffixes[block.clone()], &above_counts[block]);
                scratch.trim();
            }
        };
        let add_up = || {
            let totals = &mut totals[..];
            each_block(&mut |suffixes, counts| {
                for (&suffix, &count) in suffixes.iter().zip(counts) {
                    totals[suffix as usize] = totals[suffix as usize].saturating_add(count);
                }
            });
        };
        let count =
            || each_block(&mut |all, _| all.iter().for_each(|&it| extensions[it as usize] += 1));
        rayon::join(add_up, count);

        let mut backoffs = scratch.zeroed::<f32>(level.len())?;
        let (opening, rate) = (sentence_openings(levels, depth), pruned[depth + 1].per_occurrence);
        let columns = totals.par_chunks_mut(BLOCK).zip(adjusted.par_chunks_mut(BLOCK));
        columns.zip(backoffs.par_chunks_mut(BLOCK)).enumerate().for_each(
            |(block, ((totals, adjusted), backoffs))| {
                let nodes = block * BLOCK..block * BLOCK + totals.len();
                let (words, counts) = (&level.words[nodes.clone()], &level.counts[nodes.clone()]);
                let first_child = &level.first_child[nodes.start..=nodes.end];
                for (i, node) in nodes.enumerate() {
                    let children =
                        &above_counts[first_child[i] as usize..first_child[i + 1] as usize];
                    let right = children.iter().fold(0, |sum, count| count.saturating_add(sum));
                    let left = totals[i];
                    let count = if counts[i] > 0 { counts[i] } else { left.max(right) };
                    // Nothing precedes a sentence's start, so such n-grams keep their counts.
                    adjusted[i] = if opening.contains(&node) {
                        count as f32
                    } else {
                        let hidden = count.saturating_sub(left) as f64 * rate;
                        let found = f64::from(adjusted[i].to_bits());
                        (found + hidden).max(count.min(1) as f64) as f32
                    };
                    (totals[i], backoffs[i]) = (count, count.saturating_sub(right) as f32);
                    if words[i] == WordId::END.0 && right == 0 {
                        backoffs[i] = 0.0;
                    }
                }
                scratch.trim();
            },
        );
        let counts = level.counts.par_chunks(BLOCK * 8).inspect(|_| scratch.trim());
        completed = counts.any(|block| block.contains(&0)).then_some(totals);
        estimates.push(Estimates { probabilities: adjusted, backoffs });
    }
    estimates.reverse();
    Ok(estimates)
}

/// The nodes at `depth` that begin with `<s>`.
fn sentence_openings(levels: &[Level], depth: usize) -> std::ops::Range<usize> {
    let start = WordId::START.0 as usize;
    levels[..depth].iter().fold(start..start + 1, |nodes, level| {
        level.first_child[nodes.start] as usize..level.first_child[nodes.end] as usize
    })
}

/// Adds up figures of each block in a fixed order, so that builds are repeatable.
fn sum_blocks<const N: usize>(
    items: &[f32],
    scratch: &Scratch,
    figures: impl Fn(&[f32]) -> [f64; N] + Sync,
) -> [f64; N] {
    let blocks = items.par_chunks(BLOCK * 8).inspect(|_| scratch.trim());
    let parts: Vec<_> = blocks.map(&figures).collect();
    std::array::from_fn(|i| parts.iter().map(|part| part[i]).sum())
}

/// What is taken from adjusted counts of zero, one, two, and three or more.
struct Discounts([f64; 4]);

impl Discounts {
    /// Chen and Goodman's estimates. `unseen` are the pruned n-grams with counts of one to four.
    fn new(adjusted: &[f32], unseen: [f64; 4], scratch: &Scratch) -> Self {
        let seen = sum_blocks(adjusted, scratch, |block| {
            let reach = |least: f32| block.iter().map(|&n| u32::from(n >= least)).sum::<u32>();
            [1.0, 2.0, 3.0, 4.0, 5.0].map(reach).map(f64::from)
        });
        let n: [f64; 4] = std::array::from_fn(|i| seen[i] - seen[i + 1] + unseen[i]);
        let y = n[0] / (n[0] + 2.0 * n[1]);
        let found = [1, 2, 3].map(|k| k as f64 - (k + 1) as f64 * y * n[k] / n[k - 1]);
        let usable = found.iter().zip([1.0, 2.0, 3.0]).all(|(&d, count)| d > 0.0 && d < count);
        let [one, two, more] = if usable { found } else { FALLBACK_DISCOUNTS };
        Self([0.0, one, two, more])
    }

    #[inline]
    fn of(&self, count: f32) -> f64 {
        self.0[[1.0, 2.0, 3.0].into_iter().filter(|&least| count >= least).count()]
    }

    /// The sum of `counts`, and of their discounts.
    #[inline]
    fn totals(&self, counts: &[f32]) -> (f64, f64) {
        counts.iter().fold((0.0, 0.0), |(all, freed), &n| (all + f64::from(n), freed + self.of(n)))
    }
}

/// Mixes with the uniform distribution over all words but `<s>`, which is never predicted.
fn interpolate_unigrams(adjusted: &mut [f32], scratch: &Scratch) {
    adjusted[WordId::START.0 as usize] = 0.0;
    let discounts = Discounts::new(adjusted, [0.0; 4], scratch);
    let (total, freed) = discounts.totals(adjusted);
    let (total, freed) = if total > 0.0 { (total, freed) } else { (1.0, 1.0) };
    let floor = freed / (adjusted.len() - 1) as f64;
    for count in adjusted {
        *count = ((f64::from(*count) - discounts.of(*count) + floor) / total) as f32;
    }
}

struct Smoothing {
    discounts: Discounts,
    /// What one occurrence of a pruned n-gram is worth as an adjusted count.
    pruned_weight: f64,
}

impl Smoothing {
    /// Turns a level's adjusted counts into probabilities, and gives its parents their back-offs.
    fn interpolate(
        &self,
        parents: &Level,
        level: &Level,
        lower: &mut Estimates,
        adjusted: &mut [f32],
        scratch: &Scratch,
    ) {
        let (shorter, mut backoffs) = (&lower.probabilities[..], &mut lower.backoffs[..]);
        let pieces = parents.split(adjusted).into_iter();
        let pieces: Vec<_> = pieces
            .filter_map(|(block, own)| Some((backoffs.split_off_mut(..block.len())?, block, own)))
            .collect();
        pieces.into_par_iter().for_each(|(backoffs, block, mut rest)| {
            let first_child = &parents.first_child[block.start..=block.end];
            // Fetched ahead in one tight loop, where the cache misses overlap.
            let suffixes = &level.suffixes[first_child[0] as usize..][..rest.len()];
            let fetched = Vec::from_iter(suffixes.iter().map(|&suffix| shorter[suffix as usize]));
            let mut fetched = fetched.into_iter();
            for (&[start, end], backoff) in first_child.array_windows().zip(backoffs) {
                if start == end {
                    *backoff = 1.0;
                    continue;
                }
                let children;
                (children, rest) = rest.split_at_mut((end - start) as usize);
                let pruned = f64::from(*backoff) * self.pruned_weight;
                let (kept, freed) = self.discounts.totals(children);
                let scale = 1.0 / (kept + pruned);
                let weight = (freed + pruned) * scale;
                for (child, shorter) in children.iter_mut().zip(&mut fetched) {
                    let own = (f64::from(*child) - self.discounts.of(*child)) * scale;
                    *child = (own + weight * f64::from(shorter)) as f32;
                }
                *backoff = weight as f32;
            }
            scratch.trim();
        });
    }
}
