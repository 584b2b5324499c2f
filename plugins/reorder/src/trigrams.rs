//! The method of Athanaselis, Bakamidis and Dologlou, "A Fast Algorithm for Words Reordering Based
//! on Language Model": of the orders in which every two neighbours have been counted together, the
//! best has the most counted trigrams, and then the likeliest ones.

use gramd_plugin::{Model, WordId};

use crate::beam::Objective;
use crate::word::Word;

/// The paper's log probability for a trigram that was never counted.
const UNSEEN_TRIGRAM: f64 = -100_000.0;
/// The paper drops such orders. Ranking them last leaves an answer when the lattice has no path.
const UNSEEN_BIGRAM: f64 = -1e9;

pub struct TrigramHits<'a> {
    pub model: Model<'a>,
    pub words: &'a [Word<'a>],
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub hits: u64,
    pub unseen_bigrams: u64,
    last: Option<WordId>,
    /// The token before the last, and the count of the two.
    pair: Option<(WordId, u64)>,
}

impl TrigramHits<'_> {
    pub fn tally(&self, order: &[usize]) -> Tally {
        let mut tally = Tally::default();
        for &item in order {
            self.place(&mut tally, item);
        }
        tally
    }

    fn add(&self, tally: &mut Tally, token: WordId) -> f64 {
        let Some(last) = tally.last.replace(token) else { return 0.0 };
        let bigram = self.model.count(&[last, token]);
        tally.unseen_bigrams += u64::from(bigram == 0);
        let link = if bigram == 0 { UNSEEN_BIGRAM } else { 0.0 };
        let Some((first, context)) = tally.pair.replace((last, bigram)) else { return link };
        let trigram = self.model.count(&[first, last, token]);
        if trigram == 0 {
            return link + UNSEEN_TRIGRAM;
        }
        tally.hits += 1;
        link + (trigram as f64 / context.max(trigram) as f64).log10()
    }
}

impl Objective for TrigramHits<'_> {
    type State = Tally;

    fn start(&self) -> Tally {
        Tally::default()
    }

    fn place(&self, tally: &mut Tally, item: usize) -> f64 {
        self.words[item].tokens.iter().map(|&token| self.add(tally, token)).sum()
    }

    fn finish(&self, _: &Tally) -> f64 {
        0.0
    }
}
