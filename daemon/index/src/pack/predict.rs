//! Predicts a level of the trie from the levels before it.
//!
//! For a middle `m`, the counts of the n-grams `a m z` form a table whose margins are known: row
//! `a` sums to at most the count of `a m`, and column `z` to at most that of `m z`. Only those
//! columns can occur. Rows are coded one after another, each as the steps between its filled cells
//! and their counts, in the context of what the margins have left. The margins only guide the
//! odds, so counts that contradict them still round-trip.

use std::cmp::Reverse;
use std::ops::Range;

use super::coder::{Coder, Odds};

/// A filled cell: the rank of its column, and its count.
pub(super) type Cell = (u32, u64);

/// Twice the binary logarithm, roughly. It is read from the bits, so every platform agrees.
#[inline(always)]
fn half_octaves(value: f32) -> i32 {
    (value.to_bits() >> 22) as i32 - 2 * 127
}

#[inline(always)]
fn scale(value: f32, least: i32, classes: usize) -> usize {
    (half_octaves(value) - least).clamp(0, classes as i32 - 1) as usize
}

const SIZES: usize = 16;

/// A class for a count, exact for the smallest.
#[inline(always)]
fn size(count: u64) -> usize {
    const SMALL: [u8; 16] = [0, 1, 2, 3, 4, 5, 6, 6, 7, 7, 7, 7, 8, 8, 8, 8];
    match SMALL.get(count as usize) {
        Some(&class) => class.into(),
        None => (count.ilog2() as usize + 5).min(SIZES - 1),
    }
}

/// The columns of a table, most frequent first.
#[derive(Default)]
pub(super) struct Columns {
    /// Each column's node, and what earlier rows have left of its count.
    columns: Vec<(u32, u64)>,
    /// What is left from each column to the end, as of the last refresh.
    tails: Vec<f32>,
    /// The count of the middle that belongs to no column.
    pruned: f32,
    changes: usize,
}

impl Columns {
    pub fn reset(&mut self, nodes: Range<usize>, counts: &[u64], middle: u64) {
        self.columns.clear();
        self.columns.extend(nodes.map(|node| (node as u32, counts[node])));
        self.columns.sort_unstable_by_key(|&(node, count)| (Reverse(count), node));
        let total = self.columns.iter().fold(0, |sum, column| column.1.saturating_add(sum));
        self.pruned = middle.saturating_sub(total) as f32;
        self.refresh();
    }

    pub fn nodes(&self) -> impl Iterator<Item = u32> {
        self.columns.iter().map(|column| column.0)
    }

    fn refresh(&mut self) {
        self.tails.clear();
        self.tails.resize(self.columns.len() + 1, 0.0);
        let mut sum = 0u64;
        for (tail, column) in self.tails.iter_mut().zip(&self.columns).rev() {
            sum = sum.saturating_add(column.1);
            *tail = sum as f32;
        }
        self.changes = 0;
    }
}

const EXPECTED: usize = 32;
const SHARES: usize = 16;

pub(super) struct Predictor {
    /// The least count on the level.
    least: u64,
    /// Whether a row has another cell.
    more: Vec<Odds>,
    /// Whether the next cell is in the next stretch of columns.
    within: Vec<Odds>,
    /// Whether a count is all that the margins allow.
    full: Vec<Odds>,
    /// Whether a count has another binary digit.
    longer: Vec<Odds>,
    second_digit: Vec<Odds>,
}

impl Predictor {
    pub fn new(least: u64) -> Self {
        let odds = |len| vec![Odds::EVEN; len];
        Self {
            least,
            more: odds(SIZES * SHARES * SIZES * 2),
            within: odds(EXPECTED * SHARES * SIZES * 4),
            full: odds(SIZES * SHARES * SIZES * 2),
            longer: odds(EXPECTED * 2 * SIZES * 24),
            second_digit: odds(EXPECTED * 2 * 24),
        }
    }

