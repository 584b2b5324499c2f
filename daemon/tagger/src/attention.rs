//! Self-attention, for all heads at once: each lane of a vector belongs to one head.

use rten_simd::ops::{BitOps, FloatOps, NumOps};
use rten_simd::{Isa, SimdOp, SimdUnaryOp};
use rten_vecmath::Exp;

use crate::kernels::LANES;
use crate::shape::{HEAD, HEADS, PLACES, WIDTH};

type Lanes = [f32; LANES];

/// A query, a key or a value: for each of a head's dimensions, its number in every head.
pub(crate) type Across = [Lanes; HEAD];

#[inline(always)]
pub(crate) fn across(row: &[f32; WIDTH]) -> Across {
    let mut across = [[0.0; LANES]; HEAD];
    for (head, numbers) in row.as_chunks::<HEAD>().0.iter().enumerate() {
        for (lanes, &number) in across.iter_mut().zip(numbers) {
            lanes[head] = number;
        }
    }
    across
}

/// Mixes the values of a window's positions, each given with its key, by how well the key matches the query.
pub(crate) fn attend(query: &[f32; WIDTH], window: &[[Across; 2]]) -> [f32; WIDTH] {
    let mixed = Attend { query: &across(query), window }.dispatch();
    let mut row = [0.0; WIDTH];
    for (head, numbers) in row.as_chunks_mut::<HEAD>().0.iter_mut().enumerate() {
        numbers.iter_mut().zip(&mixed).for_each(|(number, lanes)| *number = lanes[head]);
    }
    row
}

struct Attend<'a> {
    query: &'a Across,
    window: &'a [[Across; 2]],
}

impl SimdOp for Attend<'_> {
    type Output = Across;

    #[inline(always)]
    fn eval<I: Isa>(self, isa: I) -> Across {
        // Several sums at a time, so that an addition need not wait for the one before.
        const SUMS: usize = 8;
        let (ops, mut mixed) = (isa.f32(), [[0.0; LANES]; HEAD]);
        for lane in (0..HEADS).step_by(ops.len()) {
            let (mut weights, mut most) = ([ops.zero(); PLACES], ops.splat(f32::MIN));
            let weights = &mut weights[..self.window.len()];
            for (score, [key, _]) in weights.iter_mut().zip(self.window) {
                let mut sums = [ops.zero(); SUMS];
                for at in 0..HEAD {
                    let (query, key) =
                        (ops.load(&self.query[at][lane..]), ops.load(&key[at][lane..]));
                    sums[at % SUMS] = ops.mul_add(query, key, sums[at % SUMS]);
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
            for first in (0..HEAD).step_by(SUMS) {
                let mut sums = [ops.zero(); SUMS];
                for (&weight, [_, value]) in weights.iter().zip(self.window) {
                    for (sum, value) in sums.iter_mut().zip(&value[first..first + SUMS]) {
                        *sum = ops.mul_add(weight, ops.load(&value[lane..]), *sum);
                    }
                }
                for (sum, mixed) in sums.into_iter().zip(&mut mixed[first..]) {
                    ops.store(ops.div(sum, total), &mut mixed[lane..]);
                }
            }
        }
        mixed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn attention_weighs_values_by_how_well_keys_match() {
        // The query matches the second key better, by a factor of three after the softmax.
        let query = [3f32.ln() / (HEAD as f32).sqrt(); WIDTH];
        let window = [[0.0, 4.0], [1.0, 8.0]].map(|pair| pair.map(|it| across(&[it; WIDTH])));
        let mixed = attend(&query, &window);
        assert!(mixed.iter().all(|value| (value - 7.0).abs() < 1e-4), "{mixed:?}");
    }
}
