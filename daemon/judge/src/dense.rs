//! The dense layers of the cloze network, in whole numbers.

use std::array::from_fn;

use crate::Damaged;
use crate::bytes::Reader;

/// One output of a layer, or one embedding.
#[derive(Clone, Debug)]
pub(crate) struct Row<const N: usize> {
    pub weights: [i8; N],
    pub scale: f32,
    bias: f32,
}

pub(crate) fn rows<const N: usize>(
    reader: &mut Reader,
    count: usize,
) -> Result<Vec<Row<N>>, Damaged> {
    let rows = reader.list(|reader| {
        Ok(Row {
            scale: reader.f32()?,
            bias: reader.f32()?,
            weights: reader.take()?.map(u8::cast_signed),
        })
    })?;
    if rows.len() == count { Ok(rows) } else { Err(Damaged) }
}

/// How many outputs are worked out side by side.
const LANES: usize = 16;

/// Two neighbouring weights of each of those outputs.
type Pairs = [[i8; 2]; LANES];

/// How many such groups of sums stay in registers while the inputs go by.
const GROUPS: usize = 4;
const TILE: usize = GROUPS * LANES;

/// The weights of two inputs, for a tile of outputs.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Block([Pairs; GROUPS]);

/// `IN` is even, and `OUT` a multiple of [`TILE`].
#[derive(Clone, Debug)]
pub(crate) struct Layer<const IN: usize, const OUT: usize> {
    /// For one tile of outputs after another, a block for each pair of inputs.
    blocks: Vec<Block>,
    scales: [f32; OUT],
    biases: [f32; OUT],
}

impl<const IN: usize, const OUT: usize> Layer<IN, OUT> {
    pub fn read(reader: &mut Reader) -> Result<Self, Damaged> {
        rows(reader, OUT).map(|rows| Self::new(&rows))
    }

    fn new(rows: &[Row<IN>]) -> Self {
        let block = |tile: &[Row<IN>], at: usize| {
            Block(from_fn(|group| {
                from_fn(|lane| tile[group * LANES + lane].weights.as_chunks().0[at])
            }))
        };
        let blocks = rows.chunks(TILE).flat_map(|tile| (0..IN / 2).map(move |at| block(tile, at)));
        Self {
            blocks: blocks.collect(),
            scales: from_fn(|output| rows[output].scale),
            biases: from_fn(|output| rows[output].bias),
        }
    }

    pub fn apply(&self, input: &[f32; IN]) -> [f32; OUT] {
        // The bits of positive floats are in the floats' own order.
        let most =
            input.iter().fold(1e-6f32.to_bits(), |most, value| most.max(value.abs().to_bits()));
        let step = f32::from_bits(most) / 8192.0;
        // Adding this leaves a float's nearest whole number in its low bits, far faster than a cast does.
        const ROUNDING: f32 = (3 << 22) as f32;
        let mut levels = [0i16; IN];
        for (level, value) in levels.iter_mut().zip(input) {
            *level = (value / step + ROUNDING).to_bits() as i16;
        }
        let mut output = [0.0; OUT];
        let tiles = self.blocks.chunks_exact(IN / 2).zip(output.as_chunks_mut::<TILE>().0);
        for (tile, output) in tiles {
            *output = multiply(tile, levels.as_chunks().0).map(|sum| sum as f32);
        }
        for ((output, scale), bias) in output.iter_mut().zip(&self.scales).zip(&self.biases) {
            *output = *output * step * scale + bias;
        }
        output
    }
}

#[allow(unsafe_code, reason = "only a check at run time shows that the instructions exist")]
fn multiply(tile: &[Block], levels: &[[i16; 2]]) -> [i32; TILE] {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512bw") {
        // SAFETY: the processor has the feature that the function is compiled for.
        return unsafe { x86::multiply_with_avx512(tile, levels) };
    } else if is_x86_feature_detected!("avx2") {
        // SAFETY: likewise.
        return unsafe { x86::multiply_with_avx2(tile, levels) };
    }
    multiply_plainly(tile, levels)
}

fn multiply_plainly(tile: &[Block], levels: &[[i16; 2]]) -> [i32; TILE] {
    let mut sums = [0; TILE];
    for (block, &[first, second]) in tile.iter().zip(levels) {
        for (sum, &[a, b]) in sums.iter_mut().zip(block.0.as_flattened()) {
            *sum += i32::from(a) * i32::from(first) + i32::from(b) * i32::from(second);
        }
    }
    sums
}

/// The compiler does not find these forms of the loop above, which are several times as fast.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::{Block, GROUPS, TILE};

    #[target_feature(enable = "avx512bw")]
    pub fn multiply_with_avx512(tile: &[Block], levels: &[[i16; 2]]) -> [i32; TILE] {
        let mut sums = [_mm512_setzero_si512(); GROUPS];
        for (block, &pair) in tile.iter().zip(levels) {
            let pair = _mm512_set1_epi32(cast(pair));
            for (sums, weights) in sums.iter_mut().zip(cast::<_, [__m256i; GROUPS]>(block.0)) {
                *sums =
                    _mm512_add_epi32(*sums, _mm512_madd_epi16(_mm512_cvtepi8_epi16(weights), pair));
            }
        }
        cast(sums)
    }

    #[target_feature(enable = "avx2")]
    pub fn multiply_with_avx2(tile: &[Block], levels: &[[i16; 2]]) -> [i32; TILE] {
        let mut sums = [_mm256_setzero_si256(); 2 * GROUPS];
        for (block, &pair) in tile.iter().zip(levels) {
            let pair = _mm256_set1_epi32(cast(pair));
            for (sums, weights) in sums.iter_mut().zip(cast::<_, [__m128i; 2 * GROUPS]>(block.0)) {
                *sums =
                    _mm256_add_epi32(*sums, _mm256_madd_epi16(_mm256_cvtepi8_epi16(weights), pair));
            }
        }
        cast(sums)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_layer_multiplies_and_adds_its_bias_with_any_kernel() {
        let row = |number: i8| Row {
            scale: 0.5,
            bias: 1.0,
            weights: from_fn(|at| [4, -2, number, -127][at % 4]),
        };
        let layer = Layer::<32, 128>::new(&Vec::from_iter((0..=127).map(row)));
        let output = layer.apply(&from_fn(|at| [3.0, 1.5, -2.0, 0.0][at % 4]));
        assert_eq!(output.map(f32::round), from_fn(|number| 37.0 - 8.0 * number as f32));

        let levels: [_; 16] = from_fn(|at| [8192 - 1000 * at as i16, 77 * at as i16]);
        assert_eq!(multiply(&layer.blocks, &levels), multiply_plainly(&layer.blocks, &levels));
    }
}
