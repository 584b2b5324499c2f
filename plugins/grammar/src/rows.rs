//! For every word, how well each of a few small words goes before it and after it. One sum of two rows then ranks all
//! the small words that could stand between two neighbours.

use gramd_plugin::{LogProb, Model, WordId};

/// The number of small words.
pub const WIDTH: usize = 64;

/// The commonest words have rows of their own. The others share one with their cluster.
const OWN_ROWS: usize = 24_000;
const SHARED_ROWS: usize = 1024;

/// Scores are stored in sixteenths.
pub const STEPS: f32 = 16.0;

type Row = [u8; WIDTH];

pub struct Rows<'a> {
    /// For each row number: the probability of each small word after the word, then how much likelier each makes it.
    rows: &'a [[Row; 2]],
    numbers: &'a [[u8; 2]],
}

impl<'a> Rows<'a> {
    pub fn new(model: Model<'a>, small_words: &[WordId; WIDTH]) -> Self {
        let (rows, numbers) = model
            .cached("rows", || build(model, small_words))
            .split_at((OWN_ROWS + SHARED_ROWS) * 2 * WIDTH);
        Self { rows: rows.as_chunks().0.as_chunks().0, numbers: numbers.as_chunks().0 }
    }

    /// Each small word's score between two words, in [`STEPS`]: its probability in that place, times the fit of `right` after it.
    #[inline]
    pub fn between(&self, left: WordId, right: WordId) -> [i16; WIDTH] {
        let (after, before) = (&self.of(left)[0], &self.of(right)[1]);
        std::array::from_fn(|place| i16::from(after[place] as i8) + i16::from(before[place] as i8))
    }

    #[inline]
    fn of(&self, word: WordId) -> &[Row; 2] {
        &self.rows[self
            .numbers
            .get(word.0 as usize)
            .map_or(0, |&number| u16::from_le_bytes(number).into())]
    }
}

/// How much likelier `left` makes `right` than it is on its own.
#[inline]
pub fn fit(model: Model, left: WordId, right: WordId) -> LogProb {
    model.bigram(left, right) - model.info(right).frequency
}

fn build(model: Model, small_words: &[WordId; WIDTH]) -> Vec<u8> {
    let mut rows = vec![[[0.0f32; WIDTH]; 2]; OWN_ROWS + SHARED_ROWS];
    let mut members = vec![0.0f32; SHARED_ROWS];
    let mut numbers = Vec::new();
    // One small word at a time, so that the list of what follows it stays in the processor's cache.
    for (place, &small) in small_words.iter().enumerate() {
        for (word, row) in model.vocabulary().zip(&mut rows[..OWN_ROWS]) {
            row[1][place] = model.bigram(small, word);
        }
    }
    for word in model.vocabulary() {
        let info = model.info(word);
        let (own, shared) = (word.0 as usize, info.cluster as usize % SHARED_ROWS);
        numbers.extend((if own < OWN_ROWS { own } else { OWN_ROWS + shared } as u16).to_le_bytes());
        if own < OWN_ROWS {
            rows[own][0] = small_words.map(|small| model.bigram(word, small));
            rows[own][1] = rows[own][1].map(|score| score - info.frequency);
            // A running mean that leans on the latest, as the rarest members are most like those who will share it.
            members[shared] = (members[shared] + 1.0).min(20.0);
            let row = rows[own];
            for (mean, score) in
                rows[OWN_ROWS + shared].as_flattened_mut().iter_mut().zip(row.as_flattened())
            {
                *mean += (10f32.powf(*score) - *mean) / members[shared];
            }
        }
    }
    for (shared, members) in members.into_iter().enumerate() {
        let unknown = rows[WordId::UNKNOWN.0 as usize];
        let row = &mut rows[OWN_ROWS + shared];
        *row = if members > 0.0 { row.map(|half| half.map(f32::log10)) } else { unknown };
    }
    rows.as_flattened()
        .as_flattened()
        .iter()
        .map(|score| (score * STEPS).round() as i8 as u8)
        .chain(numbers)
        .collect()
}
