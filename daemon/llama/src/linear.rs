//! A dense layer as it is stored, and in whole numbers, which rten multiplies twice as fast as floats.
//!
//! A few of a transformer's activations are hundreds of times as large as the rest, which rounding would then wipe
//! out. So inputs and weights are both rotated first: that spreads the large ones, and leaves the products as they
//! were. The weights keep to seven bits, so that no processor's kernel saturates. Each row of input is scaled on its
//! own, so that its result does not depend on the others in its batch.

use rten_gemm::{GemmExecutor, GemmInputA, GemmInputB, GemmUninitOptions, PackedBMatrix};
use rten_simd::SimdOp;
use rten_tensor::NdTensorView;
use rten_vecmath::Quantize;

/// How many neighbouring inputs are rotated together.
pub(crate) const BLOCK: usize = 64;
const LARGEST_WEIGHT: f32 = 63.0;
const LARGEST_INPUT: f32 = 127.0;
/// The byte that stands for 0.
const ZERO: u8 = 128;

thread_local! {
    static GEMM: GemmExecutor<u8, i8, i32> = GemmExecutor::new();
}

pub(crate) trait Dense: Sync {
    /// A row of outputs for each row of `input`.
    fn apply(&self, input: Vec<f32>) -> Vec<f32>;
}

pub(crate) struct Exact {
    /// A row for each output.
    pub weights: Vec<f32>,
    /// What each input is multiplied by first.
    pub gains: Vec<f32>,
}

pub(crate) struct Rounded {
    /// What each input is multiplied by before it is rotated.
    gains: Vec<f32>,
    weights: PackedBMatrix<i8>,
    /// For each output, the step between its weights' levels, and its product with a row of zeros.
    steps: Vec<f32>,
    offsets: Vec<i32>,
}

impl Dense for Exact {
    fn apply(&self, mut input: Vec<f32>) -> Vec<f32> {
        let mut output = Vec::new();
        for row in input.chunks_exact_mut(self.gains.len()) {
            scale(row, &self.gains);
            output.extend(self.weights.chunks_exact(row.len()).map(|weights| dot(row, weights)));
        }
        output
    }
}

impl Exact {
    pub fn rounded(self) -> Rounded {
        let Self { mut weights, gains } = self;
        let inputs = gains.len();
        // An input that has large weights takes over a part of their size.
        let mut squares = vec![f32::MIN_POSITIVE; inputs];
        for row in weights.chunks_exact(inputs) {
            squares.iter_mut().zip(row).for_each(|(sum, weight)| *sum += weight * weight);
        }
        let shrinking: Vec<f32> = squares.iter().map(|sum| sum.powf(-0.25)).collect();
        let gains = gains.iter().zip(&shrinking).map(|(gain, factor)| gain / factor).collect();

        let (bytes, steps) = round(&mut weights, &shrinking, LARGEST_WEIGHT);
        let levels: Vec<i8> = bytes.into_iter().map(|byte| byte.wrapping_sub(ZERO) as i8).collect();
        let sum = |row: &[i8]| row.iter().map(|&level| i32::from(level)).sum::<i32>();
        let matrix = NdTensorView::from_data([steps.len(), inputs], &levels[..]);
        Rounded {
            gains,
            weights: GEMM.with(|gemm| gemm.prepack_b(matrix.transposed())),
            // Both rotations together multiply a product by the block's length.
            steps: steps.iter().map(|step| step / BLOCK as f32).collect(),
            offsets: levels.chunks_exact(inputs).map(|row| i32::from(ZERO) * sum(row)).collect(),
        }
    }
}

impl Rounded {
    pub fn outputs(&self) -> usize {
        self.steps.len()
    }
}

impl Dense for Rounded {
    fn apply(&self, mut input: Vec<f32>) -> Vec<f32> {
        let (bytes, steps) = round(&mut input, &self.gains, LARGEST_INPUT);
        let rows = NdTensorView::from_data([steps.len(), self.gains.len()], &bytes[..]);
        // Otherwise rten would pack them again for each block of columns.
        let rows = GEMM.with(|gemm| gemm.prepack_a(rows));
        let (rows, weights) = (GemmInputA::Packed(&rows), GemmInputB::Packed(&self.weights));
        let mut room = Box::new_uninit_slice(steps.len() * self.outputs());
        let products = GEMM
            .with(|gemm| gemm.gemm_uninit(&mut room, rows, weights, GemmUninitOptions::default()))
            .expect("the shapes were checked when the weights were read");
        let mut output = Vec::with_capacity(products.len());
        for (row, step) in products.chunks_exact(self.outputs()).zip(steps) {
            let row = row.iter().zip(&self.offsets).zip(&self.steps);
            output.extend(row.map(|((sum, offset), own)| (sum - offset) as f32 * own * step));
        }
        output
    }
}

/// Scales, rotates and rounds each row. Returns the bytes, and each row's step between them.
fn round(rows: &mut [f32], gains: &[f32], largest: f32) -> (Vec<u8>, Vec<f32>) {
    let (mut bytes, mut steps) = (Vec::with_capacity(rows.len()), Vec::new());
    let mut room = Box::new_uninit_slice(gains.len());
    for row in rows.chunks_exact_mut(gains.len()) {
        scale(row, gains);
        row.as_chunks_mut().0.iter_mut().for_each(rotate);
        // Sizes sort as their bits do, and whole numbers are compared many at a time.
        let most = row.iter().fold(0, |most, value| most.max(value.abs().to_bits() as i32));
        let step = f32::from_bits(most as u32).max(1e-20) / largest;
        bytes.extend_from_slice(Quantize::new(row, &mut room, step.recip(), ZERO).dispatch());
        steps.push(step);
    }
    (bytes, steps)
}

fn scale(row: &mut [f32], gains: &[f32]) {
    row.iter_mut().zip(gains).for_each(|(value, gain)| *value *= gain);
}

/// Over the length of `a`, which is a multiple of 16. Separate sums let the compiler use vectors.
pub(crate) fn dot(a: &[f32], b: &[f32]) -> f32 {
    let mut sums = [0.0; 16];
    for (a, b) in a.as_chunks::<16>().0.iter().zip(b.as_chunks::<16>().0) {
        (0..16).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    (0..4).map(|lane| (sums[lane] + sums[lane + 4]) + (sums[lane + 8] + sums[lane + 12])).sum()
}

/// The Walsh-Hadamard transform.
fn rotate(block: &mut [f32; BLOCK]) {
    for _ in 0..BLOCK.ilog2() {
        let before = *block;
        for at in 0..BLOCK / 2 {
            let (low, high) = (before[at], before[at + BLOCK / 2]);
            (block[2 * at], block[2 * at + 1]) = (low + high, low - high);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_huge_input_does_not_wipe_out_the_others() {
        let noise = |at: usize| (at.wrapping_mul(2_654_435_761) >> 9 & 255) as f32 / 128.0 - 1.0;
        let weights = |at: usize| if at.is_multiple_of(128) { 0.0 } else { noise(at) };
        let weights: Vec<f32> = (0..40 * 128).map(weights).collect();
        let mut input: Vec<f32> = (0..128).map(|at| noise(at * at + 7)).collect();
        input[0] = 1000.0;
        let layer = Exact { weights, gains: vec![2.0; 128] };
        let exact = layer.apply(input.clone());
        assert!(exact.iter().any(|value| value.abs() > 5.0));
        for (found, exact) in layer.rounded().apply(input).into_iter().zip(exact) {
            assert!((found - exact).abs() < 1.0, "{found} is not {exact}");
        }
    }
}
