//! The arithmetic between the matrix products.
//!
//! It is plain code over short arrays, which [`vectorized`] compiles once for each set of vector instructions.

use rten_simd::{Isa, SimdOp};

pub(crate) const LANES: usize = 16;

/// The first `length` items of a buffer, whatever they hold. It grows if need be.
pub(crate) fn resized<T: Clone + Default>(buffer: &mut Vec<T>, length: usize) -> &mut [T] {
    if buffer.len() < length {
        buffer.resize(length, T::default());
    }
    &mut buffer[..length]
}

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
