//! The product of bytes and weights with AVX-512 VNNI, whose one instruction adds four products to each of 16 sums.

use std::arch::x86_64::{__m512i, _mm512_dpbusd_epi32, _mm512_set1_epi32, _mm512_setzero_si512};

/// The sums of this many rows and outputs stay in registers while the inputs go by.
const ROWS: usize = 6;
const OUTPUTS: usize = 64;

/// Four neighbouring weights of each output of a tile.
type Step = [__m512i; OUTPUTS / 16];

/// The steps of one tile of outputs after another. There is none unless the processor has the instructions.
pub(crate) struct Tiles(Vec<Step>);

impl Tiles {
    /// `weights` has a row of `inputs` numbers for each output. `inputs` is a multiple of four.
    pub fn new(weights: &[i8], inputs: usize) -> Option<Self> {
        if !is_x86_feature_detected!("avx512f") || !is_x86_feature_detected!("avx512vnni") {
            return None;
        }
        let steps = weights.chunks(OUTPUTS * inputs).flat_map(|tile| {
            (0..inputs / 4).map(move |step| {
                let mut fours = [[0; 4]; OUTPUTS];
                for (four, row) in fours.iter_mut().zip(tile.chunks_exact(inputs)) {
                    *four = row.as_chunks().0[step];
                }
                bytemuck::cast::<_, Step>(fours)
            })
        });
        let mut all = Vec::with_capacity(weights.len().div_ceil(OUTPUTS * inputs) * inputs / 4);
        all.extend(steps);
        Some(Self(all))
    }

    #[allow(unsafe_code, reason = "only a check at run time shows that the instructions exist")]
    pub fn multiply(&self, levels: &[u8], inputs: usize, products: &mut [i32]) {
        // SAFETY: `new` found the features that the function is compiled for.
        unsafe { multiply(&self.0, levels, inputs, products) }
    }
}

#[target_feature(enable = "avx512f,avx512vnni")]
fn multiply(steps: &[Step], levels: &[u8], inputs: usize, products: &mut [i32]) {
    let outputs = products.len() / (levels.len() / inputs);
    for (tile, first) in steps.chunks_exact(inputs / 4).zip((0..).step_by(OUTPUTS)) {
        for (rows, products) in
            levels.chunks(ROWS * inputs).zip(products.chunks_mut(ROWS * outputs))
        {
            let own = products.chunks_exact_mut(outputs).map(|row| &mut row[first..]);
            match rows.len() / inputs {
                1 => sum::<1>(tile, rows, own),
                2 => sum::<2>(tile, rows, own),
                3 => sum::<3>(tile, rows, own),
                4 => sum::<4>(tile, rows, own),
                5 => sum::<5>(tile, rows, own),
                _ => sum::<ROWS>(tile, rows, own),
            }
        }
    }
}

#[inline]
#[target_feature(enable = "avx512f,avx512vnni")]
fn sum<'a, const N: usize>(
    tile: &[Step],
    rows: &[u8],
    products: impl Iterator<Item = &'a mut [i32]>,
) {
    let fours = rows.as_chunks::<4>().0;
    let rows: [_; N] = std::array::from_fn(|row| &fours[row * tile.len()..][..tile.len()]);
    let mut sums = [[_mm512_setzero_si512(); OUTPUTS / 16]; N];
    for (at, step) in tile.iter().enumerate() {
        for row in 0..N {
            let four = _mm512_set1_epi32(i32::from_le_bytes(rows[row][at]));
            for part in 0..OUTPUTS / 16 {
                sums[row][part] = _mm512_dpbusd_epi32(sums[row][part], four, step[part]);
            }
        }
    }
    for (products, sums) in products.zip(sums) {
        let sums: [i32; OUTPUTS] = bytemuck::cast(sums);
        match products.first_chunk_mut() {
            Some(whole) => *whole = sums,
            None => products.copy_from_slice(&sums[..products.len()]),
        }
    }
}
