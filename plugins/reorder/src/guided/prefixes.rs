//! The beginnings of orders that the language model has read, and its guessed scores beyond them.
//!
//! Items are numbered from 0, and the number after the last stands for the start or the end of the sentence.

use gramd_plugin::{Hypothesis, LanguageModel, LogProb, capitalized};

use super::corrections::Corrections;
use crate::beam::Objective;
use crate::fluency::{Fluency, Place};

pub struct Prefixes<'a> {
    model: LanguageModel<'a>,
    fluency: &'a Fluency<'a>,
    /// Each item's, with its space.
    texts: Vec<String>,
    /// For each item, about what its pieces after the first add.
    rests: Vec<LogProb>,
    /// The empty one is first.
    all: Vec<Prefix>,
    corrections: Corrections,
    /// What is added to the guess for each word.
    pub hope: LogProb,
}

struct Prefix {
    hypothesis: Hypothesis,
    place: Place,
    last: [usize; 2],
    /// The items that it lacks.
    left: Vec<usize>,
    score: LogProb,
    /// By item: what it would add, and the longer prefix if that has been read.
    next: Vec<(LogProb, Option<usize>)>,
}

/// A place in an order.
#[derive(Clone, Copy)]
pub struct Cursor {
    /// None once the order has left what was read.
    prefix: Option<usize>,
    last: [usize; 2],
}

impl<'a> Prefixes<'a> {
    pub fn new(
        model: LanguageModel<'a>,
        fluency: &'a Fluency,
        texts: Vec<String>,
        items: Vec<usize>,
        hope: LogProb,
    ) -> Self {
        let ways = |text: &String| {
            let first = model.extend(model.sentence, &capitalized(text));
            [first, model.extend(model.phrase, text), model.peek(model.phrase, text)]
        };
        let scores = model.scores(&Vec::from_iter(texts.iter().flat_map(ways)));
        let scores = scores.as_chunks::<3>().0.iter();
        let empty = Prefix {
            hypothesis: model.sentence,
            place: fluency.start(),
            last: [items.len(); 2],
            left: items.clone(),
            score: 0.0,
            next: scores.clone().map(|&[first, ..]| (first, None)).collect(),
        };
        let rests = scores.map(|[_, whole, piece]| whole - piece).chain([0.0]).collect();
        let corrections = Corrections::new(items.len());
        Self { model, fluency, texts, rests, all: vec![empty], corrections, hope }
    }

    fn end(&self) -> usize {
        self.texts.len()
    }

    pub fn start(&self) -> Cursor {
        Cursor { prefix: Some(0), last: self.all[0].last }
    }

    /// The model's score for the next item, or else a guess at it from the n-grams' score.
    pub fn step(&self, cursor: &mut Cursor, item: usize, by_ngrams: LogProb) -> LogProb {
        let guess =
            || by_ngrams + self.corrections.of(cursor.last, item) + self.rests[item] + self.hope;
        let known = cursor.prefix.map(|prefix| self.all[prefix].next[item]);
        let (score, prefix) = known.unwrap_or_else(|| (guess(), None));
        *cursor = Cursor { prefix, last: [cursor.last[1], item] };
        score
    }

    /// The same for a whole order and its end, with the number of its words that have been read.
    pub fn estimate(&self, items: &[usize], by_ngrams: &[LogProb]) -> (LogProb, usize) {
        let (mut cursor, mut score, mut read) = (self.start(), 0.0, 0);
        for (&item, &by_ngrams) in items.iter().chain([&self.end()]).zip(by_ngrams) {
            score += self.step(&mut cursor, item, by_ngrams);
            read += usize::from(cursor.prefix.is_some());
        }
        (score, read)
    }

    /// By how much the model's score for an item exceeds that of the n-grams, wherever it stands.
    pub fn usual_gap(&self, item: usize) -> LogProb {
        self.corrections.anywhere(item) + self.rests[item]
    }

    /// Has the model read these beginnings, and score all that can follow each.
    pub fn read(&mut self, beginnings: &[&[usize]]) {
        // Each new prefix's parent and last item.
        let (first_new, mut links) = (self.all.len(), Vec::new());
        for beginning in beginnings {
            beginning.iter().fold(0, |parent, &item| {
                self.all[parent].next[item].1.unwrap_or_else(|| {
                    links.push((parent, item));
                    self.lengthen(parent, item)
                })
            });
        }
        let questions: Vec<_> =
            self.all[first_new..].iter().map(|new| self.questions(new)).collect();
        let scores = self.model.scores(&questions.concat());
        let mut scores = &scores[..];
        for ((new, (parent, item)), asked) in (first_new..).zip(links).zip(questions) {
            let own;
            (own, scores) = scores.split_at(asked.len());
            self.all[new].score = own[0];
            self.all[parent].next[item].0 = own[0] - self.all[parent].score;
            self.learn(new, &own[1..]);
        }
    }

    fn lengthen(&mut self, parent: usize, item: usize) -> usize {
        let Prefix { hypothesis, mut place, last, ref left, .. } = self.all[parent];
        let text = &self.texts[item];
        let text = if parent == 0 { &capitalized(text) } else { text };
        self.fluency.place(&mut place, item);
        let mut left = left.clone();
        left.remove(left.iter().take_while(|&&other| other != item).count());
        self.all.push(Prefix {
            hypothesis: self.model.extend(hypothesis, text),
            place,
            last: [last[1], item],
            left,
            score: 0.0,
            next: vec![(0.0, None); self.end() + 1],
        });
        let new = self.all.len() - 1;
        *self.all[parent].next[item].1.insert(new)
    }

    /// The prefix itself, and then with the first piece of each item that it lacks, or else of each way to end.
    fn questions(&self, prefix: &Prefix) -> Vec<Hypothesis> {
        let texts = match (prefix.left.is_empty(), self.fluency.has_own_ending()) {
            (false, _) => prefix.left.iter().map(|&item| &*self.texts[item]).collect(),
            (true, false) => vec![".", "?", "!"],
            (true, true) => vec!["\n"],
        };
        let longer = texts.into_iter().map(|text| self.model.peek(prefix.hypothesis, text));
        [prefix.hypothesis].into_iter().chain(longer).collect()
    }

    /// Takes in the scores for a prefix's further questions.
    fn learn(&mut self, new: usize, scores: &[LogProb]) {
        let end = self.end();
        let Prefix { place, last, left, score, next, .. } = &mut self.all[new];
        let mut note = |item: usize, by_model: LogProb, by_ngrams: f64| {
            next[item].0 = by_model + self.rests[item];
            self.corrections.record(*last, item, by_model - by_ngrams as LogProb);
        };
        let steps = scores.iter().map(|longer| longer - *score);
        if left.is_empty() {
            let ending: f32 = steps.map(|step| 10f32.powf(step)).sum();
            return note(end, ending.max(f32::MIN_POSITIVE).log10(), self.fluency.finish(place));
        }
        for (&item, step) in left.iter().zip(steps) {
            note(item, step, self.fluency.place(&mut { *place }, item));
        }
    }
}
