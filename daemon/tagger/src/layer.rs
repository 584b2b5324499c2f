//! One layer of BERT.

use crate::attention::{KEY_AND_VALUE, KeyAndValue, attend};
use crate::kernels::{Norm, gelu, resized};
use crate::linear::{self, Linear};
use crate::shape::{INNER, WIDTH};

/// How many positions go through the dense layers together: a whole window, and no more than stay in the cache.
pub(crate) const BLOCK: usize = 30;

pub(crate) type State = [f32; WIDTH];

pub(crate) struct Layer {
    pub query: Linear,
    pub key_and_value: Linear,
    pub mix: Linear,
    pub first_norm: Norm,
    pub widen: Linear,
    pub narrow: Linear,
    pub second_norm: Norm,
}

/// A position of a batch, and the first position and the length of its window.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub at: usize,
    pub window: (usize, usize),
}

/// Memory that is kept from one use to the next.
#[derive(Default)]
pub(crate) struct Buffers {
    pub linear: linear::Buffers,
    keys_and_values: Vec<KeyAndValue>,
    own: Vec<f32>,
    change: Vec<f32>,
    mixed: Vec<f32>,
    wide: Vec<f32>,
}

fn gather<'a>(states: &[State], block: &[Position], buffer: &'a mut Vec<f32>) -> &'a mut [f32] {
    let own = resized(buffer, block.len() * WIDTH);
    for (row, position) in own.as_chunks_mut().0.iter_mut().zip(block) {
        *row = states[position.at];
    }
    own
}

impl Layer {
    /// Works out the keys and values of these positions, which must make up whole windows.
    pub fn begin(&self, states: &[State], positions: &[Position], buffers: &mut Buffers) {
        let all = &mut buffers.keys_and_values;
        all.resize(all.len().max(states.len()), [0.0; _]);
        for block in positions.chunks(BLOCK) {
            let own = gather(states, block, &mut buffers.own);
            let starts = block.iter().map(|position| position.at * KEY_AND_VALUE);
            self.key_and_value.apply_at(own, all.as_flattened_mut(), starts, &mut buffers.linear);
        }
    }

    /// Takes any of those positions through the rest of the layer.
    pub fn finish(&self, states: &mut [State], positions: &[Position], buffers: &mut Buffers) {
        let Buffers { linear, keys_and_values, .. } = buffers;
        for block in positions.chunks(BLOCK) {
            let own = gather(states, block, &mut buffers.own);
            let change = resized(&mut buffers.change, own.len());
            let mixed = resized(&mut buffers.mixed, own.len());
            let inner = resized(&mut buffers.wide, block.len() * INNER);
            self.query.apply(own, mixed, linear);
            for (row, position) in mixed.as_chunks_mut().0.iter_mut().zip(block) {
                let (first, length) = position.window;
                attend(row, &keys_and_values[first..][..length]);
            }
            self.mix.apply(mixed, change, linear);
            self.first_norm.add_and_apply(own, change);
            self.widen.apply(own, inner, linear);
            gelu(inner);
            self.narrow.apply(inner, change, linear);
            self.second_norm.add_and_apply(own, change);
            for (row, position) in own.as_chunks().0.iter().zip(block) {
                states[position.at] = *row;
            }
        }
    }
}
