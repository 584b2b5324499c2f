//! Seeded random numbers, so that the recipe gives the same model each time.

use xxhash_rust::xxh3::xxh3_64_with_seed;

pub struct Random {
    seed: u64,
    drawn: u64,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self { seed, drawn: 0 }
    }

    /// From 0 up to, but not including, `limit`.
    pub fn below(&mut self, limit: usize) -> usize {
        self.drawn += 1;
        (xxh3_64_with_seed(&self.drawn.to_le_bytes(), self.seed) % limit.max(1) as u64) as usize
    }

    /// From 0 up to 1.
    pub fn unit(&mut self) -> f32 {
        self.below(1 << 24) as f32 / (1 << 24) as f32
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).rev().for_each(|place| items.swap(place, self.below(place + 1)));
    }

    pub fn weighted<'a, T>(&mut self, items: &'a [(T, f32)]) -> Option<&'a T> {
        let mut left = self.unit() * items.iter().map(|(_, weight)| weight).sum::<f32>();
        let found = items.iter().find(|(_, weight)| {
            left -= weight;
            left < 0.0
        });
        found.or(items.last()).map(|(item, _)| item)
    }
}
