//! What the tagger says of one window. All figures are log-odds against leaving the place as it is.

use std::ops::Range;

use gramd_lookup::lexicon::WORD_OFFENSIVE;
use gramd_lookup::{Model, WordId};

use crate::exit::Guesses;
use crate::{Change, GapTag, WordTag};

/// Places count from the window's first word.
#[derive(Clone, Debug)]
pub struct Tagged {
    words: Vec<Odds<{ WordTag::COUNT }>>,
    /// One before each word, and one after the last.
    gaps: Vec<Odds<{ GapTag::COUNT }>>,
    /// What each exit guessed on the way.
    pub guesses: Vec<Guesses>,
}

#[derive(Clone, Debug)]
struct Odds<const N: usize> {
    of_tag: [f32; N],
    /// Of any tag but the first.
    of_any: f32,
}

impl<const N: usize> Odds<N> {
    fn new(logit: impl Fn(usize) -> f32) -> Self {
        let of_tag: [f32; N] = std::array::from_fn(|tag| logit(tag) - logit(0));
        Self { of_any: of_tag[1..].iter().map(|odds| odds.exp()).sum::<f32>().ln(), of_tag }
    }

    /// The tags with better odds than `least` that are not far behind the rest.
    fn likely(&self, least: f32) -> impl Iterator<Item = (u8, f32)> {
        const BEHIND: f32 = 2.0;
        let least = least.max(self.of_any - BEHIND);
        (0..=u8::MAX).zip(self.of_tag).skip(1).filter(move |&(_, odds)| odds > least)
    }
}

/// An edit that the tagger would make.
#[derive(Clone, Debug)]
pub struct Hint {
    pub tokens: Range<usize>,
    pub words: Vec<WordId>,
    pub log_odds: f32,
}

impl Tagged {
    /// From the head's output for the start mark and for each word.
    pub(crate) fn new(rows: &[&[f32]], guesses: Vec<Guesses>) -> Self {
        let gap = |place: usize| {
            let before = |tag| {
                rows.get(place + 1).map_or(0.0, |row| row[WordTag::COUNT + GapTag::COUNT + tag])
            };
            Odds::new(|tag| rows[place][WordTag::COUNT + tag] + before(tag))
        };
        Self {
            words: rows[1..].iter().map(|row| Odds::new(|tag| row[tag])).collect(),
            gaps: (0..rows.len()).map(gap).collect(),
            guesses,
        }
    }

    /// Of this very change, and of any change to its word or gap. None outside the window.
    pub fn odds(&self, change: Change) -> Option<(f32, f32)> {
        match change {
            Change::Word(place, tag) => {
                self.words.get(place).map(|it| (it.of_tag[usize::from(tag.0)], it.of_any))
            }
            Change::Gap(place, tag) => {
                self.gaps.get(place).map(|it| (it.of_tag[usize::from(tag.0)], it.of_any))
            }
        }
    }

    /// Of an error in the word at a place, and in the gap before it.
    pub fn error_odds(&self, place: usize) -> [f32; 2] {
        [self.words.get(place).map(|it| it.of_any), self.gaps.get(place).map(|it| it.of_any)]
            .map(|odds| odds.unwrap_or(f32::MIN))
    }

    /// log10 of the chance that no word and no gap has an error.
    pub(crate) fn correctness(&self) -> f32 {
        let odds =
            self.words.iter().map(|it| it.of_any).chain(self.gaps.iter().map(|it| it.of_any));
        -odds.map(|odds| odds.exp().ln_1p()).sum::<f32>() * std::f32::consts::LOG10_E
    }

    /// The edits at a place that have better odds than `least`, as far as the tags and the lexicon name their words.
    /// `keys` are the window's.
    pub fn hints(&self, model: &Model, keys: &[&str], place: usize, least: f32) -> Vec<Hint> {
        let mut hints = Vec::new();
        let mut add = |tokens, keys: &[&str], log_odds| {
            hints.push(Hint {
                tokens,
                words: keys.iter().map(|key| model.id(key)).collect(),
                log_odds,
            });
        };
        for (tag, odds) in self.gaps.get(place).into_iter().flat_map(|gap| gap.likely(least)) {
            GapTag(tag).word().inspect(|word| add(place..place, &[word], odds));
        }
        let is_word = |key: &str| {
            let entry = model.entry(model.id(key));
            entry.is_known() && entry.flags & WORD_OFFENSIVE == 0
        };
        for (tag, odds) in self.words.get(place).into_iter().flat_map(|word| word.likely(least)) {
            let (tag, key, own) = (WordTag(tag), keys[place], place..place + 1);
            match (tag, keys.get(place + 1)) {
                (WordTag::DELETE, _) => add(own, &[], odds),
                (WordTag::SWAP, Some(next)) => add(place..place + 2, &[next, key], odds),
                (WordTag::JOIN, Some(next)) if is_word(&format!("{key}{next}")) => {
                    add(place..place + 2, &[&format!("{key}{next}")], odds);
                }
                (WordTag::MOVE, _) => {
                    let moved = |&end: &usize| self.gaps[end].of_tag[usize::from(GapTag::MOVED.0)];
                    let ends = place + 3..self.gaps.len();
                    if let Some(end) = ends.max_by(|a, b| moved(a).total_cmp(&moved(b))) {
                        add(place..end, &[&keys[place + 1..end], &[key]].concat(), odds);
                    }
                }
                _ => {
                    let mut words = Vec::from_iter(tag.word());
                    if let Some(relation) = tag.relation() {
                        model.related(model.id(key), relation, |word, _| {
                            words.push(model.key(word))
                        });
                        words.dedup();
                        words.retain(|new| {
                            is_word(new) && WordTag::of_replacement(model, key, new) == tag
                        });
                    }
                    words.into_iter().for_each(|word| add(own.clone(), &[word], odds));
                }
            }
        }
        hints
    }
}
