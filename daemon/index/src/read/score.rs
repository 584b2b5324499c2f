//! Kneser-Ney probabilities, one word at a time.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::Index;
use crate::{MAX_ORDER, WordId};

const CONTEXT: usize = MAX_ORDER - 1;

/// What the model remembers of the words so far: only as many as some n-gram extends.
///
/// Equal states give all further words the same scores. Any bit pattern is safe to pass.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct State {
    /// The nodes of the last word, the last two words, and so on.
    pub nodes: [u32; CONTEXT],
    pub backoffs: [f32; CONTEXT],
    /// How many of them are in use. The others are zero.
    pub len: u32,
}

impl State {
    /// No context at all.
    pub const EMPTY: Self = Self { nodes: [0; CONTEXT], backoffs: [0.0; CONTEXT], len: 0 };
}

/// The outcome of scoring one word.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    pub log_prob: f32,
    /// The length of the longest n-gram found that ends in the word; at least 1.
    pub order: u8,
    pub state: State,
}

/// A word that is being looked up after a state, with the nodes of each order that may yet be it.
///
/// The time goes in cache misses. The searches of the different orders do not depend on each
/// other, so they go stage by stage and wait together.
struct Lookup<'a> {
    state: &'a State,
    word: WordId,
    ranges: [Range<usize>; CONTEXT],
}

impl Index {
    /// The state at the start of a sentence.
    #[inline]
    pub fn start(&self) -> State {
        self.advance(&State::EMPTY, WordId::START).state
    }

    /// Scores `word` after `state`. An id beyond the vocabulary counts as `<unk>`.
    #[inline]
    pub fn advance(&self, state: &State, word: WordId) -> Step {
        let mut lookup = self.begin(state, word);
        self.narrow(&mut lookup);
        self.finish(&lookup)
    }

    /// Scores a word in each of two indexes, a little faster than one after the other.
    #[inline]
    pub fn advance_both(both: [(&Self, &State, WordId); 2]) -> [Step; 2] {
        let [(first, state, word), (second, other_state, other_word)] = both;
        let mut lookups = [first.begin(state, word), second.begin(other_state, other_word)];
        first.narrow(&mut lookups[0]);
        second.narrow(&mut lookups[1]);
        [first.finish(&lookups[0]), second.finish(&lookups[1])]
    }

    #[inline(always)]
    fn begin<'a>(&self, state: &'a State, word: WordId) -> Lookup<'a> {
        let (file, levels, word) = (&*self.bytes, &self.levels, self.known(word));
        levels[0].nodes.prefetch(file, word.0 as usize);
        let mut ranges = [const { 0..0 }; CONTEXT];
        for i in 0..(state.len as usize).min(CONTEXT) {
            let siblings = levels[i].children(file, state.nodes[i] as usize);
            ranges[i] = levels[i + 1].begin(file, siblings, word);
        }
        Lookup { state, word, ranges }
    }

    #[inline(always)]
    fn narrow(&self, lookup: &mut Lookup) {
        for (range, level) in lookup.ranges.iter_mut().zip(&self.levels[1..]) {
            *range = level.narrow(&self.bytes, range.clone(), lookup.word);
        }
    }

    #[inline(always)]
    fn finish(&self, &Lookup { state, word, ref ranges }: &Lookup) -> Step {
        let (file, levels) = (&*self.bytes, &self.levels);
        let context = (state.len as usize).min(CONTEXT);
        // The suffixes of every n-gram are in the index, so the first miss ends the match.
        let (mut next, mut order, mut node) = (State::EMPTY, 1, word.0 as usize);
        while order <= CONTEXT {
            let (level, longer) = (&levels[order - 1], &levels[order]);
            let backoff = level.backoff(file, node);
            if backoff != 0.0 {
                (next.nodes[order - 1], next.backoffs[order - 1]) = (node as u32, backoff);
                next.len = order as u32;
                longer.expect_search(file, level.first_child(file, node));
            }
            let Some(found) = longer.pick(file, ranges[order - 1].clone(), word) else { break };
            (order, node) = (order + 1, found);
        }
        let backoff: f32 = state.backoffs[order - 1..context].iter().sum();
        let log_prob = levels[order - 1].log_prob(file, node) + backoff;
        Step { log_prob, order: order as u8, state: next }
    }

    /// log10 of a word's share of all tokens; half a count if it has none.
    #[inline]
    pub fn frequency(&self, word: WordId) -> f32 {
        let work_out =
            || ((self.count(&[word]) as f32).max(0.5) / self.total_tokens().max(1) as f32).log10();
        let Some(slot) = self.frequencies.get(word.0 as usize) else { return work_out() };
        if slot.load(Relaxed) == 0 {
            slot.store(work_out().to_bits(), Relaxed);
        }
        f32::from_bits(slot.load(Relaxed))
    }

    /// The score of `word` without context. Under Kneser-Ney this reflects how many words it
    /// follows; [`Index::count`] gives its plain frequency.
    #[inline]
    pub fn unigram(&self, word: WordId) -> f32 {
        self.levels[0].log_prob(&self.bytes, self.known(word).0 as usize)
    }

    /// The score of `second` when only `first` is known to precede it.
    #[inline]
    pub fn bigram(&self, first: WordId, second: WordId) -> f32 {
        let (file, first, second) =
            (&*self.bytes, self.known(first).0 as usize, self.known(second));
        match self.levels[1].find(file, self.levels[0].children(file, first), second) {
            Some(node) => self.levels[1].log_prob(file, node),
            None => self.levels[0].backoff(file, first) + self.unigram(second),
        }
    }

    #[inline(always)]
    fn known(&self, word: WordId) -> WordId {
        if (word.0 as usize) < self.vocabulary_len() { word } else { WordId::UNKNOWN }
    }
}
