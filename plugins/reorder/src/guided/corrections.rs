//! By how much the language model has differed from the n-grams, for each word after each other one or two.
//!
//! Wherever the model reads a beginning, it scores all the words that could come next at no further cost. So this
//! fills up fast, and turns the n-grams' score for an order into a guess at the model's.

use gramd_plugin::LogProb;

/// How many observations the mean in a shorter context is worth.
const PRIOR: f32 = 0.5;

pub struct Corrections {
    /// The number of items, and one more for the start or the end.
    size: usize,
    /// By the item alone, with the one before, and with the two before.
    means: [Vec<Mean>; 3],
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: LogProb,
    count: f32,
}

impl Corrections {
    pub fn new(items: usize) -> Self {
        let size = items + 1;
        Self { size, means: [1, 2, 3].map(|length| vec![Mean::default(); size.pow(length)]) }
    }

    fn places(&self, [far, near]: [usize; 2], item: usize) -> [usize; 3] {
        [item, near * self.size + item, (far * self.size + near) * self.size + item]
    }

    pub fn record(&mut self, before: [usize; 2], item: usize, difference: LogProb) {
        for (place, means) in self.places(before, item).into_iter().zip(&mut self.means) {
            means[place].sum += difference;
            means[place].count += 1.0;
        }
    }

    /// The mean in the longest context, drawn towards that in the shorter ones.
    pub fn of(&self, before: [usize; 2], item: usize) -> LogProb {
        let means = self.places(before, item).into_iter().zip(&self.means);
        means.fold(0.0, |shorter, (place, means)| means[place].towards(shorter))
    }

    pub fn anywhere(&self, item: usize) -> LogProb {
        self.means[0][item].towards(0.0)
    }
}

impl Mean {
    fn towards(self, other: LogProb) -> LogProb {
        (self.sum + PRIOR * other) / (self.count + PRIOR)
    }
}
