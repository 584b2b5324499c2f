//! Posting lists: the n-grams that have one word at one position, most frequent first.
//!
//! A list is a series of runs. A run is a byte that gives the length of the rest, then varints:
//! a count code, a node, and the gaps to further nodes of the same code.

/// A run is closed once it is this long, so that a reader can leap over most of a long list.
const RUN_BYTES: u8 = 128;

/// A node and its count code. Entries sort by falling code, then by rising node.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub(crate) struct Entry(u64);

impl Entry {
    pub const FIRST: Self = Self(0);

    #[inline]
    pub fn new(code: u32, node: u32) -> Self {
        Self(u64::from(!code) << 32 | u64::from(node))
    }

    #[inline]
    pub fn code(self) -> u32 {
        !(self.0 >> 32) as u32
    }

    #[inline]
    pub fn node(self) -> usize {
        self.0 as u32 as usize
    }

    /// The smallest entry that sorts after this one.
    #[inline]
    pub fn successor(self) -> Option<Self> {
        self.0.checked_add(1).map(Self)
    }
}

/// The end of a list that is being written, or only measured.
#[derive(Clone, Copy, Default)]
pub(crate) struct ListWriter {
    pub end: usize,
    code: u32,
    node: u32,
    run_len: u8,
}

impl ListWriter {
    pub fn at(offset: usize) -> Self {
        Self { end: offset, ..Self::default() }
    }

    /// Appends an entry, whose code is not zero, by calling `put` with offsets and bytes.
    #[inline(always)]
    pub fn push(&mut self, code: u32, node: u32, mut put: impl FnMut(usize, u8)) {
        if code == self.code && self.run_len < RUN_BYTES {
            self.varint(node - self.node, &mut put);
        } else {
            (self.end, self.code, self.run_len) = (self.end + 1, code, 0);
            self.varint(code, &mut put);
            self.varint(node, &mut put);
        }
        self.node = node;
        put(self.end - usize::from(self.run_len) - 1, self.run_len);
    }

    #[inline(always)]
    fn varint(&mut self, value: u32, put: &mut impl FnMut(usize, u8)) {
        let len = (value | 1).ilog2() as usize / 7 + 1;
        for i in 0..len {
            put(self.end + i, (value >> (7 * i)) as u8 & 0x7f | u8::from(i + 1 < len) << 7);
        }
        self.end += len;
        self.run_len += len as u8;
    }
}

#[inline]
fn varint(bytes: &mut &[u8]) -> Option<u32> {
    let mut value = 0;
    for shift in [0, 7, 14, 21, 28] {
        let byte = *bytes.split_off_first()?;
        value |= u32::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(value);
        }
    }
    None
}

/// An entry and the rest of its run.
#[derive(Clone, Copy)]
struct Run<'a> {
    entry: Entry,
    gaps: &'a [u8],
}

impl<'a> Run<'a> {
    #[inline]
    fn take(list: &mut &'a [u8]) -> Option<Self> {
        let len = usize::from(*list.split_off_first()?);
        let mut gaps = list.split_off(..len)?;
        Some(Self { entry: Entry::new(varint(&mut gaps)?, varint(&mut gaps)?), gaps })
    }
}

/// A place in a list, which only moves forward.
pub(crate) struct Cursor<'a> {
    current: Option<Run<'a>>,
    next: Option<Run<'a>>,
    rest: &'a [u8],
}

impl<'a> Cursor<'a> {
    pub fn new(mut list: &'a [u8]) -> Self {
        Self { current: Run::take(&mut list), next: Run::take(&mut list), rest: list }
    }

    /// Moves to the first entry that does not sort before `target`.
    #[inline]
    pub fn seek(&mut self, target: Entry) -> Option<Entry> {
        while self.next.is_some_and(|next| next.entry <= target) {
            self.next_run();
        }
        let run = self.current.as_mut()?;
        if run.entry.code() == target.code() {
            while run.entry < target
                && let Some(gap) = varint(&mut run.gaps)
            {
                run.entry.0 = run.entry.0.saturating_add(u64::from(gap));
            }
        }
        if run.entry < target {
            self.next_run();
        }
        self.current.map(|run| run.entry)
    }

    #[inline]
    fn next_run(&mut self) {
        self.current = std::mem::replace(&mut self.next, Run::take(&mut self.rest));
    }
}
