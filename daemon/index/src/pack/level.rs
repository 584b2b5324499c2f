//! Packs and unpacks one level, in segments that are coded independently and in parallel.

use rayon::prelude::*;

use super::coder::{Decoder, Encoder};
use super::predict::{Bounds, Columns, Margin, Predictor};
use super::{Input, put, put_bytes};
use crate::counts::Level;
use crate::scratch::{Column, Scratch};
use crate::{Error, Result};

/// A segment has up to about this many n-grams, and at least an eighth of them: enough for its predictor to learn from.
const SEGMENT_LEN: usize = 1 << 20;

/// The tables that make up the level after some others. There is one for each node of the last level but one.
struct Tables<'a> {
    levels: &'a [Level],
    bounds: Bounds,
    /// Where each table's rows end.
    ends: Column<u32>,
}

impl<'a> Tables<'a> {
    /// Also returns the rows of one table after another: the last level's nodes, as [`Margin`]s.
    fn new(levels: &'a [Level], bounds: Bounds) -> Result<(Self, Column<u64>)> {
        let parents = &levels[levels.len() - 1];
        let middles = levels.len().checked_sub(2).map_or(1, |depth| levels[depth].len());
        let mut ends = Scratch::default().zeroed_ahead::<u32>(middles)?;
        let places = &mut ends[..];
        parents.suffixes.iter().for_each(|&middle| places[middle as usize] += 1);
        places.iter_mut().fold(0, |start, place| start + std::mem::replace(place, start));
        let mut rows = Scratch::default().zeroed_ahead::<u64>(parents.len())?;
        let slots = &mut rows[..];
        for ((&middle, &count), node) in parents.suffixes.iter().zip(&*parents.counts).zip(0..) {
            slots[places[middle as usize] as usize] = Margin::new(node, count as u32).0;
            places[middle as usize] += 1;
        }
        Ok((Self { levels, bounds, ends }, rows))
    }

    /// Sorts `rows`, which begin at row `first`, by falling count within their tables. Then visits
    /// those that can have cells. `visit` gets the columns and whether they have moved, and returns the number of
    /// the row's cells, which takes the place of its count.
    #[inline(always)]
    fn each(
        &self,
        first: usize,
        mut rows: &mut [u64],
        mut visit: impl FnMut(&mut Columns, bool, Margin) -> u32,
    ) {
        let (mut columns, counts) =
            (Columns::default(), &self.levels[self.levels.len() - 1].counts[..]);
        let (middles, first_child) = match self.levels {
            [.., middles, _] => (&middles.counts[..], &middles.first_child[..]),
            _ => (&[0][..], &[0, counts.len() as u32][..]),
        };
        let (ends, mut start) = (&self.ends[..], first);
        for middle in ends.partition_point(|&end| end as usize <= first)..ends.len() {
            if rows.is_empty() {
                break;
            }
            let table;
            (table, rows) = rows.split_at_mut(rows.len().min(ends[middle] as usize - start));
            start += table.len();
            let nodes = first_child[middle] as usize..first_child[middle + 1] as usize;
            let has_cells = !nodes.is_empty() && !table.is_empty();
            if has_cells {
                columns.reset(nodes, counts, middles[middle]);
                table.sort_unstable();
            }
            for row in table {
                let margin = Margin(*row);
                let mut cells = 0;
                if has_cells && margin.count() >= self.bounds.least_margin() {
                    let have_moved = columns.refresh(self.bounds);
                    cells = visit(&mut columns, have_moved, margin);
                }
                *row = Margin::new(margin.node(), cells).0;
            }
        }
    }
}

fn bounds_of(parents: &Level, level: &Level) -> Bounds {
    let mut columns = vec![0; parents.len()];
    for (&suffix, count) in level.suffixes.iter().zip(&*level.counts) {
        columns[suffix as usize] += count;
    }
    let fits = |node: usize| {
        let row: u64 = level.counts[parents.children(node)].iter().sum();
        row.max(columns[node]) <= parents.counts[node]
    };
    let least = level.counts.iter().copied().min().unwrap_or(0) as u32;
    Bounds { least, fit_margins: (0..parents.len()).all(fits) }
}

