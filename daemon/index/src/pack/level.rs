//! Packs and unpacks one level, in segments that are coded independently and in parallel.

use std::cmp::Reverse;
use std::ops::Range;

use rayon::prelude::*;

use super::coder::{Decoder, Encoder};
use super::predict::{Cell, Columns, Predictor};
use super::{Input, put, put_bytes};
use crate::counts::Level;
use crate::scratch::{Column, Scratch};
use crate::{Error, Result};

/// A segment has about this many n-grams: enough for its predictor to learn from.
const SEGMENT_LEN: usize = 1 << 20;

/// The nodes of the last of some levels, as the rows of the tables that make up the next.
struct Rows<'a> {
    levels: &'a [Level],
    parents: &'a Level,
    /// Each row's node, with its suffix, which is the middle of its table, in the upper half.
    rows: Column<u64>,
}

impl<'a> Rows<'a> {
    fn new(levels: &'a [Level]) -> Result<Self> {
        let parents = &levels[levels.len() - 1];
        let middles = levels.len().checked_sub(2).map_or(1, |depth| levels[depth].len());
        let mut places = Scratch::default().zeroed::<u32>(middles)?;
        let places = &mut places[..];
        parents.suffixes.iter().for_each(|&middle| places[middle as usize] += 1);
        places.iter_mut().fold(0, |start, place| start + std::mem::replace(place, start));
        let mut rows = Scratch::default().zeroed::<u64>(parents.len())?;
        let slots = &mut rows[..];
        for (node, &middle) in parents.suffixes.iter().enumerate() {
            slots[places[middle as usize] as usize] = u64::from(middle) << 32 | node as u64;
            places[middle as usize] += 1;
        }
        Ok(Self { levels, parents, rows })
    }

    /// Visits some rows table by table, most frequent first. `visit` gets the columns, whether
    /// they are new, and the row's node and count.
    #[inline]
    fn each(&self, rows: Range<usize>, mut visit: impl FnMut(&mut Columns, bool, usize, u64)) {
        let (mut columns, counts) = (Columns::default(), &self.parents.counts[..]);
        let node_of = |row: u64| row as u32;
        // Fetched ahead in one tight loop, where the cache misses overlap.
        let mut rows: Vec<_> =
            self.rows[rows].iter().map(|&row| (counts[node_of(row) as usize], row)).collect();
        for table in rows.chunk_by_mut(|a, b| a.1 >> 32 == b.1 >> 32) {
            let middle = (table[0].1 >> 32) as usize;
            match self.levels {
                [.., middles, _] if middles.children(middle).is_empty() => continue,
                [.., middles, _] => {
                    columns.reset(middles.children(middle), counts, middles.counts[middle]);
                }
                _ => columns.reset(0..counts.len(), counts, 0),
            }
            table.sort_unstable_by_key(|&(count, row)| (Reverse(count), row));
            for (i, &(count, row)) in table.iter().enumerate() {
                visit(&mut columns, i == 0, node_of(row) as usize, count);
            }
        }
    }
}

pub(super) fn pack(levels: &[Level], level: &Level, output: &mut Vec<u8>) -> Result<()> {
    let rows = Rows::new(levels)?;
    let least = level.counts.iter().copied().min().unwrap_or(0);
    let goal = level.len().div_ceil(level.len().div_ceil(2 * SEGMENT_LEN).max(1) * 2);
    let (mut segments, mut start, mut len) = (Vec::new(), 0, 0);
    for (i, &row) in rows.rows.iter().enumerate() {
        len += rows.parents.children(row as u32 as usize).len();
        if len >= goal.max(SEGMENT_LEN / 8) || i + 1 == rows.rows.len() {
            segments.push((start..i + 1, len));
            (start, len) = (i + 1, 0);
        }
    }
    let encode = |(segment, _): &(Range<usize>, usize)| {
        let (mut encoder, mut predictor) = (Encoder::new(), Predictor::new(least));
        let (mut ranks, mut first, mut cells) = (Vec::new(), 0, Vec::<Cell>::new());
        rows.each(segment.clone(), |columns, is_new, node, count| {
            if is_new {
                first = columns.nodes().min().unwrap_or(0);
                ranks.resize(columns.nodes().count(), 0);
                columns.nodes().zip(0..).for_each(|(n, rank)| ranks[(n - first) as usize] = rank);
            }
            let cell =
                |child| (ranks[(level.suffixes[child] - first) as usize], level.counts[child]);
            cells.clear();
            cells.extend(rows.parents.children(node).map(|child: usize| cell(child)));
            cells.sort_unstable();
            predictor.row(&mut encoder, columns, count, &cells, |_, _| ());
        });
        encoder.finish()
    };
    let coded: Vec<_> = segments.par_iter().map(encode).collect();
    put(output, least);
    put(output, segments.len() as u64);
    for ((segment, len), bytes) in segments.iter().zip(coded) {
        put(output, segment.len() as u64);
        put(output, *len as u64);
        put_bytes(output, &bytes);
    }
    Ok(())
}

