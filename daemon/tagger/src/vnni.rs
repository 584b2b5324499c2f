//! The product of bytes and weights with AVX-512 VNNI, whose one instruction adds four products to each of 16 sums.

use std::arch::x86_64::{
    __m512i, _MM_HINT_T1, _mm_prefetch, _mm512_dpbusd_epi32, _mm512_set1_epi32,
    _mm512_setzero_si512,
};

use crate::shape::{Step, TILE};

/// The sums of this many rows of a tile stay in registers while the inputs go by.
const ROWS: usize = 6;

/// How many steps ahead the weights are fetched. All layers together do not fit a core's own caches.
const AHEAD: usize = 96;

/// False, with nothing done, if the processor lacks the instructions.
#[allow(unsafe_code, reason = "only a check at run time shows that the instructions exist")]
pub(crate) fn try_multiply(
    steps: &[Step],
    levels: &[u8],
    inputs: usize,
    products: &mut [i32],
) -> bool {
    let is_able = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vnni");
    if is_able {
        // SAFETY: the processor has the features that the function is compiled for.
        unsafe { multiply(steps, levels, inputs, products) }
    }
    is_able
}

#[target_feature(enable = "avx512f,avx512vnni")]
fn multiply(steps: &[Step], levels: &[u8], inputs: usize, products: &mut [i32]) {
    let outputs = products.len() / (levels.len() / inputs);
    for (tile, first) in steps.chunks_exact(inputs / 4).zip((0..).step_by(TILE)) {
        for (rows, products) in
            levels.chunks(ROWS * inputs).zip(products.chunks_mut(ROWS * outputs))
        {
            let own = (products, outputs, first);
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

/// Multiplies N rows by a tile. The products have rows of `outputs` numbers, and the tile begins at `first`.
#[inline]
#[target_feature(enable = "avx512f,avx512vnni")]
fn sum<const N: usize>(
    tile: &[Step],
    rows: &[u8],
    (products, outputs, first): (&mut [i32], usize, usize),
) {
    let fours = rows.as_chunks::<4>().0;
    let mut rows = [fours; N];
    for (number, row) in rows.iter_mut().enumerate() {
        *row = &fours[number * tile.len()..][..tile.len()];
    }
    let mut sums = [[_mm512_setzero_si512(); TILE / 16]; N];
    for (at, step) in tile.iter().enumerate() {
        let ahead = std::ptr::from_ref(step).wrapping_add(AHEAD).cast::<__m512i>();
        for part in 0..TILE / 16 {
            _mm_prefetch::<_MM_HINT_T1>(ahead.wrapping_add(part).cast());
        }
        let step: [__m512i; TILE / 16] = bytemuck::cast(*step);
        for row in 0..N {
            let four = _mm512_set1_epi32(i32::from_le_bytes(rows[row][at]));
            for part in 0..TILE / 16 {
                sums[row][part] = _mm512_dpbusd_epi32(sums[row][part], four, step[part]);
            }
        }
    }
    for (row, sums) in sums.iter().enumerate() {
        let products = &mut products[row * outputs..][first..outputs];
        if let Some(whole) = products.first_chunk_mut::<TILE>() {
            for (part, &sums) in whole.as_chunks_mut::<16>().0.iter_mut().zip(sums) {
                *part = bytemuck::cast(sums);
            }
        } else {
            products.copy_from_slice(&bytemuck::cast::<_, [i32; TILE]>(*sums)[..products.len()]);
        }
    }
}
