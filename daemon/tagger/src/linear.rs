//! A dense layer in whole numbers.
//!
//! The weights keep to seven bits, so that no processor's kernel saturates. Each row of input is scaled on its own,
//! so that a sentence's result does not depend on the others in its batch.

use std::sync::OnceLock;

use crate::kernels::{fold, resized, vectorized};
use crate::product::Matrix;

pub(crate) struct Linear {
    inputs: usize,
    scales: Vec<f32>,
    biases: Vec<f32>,
    /// One row for each output.
    weights: &'static [i8],
    /// The weights as the kernel wants them, and the sum of each output's, from their first use on.
    prepared: OnceLock<(Matrix, Vec<f32>)>,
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
    pub fn new(scales: Vec<f32>, biases: Vec<f32>, weights: &'static [i8]) -> Self {
        Self {
            inputs: weights.len() / scales.len(),
            scales,
            biases,
            weights,
            prepared: OnceLock::new(),
        }
    }

    /// Two layers: of the first so many outputs, and of the rest.
    pub fn split(mut self, outputs: usize) -> (Self, Self) {
        let (first, rest) = self.weights.split_at(outputs * self.inputs);
        let rest = Self::new(self.scales.split_off(outputs), self.biases.split_off(outputs), rest);
        (Self::new(self.scales, self.biases, first), rest)
    }

    /// `output` has a row for each row of `input`.
    pub fn apply(&self, input: &[f32], output: &mut [f32], buffers: &mut Buffers) {
        let (inputs, outputs) = (self.inputs, self.scales.len());
        let (matrix, sums) = self.prepared.get_or_init(|| {
            let sum = |row: &[i8]| row.iter().map(|&weight| i32::from(weight)).sum::<i32>() as f32;
            (
                Matrix::new(self.weights, inputs),
                self.weights.chunks_exact(inputs).map(sum).collect(),
            )
        });
        let levels = resized(&mut buffers.levels, input.len());
        let ranges = resized(&mut buffers.ranges, input.len() / inputs);
        let products = resized(&mut buffers.products, output.len());
        quantize(input, inputs, levels, ranges);
        matrix.multiply(levels, inputs, products);
        vectorized(
            #[inline(always)]
            || {
                let (scales, biases, sums) =
                    (&self.scales[..outputs], &self.biases[..outputs], &sums[..outputs]);
                let rows = output.chunks_exact_mut(outputs).zip(products.chunks_exact(outputs));
                for ((output, products), &(least, step)) in rows.zip(&*ranges) {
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
