//! Scores an order as a whole sentence, by the host's smoothed models.

use gramd_plugin::{Model, Scorer, State, Step, WordFlags, WordId};

use crate::beam::{Objective, Order};
use crate::command::Word;

/// Order depends on word classes more than the host's blend assumes, and whole sentences are more
/// like everyday English. Fitted on shuffled sentences of the recipe's held-out text.
const GENERAL_WEIGHT: f32 = 0.11;
const CLASS_WEIGHT: f32 = 0.26;
/// The weight of a finished order's grammaticality, fitted likewise.
const GRAMMAR_WEIGHT: f64 = 0.4;
/// The most tokens, in all orders together, whose grammaticality is worked out.
const MOST_RERANKED: usize = 20_000;
/// A common word with a capital most likely began the sentence.
const CAPITAL_FIRST: f64 = 3.0;
/// Up to this many words, each is tried after every other to see what it can score.
const NEIGHBOURS: usize = 24;

pub struct Fluency<'a> {
    model: Model<'a>,
    scorer: Scorer<'a>,
    words: &'a [Word<'a>],
    is_opener: Vec<bool>,
    /// The marks that may end the sentence; none if the input has its own.
    endings: Vec<WordId>,
}

#[derive(Clone, Copy)]
pub struct Place {
    state: State,
    is_first: bool,
}

impl<'a> Fluency<'a> {
    pub fn new(model: Model<'a>, words: &'a [Word<'a>]) -> Self {
        let marks = [".", "?", "!"].into_iter().filter_map(|mark| model.id(mark));
        let mut endings: Vec<WordId> = marks.collect();
        if words.iter().any(|word| word.tokens.last().is_some_and(|last| endings.contains(last))) {
            endings.clear();
        }
        let is_opener = words.iter().map(|word| is_opener(model, word)).collect();
        Fluency { model, scorer: model.scorer(), words, is_opener, endings }
    }

    /// Adds what only a whole sentence shows, such as whether it has a verb, and sorts the orders again.
    pub fn rerank(&self, orders: &mut [Order]) {
        if orders.len() * self.words.iter().map(|word| word.tokens.len()).sum::<usize>()
            > MOST_RERANKED
        {
            return;
        }
        for order in orders.iter_mut() {
            let tokens = order.items.iter().flat_map(|&item| &self.words[item].tokens);
            let sentence: Vec<WordId> = tokens.chain(self.endings.first()).copied().collect();
            order.score += GRAMMAR_WEIGHT * f64::from(self.model.grammaticality(&sentence));
        }
        orders.sort_by(|first, second| second.score.total_cmp(&first.score));
    }

    fn advance(&self, state: &mut State, tokens: &[WordId]) -> f64 {
        let weigh = |step: Step| {
            let blend = 1.0 - GENERAL_WEIGHT - CLASS_WEIGHT;
            blend * step.score + GENERAL_WEIGHT * step.general + CLASS_WEIGHT * step.classes
        };
        tokens.iter().map(|&token| f64::from(weigh(self.scorer.advance(state, token)))).sum()
    }
}

/// Whether the word has a capital that only the start of a sentence explains.
fn is_opener(model: Model, word: &Word) -> bool {
    let mut letters = word.text.chars();
    let is_title =
        letters.next().is_some_and(char::is_uppercase) && !letters.any(char::is_uppercase);
    is_title
        && word.tokens.first().is_some_and(|&first| {
            model.info(first).flags.any(WordFlags::DICTIONARY)
                && model.spelling(first) == model.key(first)
        })
}

impl Objective for Fluency<'_> {
    type State = Place;

    fn start(&self) -> Place {
        Place { state: self.scorer.start(), is_first: true }
    }

    fn place(&self, place: &mut Place, item: usize) -> f64 {
        let opens = std::mem::take(&mut place.is_first) && self.is_opener[item];
        self.advance(&mut place.state, &self.words[item].tokens)
            + if opens { CAPITAL_FIRST } else { 0.0 }
    }

    fn finish(&self, place: &Place) -> f64 {
        let score = |tokens: &[WordId]| self.advance(&mut { place.state }, tokens);
        let closed = self.endings.iter().map(|&mark| score(&[mark, WordId::END]));
        closed.reduce(f64::max).unwrap_or_else(|| score(&[WordId::END]))
    }

    /// Halfway between the word's score alone and after the word that suits it best.
    fn expected(&self, item: usize) -> f64 {
        let tokens = &self.words[item].tokens;
        let alone = self.advance(&mut self.scorer.empty(), tokens);
        if self.words.len() > NEIGHBOURS {
            return alone;
        }
        let after = |other: &Word| {
            let mut state = self.scorer.empty();
            self.advance(&mut state, &other.tokens);
            self.advance(&mut state, tokens)
        };
        (alone + self.words.iter().map(after).fold(alone, f64::max)) / 2.0
    }
}