/// Cuts items into consecutive pieces of these lengths, each with the place of its first item.
fn cut<T>(
    mut items: &mut [T],
    lens: impl Iterator<Item = usize>,
) -> Result<Vec<(usize, &mut [T])>> {
    let all = items.len();
    let pieces = lens.map(|len| Some((all - items.len(), items.split_off_mut(..len)?)));
    pieces.collect::<Option<_>>().filter(|_| items.is_empty()).ok_or(INCONSISTENT)
}

pub(super) fn pack(levels: &[Level], level: &Level, output: &mut Vec<u8>) -> Result<()> {
    let parents = &levels[levels.len() - 1];
    let bounds = bounds_of(parents, level);
    let (tables, mut rows) = Tables::new(levels, bounds)?;
    // An even number of segments keeps two cores busy to the end.
    let goal = level.len().div_ceil(level.len().div_ceil(2 * SEGMENT_LEN).max(1) * 2);
    let (mut segments, mut start, mut len) = (Vec::new(), 0, 0);
    for (i, &row) in rows.iter().enumerate() {
        len += parents.children(Margin(row).node() as usize).len();
        if len >= goal.max(SEGMENT_LEN / 8) || i + 1 == rows.len() {
            segments.push((i + 1 - start, len));
            (start, len) = (i + 1, 0);
        }
    }
    let encode = |(first, rows): (usize, &mut [u64])| {
        let (mut encoder, mut predictor) = (Encoder::default(), Predictor::new(bounds));
        let (mut ranks, mut cells) = (vec![0; parents.len()], Vec::new());
        tables.each(first, rows, |columns, have_moved, row| {
            if have_moved {
                columns.nodes().zip(0..).for_each(|(node, rank)| ranks[node as usize] = rank);
            }
            let cell = |child| (ranks[level.suffixes[child] as usize], level.counts[child] as u32);
            cells.clear();
            cells.extend(parents.children(row.node() as usize).map(|child: usize| cell(child)));
            cells.sort_unstable();
            predictor.row(&mut encoder, columns, row.count(), &cells, |_, _| ());
            cells.len() as u32
        });
        encoder.finish()
    };
    let pieces = cut(&mut rows, segments.iter().map(|&(rows, _)| rows))?;
    let coded: Vec<_> = pieces.into_par_iter().map(encode).collect();
    put(output, bounds.least.into());
    put(output, bounds.fit_margins.into());
    put(output, segments.len() as u64);
    for ((rows, cells), bytes) in segments.into_iter().zip(coded) {
        put(output, rows as u64);
        put(output, cells as u64);
        put_bytes(output, &bytes);
    }
    Ok(())
}

struct Segment<'a> {
    rows: usize,
    cells: usize,
    bytes: &'a [u8],
}

const INCONSISTENT: Error = Error::BadPack("their parts disagree");

