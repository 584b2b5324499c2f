//! An adaptive entropy coder for sixteen symbols: rANS (Duda 2013).
//!
//! A symbol is found with vector instructions and no branch, since mispredicted branches would take most of the time.

use wide::{i8x16, i16x8};

pub(super) const SYMBOLS: usize = 16;

/// Chances are out of 2 to this power.
const PRECISION: u32 = 15;
const WHOLE: usize = 1 << PRECISION;

/// The coder's state lies between this and 2^64, and goes in and out 32 bits at a time.
const LEAST_STATE: u64 = 1 << 32;

/// Where each symbol's share of [`WHOLE`] begins. No share is empty.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Shares([i16; SYMBOLS]);

/// What has been learned about one kind of symbol, in each of some contexts.
pub(super) struct Odds {
    shares: Vec<Shares>,
    /// How many symbols each context has had. The rate of learning falls with it, to 1/256.
    seen: Vec<u8>,
}

/// For each symbol, the starts that leave every other symbol a share of 1.
static CERTAIN: [[i16; SYMBOLS]; SYMBOLS] = {
    let (mut all, mut cell) = ([[0; SYMBOLS]; SYMBOLS], 0);
    while cell < SYMBOLS * SYMBOLS {
        let (symbol, other) = (cell / SYMBOLS, cell % SYMBOLS);
        all[symbol][other] = (other + if other > symbol { WHOLE - SYMBOLS } else { 0 }) as i16;
        cell += 1;
    }
    all
};

#[inline(always)]
fn halves(starts: [i16; SYMBOLS]) -> [i16x8; 2] {
    bytemuck::cast(starts)
}

impl Shares {
    /// The start and the size of a symbol's share.
    #[inline(always)]
    fn of(&self, symbol: usize) -> (u32, u32) {
        let (start, end) = (self.0[symbol % SYMBOLS], self.0[(symbol + 1) % SYMBOLS]);
        (start as u32, end.wrapping_sub(start) as u32 % WHOLE as u32)
    }

    /// The symbol whose share has this point.
    #[inline(always)]
    fn find(&self, point: i16) -> usize {
        let is_later = halves(self.0).map(|it| it.simd_gt(i16x8::splat(point)));
        let later = i8x16::from_i16x16_saturate(bytemuck::cast(is_later)).to_bitmask();
        (later | 1 << SYMBOLS).trailing_zeros() as usize - 1
    }
}

impl Odds {
    pub fn even(contexts: usize) -> Self {
        let shares = Shares(std::array::from_fn(|symbol| (symbol * WHOLE / SYMBOLS) as i16));
        Self { shares: vec![shares; contexts], seen: vec![0; contexts] }
    }

    #[inline(always)]
    fn learn(&mut self, context: usize, symbol: usize) {
        let (Shares(starts), seen) = (&mut self.shares[context], &mut self.seen[context]);
        let rate = (u32::from(*seen) + 2).ilog2();
        let ([a, b], [c, d]) = (halves(*starts), halves(CERTAIN[symbol % SYMBOLS]));
        *starts = bytemuck::cast([a + ((c - a) >> rate), b + ((d - b) >> rate)]);
        *seen = seen.saturating_add(1);
    }
}

/// One direction of the coder. The predictor is written once against this: the encoder codes the values
/// that it is given and hands them back, and the decoder ignores them and returns what it reads.
pub(super) trait Coder {
    fn symbol(&mut self, odds: &mut Odds, context: usize, symbol: usize) -> usize;

    /// A number of up to 32 bits, all being equally likely.
    fn bits(&mut self, count: u32, value: u32) -> u32;
}

/// Collects shares, since rANS must encode them last first.
#[derive(Default)]
pub(super) struct Encoder {
    /// Each one's start and size, and its precision in bits.
    shares: Vec<(u32, u32, u32)>,
}

impl Encoder {
    pub fn finish(self) -> Vec<u8> {
        let (mut state, mut words) = (LEAST_STATE, Vec::new());
        for (start, size, precision) in self.shares.into_iter().rev() {
            let size = u64::from(size);
            if state >> (64 - precision) >= size {
                words.push(state as u32);
                state >>= 32;
            }
            state = ((state / size) << precision) + state % size + u64::from(start);
        }
        words.extend([state as u32, (state >> 32) as u32]);
        words.into_iter().rev().flat_map(u32::to_le_bytes).collect()
    }
}

impl Coder for Encoder {
    fn symbol(&mut self, odds: &mut Odds, context: usize, symbol: usize) -> usize {
        let (start, size) = odds.shares[context].of(symbol);
        self.shares.push((start, size, PRECISION));
        odds.learn(context, symbol);
        symbol
    }

    fn bits(&mut self, count: u32, value: u32) -> u32 {
        let value = (u64::from(value) & ((1 << count) - 1)) as u32;
        self.shares.extend((count > 0).then_some((value, 1, count)));
        value
    }
}

pub(super) struct Decoder<'a> {
    state: u64,
    words: std::slice::Iter<'a, [u8; 4]>,
}

impl<'a> Decoder<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut decoder = Self { state: 0, words: bytes.as_chunks().0.iter() };
        decoder.refill();
        decoder.refill();
        decoder
    }

    #[inline(always)]
    fn refill(&mut self) {
        if self.state < LEAST_STATE {
            let word = self.words.next().map_or(0, |&bytes| u32::from_le_bytes(bytes));
            self.state = self.state << 32 | u64::from(word);
        }
    }
}

impl Coder for Decoder<'_> {
    #[inline(always)]
    fn symbol(&mut self, odds: &mut Odds, context: usize, _: usize) -> usize {
        let point = self.state % WHOLE as u64;
        let symbol = odds.shares[context].find(point as i16);
        let (start, size) = odds.shares[context].of(symbol);
        self.state = u64::from(size) * (self.state >> PRECISION) + (point - u64::from(start));
        self.refill();
        odds.learn(context, symbol);
        symbol
    }

    #[inline(always)]
    fn bits(&mut self, count: u32, _: u32) -> u32 {
        let value = self.state & ((1 << count) - 1);
        self.state >>= count;
        self.refill();
        value as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_symbol_can_follow_a_long_run_of_any_other() {
        fn code(coder: &mut impl Coder, symbols: &[usize]) -> Vec<(usize, u32)> {
            let mut odds = Odds::even(1);
            let one = |&symbol: &usize| {
                let symbol = coder.symbol(&mut odds, 0, symbol);
                (symbol, coder.bits(2 * symbol as u32 + 2, 3 << (2 * symbol)))
            };
            symbols.iter().map(one).collect()
        }
        let runs = (0..SYMBOLS).flat_map(|common| [common; 5000].into_iter().chain(0..SYMBOLS));
        let (symbols, mut encoder) = (Vec::from_iter(runs), Encoder::default());
        let written = code(&mut encoder, &symbols);
        assert!(code(&mut Decoder::new(&encoder.finish()), &vec![0; symbols.len()]) == written);
    }
}
