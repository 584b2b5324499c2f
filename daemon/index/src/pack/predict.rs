//! Predicts a level of the trie from the levels before it.
//!
//! For a middle `m`, the counts of the n-grams `a m z` form a table whose margins are known: row
//! `a` sums to at most the count of `a m`, and column `z` to at most that of `m z`. Only those
//! columns can occur. Rows are coded one after another, each as the steps between its filled cells
//! and their counts, in the context of what the margins have left. Counts that contradict the
//! margins, as estimated ones may, still round-trip.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::coder::{Coder, Odds, SYMBOLS};

/// A node with a count, as one number that sorts by falling count.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
pub(super) struct Margin(pub u64);

impl Margin {
    #[inline(always)]
    pub fn new(node: u32, count: u32) -> Self {
        Self(u64::from(!count) << 32 | u64::from(node))
    }

    #[inline(always)]
    pub fn node(self) -> u32 {
        self.0 as u32
    }

    #[inline(always)]
    pub fn count(self) -> u32 {
        !(self.0 >> 32) as u32
    }
}

/// What holds for all counts of a level.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub least: u32,
    /// Whether they keep within their margins. If not, those only guide the odds.
    pub fit_margins: bool,
}

impl Bounds {
    /// A row or a column with less than this left has no more cells.
    #[inline(always)]
    pub fn least_margin(self) -> u32 {
        if self.fit_margins { self.least } else { 0 }
    }
}

/// Eight times the binary logarithm, roughly. It is read from the bits, so every platform agrees.
#[inline(always)]
fn log(value: f32) -> i32 {
    (value.to_bits() >> 20) as i32 - 8 * 127
}

#[inline(always)]
fn class(value: i32, classes: usize) -> usize {
    value.clamp(0, classes as i32 - 1) as usize
}

const SIZES: usize = 12;
const ROUGH_SIZES: usize = 6;

#[inline(always)]
fn rough_size(count: u32) -> usize {
    [0, 1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5][size(count)]
}

/// A class for a count, exact for the smallest.
#[inline(always)]
fn size(count: u32) -> usize {
    static CLASSES: [u8; 256] = {
        let (mut classes, mut count) = ([0; 256], 0usize);
        while count < 256 {
            classes[count] = if count < 6 { count as u8 } else { count.ilog2() as u8 + 4 };
            count += 1;
        }
        classes
    };
    CLASSES[count.min(255) as usize].into()
}

/// The logarithm of what is left from a column to the end: without the pruned count, and with it.
type Tail = [i16; 2];

/// The columns are refreshed once there has been a change for every so many of them.
const STALE: usize = 4;

/// The columns of a table that can still have cells, most frequent first.
#[derive(Default)]
pub(super) struct Columns {
    /// Each with what earlier rows have left of its count.
    columns: Vec<Margin>,
    /// One for each column, as of the last refresh.
    tails: Vec<Tail>,
    /// The count of the middle that belongs to no column.
    pruned: i64,
    changes: usize,
}

impl Columns {
    pub fn reset(&mut self, nodes: Range<usize>, counts: &[u64], middle: u64) {
        let (first, counts) = (nodes.start as u32, &counts[nodes]);
        self.columns.clear();
        self.columns
            .extend(counts.iter().zip(first..).map(|(&n, node)| Margin::new(node, n as u32)));
        self.columns.sort_unstable();
        self.pruned = middle.saturating_sub(counts.iter().sum()) as i64;
        self.changes = self.columns.len();
    }

    /// Gets ready for the next row, and says whether the columns may have moved.
    #[inline(always)]
    pub fn refresh(&mut self, bounds: Bounds) -> bool {
        if self.changes * STALE < self.columns.len() {
            return false;
        }
        let (mut kept, least) = (0, bounds.least_margin());
        for at in 0..self.columns.len() {
            let column = self.columns[at];
            self.columns[kept] = column;
            kept += usize::from(column.count() >= least);
        }
        self.columns.truncate(kept);
        self.tails.resize(self.tails.len().max(kept), [0; 2]);
        let mut sum = 1;
        for (tail, column) in self.tails[..kept].iter_mut().zip(&self.columns).rev() {
            sum += i64::from(column.count());
            *tail = [sum, sum + self.pruned].map(|it| log(it as f32) as i16);
        }
        self.changes = 0;
        true
    }

    pub fn nodes(&self) -> impl Iterator<Item = u32> {
        self.columns.iter().map(|column| column.node())
    }
}

/// For each symbol from 1 on: its smallest number, and how many raw bits follow it.
const BUCKETS: [(u32, u32); SYMBOLS] = {
    let widths = [0, 0, 0, 0, 0, 1, 1, 2, 2, 4, 5, 6, 7, 8, 10, 32];
    let (mut buckets, mut symbol) = ([(0, 0); SYMBOLS], 2);
    while symbol < SYMBOLS {
        buckets[symbol] = (buckets[symbol - 1].0 + (1 << widths[symbol - 1]), widths[symbol]);
        symbol += 1;
    }
    buckets
};

/// The symbol of a number whose lowest `shift` bits are stored raw.
#[inline(always)]
fn symbol_of(number: u32, shift: u32) -> usize {
    BUCKETS.iter().rposition(|&(least, _)| least <= number >> shift).unwrap_or(0)
}

