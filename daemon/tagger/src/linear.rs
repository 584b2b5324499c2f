//! A dense layer in whole numbers.
//!
//! The weights keep to seven bits, so that no processor's kernel saturates. Each row of input is scaled on its own,
//! so that a sentence's result does not depend on the others in its batch.

use crate::kernels::{fold, resized, vectorized};
use crate::product::Matrix;

pub(crate) struct Linear {
    pub matrix: Matrix,
    pub biases: Vec<f32>,
    pub scales: Vec<f32>,
    /// The sum of each output's weights.
    pub sums: Vec<f32>,
}

/// Memory for the steps of a layer, which is kept from one use to the next.
#[derive(Default)]
pub(crate) struct Buffers {
    levels: Vec<u8>,
    /// Each row's least value, and the step between its levels.
    ranges: Vec<(f32, f32)>,
    products: Vec<i32>,
}

impl Linear {
    /// `output` has a row for each row of `input`.
    pub fn apply(&self, input: &[f32], output: &mut [f32], buffers: &mut Buffers) {
        self.apply_at(input, output, (0..).step_by(self.matrix.outputs), buffers);
    }

    /// The same, with each row of output at the place that `starts` gives.
    pub fn apply_at(
        &self,
        input: &[f32],
        output: &mut [f32],
        starts: impl Iterator<Item = usize>,
        buffers: &mut Buffers,
    ) {
        let Self { matrix, biases, scales, sums } = self;
        let (inputs, outputs) = (matrix.inputs, matrix.outputs);
        let levels = resized(&mut buffers.levels, input.len());
        let ranges = resized(&mut buffers.ranges, input.len() / inputs);
        let products = resized(&mut buffers.products, ranges.len() * outputs);
        quantize(input, inputs, levels, ranges);
        matrix.multiply(levels, products);
        vectorized(
            #[inline(always)]
            || {
                let (scales, biases, sums) =
                    (&scales[..outputs], &biases[..outputs], &sums[..outputs]);
                let rows = products.chunks_exact(outputs).zip(starts);
                for ((products, start), &(least, step)) in rows.zip(&*ranges) {
                    let output = &mut output[start..][..outputs];
                    for at in 0..outputs {
                        output[at] = (products[at] as f32 * step + least * sums[at]) * scales[at]
                            + biases[at];
                    }
                }
            },
        );
    }
}

/// Rounds each row to 256 levels.
fn quantize(input: &[f32], width: usize, levels: &mut [u8], ranges: &mut [(f32, f32)]) {
    // Adding this leaves a float's nearest whole number in its low bits, far faster than a cast does.
    const ROUNDING: f32 = (3 << 22) as f32;
    vectorized(
        #[inline(always)]
        || {
            let rows = input.chunks_exact(width).zip(levels.chunks_exact_mut(width));
            for ((row, levels), range) in rows.zip(ranges) {
                let lower = |a: f32, b: f32| if b < a { b } else { a };
                let higher = |a: f32, b: f32| if b > a { b } else { a };
                let least = fold(row, f32::MAX, lower).into_iter().fold(f32::MAX, lower);
                let most = fold(row, f32::MIN, higher).into_iter().fold(f32::MIN, higher);
                let step = (most - least).max(1e-6) / 255.0;
                let scale = step.recip();
                for (level, value) in levels.iter_mut().zip(row) {
                    *level = ((value - least) * scale + ROUNDING).to_bits() as u8;
                }
                *range = (least, step);
            }
        },
    );
}
