//! The network's weights: BERT with six layers, a head for the tags, and the exits.
//! `model/steps/tagger/network.py` is the same in PyTorch.

use std::sync::OnceLock;

use crate::exit::Exit;
use crate::kernels::{Norm, vectorized};
use crate::layer::{Layer, State};
use crate::linear::Linear;
use crate::product::Matrix;
use crate::shape::{EXITS, INNER, LAYERS, PLACES, TILE, WIDTH};
use crate::{Damaged, GapTag, Input, Pieces, WordTag};

const MAGIC: &[u8] = b"gramdtg2";

pub(crate) const OUTPUTS: usize = WordTag::COUNT + 2 * GapTag::COUNT;

pub struct Tagger {
    piece_lines: &'static str,
    pieces: OnceLock<Pieces>,
    embedding_scales: Vec<f32>,
    embeddings: &'static [i8],
    traits: Vec<f32>,
    places: Vec<f32>,
    norm: Norm,
    pub(crate) layers: Vec<Layer>,
    pub(crate) head: Linear,
    pub(crate) exits: Vec<Exit>,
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
        let [biases, scales, sums] = [(); 3].map(|()| self.floats(outputs));
        let steps = bytemuck::cast_slice(self.bytes(inputs * outputs.next_multiple_of(TILE))?);
        Ok(Linear {
            matrix: Matrix::new(steps, inputs, outputs),
            biases: biases?,
            scales: scales?,
            sums: sums?,
        })
    }

    fn exit(&mut self) -> Result<Exit, Damaged> {
        Ok(Exit { biases: self.floats(3)?, weights: self.floats(3 * WIDTH)? })
    }

    fn layer(&mut self) -> Result<Layer, Damaged> {
        Ok(Layer {
            query: self.linear(WIDTH, WIDTH)?,
            key_and_value: self.linear(WIDTH, 2 * WIDTH)?,
            mix: self.linear(WIDTH, WIDTH)?,
            first_norm: self.norm()?,
            widen: self.linear(WIDTH, INNER)?,
            narrow: self.linear(INNER, WIDTH)?,
            second_norm: self.norm()?,
        })
    }
}

impl Tagger {
    /// This is quick: the large parts are read in place.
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
            exits: (0..EXITS).map(|_| reader.exit()).collect::<Result<_, _>>()?,
        };
        if reader.0.is_empty() { Ok(tagger) } else { Err(Damaged) }
    }

    pub fn pieces(&self) -> &Pieces {
        self.pieces.get_or_init(|| Pieces::new(self.piece_lines))
    }

    /// Appends the states that a window has before the first layer.
    pub(crate) fn begin(&self, window: &[Input], states: &mut Vec<State>) {
        let first = states.len();
        states.resize(first + window.len(), [0.0; WIDTH]);
        vectorized(
            #[inline(always)]
            || {
                for (input, state) in window.iter().zip(&mut states[first..]) {
                    self.embed(input, state);
                }
            },
        );
        self.norm.add_and_apply(states[first..].as_flattened_mut(), &self.places);
    }

    #[inline(always)]
    fn embed(&self, input: &Input, sum: &mut State) {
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
    }
}
