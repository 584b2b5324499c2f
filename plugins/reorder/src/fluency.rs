//! Scores an order as a whole sentence, by the host's smoothed models.

use gramd_plugin::{LogProb, Model, Scorer, State, Step, WordFlags, WordId};

use crate::beam::Objective;
use crate::coefficients;
use crate::word::Word;

/// A common word with a capital most likely began the sentence. This is an estimate.
const CAPITAL_FIRST: f64 = 3.0;
/// Up to this many words, each is tried after every other to see what it can score.
const NEIGHBOURS: usize = 24;

pub struct Fluency<'a> {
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
        Fluency { scorer: model.scorer(), words, is_opener, endings }
    }

    pub fn has_own_ending(&self) -> bool {
        self.endings.is_empty()
    }

    /// What each item of an order adds to its score, and then what the end does.
    pub fn steps(&self, items: &[usize]) -> Vec<LogProb> {
        let mut place = self.start();
        let mut steps: Vec<_> =
            items.iter().map(|&item| self.place(&mut place, item) as f32).collect();
        steps.push(self.finish(&place) as f32);
        steps
    }

    /// The order's tokens, with a full stop unless it has a mark of its own.
    pub fn sentence(&self, items: &[usize]) -> Vec<WordId> {
        self.tokens(items).chain(self.endings.first().copied()).collect()
    }

    /// What the blend, everyday English and the word classes give the order with its best ending.
    pub fn by_model(&self, items: &[usize]) -> [LogProb; 3] {
        let steps = |ending: Option<&WordId>| -> Vec<Step> {
            let mut state = self.scorer.start();
            let tokens = self.tokens(items).chain(ending.copied()).chain([WordId::END]);
            tokens.map(|token| self.scorer.advance(&mut state, token)).collect()
        };
        let score = |steps: &[Step]| steps.iter().map(weigh).sum::<f64>();
        let closed = self.endings.iter().map(Some).map(steps);
        let best = closed.max_by(|a, b| score(a).total_cmp(&score(b)));
        let best = best.unwrap_or_else(|| steps(None));
        let sum = |part: fn(&Step) -> f32| best.iter().map(part).sum();
        [sum(|step| step.score), sum(|step| step.general), sum(|step| step.classes)]
    }

    fn tokens(&self, items: &[usize]) -> impl Iterator<Item = WordId> {
        items.iter().flat_map(|&item| &self.words[item].tokens).copied()
    }

    fn advance(&self, state: &mut State, tokens: &[WordId]) -> f64 {
        tokens.iter().map(|&token| weigh(&self.scorer.advance(state, token))).sum()
    }
}

/// The search's weights for those three. Order depends on word classes more than the host's blend assumes.
pub const WEIGHTS: [f32; 3] =
    [coefficients::SEARCH_BLEND, coefficients::SEARCH_GENERAL, coefficients::SEARCH_CLASSES];

fn weigh(step: &Step) -> f64 {
    let [blend, general, classes] = WEIGHTS;
    f64::from(blend * step.score + general * step.general + classes * step.classes)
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
