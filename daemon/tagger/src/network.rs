//! The network: BERT with six layers, and a head for the tags. `model/steps/tagger/network.py` is the same in PyTorch.

use std::sync::OnceLock;

use rten_simd::SimdUnaryOp;
use rten_vecmath::Gelu;

use crate::kernels::{Norm, attend};
use crate::linear::{Gemm, Linear};
use crate::{Damaged, GapTag, Input, Pieces, Tagged, WordTag};

const MAGIC: &[u8] = b"gramdtg1";

const WIDTH: usize = 384;
const INNER: usize = 1536;
const LAYERS: usize = 6;
const PLACES: usize = 64;
const OUTPUTS: usize = WordTag::COUNT + 2 * GapTag::COUNT;

/// The most words that are read at once. The start mark takes one more position.
pub const LONGEST_WINDOW: usize = PLACES - 1;

/// About how many positions go through the layers together. More would not stay in the processor's cache.
const BATCH: usize = 96;

struct Layer {
    attend: Linear,
    mix: Linear,
    first_norm: Norm,
    widen: Linear,
    narrow: Linear,
    second_norm: Norm,
}

pub struct Tagger {
    piece_lines: &'static str,
    pieces: OnceLock<Pieces>,
    embedding_scales: Vec<f32>,
    embeddings: &'static [i8],
    traits: Vec<f32>,
    places: Vec<f32>,
    norm: Norm,
    layers: Vec<Layer>,
    head: Linear,
}

/// Reads what `model/steps/tagger/export.py` wrote.
struct Reader(&'static [u8]);

impl Reader {
    fn bytes(&mut self, count: usize) -> Result<&'static [u8], Damaged> {
        self.0.split_off(..count).ok_or(Damaged)
    }

    fn floats(&mut self, count: usize) -> Result<Vec<f32>, Damaged> {
        Ok(self.bytes(4 * count)?.as_chunks().0.iter().map(|&it| f32::from_le_bytes(it)).collect())
    }

    fn norm(&mut self) -> Result<Norm, Damaged> {
        Ok(Norm { weights: self.floats(WIDTH)?, biases: self.floats(WIDTH)? })
    }

    fn linear(&mut self, inputs: usize, outputs: usize) -> Result<Linear, Damaged> {
        let (biases, scales) = (self.floats(outputs)?, self.floats(outputs)?);
        Ok(Linear::new(scales, biases, bytemuck::cast_slice(self.bytes(inputs * outputs)?)))
    }

    fn layer(&mut self) -> Result<Layer, Damaged> {
        Ok(Layer {
            attend: self.linear(WIDTH, 3 * WIDTH)?,
            mix: self.linear(WIDTH, WIDTH)?,
            first_norm: self.norm()?,
            widen: self.linear(WIDTH, INNER)?,
            narrow: self.linear(INNER, WIDTH)?,
            second_norm: self.norm()?,
        })
    }
}

impl Tagger {
    /// This is quick: the large parts are read in place, and made ready when they are first used.
    pub fn new(bytes: &'static [u8]) -> Result<Self, Damaged> {
        let mut reader = Reader(bytes.strip_prefix(MAGIC).ok_or(Damaged)?);
        let length = u32::from_le_bytes(reader.bytes(4)?.as_chunks().0[0]);
        let piece_lines = str::from_utf8(reader.bytes(length as usize)?).map_err(|_| Damaged)?;
        let count = piece_lines.bytes().filter(|&byte| byte == b'\n').count();
        let tagger = Self {
            piece_lines,
            pieces: OnceLock::new(),
            embedding_scales: reader.floats(count)?,
            embeddings: bytemuck::cast_slice(reader.bytes(count * WIDTH)?),
            traits: reader.floats(Input::TRAITS * WIDTH)?,
            places: reader.floats(PLACES * WIDTH)?,
            norm: reader.norm()?,
            layers: (0..LAYERS).map(|_| reader.layer()).collect::<Result<_, _>>()?,
            head: reader.linear(WIDTH, OUTPUTS)?,
        };
        if reader.0.is_empty() { Ok(tagger) } else { Err(Damaged) }
    }

    pub fn pieces(&self) -> &Pieces {
        self.pieces.get_or_init(|| Pieces::new(self.piece_lines))
    }

    /// Tags windows that [`Pieces::inputs`] made, each of at most [`LONGEST_WINDOW`] words.
    pub fn tag(&self, windows: &[Vec<Input>]) -> Vec<Tagged> {
        let mut positions = 0;
        let batches = windows.split_inclusive(|window| {
            positions = if positions >= BATCH { 0 } else { positions } + window.len();
            positions >= BATCH
        });
        batches.filter(|batch| !batch.is_empty()).flat_map(|batch| self.tag_batch(batch)).collect()
    }

    fn tag_batch(&self, windows: &[Vec<Input>]) -> Vec<Tagged> {
        let gemm = &Gemm::new();
        let inputs = windows.iter().flatten();
        let mut states: Vec<f32> = inputs.flat_map(|input| self.embed(input)).collect();
        let places: Vec<_> =
            windows.iter().map(|window| &self.places[..window.len() * WIDTH]).collect();
        self.norm.add_and_apply(&mut states, &places.concat());
        let mut mixed = vec![0.0; states.len()];
        for layer in &self.layers {
            let (projected, mut start) = (layer.attend.apply(gemm, &states), 0);
            for window in windows {
                let end = start + window.len() * WIDTH;
                attend::<WIDTH, PLACES>(&projected[3 * start..3 * end], &mut mixed[start..end]);
                start = end;
            }
            layer.first_norm.add_and_apply(&mut states, &layer.mix.apply(gemm, &mixed));
            let mut inner = layer.widen.apply(gemm, &states);
            Gelu {}.map_mut(&mut inner);
            layer.second_norm.add_and_apply(&mut states, &layer.narrow.apply(gemm, &inner));
        }
        let logits = self.head.apply(gemm, &states);
        let mut rows = logits.chunks_exact(OUTPUTS);
        let of_window = |window: &Vec<Input>| {
            Tagged::new(&rows.by_ref().take(window.len()).collect::<Vec<_>>())
        };
        windows.iter().map(of_window).collect()
    }

    fn embed(&self, input: &Input) -> [f32; WIDTH] {
        let mut sum = [0.0; WIDTH];
        let pieces =
            input.pieces.iter().filter(|&&piece| piece > 0).map(|&piece| usize::from(piece));
        let share = (pieces.clone().count() as f32).sqrt().recip();
        for piece in pieces {
            let scale = self.embedding_scales[piece] * share;
            let row = &self.embeddings[piece * WIDTH..][..WIDTH];
            sum.iter_mut().zip(row).for_each(|(sum, &level)| *sum += scale * f32::from(level));
        }
        for (_, row) in (0..)
            .zip(self.traits.chunks_exact(WIDTH))
            .filter(|(bit, _)| input.traits >> bit & 1 != 0)
        {
            sum.iter_mut().zip(row).for_each(|(sum, value)| *sum += value);
        }
        sum
    }
}