struct Segment<'a> {
    rows: Range<usize>,
    cells: Range<usize>,
    bytes: &'a [u8],
}

const INCONSISTENT: Error = Error::BadPack("their parts disagree");

/// Returns the next level, and where the children of the last of `levels` begin in it.
pub(super) fn unpack(levels: &[Level], input: &mut Input) -> Result<(Level, Column<u32>)> {
    let (rows, scratch, least) = (Rows::new(levels)?, Scratch::default(), input.number()?);
    let (mut segments, mut row, mut len) = (Vec::new(), 0, 0);
    for _ in 0..input.number()? {
        let (rows, cells) = (row..row + input.size()?, len..len + input.size()?);
        (row, len) = (rows.end, cells.end);
        segments.push(Segment { rows, cells, bytes: input.bytes()? });
    }
    if row != rows.parents.len() || len >= u32::MAX as usize {
        return Err(INCONSISTENT);
    }

    // Cells come out table by table, as (suffix, count), and are then moved into the trie's order.
    let mut cells = scratch.zeroed::<[u32; 3]>(len)?;
    let mut rest = &mut cells[..];
    let work: Vec<_> =
        segments.iter().filter_map(|s| Some((s, rest.split_off_mut(..s.cells.len())?))).collect();
    let decoded =
        work.into_par_iter().with_max_len(1).map(|(s, cells)| decode(&rows, s, least, cells));
    let decoded = decoded.collect::<Result<Vec<_>>>()?;

    let mut first_child = scratch.zeroed::<u32>(row + 1)?;
    let mut sources = scratch.zeroed::<u32>(row)?;
    let (sizes, starts, mut source) = (&mut first_child[..], &mut sources[..], 0);
    for (node, size) in decoded.into_iter().flatten() {
        (sizes[node as usize], starts[node as usize]) = (size, source);
        source += size;
    }
    sizes.iter_mut().fold(0, |start, size| start + std::mem::replace(size, start));
    let parents = Level { first_child, ..Level::default() };
    let mut order = scratch.zeroed::<u32>(len)?;
    let slots = &mut order[..];
    for (node, &source) in sources.iter().enumerate() {
        slots[parents.children(node)].iter_mut().zip(source..).for_each(|(slot, at)| *slot = at);
    }

    let (mut words, mut counts) = (scratch.zeroed::<u32>(len)?, scratch.zeroed::<u64>(len)?);
    let (cells, last_words) = (&cells[..], &rows.parents.words[..]);
    let columns =
        (order.par_chunks_mut(4096), words.par_chunks_mut(4096), counts.par_chunks_mut(4096));
    columns.into_par_iter().for_each(|(order, words, counts)| {
        for (slot, count) in order.iter_mut().zip(counts) {
            let [suffix, low, high] = cells[*slot as usize];
            (*slot, *count) = (suffix, u64::from(high) << 32 | u64::from(low));
        }
        words.iter_mut().zip(order).for_each(|(word, suffix)| *word = last_words[*suffix as usize]);
    });
    let level = Level { words, counts, suffixes: order, first_child: Column::default() };
    Ok((level, parents.first_child))
}

/// Fills `cells`, and returns each row that has some as its node and their number.
fn decode(
    rows: &Rows,
    segment: &Segment,
    least: u64,
    cells: &mut [[u32; 3]],
) -> Result<Vec<(u32, u32)>> {
    let (mut decoder, mut predictor) = (Decoder::new(segment.bytes), Predictor::new(least));
    let (mut sizes, mut len) = (Vec::new(), 0);
    rows.each(segment.rows.clone(), |columns, _, node, count| {
        let start = len;
        if start > cells.len() {
            return;
        }
        predictor.row(&mut decoder, columns, count, &[], |suffix, count| {
            if let Some(cell) = cells.get_mut(len) {
                *cell = [suffix, count as u32, (count >> 32) as u32];
            }
            len += 1;
        });
        if let Some(row @ [_, ..]) = cells.get_mut(start..len) {
            row.sort_unstable_by_key(|cell| cell[0]);
            sizes.push((node as u32, row.len() as u32));
        }
    });
    if len == cells.len() { Ok(sizes) } else { Err(INCONSISTENT) }
}
