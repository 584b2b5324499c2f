//! The search for orders with the language model, which has time to read only a few dozen of them.
//!
//! A pool of orders is ranked by what the model has read of each (`prefixes`), and by guesses for the rest
//! (`corrections`). In each round the model reads on in the best, and the guesses improve. New orders come from the
//! n-grams' beam at first, then from a beam over the guesses, and from moving blocks of words in the best (`moves`).

mod corrections;
mod moves;
mod prefixes;

use std::collections::HashSet;

use gramd_plugin::{LanguageModel, LogProb, Model, Settings};

use self::prefixes::{Cursor, Prefixes};
use crate::beam::{self, Objective, Order};
use crate::coefficients::{LM_NGRAMS, LM_SCORE};
use crate::fluency::{Fluency, Place};
use crate::rerank::Reranked;
use crate::word::Word;

/// Longer inputs are left to the n-grams.
const MOST_WORDS: usize = 24;
const MOST_WORD_BYTES: usize = 32;
/// How many pieces the model reads in the search, unless the option `pieces` says otherwise, and the most that it may.
const PIECES: usize = 500;
const MOST_PIECES: usize = 4000;
/// How many orders the pool keeps.
pub const POOL: usize = 1500;
/// How many beginnings the model reads on in, in each round.
const BATCH: usize = 24;
/// About how many words are placed in each round by moving blocks, and by the beam.
const MOVE_BUDGET: usize = 4_000;
const BEAM_BUDGET: usize = 3_000;
/// What each unread word gains in the search, so that new orders get their turn, and loses at the end.
const HOPE: LogProb = 0.1;
/// How many of the best orders are read to their end: what was asked for, within these bounds.
const FEWEST_FINISHED: usize = 10;
const MOST_FINISHED: usize = 50;

pub fn can_order(words: &[Word]) -> bool {
    words.len() <= MOST_WORDS && words.iter().all(|word| word.text.len() <= MOST_WORD_BYTES)
}

struct Candidate {
    /// Equal words are all given as the first of them.
    items: Vec<usize>,
    /// The n-grams' score for each word, and then for the end.
    steps: Vec<LogProb>,
    /// The language model's score, of which a part may be a guess.
    by_model: LogProb,
    /// How many of its words the model has read.
    read: usize,
    was_moved: bool,
}

impl Candidate {
    fn by_ngrams(&self) -> LogProb {
        self.steps.iter().sum()
    }

    fn score(&self) -> LogProb {
        LM_SCORE * self.by_model + LM_NGRAMS * self.by_ngrams()
    }

    fn is_read(&self) -> bool {
        self.read == self.items.len()
    }
}

pub struct Search<'a> {
    model: LanguageModel<'a>,
    fluency: &'a Fluency<'a>,
    /// For each item, the first one with the same text.
    kinds: Vec<usize>,
    prefixes: Prefixes<'a>,
    /// Best first.
    pool: Vec<Candidate>,
    pooled: HashSet<Vec<usize>>,
}

impl<'a> Search<'a> {
    pub fn new(
        model: LanguageModel<'a>,
        ngrams: Model,
        fluency: &'a Fluency,
        words: &[Word],
    ) -> Self {
        let first_like = |word: &Word| words.iter().take_while(|it| it.text != word.text).count();
        let kinds: Vec<_> = words.iter().map(first_like).collect();
        let texts = words.iter().map(|word| format!(" {}", ngrams.with_usual_capitals(word.text)));
        let prefixes = Prefixes::new(model, fluency, texts.collect(), kinds.clone(), HOPE);
        Self { model, fluency, kinds, prefixes, pool: Vec::new(), pooled: HashSet::new() }
    }

