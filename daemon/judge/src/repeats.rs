//! What the rest of a document says of an edit. A word or phrase that it uses again and again is probably meant.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;
use gramd_lookup::lexicon::WORD_MISSPELLING;
use gramd_terms::Term;

use crate::Feature::*;
use crate::{Edit, Feature, Features, Reading, Token};

/// Stands for the edge of a sentence.
const EDGE: u64 = 1;
/// Joined to a word that occurs in code.
const IN_CODE: u64 = 2;
/// Stands for no phrase.
const NONE: u64 = 0;

/// More repeats than this say no more.
const MANY: u32 = 8;

const COLUMNS: [Feature; 8] = [
    UsesOld,
    UsesOldLeft,
    UsesOldRight,
    UsesOldBoth,
    UsesNew,
    UsesNewLeft,
    UsesNewRight,
    UsesInCode,
];

/// Only a word that is rarer than this in the corpus says something by being used in the project. log10.
const RARE: f32 = -5.5;

/// A row's counts as one number, which is never `u32::MAX`.
pub(crate) fn summary(features: &Features) -> u32 {
    let columns = COLUMNS.into_iter().chain([UsesInProject]);
    columns.fold(0, |summary, column| summary * (MANY + 1) + features[column] as u32)
}

/// What stands for a token's key in [`RepeatCounts::count`].
#[inline]
pub fn key_hash(key: &str) -> u64 {
    FixedState::default().hash_one(key)
}

#[inline]
fn join(first: u64, second: u64) -> u64 {
    first.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29) ^ second
}

fn is_known_misspelling(reading: &Reading, edit: Edit) -> bool {
    let own = &reading.tokens[edit.first..edit.first + edit.count];
    edit.is_listed || own.iter().any(|token| token.entry.flags & WORD_MISSPELLING != 0)
}

/// The phrases to look for on one edit's behalf, in the order of the `Uses…` features.
#[derive(Clone, Copy, Debug)]
pub struct Probes {
    phrases: [u64; 8],
    /// The old word, if it could be a term of the project.
    term: Option<Term>,
    pub(crate) is_known_misspelling: bool,
}

impl Probes {
    pub(crate) fn new(reading: &Reading, edit: Edit, first_verdict: f32) -> Self {
        let end = edit.first + edit.count;
        let token = |place: usize, offset| {
            place
                .checked_add_signed(offset)
                .and_then(|place| reading.tokens.get(place))
                .map_or(EDGE, |token| key_hash(token.key))
        };
        let (left, right) = (token(edit.first, -1), token(end, 0));
        let old = match edit.count {
            0 => {
                let pair = join(left, right);
                [
                    NONE,
                    pair,
                    join(join(token(edit.first, -2), left), right),
                    join(pair, token(end, 1)),
                ]
            }
            1 => {
                let own = token(edit.first, 0);
                [own, join(left, own), join(own, right), join(join(left, own), right)]
            }
            _ => {
                let (first, second) = (token(edit.first, 0), token(edit.first, 1));
                [
                    join(first, second),
                    join(left, first),
                    join(token(end, -1), right),
                    join(join(left, first), second),
                ]
            }
        };
        let word = |&word| key_hash(reading.model.key(word));
        let new = match edit.words {
            [] => [NONE, join(left, right), join(join(left, right), token(end, 1))],
            [own] => [word(own), join(left, word(own)), join(word(own), right)],
            [first, .., last] => [
                join(word(first), word(&edit.words[1])),
                join(left, word(first)),
                join(word(last), right),
            ],
        };
        let own = &reading.tokens[edit.first..end];
        // A known misspelling never becomes a term. But the lists also hold names and jargon, so where the correction
        // does not fit the sentence, repeats still lower the confidence.
        let is_known_misspelling = is_known_misspelling(reading, edit);
        if is_known_misspelling && first_verdict > 0.0 {
            return Self {
                phrases: [NONE, NONE, NONE, NONE, new[0], new[1], new[2], NONE],
                term: None,
                is_known_misspelling,
            };
        }
        let is_rare = |token: &&Token| {
            token.is_unknown || own.len() == 1 && reading.model.frequency(token.id) < RARE
        };
        Self {
            phrases: [
                old[0],
                old[1],
                old[2],
                old[3],
                new[0],
                new[1],
                new[2],
                join(IN_CODE, old[0]),
            ],
            term: own.iter().find(is_rare).map(|token| Term::new(token.key)),
            is_known_misspelling,
        }
    }

    pub fn term(&self) -> Option<Term> {
        self.term
    }
}

/// How often a document has each phrase that some edit asked about.
#[derive(Debug)]
pub struct RepeatCounts {
    counts: HashMap<u64, u32>,
    /// A bit for each phrase asked about, by its hash. Most of a document's phrases get no further than this.
    asked: Vec<u64>,
}

/// The word and the bit of a phrase in [`RepeatCounts::asked`].
#[inline]
fn bit_of(phrase: u64, words: usize) -> (usize, u64) {
    ((phrase >> 6) as usize & (words - 1), 1 << (phrase & 63))
}

impl RepeatCounts {
    pub fn new<'a>(probes: impl Iterator<Item = &'a Probes>) -> Self {
        let counts: HashMap<_, _> =
            probes.flat_map(|probes| probes.phrases).map(|phrase| (phrase, 0)).collect();
        let mut asked = vec![0; counts.len().next_power_of_two()];
        for &phrase in counts.keys() {
            let (word, bit) = bit_of(phrase, asked.len());
            asked[word] |= bit;
        }
        Self { counts, asked }
    }

    pub fn is_empty(&self) -> bool {
        self.counts.is_empty()
    }

    /// Counts the phrases of one sentence, given as hashes of its keys.
    pub fn count(&mut self, sentence: impl Iterator<Item = u64>) {
        let (mut last, mut pair) = (EDGE, join(EDGE, EDGE));
        for key in sentence.chain([EDGE]) {
            let next_pair = join(last, key);
            [key, next_pair, join(pair, key)]
                .into_iter()
                .for_each(|phrase| self.count_phrase(phrase));
            (last, pair) = (key, next_pair);
        }
    }

    /// Counts the words within a piece of inline code.
    pub fn count_code(&mut self, code: &str) {
        for word in code.split(|letter: char| !letter.is_alphabetic()).filter(|word| word.len() > 1)
        {
            self.count_phrase(join(IN_CODE, key_hash(&gramd_prose::key(word))));
        }
    }

    #[inline]
    fn count_phrase(&mut self, phrase: u64) {
        let (word, bit) = bit_of(phrase, self.asked.len());
        if self.asked[word] & bit != 0
            && let Some(count) = self.counts.get_mut(&phrase)
        {
            *count += 1;
        }
    }

    pub(crate) fn describe(&self, probes: &Probes, project_uses: u32, features: &mut Features) {
        features[UsesInProject] = project_uses.min(MANY) as f32;
        for (place, (column, phrase)) in COLUMNS.into_iter().zip(probes.phrases).enumerate() {
            // The text as written is always there once: at the edit itself.
            let own = u32::from(place < 4);
            features[column] =
                self.counts.get(&phrase).map_or(0, |count| count.saturating_sub(own).min(MANY))
                    as f32;
        }
    }
}
