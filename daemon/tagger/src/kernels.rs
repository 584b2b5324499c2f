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
pub fn vectorized<T>(work: impl FnOnce() -> T) -> T {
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

/// Multiplies each value by the normal distribution's share below it. A polynomial gives that to within 0.001.
pub(crate) fn gelu(values: &mut [f32]) {
    const ODD_POWERS: [f32; 7] = [
        0.397_870_36,
        -6.455_451e-2,
        8.763_727e-3,
        -8.121_936e-4,
        4.776_442e-5,
        -1.588_85e-6,
        2.258_859_6e-8,
    ];
    vectorized(
        #[inline(always)]
        || {
            for value in values {
                let near = value.clamp(-4.0, 4.0);
                let sum = ODD_POWERS.iter().rfold(0.0, |sum, factor| sum * (near * near) + factor);
                *value *= 0.5 + near * sum;
            }
        },
    );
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

#[cfg(test)]
mod tests {
    use rten_simd::SimdUnaryOp;

    use super::*;

    #[test]
    fn the_polynomial_is_close_to_the_real_gelu() {
        let mut quick = Vec::from_iter((-2000..2000).map(|step| step as f32 / 100.0));
        let mut exact = quick.clone();
        gelu(&mut quick);
        rten_vecmath::Gelu {}.map_mut(&mut exact);
        let worst = quick.iter().zip(exact).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(worst < 1e-3, "{worst}");
    }
}
