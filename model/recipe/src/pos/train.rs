//! Fits a linear-chain conditional random field by AdaGrad, with dropout of features.

use std::collections::{BTreeMap, HashMap};

use gramd_pos::{Parts, Profile, Scores, TAGS, each_feature};

use super::treebank::Sentence;
use crate::random::Random;

const EPOCHS: usize = 12;
const RATE: f32 = 0.15;
/// The share of features that each step does without, so that none is relied on.
const DROPOUT: f32 = 0.3;
/// Rarer features get no weights.
const LEAST_COUNT: u32 = 2;

const ZERO: Scores = [0.0; TAGS.len()];

/// Weights, with the sums of the squares of their gradients so far.
#[derive(Clone)]
struct Row {
    weights: Scores,
    squares: Scores,
}

impl Row {
    const NEW: Self = Self { weights: ZERO, squares: [0.1; TAGS.len()] };

    fn learn(&mut self, gradient: &Scores, rate: f32) {
        for ((weight, square), slope) in
            self.weights.iter_mut().zip(&mut self.squares).zip(gradient)
        {
            *square += slope * slope;
            *weight += rate * slope / square.sqrt();
        }
    }
}

pub fn fit(sentences: &[Sentence], words: BTreeMap<u32, Profile>) -> Parts {
    let features_of = |sentence: &Sentence| {
        let mut all = vec![Vec::new(); sentence.words.len()];
        let profile = |hash| words.get(&hash).copied().unwrap_or_default();
        each_feature(&sentence.words, profile, |place, feature| all[place].push(feature));
        all
    };
    let mut examples: Vec<_> = sentences.iter().map(|it| (features_of(it), &it.tags)).collect();
    let mut counts = HashMap::<u32, u32>::new();
    for &feature in examples.iter().flat_map(|(all, _)| all).flatten() {
        *counts.entry(feature).or_default() += 1;
    }
    let hashes: Vec<_> =
        counts.into_iter().filter(|it| it.1 >= LEAST_COUNT).map(|it| it.0).collect();
    let numbers: HashMap<u32, u32> = hashes.iter().copied().zip(0..).collect();
    for own in examples.iter_mut().flat_map(|(all, _)| all) {
        *own = own.iter().filter_map(|feature| numbers.get(feature).copied()).collect();
    }

    let (mut rows, mut transitions) = (vec![Row::NEW; hashes.len()], vec![Row::NEW; TAGS.len()]);
    let mut random = Random::new(1);
    for epoch in 0..EPOCHS {
        let rate = RATE * (1.0 - epoch as f32 / EPOCHS as f32);
        (1..examples.len()).for_each(|last| examples.swap(last, random.below(last + 1)));
        for (features, tags) in &examples {
            let mut thin = |own: &Vec<u32>| -> Vec<_> {
                own.iter().filter(|_| random.unit() >= DROPOUT).map(|&it| it as usize).collect()
            };
            let kept: Vec<_> = features.iter().map(&mut thin).collect();
            step(&kept, tags, &mut rows, &mut transitions, rate);
        }
    }
    let expected = |row: Row| row.weights.map(|weight| weight * (1.0 - DROPOUT));
    Parts {
        transitions: transitions.into_iter().map(|row| row.weights).collect(),
        words,
        features: hashes.into_iter().zip(rows.into_iter().map(expected)).collect(),
    }
}

fn add_scaled(sum: &mut Scores, row: &Scores, factor: f32) {
    sum.iter_mut().zip(row).for_each(|(sum, value)| *sum += factor * value);
}

/// The products of two rows, scaled to a sum of 1. Tiny ones are raised, as they would slow all arithmetic down.
fn joined(first: &Scores, second: &Scores) -> Scores {
    let products: Scores = std::array::from_fn(|tag| first[tag] * second[tag]);
    let sum: f32 = products.iter().sum();
    products.map(|product| (product / sum).max(1e-9))
}

/// The row times the matrix.
fn through(row: &Scores, matrix: &[Scores]) -> Scores {
    let mut sum = ZERO;
    row.iter().zip(matrix).for_each(|(&factor, line)| add_scaled(&mut sum, line, factor));
    sum
}

/// Learns from one sentence, by the forward-backward algorithm.
fn step(
    features: &[Vec<usize>],
    tags: &[usize],
    rows: &mut [Row],
    transitions: &mut [Row],
    rate: f32,
) {
    let odds = |own: &Vec<usize>| {
        let mut scores = ZERO;
        own.iter().for_each(|&row| add_scaled(&mut scores, &rows[row].weights, 1.0));
        let best = scores.into_iter().fold(f32::MIN, f32::max);
        scores.map(|score| (score - best).max(-20.0).exp())
    };
    let emissions: Vec<_> = features.iter().map(odds).collect();
    let onward: Vec<_> = transitions.iter().map(|row| row.weights.map(f32::exp)).collect();
    let back: Vec<Scores> =
        (0..TAGS.len()).map(|to| std::array::from_fn(|from| onward[from][to])).collect();

    let mut forward: Vec<Scores> = Vec::with_capacity(tags.len());
    for emission in &emissions {
        let reach = forward.last().map_or([1.0; _], |before| through(before, &onward));
        forward.push(joined(&reach, emission));
    }
    let (mut backward, mut slopes) = ([1.0; TAGS.len()], vec![ZERO; TAGS.len()]);
    for place in (0..tags.len()).rev() {
        let mut gradient = joined(&forward[place], &backward).map(|chance| -chance);
        gradient[tags[place]] += 1.0;
        if gradient[tags[place]] > 1e-3 {
            features[place].iter().for_each(|&row| rows[row].learn(&gradient, rate));
        }
        let Some(before) = place.checked_sub(1) else { break };
        let ahead = joined(&emissions[place], &backward);
        backward = through(&ahead, &back);
        let total: f32 =
            forward[before].iter().zip(&backward).map(|(first, second)| first * second).sum();
        for from in (0..TAGS.len()).filter(|&from| forward[before][from] > 1e-5) {
            let pairs = std::array::from_fn(|to| onward[from][to] * ahead[to]);
            add_scaled(&mut slopes[from], &pairs, -forward[before][from] / total);
        }
        slopes[tags[before]][tags[place]] += 1.0;
    }
    transitions.iter_mut().zip(&slopes).for_each(|(row, slope)| row.learn(slope, rate));
}