    /// Codes a row whose margin is `left`. The encoder passes its `cells` by rising rank.
    #[inline]
    pub fn row(
        &mut self,
        coder: &mut impl Coder,
        columns: &mut Columns,
        mut left: u64,
        cells: &[Cell],
        mut emit: impl FnMut(u32, u64),
    ) {
        if columns.changes * 16 >= columns.columns.len() {
            columns.refresh();
        }
        let (mut from, mut cells) = (0, cells.iter());
        while from < columns.columns.len() {
            let cell = cells.next();
            let tail = columns.tails[from];
            let per_count = 1.0 / (tail + columns.pruned + 0.01);
            let share = scale(1.0 - tail * per_count, -15, SHARES / 2 * 2) / 2
                + scale(tail * per_count, -10, 9);
            let context = (size(left) * SHARES + share.min(SHARES - 1)) * SIZES
                + size(columns.columns[from].1);
            if !coder.bit(&mut self.more[context * 2 + usize::from(from == 0)], cell.is_some()) {
                break;
            }
            let &(rank, count) = cell.unwrap_or(&(0, 0));
            let rank = self.rank(coder, columns, from, left, rank as usize);
            let column = columns.columns[rank].1;
            let ahead = (columns.tails[rank] + columns.pruned).max(column as f32) + 0.01;
            let count = self.count(coder, left, column, left as f32 * column as f32 / ahead, count);
            emit(columns.columns[rank].0, count);
            columns.columns[rank].1 = column.saturating_sub(count);
            columns.changes += 1;
            (from, left) = (rank + 1, left.saturating_sub(count));
        }
    }

    /// Codes the first filled column from `from` on, by trying ever longer stretches.
    #[inline(always)]
    fn rank(
        &mut self,
        coder: &mut impl Coder,
        columns: &Columns,
        mut from: usize,
        left: u64,
        rank: usize,
    ) -> usize {
        let (len, tails) = (columns.columns.len(), &columns.tails[..]);
        // Columns that are each unlikely are not worth a decision of their own.
        let one_in = tails[from] / (left as f32 * columns.columns[from].1 as f32 + 1.0);
        let mut width = ((one_in * 0.25) as usize).clamp(1, from / 2 + 1);
        loop {
            let end = len.min(from + width);
            let column = columns.columns[from].1;
            let weight = if width == 1 { column as f32 } else { tails[from] - tails[end] };
            let expected = left as f32 * weight / (tails[from] + columns.pruned + 0.01);
            let context = scale(expected, -16, EXPECTED) * SHARES
                + if width == 1 {
                    size(column)
                } else {
                    scale(weight / (tails[from] + 0.01), -15, SHARES)
                };
            let context = (context * SIZES + size(left)) * 4
                + (width.ilog2() as usize).div_ceil(2).min(2)
                + usize::from(width >= 64);
            if end == len || coder.bit(&mut self.within[context], rank < end) {
                return from
                    + coder.uniform((end - from) as u64, rank.wrapping_sub(from) as u64) as usize;
            }
            from = end;
            if expected < 0.7 {
                width *= 2;
            }
        }
    }

    #[inline(always)]
    fn count(
        &mut self,
        coder: &mut impl Coder,
        row: u64,
        column: u64,
        expected: f32,
        count: u64,
    ) -> u64 {
        let most = row.min(column);
        let share = scale(expected / (most as f32 + 0.01), -15, SHARES);
        let context = (size(most) * SHARES + share) * SIZES + size(row.abs_diff(column));
        if coder.bit(&mut self.full[context * 2 + usize::from(row < column)], count == most) {
            return most;
        }
        // An Elias gamma code of the excess over the least count, plus one.
        let value = u128::from(count.wrapping_sub(self.least)) + 1;
        let expected = scale(expected, -20, EXPECTED * 2);
        let mut digits = 0;
        while digits < 64 {
            let room = size(most.saturating_sub(self.least) >> digits);
            let context = (expected * SIZES + room) * 24 + digits.min(23);
            if !coder.bit(&mut self.longer[context], value >> (digits + 1) != 0) {
                break;
            }
            digits += 1;
        }
        let mut found = 1u128 << digits;
        if digits > 0 {
            let half = 1u64 << (digits - 1);
            let odds = &mut self.second_digit[expected * 24 + digits.min(23)];
            found += u128::from(coder.bit(odds, value as u64 & half != 0)) << (digits - 1);
            found += u128::from(coder.uniform(half, value as u64 & (half - 1)));
        }
        ((found - 1) as u64).wrapping_add(self.least)
    }
}
