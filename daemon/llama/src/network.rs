//! The transformer, from pieces to the probabilities of the next ones.

use rayon::prelude::*;
use rten_simd::SimdOp;
use rten_vecmath::LogSoftmax;

use crate::Cause;
use crate::config::Config;
use crate::layer::{Layer, Row, normalized};
use crate::linear::{Dense, Exact, Rounded};
use crate::tensors::{Bf16, Tensors, widen};

/// The output layer comes in parts for this many pieces each, whose results fit in the processor's cache.
const PART: usize = 2048;

pub(crate) struct Network {
    config: Config,
    embeddings: Vec<Bf16>,
    layers: Vec<Layer<Rounded>>,
    final_gains: Vec<f32>,
    /// The mean embedding. Taking it from each leaves all probabilities as they are, and less to round.
    mean: Vec<f32>,
    output: Vec<Rounded>,
    /// Holds the piece that begins a document.
    pub first: Memory,
}

/// What the network keeps of the pieces that it has read, each at its slot.
#[derive(Clone, Default)]
pub(crate) struct Memory {
    /// For each layer, a slot's keys and then its values.
    layers: Vec<Vec<f32>>,
    /// What the last layer made of a slot.
    states: Vec<f32>,
    /// The natural logarithm of the sum of a slot's weights for all next pieces.
    totals: Vec<f32>,
}

impl Memory {
    pub fn slots(&self) -> usize {
        self.totals.len()
    }
}

impl Network {
    pub fn new(config: &Config, tensors: &mut Tensors) -> Result<Self, Cause> {
        let hidden = config.hidden_size;
        let embeddings = tensors.stored("embed_tokens", &[config.vocab_size, hidden])?;
        let final_gains = tensors.floats("norm", &[hidden])?;
        let mut mean = vec![0.0; hidden];
        for row in embeddings.chunks_exact(hidden) {
            mean.iter_mut().zip(row).for_each(|(sum, &number)| *sum += widen(number));
        }
        mean.iter_mut().for_each(|sum| *sum /= config.vocab_size as f32);
        let part = |rows: &[Bf16]| {
            let mut weights = Vec::with_capacity(rows.len());
            rows.chunks_exact(hidden).for_each(|row| weights.extend(centred(row, &mean)));
            Exact { weights, gains: final_gains.clone() }.rounded()
        };
        let output = embeddings.chunks(PART * hidden).map(part).collect();

        // The first piece's activations grow huge, and later layers take them back. That does not survive rounding,
        // so it is read once, now, with each layer's weights as they came.
        let rows = [Row { piece: config.bos_token_id, path: vec![0] }];
        let mut state = embedded(&embeddings, hidden, &rows);
        let (mut layers, mut first) = (Vec::new(), Memory::default());
        for number in 0..config.num_hidden_layers {
            let (layer, mut known) = (Layer::read(config, tensors, number)?, Vec::new());
            layer.apply(&rows, &mut state, &mut known);
            first.layers.push(known);
            layers.push(layer.rounded());
        }
        // No text is scored straight after it.
        (first.states, first.totals) = (vec![0.0; hidden], vec![f32::INFINITY]);
        Ok(Self { config: *config, embeddings, layers, final_gains, mean, output, first })
    }

    /// Reads the rows into the memory's next slots, on rayon's threads.
    pub fn read(&self, rows: &[Row], memory: &mut Memory) {
        let mut states = embedded(&self.embeddings, self.config.hidden_size, rows);
        for (layer, known) in self.layers.iter().zip(&mut memory.layers) {
            layer.apply(rows, &mut states, known);
        }
        let states = normalized(&self.config, &states);
        let of_part = |part: &Rounded| -> Vec<f32> {
            part.apply(states.clone()).chunks_exact_mut(part.outputs()).map(log_total).collect()
        };
        let parts: Vec<_> = self.output.par_iter().map(of_part).collect();
        let total = |row: usize| log_total(&mut Vec::from_iter(parts.iter().map(|part| part[row])));
        memory.totals.extend((0..rows.len()).map(total));
        memory.states.extend(states);
    }

    /// log10 of the probability that this piece follows the one at a slot.
    pub fn next(&self, memory: &Memory, slot: usize, piece: u32) -> f32 {
        let state = self.state(memory, slot).iter().zip(&self.final_gains);
        let weights = centred(embedding(&self.embeddings, self.mean.len(), piece), &self.mean);
        let logit: f32 =
            state.zip(weights).map(|((value, gain), weight)| value * gain * weight).sum();
        // The total comes from rounded weights, so a sure piece may exceed it a little.
        (logit - memory.totals[slot]).min(0.0) * std::f32::consts::LOG10_E
    }

    /// For every piece, a number that grows with its probability after the one at a slot.
    pub fn logits(&self, memory: &Memory, slot: usize) -> Vec<f32> {
        let state = self.state(memory, slot);
        self.output.par_iter().flat_map_iter(|part| part.apply(state.to_vec())).collect()
    }

    fn state<'m>(&self, memory: &'m Memory, slot: usize) -> &'m [f32] {
        &memory.states[slot * self.config.hidden_size..][..self.config.hidden_size]
    }
}

fn embedding(embeddings: &[Bf16], hidden: usize, piece: u32) -> &[Bf16] {
    &embeddings[piece as usize * hidden..][..hidden]
}

fn embedded(embeddings: &[Bf16], hidden: usize, rows: &[Row]) -> Vec<f32> {
    rows.iter()
        .flat_map(|row| embedding(embeddings, hidden, row.piece))
        .copied()
        .map(widen)
        .collect()
}

fn centred<'a>(row: &'a [Bf16], mean: &'a [f32]) -> impl Iterator<Item = f32> + 'a {
    row.iter().zip(mean).map(|(&number, mean)| widen(number) - mean)
}

/// The natural logarithm of the sum of the exponentials. It overwrites the logits.
fn log_total(logits: &mut [f32]) -> f32 {
    // rten's `SumExpSub` does just this, and is many times as slow.
    let first = logits[0];
    first - LogSoftmax::new_mut(logits).dispatch()[0]
}
