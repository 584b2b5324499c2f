//! Wildcard matches over the main index and its layers, exactly in order of their summed counts.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::ops::ControlFlow;

use gramd_index::{MAX_ORDER, SearchLists};

use crate::{English, Index, Model, UNKNOWN, Unavailable, WordId};

type Phrase = [WordId; MAX_ORDER];
type Stream<'a> = Box<dyn Iterator<Item = (Phrase, u64)> + 'a>;

impl Model {
    /// Visits the counted phrases that fit the pattern, commonest first. `None` stands for any word.
    ///
    /// The first search of the default index expands its posting lists.
    pub fn matches(
        &self,
        pattern: &[Option<WordId>],
        visit: impl FnMut(&[WordId], u64) -> ControlFlow<()>,
    ) -> Result<(), Unavailable> {
        let searched = || self.layers().iter().map(|layer| &*layer.index).chain([self.main()]);
        let english = self
            .english_parts()
            .filter(|english| searched().any(|index| index.checksum() == english.words.checksum()));
        self.visit_matches(english.map(English::search_lists).transpose()?, pattern, visit);
        Ok(())
    }

    fn visit_matches(
        &self,
        lists: Option<&SearchLists>,
        pattern: &[Option<WordId>],
        mut visit: impl FnMut(&[WordId], u64) -> ControlFlow<()>,
    ) {
        let length = pattern.len();
        if !(1..=MAX_ORDER).contains(&length) {
            return;
        }
        let mut main =
            stream(self.main(), lists, pattern, |word| self.vocabulary.main_id(word), |word| word);
        if self.layers().is_empty() {
            let _ = main.try_for_each(|(phrase, count)| visit(&phrase[..length], count));
            return;
        }

        // Fagin's threshold algorithm: no phrase yet unseen can have more than the streams' next counts together.
        let layers = self.layers().iter();
        let layers = layers.map(|layer| {
            stream(
                &layer.index,
                lists,
                pattern,
                |word| layer.own_id(word),
                |word| layer.shared_id(word),
            )
        });
        let mut streams: Vec<_> =
            [main].into_iter().chain(layers).map(Iterator::peekable).collect();
        let mut seen = HashSet::new();
        let mut waiting = BinaryHeap::new();
        loop {
            let next_counts = streams.iter_mut().filter_map(|stream| Some(stream.peek()?.1));
            let threshold = next_counts.reduce(u64::saturating_add);
            while waiting.peek().is_some_and(|&(count, _)| Some(count) >= threshold)
                && let Some((count, Reverse::<Phrase>(phrase))) = waiting.pop()
            {
                if visit(&phrase[..length], count).is_break() {
                    return;
                }
            }
            if threshold.is_none() {
                return;
            }
            for (phrase, _) in streams.iter_mut().filter_map(Iterator::next) {
                if seen.insert(phrase) {
                    waiting.push((self.count(&phrase[..length]), Reverse(phrase)));
                }
            }
        }
    }
}

/// One index's matches, in shared ids. Phrases with its stand-in for rare words are no phrases to show.
fn stream<'a>(
    index: &'a Index,
    lists: Option<&'a SearchLists>,
    pattern: &[Option<WordId>],
    own_id: impl Fn(WordId) -> WordId,
    shared_id: impl Fn(WordId) -> WordId + 'a,
) -> Stream<'a> {
    let own: Vec<_> = pattern.iter().map(|word| word.map(&own_id)).collect();
    if own.contains(&Some(UNKNOWN)) {
        return Box::new(std::iter::empty());
    }
    Box::new(index.matches_with(lists, &own).filter(|(gram, _)| !gram.contains(&UNKNOWN)).map(
        move |(gram, count)| {
            let mut phrase = [UNKNOWN; MAX_ORDER];
            phrase.iter_mut().zip(gram.iter()).for_each(|(shared, &own)| *shared = shared_id(own));
            (phrase, count)
        },
    ))
}
