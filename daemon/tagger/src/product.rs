//! Multiplies rows of bytes by a matrix of weights, exactly.
//!
//! rten's kernels do that on every processor. With AVX-512 VNNI a kernel of our own is used, since rten first copies
//! the rows into another layout, which for a sentence's few rows costs a quarter as much as the products.

use rten_gemm::{GemmExecutor, GemmInputA, GemmInputB, GemmOptions, PackedBMatrix};
use rten_tensor::NdTensorView;

thread_local! {
    static GEMM: GemmExecutor<u8, i8, i32> = GemmExecutor::new();
}

/// The weights as a kernel wants them.
pub(crate) enum Matrix {
    Portable(PackedBMatrix<i8>),
    #[cfg(target_arch = "x86_64")]
    Vnni(crate::vnni::Tiles),
}

impl Matrix {
    /// `weights` has a row of `inputs` numbers for each output.
    pub fn new(weights: &[i8], inputs: usize) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(tiles) = crate::vnni::Tiles::new(weights, inputs) {
            return Self::Vnni(tiles);
        }
        Self::portable(weights, inputs)
    }

    fn portable(weights: &[i8], inputs: usize) -> Self {
        let matrix = NdTensorView::from_data([weights.len() / inputs, inputs], weights);
        Self::Portable(GEMM.with(|gemm| gemm.prepack_b(matrix.transposed())))
    }

    /// Fills `products` with a row of outputs for each row of `levels`.
    pub fn multiply(&self, levels: &[u8], inputs: usize, products: &mut [i32]) {
        match self {
            Self::Portable(packed) => {
                let rows = NdTensorView::from_data([levels.len() / inputs, inputs], levels);
                let (rows, weights) = (GemmInputA::Unpacked(rows), GemmInputB::Packed(packed));
                GEMM.with(|gemm| gemm.gemm(products, rows, weights, GemmOptions::default()))
                    .expect("the shapes were checked when the weights were read");
            }
            #[cfg(target_arch = "x86_64")]
            Self::Vnni(tiles) => tiles.multiply(levels, inputs, products),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kernel_gives_the_exact_products() {
        const INPUTS: usize = 48;
        let noise = |at: usize| at.wrapping_mul(2_654_435_761) >> 9;
        for (rows, outputs) in [(1, 64), (5, 3), (6, 130), (13, 316)] {
            let weights =
                Vec::from_iter((0..outputs * INPUTS).map(|at| (noise(at) % 127) as i8 - 63));
            let levels = Vec::from_iter((0..rows * INPUTS).map(|at| noise(at + 7) as u8));
            let dot = |row: &[u8], weights: &[i8]| -> i32 {
                row.iter().zip(weights).map(|(&a, &b)| i32::from(a) * i32::from(b)).sum()
            };
            let of_row = |row| weights.chunks(INPUTS).map(move |own| dot(row, own));
            let expected: Vec<_> = levels.chunks(INPUTS).flat_map(of_row).collect();
            for matrix in [Matrix::new(&weights, INPUTS), Matrix::portable(&weights, INPUTS)] {
                let mut products = vec![-1; rows * outputs];
                matrix.multiply(&levels, INPUTS, &mut products);
                assert_eq!(products, expected);
            }
        }
    }
}
