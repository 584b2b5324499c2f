//! The arithmetic between the matrix products.
//!
//! It is plain code over short arrays, which [`vectorized`] compiles once for each set of vector instructions.

use rten_simd::{Isa, SimdOp};
use rten_vecmath::Softmax;

const LANES: usize = 16;
const HEAD: usize = 32;

/// Runs the work with the widest vectors that the processor has. It must be `#[inline(always)]`, as must all it calls.
#[inline]
pub(crate) fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    struct Work<F>(F);
    impl<T, F: FnOnce() -> T> SimdOp for Work<F> {
        type Output = T;

        #[inline(always)]
        fn eval<I: Isa>(self, _: I) -> T {
            self.0()
        }
    }
    Work(work).dispatch()
}

/// Folds a row whose length is a multiple of [`LANES`], in an order that does not depend on the processor.
#[inline(always)]
pub(crate) fn fold(row: &[f32], start: f32, step: impl Fn(f32, f32) -> f32) -> [f32; LANES] {
    let mut lanes = [start; LANES];
    for chunk in row.as_chunks::<LANES>().0 {
        for lane in 0..LANES {
            lanes[lane] = step(lanes[lane], chunk[lane]);
        }
    }
    lanes
}

/// Layer normalization.
#[derive(Debug)]
pub(crate) struct Norm {
    pub weights: Vec<f32>,
    pub biases: Vec<f32>,
}

impl Norm {
    /// Adds `change` to the states, and normalizes each row.
    pub fn add_and_apply(&self, states: &mut [f32], change: &[f32]) {
        let width = self.weights.len();
        vectorized(
            #[inline(always)]
            || {
                for (row, change) in states.chunks_exact_mut(width).zip(change.chunks_exact(width))
                {
                    for (value, change) in row.iter_mut().zip(change) {
                        *value += change;
                    }
                    let mean =
                        fold(row, 0.0, |sum, it| sum + it).iter().sum::<f32>() / width as f32;
                    let squares = fold(row, 0.0, |sum, it| sum + (it - mean) * (it - mean));
                    let scale = (squares.iter().sum::<f32>() / width as f32 + 1e-12).sqrt().recip();
                    for ((value, weight), bias) in
                        row.iter_mut().zip(&self.weights).zip(&self.biases)
                    {
                        *value = (*value - mean) * scale * weight + bias;
                    }
                }
            },
        );
    }
}

/// Self-attention within one window of at most `LONGEST` positions.
///
/// Each row of `projected` holds the query, the key and the value of a position, each `WIDTH` wide.
pub(crate) fn attend<const WIDTH: usize, const LONGEST: usize>(
    projected: &[f32],
    mixed: &mut [f32],
) {
    let length = mixed.len() / WIDTH;
    let heads = projected.as_chunks::<HEAD>().0;
    let part =
        |place: usize, part: usize, head: usize| &heads[(3 * place + part) * (WIDTH / HEAD) + head];
    vectorized(
        #[inline(always)]
        || {
            // The keys lie across, so that one query meets sixteen of them at a time.
            let mut keys = [[0.0f32; LONGEST]; HEAD];
            for head in 0..WIDTH / HEAD {
                for place in 0..length {
                    for (row, value) in keys.iter_mut().zip(part(place, 1, head)) {
                        row[place] = value / (HEAD as f32).sqrt();
                    }
                }
                for place in 0..length {
                    let mut scores = [0.0f32; LONGEST];
                    for block in 0..length.div_ceil(HEAD) {
                        let mut sums = [0.0f32; HEAD];
                        for (query, row) in part(place, 0, head).iter().zip(&keys) {
                            add_scaled(&mut sums, *query, &row.as_chunks().0[block]);
                        }
                        scores.as_chunks_mut().0[block] = sums;
                    }
                    let mut sums = [0.0f32; HEAD];
                    let weights = Softmax::new_mut(&mut scores[..length]).dispatch();
                    for (other, weight) in weights.iter().enumerate() {
                        add_scaled(&mut sums, *weight, part(other, 2, head));
                    }
                    mixed[place * WIDTH + head * HEAD..][..HEAD].copy_from_slice(&sums);
                }
            }
        },
    );
}

#[inline(always)]
fn add_scaled(sums: &mut [f32; HEAD], scale: f32, values: &[f32; HEAD]) {
    for lane in 0..HEAD {
        sums[lane] += scale * values[lane];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn attention_weighs_values_by_how_well_keys_match() {
        // Both queries match the second key better, by a factor of three after the softmax.
        let query = 3f32.ln() / (HEAD as f32).sqrt();
        let rows = [[query, 0.0, 4.0], [query, 1.0, 8.0]];
        let projected: Vec<f32> = rows.iter().flatten().flat_map(|&it| [it; HEAD]).collect();
        let mut mixed = [0.0; 2 * HEAD];
        attend::<HEAD, 64>(&projected, &mut mixed);
        assert!(mixed.iter().all(|value| (value - 7.0).abs() < 1e-4), "{mixed:?}");
    }
}
