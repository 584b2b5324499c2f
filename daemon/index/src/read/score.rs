//! Kneser-Ney probabilities, one word at a time.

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

impl Index {
    /// The state at the start of a sentence.
    #[inline]
    pub fn start(&self) -> State {
        self.advance(&State::EMPTY, WordId::START).state
    }

    /// Scores `word` after `state`. An id beyond the vocabulary counts as `<unk>`.
    #[inline]
    pub fn advance(&self, state: &State, word: WordId) -> Step {
        let (file, levels, word) = (&*self.bytes, &self.levels, self.known(word));
        let context = (state.len as usize).min(CONTEXT);

        // The time goes in cache misses. The searches of the different orders do not depend on each
        // other, so they go stage by stage and wait together.
        levels[0].nodes.prefetch(file, word.0 as usize);
        let mut ranges = [const { 0..0 }; CONTEXT];
        for i in 0..context {
            let siblings = levels[i].children(file, state.nodes[i] as usize);
            ranges[i] = levels[i + 1].begin(file, siblings, word);
        }
        for i in 0..context {
            ranges[i] = levels[i + 1].narrow(file, ranges[i].clone(), word);
        }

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
