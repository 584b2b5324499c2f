//! One layer of the transformer. It takes a batch of pieces, each of which attends to the pieces on its own path.

use rayon::prelude::*;
use rten_simd::{SimdOp, SimdUnaryOp};
use rten_vecmath::{Silu, Softmax, SumSquare};

use crate::Cause;
use crate::config::Config;
use crate::linear::{Dense, Exact, Rounded, dot};
use crate::tensors::Tensors;

/// With fewer rows than this for each thread, the threads share the columns of each product instead.
const FEWEST_ROWS: usize = 12;
/// rten's kernels take this many rows at a time.
const TILE_ROWS: usize = 6;

/// A piece to read.
pub(crate) struct Row {
    pub piece: u32,
    /// The slots in memory of the pieces before it, and then its own.
    pub path: Vec<u32>,
}

pub(crate) struct Layer<D> {
    config: Config,
    /// For each pair of a head's numbers, the angle by which each position turns it further.
    speeds: Vec<f32>,
    /// Gives queries, keys and values.
    project: D,
    merge: D,
    /// Gives gates, and what they let through.
    expand: D,
    contract: D,
}

impl Layer<Exact> {
    pub fn read(config: &Config, tensors: &mut Tensors, number: usize) -> Result<Self, Cause> {
        let (hidden, inner, keys) =
            (config.hidden_size, config.intermediate_size, config.key_size());
        let mut dense = |norm: Option<&str>, inputs: usize, parts: &[(&str, usize)]| {
            let mut read = |name: &str, shape: &[usize]| {
                tensors.floats(&format!("layers.{number}.{name}"), shape)
            };
            let gains = norm.map_or_else(|| Ok(vec![1.0; inputs]), |name| read(name, &[inputs]))?;
            let mut weights = Vec::new();
            for &(name, outputs) in parts {
                weights.append(&mut read(name, &[outputs, inputs])?);
            }
            Ok::<_, Cause>(Exact { weights, gains })
        };
        let attention =
            [("self_attn.q_proj", hidden), ("self_attn.k_proj", keys), ("self_attn.v_proj", keys)];
        let gated = [("mlp.gate_proj", inner), ("mlp.up_proj", inner)];
        let pairs = config.head_size() / 2;
        let speed = |pair| config.rope_theta.powf(-(pair as f32) / pairs as f32);
        Ok(Self {
            config: *config,
            speeds: (0..pairs).map(speed).collect(),
            project: dense(Some("input_layernorm"), hidden, &attention)?,
            merge: dense(None, hidden, &[("self_attn.o_proj", hidden)])?,
            expand: dense(Some("post_attention_layernorm"), hidden, &gated)?,
            contract: dense(None, inner, &[("mlp.down_proj", hidden)])?,
        })
    }

    pub fn rounded(self) -> Layer<Rounded> {
        let Self { config, speeds, project, merge, expand, contract } = self;
        let [project, merge, expand, contract] =
            [project, merge, expand, contract].map(Exact::rounded);
        Layer { config, speeds, project, merge, expand, contract }
    }
}

impl<D: Dense> Layer<D> {
    /// Takes the rows' states through the layer, and adds each one's keys and values to `known`.
    pub fn apply(&self, rows: &[Row], states: &mut [f32], known: &mut Vec<f32>) {
        let hidden = self.config.hidden_size;
        let threads = rayon::current_num_threads().min(rows.len() / FEWEST_ROWS).max(1);
        let share = rows.len().div_ceil(threads).next_multiple_of(TILE_ROWS);
        let shares = states.par_chunks(share * hidden).zip(rows.par_chunks(share));
        let projected: Vec<_> = shares.map(|(states, rows)| self.project(rows, states)).collect();
        for row in projected.iter().flat_map(|rows| rows.chunks_exact(self.projected_size())) {
            known.extend_from_slice(&row[hidden..]);
        }
        let shares = states.par_chunks_mut(share * hidden).zip(rows.par_chunks(share));
        shares.zip(projected).for_each(|((states, rows), projected)| {
            add(states, &self.merge.apply(self.attend(rows, &projected, known)));
            add(states, &self.feed_forward(states));
        });
    }

    fn projected_size(&self) -> usize {
        self.config.hidden_size + 2 * self.config.key_size()
    }

    /// Each row's queries and keys, turned by its position, and its values.
    fn project(&self, rows: &[Row], states: &[f32]) -> Vec<f32> {
        let turned = self.config.hidden_size + self.config.key_size();
        let mut projected = self.project.apply(normalized(&self.config, states));
        for (numbers, row) in projected.chunks_exact_mut(self.projected_size()).zip(rows) {
            let position = (row.path.len() - 1) as f32;
            let turns =
                Vec::from_iter(self.speeds.iter().map(|speed| (position * speed).sin_cos()));
            for head in numbers[..turned].chunks_exact_mut(2 * turns.len()) {
                let (low, high) = head.split_at_mut(turns.len());
                for ((a, b), (sin, cos)) in low.iter_mut().zip(high).zip(&turns) {
                    (*a, *b) = (*a * cos - *b * sin, *b * cos + *a * sin);
                }
            }
        }
        projected
    }

    fn attend(&self, rows: &[Row], projected: &[f32], known: &[f32]) -> Vec<f32> {
        let config = &self.config;
        let (hidden, size, keys) = (config.hidden_size, config.head_size(), config.key_size());
        let group = config.num_attention_heads / config.num_key_value_heads;
        let scale = (size as f32).sqrt().recip();
        let (mut output, mut weights) = (vec![0.0; rows.len() * hidden], Vec::new());
        let all =
            projected.chunks_exact(self.projected_size()).zip(output.chunks_exact_mut(hidden));
        for (row, (queries, output)) in rows.iter().zip(all) {
            let heads = queries.chunks_exact(size).zip(output.chunks_exact_mut(size));
            for (head, (query, output)) in heads.enumerate() {
                let offset = head / group * size;
                let key = |slot: u32| &known[slot as usize * 2 * keys + offset..];
                weights.clear();
                weights.extend(row.path.iter().map(|&slot| scale * dot(query, key(slot))));
                Softmax::new_mut(&mut weights).dispatch();
                for (&slot, weight) in row.path.iter().zip(&weights) {
                    let values = &key(slot)[keys..];
                    output.iter_mut().zip(values).for_each(|(sum, value)| *sum += weight * value);
                }
            }
        }
        output
    }

    fn feed_forward(&self, states: &[f32]) -> Vec<f32> {
        let inner = self.config.intermediate_size;
        let mut expanded = self.expand.apply(normalized(&self.config, states));
        let mut gated = Vec::with_capacity(expanded.len() / 2);
        for row in expanded.chunks_exact_mut(2 * inner) {
            let (gates, values) = row.split_at_mut(inner);
            Silu {}.map_mut(gates);
            gated.extend(gates.iter().zip(values).map(|(gate, value)| gate * *value));
        }
        self.contract.apply(gated)
    }
}

/// Each row divided by its root mean square. The gains are left to the dense layer that follows.
pub(crate) fn normalized(config: &Config, states: &[f32]) -> Vec<f32> {
    let mut rows = states.to_vec();
    for row in rows.chunks_exact_mut(config.hidden_size) {
        let square = SumSquare::new(row).dispatch() / row.len() as f32;
        let scale = (square + config.rms_norm_eps).sqrt().recip();
        row.iter_mut().for_each(|value| *value *= scale);
    }
    rows
}

fn add(sums: &mut [f32], terms: &[f32]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}
