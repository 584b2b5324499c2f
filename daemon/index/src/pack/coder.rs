//! An adaptive binary arithmetic coder.

/// What has been learned about one kind of decision.
#[derive(Clone, Copy)]
pub(super) struct Odds {
    /// The chance of `true`, out of 2^16.
    chance: u16,
    seen: u16,
}

/// Early decisions are averaged; after this many, old ones begin to fade.
const MEMORY: usize = 255;

const RATES: [i32; MEMORY + 1] = {
    let (mut rates, mut seen) = ([0; MEMORY + 1], 0);
    while seen <= MEMORY {
        rates[seen] = (2 << 15) / (2 * seen as i32 + 3);
        seen += 1;
    }
    rates
};

impl Odds {
    pub const EVEN: Self = Self { chance: 1 << 15, seen: 0 };

    #[inline(always)]
    fn learn(&mut self, bit: bool) {
        let (chance, goal) = (i32::from(self.chance), if bit { 0xffff - 16 } else { 16 });
        let step = (goal - chance).wrapping_mul(RATES[usize::from(self.seen as u8)]);
        self.chance = (chance + (step.wrapping_add(1 << 14) >> 15)) as u16;
        self.seen += u16::from(usize::from(self.seen) < MEMORY);
    }
}

/// One direction of the coder. The predictor is written once against this: the encoder codes the values
/// that it is given and hands them back, and the decoder ignores them and returns what it reads.
pub(super) trait Coder {
    fn code(&mut self, chance: u16, bit: bool) -> bool;

    #[inline(always)]
    fn bit(&mut self, odds: &mut Odds, bit: bool) -> bool {
        let bit = self.code(odds.chance, bit);
        odds.learn(bit);
        bit
    }

    /// A number below `limit`, all being about equally likely.
    #[inline(always)]
    fn uniform(&mut self, limit: u64, value: u64) -> u64 {
        let (mut low, mut len) = (0, limit);
        while len > 1 {
            let half = len / 2;
            let upper = self.code(1 << 15, value >= low + half);
            (low, len) = if upper { (low + half, len - half) } else { (low, half) };
        }
        low
    }
}

/// The interval that both directions narrow, a byte at a time.
struct Interval {
    low: u32,
    high: u32,
}

impl Interval {
    const WHOLE: Self = Self { low: 0, high: u32::MAX };

    #[inline(always)]
    fn middle(&self, chance: u16) -> u32 {
        let width = u64::from(self.high.wrapping_sub(self.low));
        self.low.wrapping_add((width.wrapping_mul(chance.into()) >> 16) as u32)
    }

    #[inline(always)]
    fn narrow(&mut self, middle: u32, bit: bool) {
        self.high = std::hint::select_unpredictable(bit, middle, self.high);
        self.low = std::hint::select_unpredictable(bit, self.low, middle.wrapping_add(1));
    }

    /// Takes off the leading byte if both ends agree on it.
    #[inline(always)]
    fn settled(&mut self) -> Option<u8> {
        if (self.low ^ self.high) >> 24 != 0 {
            return None;
        }
        let byte = (self.low >> 24) as u8;
        (self.low, self.high) = (self.low << 8, self.high << 8 | 0xff);
        Some(byte)
    }
}

pub(super) struct Encoder {
    interval: Interval,
    bytes: Vec<u8>,
}

impl Encoder {
    pub fn new() -> Self {
        Self { interval: Interval::WHOLE, bytes: Vec::new() }
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.bytes.extend(self.interval.low.to_be_bytes());
        self.bytes
    }
}

impl Coder for Encoder {
    #[inline(always)]
    fn code(&mut self, chance: u16, bit: bool) -> bool {
        self.interval.narrow(self.interval.middle(chance), bit);
        while let Some(byte) = self.interval.settled() {
            self.bytes.push(byte);
        }
        bit
    }
}

pub(super) struct Decoder<'a> {
    interval: Interval,
    value: u32,
    bytes: &'a [u8],
}

impl<'a> Decoder<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut decoder = Self { interval: Interval::WHOLE, value: 0, bytes };
        (0..4).for_each(|_| decoder.shift());
        decoder
    }

    #[inline(always)]
    fn shift(&mut self) {
        self.value = self.value << 8 | self.bytes.split_off_first().map_or(0, |&b| u32::from(b));
    }
}

impl Coder for Decoder<'_> {
    #[inline(always)]
    fn code(&mut self, chance: u16, _: bool) -> bool {
        let middle = self.interval.middle(chance);
        let bit = self.value <= middle;
        self.interval.narrow(middle, bit);
        while self.interval.settled().is_some() {
            self.shift();
        }
        bit
    }
}
