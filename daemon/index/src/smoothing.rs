//! Scores sentences under Kneser-Ney, or under the textbook smoothings that it improves on.
//!
//! The latter are computed from the counts as they are needed. Each is a distribution over all
//! words but `<s>`, also where counts were pruned: what a context's successors leave of its count
//! goes to the shorter context. Those that back off end in add-one unigrams.

use foldhash::HashMap;

use crate::{Error, Gram, Index, MAX_ORDER, Result, State, Step, WordId};

/// Katz takes counts above this as they are.
const KATZ_RELIABLE: usize = 5;

/// Contexts with fewer successors are quicker to sum again than to remember.
const WORTH_REMEMBERING: usize = 16;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Smoothing {
    /// The interpolated modified Kneser-Ney that the index stores.
    KneserNey,
    /// Adds this to every count after the longest context. One gives Laplace's rule.
    AddLambda(f64),
    /// Mixes relative frequencies by these weights, unigrams first. None means equal weights.
    Interpolation(Vec<f64>),
    /// Takes this from every count, and shares it out as the shorter context would.
    AbsoluteDiscounting(f64),
    /// Good-Turing discounts, backing off only for words that a context never had.
    Katz,
}

/// A word's score, and the length of the longest n-gram found that ends in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WordScore {
    pub log_prob: f64,
    pub order: usize,
}

impl From<Step> for WordScore {
    fn from(step: Step) -> Self {
        Self { log_prob: step.log_prob.into(), order: step.order.into() }
    }
}

/// What follows a context.
#[derive(Clone, Copy)]
struct Successors {
    distinct: f64,
    kept: f64,
    /// With those that were pruned.
    total: f64,
}

pub struct Scorer<'a> {
    index: &'a Index,
    smoothing: Smoothing,
    order: usize,
    successors: HashMap<Gram, Successors>,
    /// For each length of context, the share of each small count that Katz keeps.
    katz_shares: Vec<[f64; KATZ_RELIABLE + 1]>,
    /// For each context, the factors of the words that it had and of all others.
    katz_factors: HashMap<Gram, (f64, f64)>,
}

impl<'a> Scorer<'a> {
    /// Uses n-grams of up to `order` words; by default, the longest there are.
    pub fn new(index: &'a Index, mut smoothing: Smoothing, order: Option<usize>) -> Result<Self> {
        let invalid = |problem: &str| Err(Error::Invalid(problem.into()));
        let order = match (&smoothing, order) {
            (Smoothing::Interpolation(weights), None) if !weights.is_empty() => weights.len(),
            _ => order.unwrap_or(index.order()),
        };
        if !(1..=index.order()).contains(&order) {
            return invalid(&format!("the order must be from 1 to {}, the index's", index.order()));
        }
        let mut katz_shares = Vec::new();
        let in_range = |value: &f64| (1e-12..=1e12).contains(value);
        match &mut smoothing {
            Smoothing::AddLambda(lambda) if !in_range(lambda) => {
                return invalid("lambda must be a positive number, from 1e-12 to 1e12");
            }
            Smoothing::AbsoluteDiscounting(discount) if !in_range(discount) || *discount > 1.0 => {
                return invalid("the discount must be above 0 and at most 1");
            }
            Smoothing::Interpolation(weights) if weights.is_empty() => *weights = vec![1.0; order],
            Smoothing::Interpolation(weights)
                if weights.len() != order || !weights.iter().all(in_range) =>
            {
                return invalid(&format!(
                    "there must be {order} positive weights, one for each order"
                ));
            }
            Smoothing::Katz => {
                katz_shares.extend((1..=order).map(|len| good_turing(index.counts_of_counts(len))));
            }
            _ => {}
        }
        let (successors, katz_factors) = Default::default();
        Ok(Self { index, smoothing, order, successors, katz_shares, katz_factors })
    }

    /// The score of each word, and last that of the sentence's end.
    pub fn sentence(&mut self, words: &[WordId]) -> Vec<WordScore> {
        let all = [&[WordId::START], words, &[WordId::END]].concat();
        if self.smoothing == Smoothing::KneserNey && self.order == self.index.order() {
            let mut state = self.index.start();
            let score = |&word| {
                let step = self.index.advance(&state, word);
                state = step.state;
                WordScore::from(step)
            };
            return all[1..].iter().map(score).collect();
        }
        (1..all.len()).map(|at| self.word(&all[..at], all[at])).collect()
    }

