//! The dense layers of the cloze network, in whole numbers.

use crate::Damaged;
use crate::bytes::Reader;

/// One output of a layer, or one embedding.
#[derive(Clone, Debug)]
#[repr(C, align(16))]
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

/// `IN` is a multiple of 16, and `OUT` of 4.
#[derive(Clone, Debug)]
pub(crate) struct Layer<const IN: usize, const OUT: usize>(Vec<Row<IN>>);

impl<const IN: usize, const OUT: usize> Layer<IN, OUT> {
    pub fn read(reader: &mut Reader) -> Result<Self, Damaged> {
        rows(reader, OUT).map(Self)
    }

    pub fn apply(&self, input: &[f32; IN]) -> [f32; OUT] {
        // The bits of positive floats are in the floats' own order.
        let most =
            input.iter().fold(1e-6f32.to_bits(), |most, value| most.max(value.abs().to_bits()));
        let step = f32::from_bits(most) / 8192.0;
        // Adding this leaves a float's nearest whole number in its low bits, far faster than a cast does.
        const ROUNDING: f32 = (3 << 22) as f32;
        let mut steps = [0i16; IN];
        for (steps, value) in steps.iter_mut().zip(input) {
            *steps = (value / step + ROUNDING).to_bits() as i16;
        }
        let (mut sums, mut output) = ([0; OUT], [0.0; OUT]);
        multiply(&self.0, &steps, &mut sums);
        for ((output, sum), row) in output.iter_mut().zip(sums.iter()).zip(&self.0) {
            *output = *sum as f32 * step * row.scale + row.bias;
        }
        output
    }
}

#[allow(unsafe_code, reason = "only a check at run time shows that the instructions exist")]
fn multiply<const N: usize>(rows: &[Row<N>], steps: &[i16; N], sums: &mut [i32]) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has the feature that the function is compiled for.
        return unsafe { multiply_with_avx2(rows, steps, sums) };
    }
    multiply_plainly(rows, steps, sums);
}

fn multiply_plainly<const N: usize>(rows: &[Row<N>], steps: &[i16; N], sums: &mut [i32]) {
    for (sum, row) in sums.iter_mut().zip(rows) {
        let products = row.weights.iter().zip(steps).map(|(&a, &b)| i32::from(a) * i32::from(b));
        *sum = products.fold(0, i32::wrapping_add);
    }
}

/// The compiler does not find this form of the loop above, which is several times as fast.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn multiply_with_avx2<const N: usize>(rows: &[Row<N>], steps: &[i16; N], sums: &mut [i32]) {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    for (rows, sums) in rows.as_chunks::<4>().0.iter().zip(sums.as_chunks_mut::<4>().0) {
        let mut lanes = [_mm256_setzero_si256(); 4];
        for (at, &steps) in steps.as_chunks::<16>().0.iter().enumerate() {
            for (lanes, row) in lanes.iter_mut().zip(rows) {
                let weights = _mm256_cvtepi8_epi16(cast(row.weights.as_chunks::<16>().0[at]));
                *lanes = _mm256_add_epi32(*lanes, _mm256_madd_epi16(weights, cast(steps)));
            }
        }
        let [a, b, c, d] = lanes;
        let halves = _mm256_hadd_epi32(_mm256_hadd_epi32(a, b), _mm256_hadd_epi32(c, d));
        let [low, high]: [__m128i; 2] = cast(halves);
        *sums = cast(_mm_add_epi32(low, high));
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
            weights: std::array::from_fn(|at| [4, -2, number, -127][at % 4]),
        };
        let layer = Layer::<32, 4>((0..4).map(row).collect());
        let output = layer.apply(&std::array::from_fn(|at| [3.0, 1.5, -2.0, 0.0][at % 4]));
        assert_eq!(output.map(f32::round), [37.0, 29.0, 21.0, 13.0]);

        let (steps, mut sums) = (std::array::from_fn(|at| 8192 - 500 * at as i16), [[0; 4]; 2]);
        multiply(&layer.0, &steps, &mut sums[0]);
        multiply_plainly(&layer.0, &steps, &mut sums[1]);
        assert_eq!(sums[0], sums[1]);
    }
}
