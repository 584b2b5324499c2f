//! Multiplies rows of bytes by a matrix of weights, exactly.
//!
//! rten's kernels do that on every processor. With AVX-512 VNNI a kernel of our own is used, since rten first copies
//! the rows into another layout, which for a sentence's few rows costs a quarter as much as the products.

use std::sync::OnceLock;

use rten_gemm::{GemmExecutor, GemmInputA, GemmInputB, GemmOptions, PackedBMatrix};
use rten_tensor::NdTensorView;

use crate::shape::{Step, TILE};

thread_local! {
    static GEMM: GemmExecutor<u8, i8, i32> = GemmExecutor::new();
}

pub(crate) struct Matrix {
    pub inputs: usize,
    pub outputs: usize,
    steps: &'static [Step],
    /// The weights as rten wants them, from their first use by it on.
    packed: OnceLock<PackedBMatrix<i8>>,
}

impl Matrix {
    pub fn new(steps: &'static [Step], inputs: usize, outputs: usize) -> Self {
        Self { inputs, outputs, steps, packed: OnceLock::new() }
    }

    /// Fills `products` with a row of outputs for each row of `levels`.
    pub fn multiply(&self, levels: &[u8], products: &mut [i32]) {
        #[cfg(target_arch = "x86_64")]
        if crate::vnni::try_multiply(self.steps, levels, self.inputs, products) {
            return;
        }
        self.multiply_portably(levels, products);
    }

    fn multiply_portably(&self, levels: &[u8], products: &mut [i32]) {
        let packed = self.packed.get_or_init(|| {
            let weights = self.rows();
            let matrix = NdTensorView::from_data([self.outputs, self.inputs], &weights[..]);
            GEMM.with(|gemm| gemm.prepack_b(matrix.transposed()))
        });
        let rows = NdTensorView::from_data([levels.len() / self.inputs, self.inputs], levels);
        let (rows, weights) = (GemmInputA::Unpacked(rows), GemmInputB::Packed(packed));
        GEMM.with(|gemm| gemm.gemm(products, rows, weights, GemmOptions::default()))
            .expect("the shapes were checked when the weights were read");
    }

    /// The weights of one output after another.
    fn rows(&self) -> Vec<i8> {
        let tiles = self.steps.chunks_exact(self.inputs / 4);
        let rows =
            tiles.flat_map(|tile| (0..TILE).map(move |at| tile.iter().map(move |step| step[at])));
        Vec::from_iter(rows.take(self.outputs).flatten()).into_flattened()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kernel_gives_the_exact_products() {
        const INPUTS: usize = 48;
        let noise = |at: usize| at.wrapping_mul(2_654_435_761) >> 9;
        for (rows, outputs) in [(1, 64usize), (5, 3), (6, 130), (13, 316)] {
            let count = outputs.next_multiple_of(TILE) * INPUTS;
            let tiles = Vec::from_iter((0..count).map(|at| (noise(at) % 127) as i8 - 63));
            let matrix = Matrix::new(bytemuck::cast_slice(tiles.leak()), INPUTS, outputs);
            let weights = matrix.rows();
            let levels = Vec::from_iter((0..rows * INPUTS).map(|at| noise(at + 7) as u8));
            let dot = |row: &[u8], weights: &[i8]| -> i32 {
                row.iter().zip(weights).map(|(&a, &b)| i32::from(a) * i32::from(b)).sum()
            };
            let of_row = |row| weights.chunks(INPUTS).map(move |own| dot(row, own));
            let expected: Vec<_> = levels.chunks(INPUTS).flat_map(of_row).collect();
            for multiply in [Matrix::multiply, Matrix::multiply_portably] {
                let mut products = vec![-1; rows * outputs];
                multiply(&matrix, &levels, &mut products);
                assert_eq!(products, expected);
            }
        }
    }
}