    pub fn word(&mut self, before: &[WordId], word: WordId) -> WordScore {
        let context = &before[before.len().saturating_sub(self.order - 1)..];
        let probability = match self.smoothing {
            Smoothing::KneserNey => {
                let advance = |state, &word| self.index.advance(&state, word).state;
                let step = self.index.advance(&context.iter().fold(State::EMPTY, advance), word);
                return step.into();
            }
            Smoothing::AddLambda(lambda) => self.add(lambda, context, word),
            Smoothing::Interpolation(ref weights) => {
                let weights: [f64; MAX_ORDER] =
                    std::array::from_fn(|i| weights.get(i).copied().unwrap_or(0.0));
                let orders = self.discounted(0.0, context, word);
                let mixed: f64 = weights.iter().zip(orders).map(|(weight, p)| weight * p).sum();
                mixed / weights.iter().sum::<f64>()
            }
            Smoothing::AbsoluteDiscounting(discount) => {
                self.discounted(discount, context, word)[MAX_ORDER - 1]
            }
            Smoothing::Katz => self.katz(context, word),
        };
        let counted = (0..context.len()).find(|&skip| self.count(&context[skip..], word) > 0);
        let order = counted.map_or(1, |skip| context.len() - skip + 1);
        WordScore { log_prob: probability.max(f64::MIN_POSITIVE).log10(), order }
    }

    fn count(&self, context: &[WordId], word: WordId) -> u64 {
        let mut gram = Gram::new(context);
        gram.push(word);
        self.index.count(&gram)
    }

    fn following(&self, context: &[WordId]) -> impl Iterator<Item = (WordId, u64)> + use<'a> {
        self.index.successors(context).filter(|&(word, _)| word != WordId::START)
    }

    fn successors(&mut self, context: &[WordId]) -> Successors {
        if let Some(&known) = self.successors.get(&Gram::new(context)) {
            return known;
        }
        let (distinct, kept) =
            self.following(context).fold((0.0, 0.0), |(n, sum), (_, c)| (n + 1.0, sum + c as f64));
        let found =
            Successors { distinct, kept, total: (self.index.count(context) as f64).max(kept) };
        if distinct >= WORTH_REMEMBERING as f64 {
            self.successors.insert(Gram::new(context), found);
        }
        found
    }

    fn add(&mut self, lambda: f64, context: &[WordId], word: WordId) -> f64 {
        let words = (self.index.vocabulary_len() - 1) as f64;
        (self.count(context, word) as f64 + lambda)
            / (self.successors(context).kept + lambda * words)
    }

    /// The probability at each order, every count being less by `discount`.
    /// An order whose context was never seen repeats the one before.
    fn discounted(&mut self, discount: f64, context: &[WordId], word: WordId) -> [f64; MAX_ORDER] {
        let mut orders = [self.add(1.0, &[], word); MAX_ORDER];
        for len in 1..=context.len() {
            let context = &context[context.len() - len..];
            let Successors { distinct, kept, total } = self.successors(context);
            if total > 0.0 {
                let own = (self.count(context, word) as f64 - discount).max(0.0);
                let mixed = (own + (total - kept + discount * distinct) * orders[len - 1]) / total;
                orders[len..].fill(mixed);
            }
        }
        orders
    }

    fn katz(&mut self, context: &[WordId], word: WordId) -> f64 {
        let Some((_, shorter)) = context.split_first() else { return self.add(1.0, &[], word) };
        let (seen, unseen) = self.katz_factors(context);
        match self.count(context, word) {
            0 => unseen * self.katz(shorter, word),
            count => seen * self.katz_count(context.len(), count),
        }
    }

    fn katz_count(&self, context_len: usize, count: u64) -> f64 {
        count as f64 * self.katz_shares[context_len].get(count as usize).unwrap_or(&1.0)
    }

    fn katz_factors(&mut self, context: &[WordId]) -> (f64, f64) {
        if let Some(&known) = self.katz_factors.get(&Gram::new(context)) {
            return known;
        }
        let (mut discounted, mut unclaimed) = (0.0, 1.0);
        for (word, count) in self.following(context) {
            discounted += self.katz_count(context.len(), count);
            unclaimed -= self.katz(&context[1..], word);
        }
        let Successors { distinct, total, .. } = self.successors(context);
        // Where nothing was discounted, one more occurrence is supposed, so that no word gets zero.
        let freed = if total > discounted { total - discounted } else { 1.0 };
        let factors = if unclaimed > 1e-12 {
            (1.0 / (discounted + freed), freed / (discounted + freed) / unclaimed)
        } else {
            (1.0 / discounted, 1.0)
        };
        if distinct >= WORTH_REMEMBERING as f64 {
            self.katz_factors.insert(Gram::new(context), factors);
        }
        factors
    }
}

/// Katz's discount ratios from the number of n-grams with each count. Where too few n-grams give a
/// ratio that makes no sense, half an occurrence is taken instead.
fn good_turing(grams: [u64; KATZ_RELIABLE + 2]) -> [f64; KATZ_RELIABLE + 1] {
    let mass = |count: usize| count as f64 * grams[count] as f64;
    let reliable = if grams[1] > 0 { mass(KATZ_RELIABLE + 1) / mass(1) } else { 0.0 };
    std::array::from_fn(|count| {
        let share = (mass(count + 1) / mass(count) - reliable) / (1.0 - reliable);
        if share > 0.0 && share < 1.0 { share } else { 1.0 - 0.5 / count.max(1) as f64 }
    })
}