/// Codes the raw bits after the symbol of a number that is at most `limit`.
#[inline(always)]
fn rest(coder: &mut impl Coder, symbol: usize, shift: u32, limit: u32, number: u32) -> u32 {
    let (least, width) = BUCKETS[symbol % SYMBOLS];
    let least = least << shift;
    let width = (width + shift).min(u32::BITS - limit.saturating_sub(least).leading_zeros());
    least.wrapping_add(coder.bits(width, number.wrapping_sub(least))).min(limit)
}

/// How many classes the contexts have for the expected step, the pruned share of a middle, and the expected count.
const STEPS: usize = 12;
const PRUNED: usize = 4;
const EXPECTED: usize = 24;

/// How many low bits are stored raw in a number that is expected to have this logarithm.
#[inline(always)]
fn shift_for(log: i32) -> u32 {
    ((log >> 3) - 5).clamp(0, 16) as u32
}

pub(super) struct Predictor {
    bounds: Bounds,
    /// How many columns lie before a row's next cell. The symbol 0 ends the row.
    steps: Odds,
    /// A count's excess over the least. The symbol 0 stands for all that the margins allow.
    counts: Odds,
}

impl Predictor {
    pub fn new(bounds: Bounds) -> Self {
        Self {
            bounds,
            steps: Odds::even(SIZES * STEPS * PRUNED * ROUGH_SIZES * 3),
            counts: Odds::even(SIZES * EXPECTED * ROUGH_SIZES * 2),
        }
    }

    /// Codes a row whose margin is `left`. The encoder passes its cells as rising ranks of columns, with their counts.
    /// `emit` gets each cell's column and count.
    #[inline(always)]
    pub fn row(
        &mut self,
        coder: &mut impl Coder,
        table: &mut Columns,
        mut left: u32,
        cells: &[(u32, u32)],
        mut emit: impl FnMut(u32, u32),
    ) {
        let columns = &mut table.columns[..];
        let tails = &table.tails[..columns.len()];
        let (mut from, mut cells) = (0, cells.iter());
        while from < columns.len() && left >= self.bounds.least_margin() {
            let cell = cells.next();
            let step = cell.map(|&(rank, _)| rank - from as u32);
            let Some(step) = self.step(coder, left, &columns[from..], tails[from], step) else {
                break;
            };
            let rank = from + step as usize;
            let (node, column) = (columns[rank].node(), columns[rank].count());
            let count = cell.map_or(0, |&(_, count)| count);
            let count = self.count(coder, left, column, tails[rank], count);
            emit(node, count);
            columns[rank] = Margin::new(node, column.saturating_sub(count));
            table.changes += 1;
            (from, left) = (rank + 1, left.saturating_sub(count));
        }
    }

    /// Codes how many of the columns come before the row's next cell, if it has one.
    #[inline(always)]
    fn step(
        &mut self,
        coder: &mut impl Coder,
        row: u32,
        columns: &[Margin],
        [tail, all]: Tail,
        step: Option<u32>,
    ) -> Option<u32> {
        let (column, last, least) =
            (columns[0].count(), columns.len() as u32 - 1, self.bounds.least);
        let expected = i32::from(all) - log(column.max(1) as f32) - log(row.max(1) as f32);
        let context = size(row) * STEPS + class((expected >> 3) + 4, STEPS);
        let context = context * PRUNED + class(i32::from(all - tail + 2) >> 2, PRUNED);
        let context = context * ROUGH_SIZES + rough_size(last);
        let context = context * 3
            + usize::from(column > least)
            + usize::from(column > least.saturating_mul(3));
        let shift = shift_for(expected);
        let symbol = step.map_or(0, |step| symbol_of(step, shift));
        let symbol = coder.symbol(&mut self.steps, context, symbol);
        if symbol == 0 {
            return None;
        }
        Some(rest(coder, symbol, shift, last, step.unwrap_or(0)))
    }

    /// Codes the count of a cell with these margins.
    #[inline(always)]
    fn count(
        &mut self,
        coder: &mut impl Coder,
        row: u32,
        column: u32,
        [_, all]: Tail,
        count: u32,
    ) -> u32 {
        let (Bounds { least, fit_margins }, most) = (self.bounds, row.min(column));
        if fit_margins && most <= least {
            return most;
        }
        let expected = log(row as f32) + (log(column as f32) - i32::from(all)).min(0);
        let share = ((expected - log(most as f32)) >> 2) + EXPECTED as i32 - 1;
        let context = size(most) * EXPECTED + class(share, EXPECTED);
        let context = context * ROUGH_SIZES + rough_size(row.abs_diff(column));
        let (shift, excess) = (shift_for(expected), count.wrapping_sub(least));
        let symbol = if count == most { 0 } else { symbol_of(excess, shift) };
        let symbol =
            coder.symbol(&mut self.counts, context * 2 + usize::from(row < column), symbol);
        let limit = if fit_margins { most } else { u32::MAX } - least;
        let excess =
            rest(coder, symbol, shift, select_unpredictable(symbol == 0, 0, limit), excess);
        select_unpredictable(symbol == 0, most, least + excess)
    }
}
