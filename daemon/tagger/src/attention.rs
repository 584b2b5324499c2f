//! Self-attention, for all heads at once: each lane of a vector belongs to one head.

use rten_simd::ops::{BitOps, FloatOps, NumOps};
use rten_simd::{Isa, SimdOp, SimdUnaryOp};
use rten_vecmath::Exp;

use crate::kernels::LANES;
use crate::shape::{HEAD, HEADS, PLACES, WIDTH};

/// Queries, keys and values have their heads interleaved: all heads' first numbers, then their second, and so on.
/// A vector may be wider than there are heads, so the rows are padded, and what the spare lanes hold is not used.
type Row = [f32; WIDTH + LANES];

/// A position's key, and then its value.
pub(crate) type KeyAndValue = [f32; KEY_AND_VALUE];
pub(crate) const KEY_AND_VALUE: usize = 2 * WIDTH + LANES;

/// Mixes the values of a window's positions by how well their keys match the query, and puts that in its place.
pub(crate) fn attend(query: &mut [f32; WIDTH], window: &[KeyAndValue]) {
    let (mut padded, mut mixed) = ([0.0; WIDTH + LANES], [0.0; WIDTH + LANES]);
    padded[..WIDTH].copy_from_slice(query);
    Attend { query: &padded, window, mixed: &mut mixed }.dispatch();
    query.copy_from_slice(&mixed[..WIDTH]);
}

struct Attend<'a> {
    query: &'a Row,
    window: &'a [KeyAndValue],
    mixed: &'a mut Row,
}

impl SimdOp for Attend<'_> {
    type Output = ();

    #[inline(always)]
    fn eval<I: Isa>(self, isa: I) {
        // Several sums at a time, so that an addition need not wait for the one before.
        const SUMS: usize = 8;
        let ops = isa.f32();
        // Spare lanes spill into the first heads of the next dimension, so those are written last.
        for lane in (0..HEADS).step_by(ops.len()).rev() {
            let (mut weights, mut most) = ([ops.zero(); PLACES], ops.splat(f32::MIN));
            let weights = &mut weights[..self.window.len()];
            for (score, key) in weights.iter_mut().zip(self.window) {
                let mut sums = [ops.zero(); SUMS];
                for first in (0..HEAD).step_by(SUMS) {
                    for (dimension, sum) in (first..).zip(&mut sums) {
                        let at = dimension * HEADS + lane;
                        *sum = ops.mul_add(ops.load(&self.query[at..]), ops.load(&key[at..]), *sum);
                    }
                }
                for sum in sums {
                    *score = ops.mul_add(sum, ops.splat((HEAD as f32).sqrt().recip()), *score);
                }
                most = ops.max(most, *score);
            }
            let mut total = ops.zero();
            for weight in weights.iter_mut() {
                *weight = Exp::apply(isa, ops.sub(*weight, most));
                total = ops.add(total, *weight);
            }
            let share = ops.div(ops.splat(1.0), total);
            for first in (0..HEAD).step_by(SUMS) {
                let mut sums = [ops.zero(); SUMS];
                for (&weight, pair) in weights.iter().zip(self.window) {
                    for (dimension, sum) in (first..).zip(&mut sums) {
                        let value = ops.load(&pair[WIDTH + dimension * HEADS + lane..]);
                        *sum = ops.mul_add(weight, value, *sum);
                    }
                }
                for (dimension, sum) in (first..).zip(sums) {
                    ops.store(ops.mul(sum, share), &mut self.mixed[dimension * HEADS + lane..]);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn attention_weighs_values_by_how_well_keys_match() {
        // The query matches the second key better, by a factor of three after the softmax.
        let mut mixed = [3f32.ln() / (HEAD as f32).sqrt(); WIDTH];
        let pair =
            |[key, value]: [f32; 2]| std::array::from_fn(|at| if at < WIDTH { key } else { value });
        attend(&mut mixed, &[[0.0, 4.0], [1.0, 8.0]].map(pair));
        assert!(mixed.iter().all(|value| (value - 7.0).abs() < 1e-4), "{mixed:?}");
    }
}
