//! The exits: after each of the first layers, a small head guesses where the last one will see errors.

use std::ops::Range;

use crate::kernels::LANES;
use crate::layer::State;

/// Log-odds of an error in a position's word, and its shares of those for the gaps after it and before it.
pub(crate) type Guess = [f32; 3];

pub(crate) struct Exit {
    pub biases: Vec<f32>,
    pub weights: Vec<f32>,
}

impl Exit {
    pub fn guess(&self, state: &State) -> Guess {
        std::array::from_fn(|output| {
            let weights = self.weights[output * state.len()..].as_chunks::<LANES>().0;
            let mut sums = [0.0; LANES];
            for (values, weights) in state.as_chunks::<LANES>().0.iter().zip(weights) {
                (0..LANES).for_each(|lane| sums[lane] += values[lane] * weights[lane]);
            }
            self.biases[output] + sums.iter().sum::<f32>()
        })
    }
}

/// What one exit guesses of a window, by position.
#[derive(Clone, Debug)]
pub struct Guesses(pub(crate) Vec<Guess>);

impl Guesses {
    /// The positions that [`Guesses::around`] looks at: those of the words, and one on each side.
    pub(crate) fn positions(&self, words: &Range<usize>) -> Range<usize> {
        let end = self.0.len().min(words.end + 2);
        words.start.min(end - 1)..end
    }

    /// The log-odds of an error in these words, or in this gap, and of the likeliest one in or beside them.
    pub fn around(&self, words: &Range<usize>) -> [f32; 2] {
        let positions = self.positions(words);
        let word = |at: usize| if at > 0 { self.0[at][0] } else { f32::MIN };
        let gap_after = |at: usize| self.0[at][1] + self.0.get(at + 1).map_or(0.0, |next| next[2]);
        let own = positions.start + 1..positions.end.min(words.end + 1);
        let here = own.clone().map(word).reduce(f32::max);
        let here = here.unwrap_or_else(|| gap_after(positions.start));
        let gaps = own.chain([positions.start]).map(gap_after);
        [here, positions.map(word).chain(gaps).fold(here, f32::max)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_doubt_gets_the_guesses_at_it_and_beside_it() {
        let guesses = Guesses(vec![
            [9.0, -1.0, 9.0],
            [-4.0, -5.0, -2.0],
            [-6.0, -3.0, -4.0],
            [1.0, -8.0, -3.0],
        ]);
        assert_eq!(guesses.around(&(0..1)), [-4.0, -3.0]);
        assert_eq!(guesses.around(&(1..2)), [-6.0, 1.0]);
        assert_eq!(guesses.around(&(1..1)), [-9.0, -4.0]);
        assert_eq!(guesses.around(&(3..3)), [-8.0, 1.0]);
        assert_eq!(guesses.around(&(2..7)), [1.0, 1.0]);
    }
}
