//! A dense layer in whole numbers.
//!
//! The weights keep to seven bits, so that no processor's kernel saturates. Each row of input is scaled on its own,
//! so that a sentence's result does not depend on the others in its batch.

use std::sync::OnceLock;

use rten_gemm::{GemmExecutor, GemmInputA, GemmInputB, GemmOptions, PackedBMatrix};
use rten_tensor::NdTensorView;

use crate::kernels::{fold, vectorized};

pub(crate) type Gemm = GemmExecutor<u8, i8, i32>;

pub(crate) struct Linear {
    inputs: usize,
    scales: Vec<f32>,
    biases: Vec<f32>,
    /// One row for each output.
    weights: &'static [i8],
    /// The weights as the kernel wants them, and the sum of each output's, from their first use on.
    prepared: OnceLock<(PackedBMatrix<i8>, Vec<f32>)>,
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

    pub fn apply(&self, gemm: &Gemm, input: &[f32]) -> Vec<f32> {
        let (inputs, outputs, rows) = (self.inputs, self.scales.len(), input.len() / self.inputs);
        let (packed, sums) = self.prepared.get_or_init(|| {
            let matrix = NdTensorView::from_data([outputs, inputs], self.weights).transposed();
            let sum = |row: &[i8]| row.iter().map(|&weight| i32::from(weight)).sum::<i32>() as f32;
            (gemm.prepack_b(matrix), self.weights.chunks_exact(inputs).map(sum).collect())
        });
        let (levels, ranges) = quantize(input, inputs);
        let mut products = vec![0; rows * outputs];
        let levels =
            GemmInputA::Unpacked(NdTensorView::from_data([rows, inputs], levels.as_slice()));
        gemm.gemm(&mut products, levels, GemmInputB::Packed(packed), GemmOptions::default())
            .expect("the shapes were checked when the weights were read");
        let mut output = vec![0.0; rows * outputs];
        vectorized(
            #[inline(always)]
            || {
                let (scales, biases, sums) =
                    (&self.scales[..outputs], &self.biases[..outputs], &sums[..outputs]);
                let rows = output.chunks_exact_mut(outputs).zip(products.chunks_exact(outputs));
                for ((output, products), (least, step)) in rows.zip(ranges) {
                    for at in 0..outputs {
                        output[at] = (products[at] as f32 * step + least * sums[at]) * scales[at]
                            + biases[at];
                    }
                }
            },
        );
        output
    }
}

/// Rounds each row to 256 levels, and gives its least value and the step between levels.
fn quantize(input: &[f32], width: usize) -> (Vec<u8>, Vec<(f32, f32)>) {
    // Adding this leaves a float's nearest whole number in its low bits, far faster than a cast does.
    const ROUNDING: f32 = (3 << 22) as f32;
    let (mut levels, mut ranges) = (vec![0; input.len()], Vec::with_capacity(input.len() / width));
    vectorized(
        #[inline(always)]
        || {
            for (row, levels) in input.chunks_exact(width).zip(levels.chunks_exact_mut(width)) {
                let lower = |a: f32, b: f32| if b < a { b } else { a };
                let higher = |a: f32, b: f32| if b > a { b } else { a };
                let least = fold(row, f32::MAX, lower).into_iter().fold(f32::MAX, lower);
                let most = fold(row, f32::MIN, higher).into_iter().fold(f32::MIN, higher);
                let step = (most - least).max(1e-6) / 255.0;
                let scale = step.recip();
                for (level, value) in levels.iter_mut().zip(row) {
                    *level = ((value - least) * scale + ROUNDING).to_bits() as u8;
                }
                ranges.push((least, step));
            }
        },
    );
    (levels, ranges)
}