/// Returns the next level, and where the children of the last of `levels` begin in it.
pub(super) fn unpack(levels: &[Level], input: &mut Input) -> Result<(Level, Column<u32>)> {
    let bounds = Bounds { least: input.size()? as u32, fit_margins: input.number()? > 0 };
    let ((tables, mut rows), scratch) = (Tables::new(levels, bounds)?, Scratch::default());
    let segments = (0..input.number()?)
        .map(|_| Ok(Segment { rows: input.size()?, cells: input.size()?, bytes: input.bytes()? }));
    let segments = segments.collect::<Result<Vec<_>>>()?;
    let len = segments.iter().map(|segment| segment.cells).sum();
    if len >= u32::MAX as usize {
        return Err(INCONSISTENT);
    }

    // Cells come out table by table, and are then moved into the trie's order.
    let mut cells = scratch.zeroed::<u64>(len)?;
    let own_rows = cut(&mut rows, segments.iter().map(|segment| segment.rows))?;
    let own_cells = cut(&mut cells, segments.iter().map(|segment| segment.cells))?;
    (&segments, own_rows, own_cells).into_par_iter().with_max_len(1).try_for_each(
        |(segment, (first, rows), (_, cells))| decode(&tables, segment.bytes, first, rows, cells),
    )?;
    drop(tables);

    let mut first_child = scratch.zeroed_ahead::<u32>(rows.len() + 1)?;
    let mut sources = scratch.zeroed_ahead::<u32>(rows.len())?;
    let margins = || rows.iter().map(|&row| Margin(row));
    let find_children = || {
        let sizes = &mut first_child[..];
        margins().for_each(|row| sizes[row.node() as usize] = row.count());
        sizes.iter_mut().fold(0, |start, size| start + std::mem::replace(size, start));
    };
    let find_cells = || {
        let sources = &mut sources[..];
        margins().fold(0, |source, row| {
            sources[row.node() as usize] = source;
            source + row.count()
        });
    };
    rayon::join(find_children, find_cells);
    drop(rows);

    // `words` holds the counts for now. Then `cells` is reused for them.
    let (mut suffixes, mut words) = (scratch.zeroed::<u32>(len)?, scratch.zeroed::<u32>(len)?);
    let parents = Level { first_child, ..Level::default() };
    let blocks = parents.split(&mut suffixes).into_par_iter().zip(parents.split(&mut words));
    blocks.for_each(|((nodes, suffixes), (_, counts))| {
        gather(&parents.first_child[nodes.start..], &sources[nodes], &cells, suffixes, counts);
    });
    let (mut counts, last_words) = (cells, &levels[levels.len() - 1].words[..]);
    (&mut counts[..], &mut words[..], &suffixes[..]).into_par_iter().for_each(
        |(count, word, &suffix)| (*count, *word) = (u64::from(*word), last_words[suffix as usize]),
    );
    Ok((Level { words, counts, suffixes, first_child: Column::default() }, parents.first_child))
}

/// Copies the cells of some parents, whose rows begin at `sources`.
fn gather(
    starts: &[u32],
    sources: &[u32],
    cells: &[u64],
    suffixes: &mut [u32],
    counts: &mut [u32],
) {
    // Rows are short, so a loop over each would be mispredicted, and the cache misses would not overlap.
    // Each row only marks its first place with its source. The places after it follow on from there.
    for (&start, &source) in starts.iter().zip(sources) {
        let place = start - starts[0];
        if let Some(mark) = suffixes.get_mut(place as usize) {
            *mark = source;
            counts[place as usize] = 1;
        }
    }
    let mut source = 0;
    for (suffix, count) in suffixes.iter_mut().zip(counts) {
        source = std::hint::select_unpredictable(*count == 1, *suffix as usize, source + 1);
        (*suffix, *count) = ((cells[source] >> 32) as u32, cells[source] as u32);
    }
}

/// Fills `cells`, each with its suffix in the upper half and its count in the lower.
fn decode(
    tables: &Tables,
    bytes: &[u8],
    first: usize,
    rows: &mut [u64],
    cells: &mut [u64],
) -> Result<()> {
    let (mut decoder, mut predictor) = (Decoder::new(bytes), Predictor::new(tables.bounds));
    let mut len = 0;
    tables.each(
        first,
        rows,
        #[inline(always)]
        |columns, _, row| {
            let start = len;
            if start > cells.len() {
                return 0;
            }
            predictor.row(&mut decoder, columns, row.count(), &[], |suffix, count| {
                if let Some(cell) = cells.get_mut(len) {
                    *cell = u64::from(suffix) << 32 | u64::from(count);
                }
                len += 1;
            });
            cells.get_mut(start..len).unwrap_or_default().sort_unstable();
            (len - start) as u32
        },
    );
    if len == cells.len() { Ok(()) } else { Err(INCONSISTENT) }
}