    /// The best orders, best first, starting from those that the n-grams found.
    pub fn run(mut self, found: Vec<Order>, top: usize, settings: Settings) -> Vec<Reranked> {
        let pieces = settings.option("pieces").and_then(|pieces| pieces.parse().ok());
        let pieces = pieces.unwrap_or(PIECES).min(MOST_PIECES);
        self.add(found.into_iter().map(|order| order.items));
        while self.model.pieces_read() < pieces && self.read_on(POOL, 1) {
            let moved = self.moved_blocks();
            let beam = beam::search(&self, &self.kinds, POOL, BEAM_BUDGET);
            self.add(moved.into_iter().chain(beam.into_iter().map(|order| order.items)));
        }
        self.prefixes.hope = -HOPE;
        self.add([]);
        let finished = top.clamp(FEWEST_FINISHED, MOST_FINISHED);
        while self.model.pieces_read() < MOST_PIECES && self.read_on(finished, MOST_WORDS) {
            self.add([]);
        }
        let reranked = |one: Candidate| Reranked {
            evidence: vec![("LmScore", one.by_model), ("LmNgrams", one.by_ngrams())],
            order: Order { score: one.score().into(), items: one.items },
        };
        self.pool.into_iter().take(top).map(reranked).collect()
    }

    /// Adds the orders that are new, and ranks all by what is known now.
    fn add(&mut self, orders: impl IntoIterator<Item = Vec<usize>>) {
        for mut items in orders {
            items.iter_mut().for_each(|item| *item = self.kinds[*item]);
            if self.pooled.insert(items.clone()) {
                let steps = self.fluency.steps(&items);
                self.pool.push(Candidate {
                    items,
                    steps,
                    by_model: 0.0,
                    read: 0,
                    was_moved: false,
                });
            }
        }
        for one in &mut self.pool {
            (one.by_model, one.read) = self.prefixes.estimate(&one.items, &one.steps);
        }
        self.pool.sort_by_cached_key(|one| (-1e4 * one.score()) as i64);
        for dropped in self.pool.drain(POOL.min(self.pool.len())..) {
            self.pooled.remove(&dropped.items);
        }
    }

    /// Has the model read `further` words more of some of the first `among` orders. False if it has read them all.
    fn read_on(&mut self, among: usize, further: usize) -> bool {
        let mut chosen: Vec<&[usize]> = Vec::new();
        for one in self.pool.iter().take(among).filter(|one| !one.is_read()) {
            let beginning = &one.items[..one.items.len().min(one.read + further)];
            if chosen.len() < BATCH && !chosen.contains(&beginning) {
                chosen.push(beginning);
            }
        }
        self.prefixes.read(&chosen);
        !chosen.is_empty()
    }

    /// The neighbours of the best orders whose neighbours have not been tried.
    fn moved_blocks(&mut self) -> Vec<Vec<usize>> {
        let mut orders = Vec::new();
        for one in self.pool.iter_mut().filter(|one| !one.was_moved) {
            if orders.len() * one.items.len() >= MOVE_BUDGET {
                break;
            }
            one.was_moved = true;
            orders.extend(moves::neighbours(&one.items));
        }
        orders
    }
}

/// Scores words as the pool's orders are scored.
impl Objective for Search<'_> {
    type State = (Place, Cursor);

    fn start(&self) -> Self::State {
        (self.fluency.start(), self.prefixes.start())
    }

    fn place(&self, (place, cursor): &mut Self::State, item: usize) -> f64 {
        let by_ngrams = self.fluency.place(place, item) as LogProb;
        let by_model = self.prefixes.step(cursor, self.kinds[item], by_ngrams);
        (LM_SCORE * by_model + LM_NGRAMS * by_ngrams).into()
    }

    fn finish(&self, (place, cursor): &Self::State) -> f64 {
        let by_ngrams = self.fluency.finish(place) as LogProb;
        let by_model = self.prefixes.step(&mut { *cursor }, self.kinds.len(), by_ngrams);
        (LM_SCORE * by_model + LM_NGRAMS * by_ngrams).into()
    }

    fn expected(&self, item: usize) -> f64 {
        self.fluency.expected(item)
            + f64::from(LM_SCORE * self.prefixes.usual_gap(self.kinds[item]))
    }
}
