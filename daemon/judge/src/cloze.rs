//! A small recurrent network that says which tag class belongs at a place, from up to nine tokens on each side.
//!
//! It sees what n-grams cannot: that the clause already has a verb, or what its subject was. It costs as much as a
//! hundred n-gram lookups, so only the few edits that pass every earlier test get its opinion. Commands also use it
//! to rank whole sentences.
//! `model/steps/judge/network.py` is the same network, for training.

use std::sync::OnceLock;

use gramd_lookup::{Classes, Model, START, WordId};
use gramd_tagger::vectorized;

use crate::Damaged;
use crate::bytes::Reader;
use crate::dense::{Layer, Row, rows};

const MAGIC: &[u8] = b"gramdcz1";

const WORDS: usize = 16384;
/// What this many of the commonest words give the gates is worked out once. That takes up to 3 MB.
const REMEMBERED_WORDS: usize = 1024;
const CLUSTERS: usize = 1024;
pub(crate) const CLASSES: usize = 256;
const EMBEDDING: usize = 64;
const STATE: usize = 128;
const HIDDEN: usize = 192;

/// The class of no word at all.
pub(crate) const NO_WORD: u8 = 255;

/// How many tokens on each side are read.
pub(crate) const REACH: usize = 9;

/// What one side of a place says.
pub(crate) type Summary = [f32; HIDDEN];

/// A GRU's next state, from what the new word and the old state give each of its three gates.
fn update(state: &mut [f32; STATE], new: &[f32; 3 * STATE], old: &[f32; 3 * STATE]) {
    vectorized(
        #[inline(always)]
        || {
            for (unit, state) in state.iter_mut().enumerate() {
                let reset = 0.5 + 0.5 * tanh(0.5 * (new[unit] + old[unit]));
                let kept = 0.5 + 0.5 * tanh(0.5 * (new[STATE + unit] + old[STATE + unit]));
                let candidate = tanh(new[2 * STATE + unit] + reset * old[2 * STATE + unit]);
                *state = candidate + kept * (*state - candidate);
            }
        },
    );
}

/// A gated recurrent unit (Cho et al. 2014), with the layer that sums up its last state.
#[derive(Clone, Debug)]
struct Side {
    input: Layer<EMBEDDING, { 3 * STATE }>,
    recurrent: Layer<STATE, { 3 * STATE }>,
    join: Layer<STATE, HIDDEN>,
    /// The results of `input`, by word id.
    remembered: Vec<OnceLock<Box<[f32; 3 * STATE]>>>,
}

#[derive(Clone, Debug)]
pub struct Cloze {
    embeddings: Vec<Row<EMBEDDING>>,
    sides: [Side; 2],
    output: Layer<HIDDEN, CLASSES>,
}

impl Cloze {
    /// Reads what `model/steps/judge/cloze.py` wrote.
    pub fn new(bytes: &[u8]) -> Result<Self, Damaged> {
        let reader = &mut Reader(bytes.strip_prefix(MAGIC).ok_or(Damaged)?);
        let embeddings = rows(reader, WORDS + CLUSTERS + CLASSES)?;
        let mut side = || {
            Ok(Side {
                input: Layer::read(reader)?,
                recurrent: Layer::read(reader)?,
                join: Layer::read(reader)?,
                remembered: vec![OnceLock::new(); REMEMBERED_WORDS],
            })
        };
        Ok(Self { embeddings, sides: [side()?, side()?], output: Layer::read(reader)? })
    }

    /// Reads words towards the place: side 0 from the left, side 1 from the right.
    pub(crate) fn summarize(
        &self,
        model: &Model,
        side: usize,
        words: impl Iterator<Item = WordId>,
    ) -> Summary {
        self.sides[side].join.apply(&self.states(model, side, words).last().unwrap_or([0.0; STATE]))
    }

    /// The sum of log10 of the probability of each word's class, and of each gap being empty, given the rest.
    pub(crate) fn pseudo_likelihood(&self, model: &Model, words: &[WordId]) -> f32 {
        let summaries = |side: usize, words: &mut dyn Iterator<Item = &WordId>| -> Vec<Summary> {
            let states = self.states(model, side, [START].into_iter().chain(words.copied()));
            states.map(|state| self.sides[side].join.apply(&state)).collect()
        };
        let (left, right) =
            (summaries(0, &mut words.iter()), summaries(1, &mut words.iter().rev()));
        let around = |skipped| left.iter().zip(right.iter().rev().skip(skipped));
        let chance = |(left, right), class: u8| self.predict(left, right)[usize::from(class)];
        let of_words =
            around(1).zip(words).map(|(sides, &word)| chance(sides, model.classes(word).tag));
        of_words.chain(around(0).map(|sides| chance(sides, NO_WORD))).sum()
    }

    /// A side's state after each word.
    fn states(
        &self,
        model: &Model,
        side: usize,
        words: impl Iterator<Item = WordId>,
    ) -> impl Iterator<Item = [f32; STATE]> {
        let Side { input, recurrent, remembered, .. } = &self.sides[side];
        words.scan([0.0; STATE], |state, word| {
            let id = model.english_id(word);
            let new = || input.apply(&self.embed(id, model.classes(word)));
            let old = recurrent.apply(state);
            match remembered.get(id.0 as usize) {
                Some(slot) => update(state, slot.get_or_init(|| Box::new(new())), &old),
                None => update(state, &new(), &old),
            }
            Some(*state)
        })
    }

    /// log10 of each class's probability between the two sides.
    pub(crate) fn predict(&self, left: &Summary, right: &Summary) -> [f32; CLASSES] {
        let scores =
            self.output.apply(&std::array::from_fn(|unit| (left[unit] + right[unit]).max(0.0)));
        let most = scores.iter().copied().fold(f32::MIN, f32::max);
        let total = most + scores.iter().map(|score| (score - most).exp()).sum::<f32>().ln();
        scores.map(|score| (score - total) * std::f32::consts::LOG10_E)
    }

    fn embed(&self, word: WordId, classes: Classes) -> [f32; EMBEDDING] {
        let own = Some(word.0 as usize).filter(|&word| word < WORDS).unwrap_or(0);
        let rows = [
            own,
            WORDS + usize::from(classes.cluster) % CLUSTERS,
            WORDS + CLUSTERS + usize::from(classes.tag),
        ]
        .map(|row| &self.embeddings[row]);
        std::array::from_fn(|unit| {
            rows.iter().map(|row| row.scale * f32::from(row.weights[unit])).sum()
        })
    }
}

/// A Padé approximant: within 0.0002 of the real one, and plain enough for the compiler to do several at once.
#[inline(always)]
fn tanh(value: f32) -> f32 {
    let value = value.clamp(-4.97, 4.97);
    let square = value * value;
    value * (135_135.0 + square * (17_325.0 + square * (378.0 + square)))
        / (135_135.0 + square * (62_370.0 + square * (3_150.0 + square * 28.0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_tanh_is_close_to_the_real_one() {
        for value in (-900..900).map(|step| step as f32 / 100.0) {
            assert!((tanh(value) - value.tanh()).abs() < 2e-4, "{value}");
        }
    }
}
