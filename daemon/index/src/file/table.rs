//! Rows of up to four unsigned fields, packed bit against bit, least significant first.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::Section;

/// Where a table lies in a file.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Table {
    pub rows: usize,
    row_bits: usize,
    /// The bit of the file where each field of the first row begins.
    starts: [usize; 4],
    masks: [u64; 4],
}

impl Table {
    pub fn new(section: &Section) -> Self {
        let mut table = Self { rows: section.rows as usize, ..Self::default() };
        for (field, width) in section.widths.into_iter().enumerate() {
            table.starts[field] = section.offset as usize * 8 + table.row_bits;
            table.masks[field] = (1 << width) - 1;
            table.row_bits += usize::from(width);
        }
        table
    }

    /// A row beyond the table gives an arbitrary number.
    #[inline(always)]
    pub fn field(&self, file: &[u8], row: usize, field: usize) -> u64 {
        let bit = row.wrapping_mul(self.row_bits).wrapping_add(self.starts[field]);
        match file.get(bit / 8..(bit / 8).wrapping_add(8)).and_then(|bytes| bytes.first_chunk()) {
            Some(&bytes) => (u64::from_le_bytes(bytes) >> (bit % 8)) & self.masks[field],
            None => 0,
        }
    }

    #[inline(always)]
    pub fn get(&self, file: &[u8], row: usize) -> u64 {
        self.field(file, row, 0)
    }

    /// Starts to bring a row into the cache. Unlike a read, this holds up nothing while it waits.
    #[inline(always)]
    pub fn prefetch(&self, file: &[u8], row: usize) {
        let bit = row.wrapping_mul(self.row_bits).wrapping_add(self.starts[0]);
        prefetch(file.as_ptr().wrapping_add(bit / 8));
    }

    /// Prefetches five places that are spread evenly over some rows.
    #[inline(always)]
    pub fn prefetch_across(&self, file: &[u8], first: usize, len: usize) {
        let start = first.wrapping_mul(self.row_bits).wrapping_add(self.starts[0]) / 8;
        let quarter = len.wrapping_mul(self.row_bits) / 32;
        (0..=4).for_each(|n| prefetch(file.as_ptr().wrapping_add(start).wrapping_add(n * quarter)));
    }

    /// From this row's field to the next row's, cut to lie within `0..limit`.
    #[inline(always)]
    pub fn span(&self, file: &[u8], row: usize, field: usize, limit: usize) -> Range<usize> {
        let end = (self.field(file, row.wrapping_add(1), field) as usize).min(limit);
        (self.field(file, row, field) as usize).min(end)..end
    }

    /// The last of `rows` whose ascending `field` is at most `value`; the first if there is none.
    /// The first row is never read.
    #[inline(always)]
    pub fn floor(&self, file: &[u8], rows: Range<usize>, field: usize, value: u64) -> usize {
        let (mut first, mut len) = (rows.start, rows.len());
        while len > 1 {
            let half = len / 2;
            let middle = first.wrapping_add(half);
            first = select_unpredictable(self.field(file, middle, field) <= value, middle, first);
            len -= half;
        }
        first
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn prefetch(address: *const u8) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    // SAFETY: a prefetch reads nothing and cannot fault, whether or not the address is within the
    // mapping, and every x86-64 processor has it.
    #[allow(unsafe_code)]
    unsafe {
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn prefetch(_: *const u8) {}

/// The width of a field that holds numbers up to `max`.
pub(crate) fn bits_for(max: usize) -> u8 {
    (max | 1).ilog2() as u8 + 1
}

/// Packs rows. Results can be joined if all but the last have a multiple of eight rows.
pub(crate) fn pack_rows<const N: usize>(
    widths: [u8; N],
    rows: impl ExactSizeIterator<Item = [u64; N]>,
) -> Vec<u8> {
    let row_bits: usize = widths.iter().map(|&width| usize::from(width)).sum();
    let len = (rows.len() * row_bits).div_ceil(8);
    let mut bytes = vec![0; len + 8];
    let (mut at, mut pending, mut pending_bits) = (0, 0u64, 0);
    for row in rows {
        for (value, width) in row.into_iter().zip(widths) {
            pending |= (value & ((1 << width) - 1)) << pending_bits;
            pending_bits += usize::from(width);
            bytes[at..at + 8].copy_from_slice(&pending.to_le_bytes());
            at += pending_bits / 8;
            pending >>= pending_bits & !7;
            pending_bits %= 8;
        }
    }
    bytes.truncate(len);
    bytes
}
