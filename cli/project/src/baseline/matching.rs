//! Decides which entry hides which finding of one text.
//!
//! An entry is first tied to one place in the text, whether or not anything is found there. So it
//! cannot wander off to a new mistake when a model stops reporting its own.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use gramd_protocol::Finding;

use super::Entry;
use super::quotes::Places;
use crate::words::{MOST_MARKED, Words, shared};

/// Another model may mend the same mistake at a word with this many others in between, as with
/// `this options is`.
const MOST_BETWEEN: usize = 2;
/// Once the words around it have been edited, a place must keep this many of them, and three in four.
const LEAST_KEPT: usize = 4;
/// How many words on each side those are looked for in.
const EDITED_REACH: usize = 6;
/// The most entries with the same word that an edited place is compared with.
const MOST_COMPARED: usize = 256;

/// An entry that has found its place.
pub struct Tie {
    pub entry: usize,
    pub place: Range<usize>,
    pub hides: bool,
}

pub struct Matching<'a> {
    entries: &'a [Entry],
    words: &'a Words<'a>,
    places: &'a Places,
    findings: &'a [Finding],
    /// Whether the text's old findings are missing, as they are for a commit.
    is_partial: bool,
    /// The place and number of each finding, in order of place.
    marks: Vec<(Range<usize>, usize)>,
    taken: HashSet<Range<usize>>,
    pub is_hidden: Vec<bool>,
    pub ties: Vec<Tie>,
}

impl<'a> Matching<'a> {
    pub fn new(
        entries: &'a [Entry],
        words: &'a Words,
        places: &'a Places,
        findings: &'a [Finding],
        is_partial: bool,
    ) -> Self {
        let mark = |(number, finding)| Some((words.place_of(finding)?, number));
        let mut marks: Vec<_> = findings.iter().enumerate().filter_map(mark).collect();
        marks.sort_by_key(|(place, _)| place.start);
        let (is_hidden, taken, ties) = (vec![false; findings.len()], HashSet::new(), Vec::new());
        Self { entries, words, places, findings, is_partial, marks, taken, is_hidden, ties }
    }

    /// The places of the findings that are not hidden.
    pub fn shown(&self) -> impl Iterator<Item = Range<usize>> {
        self.marks.iter().filter(|(_, number)| !self.is_hidden[*number]).map(|it| it.0.clone())
    }

    /// Whether an entry at this place could hide anything more.
    pub fn is_open(&self, place: &Range<usize>) -> bool {
        !self.taken.contains(place) && self.near(place).any(|(_, it)| !self.is_hidden[it])
    }

    /// Ties entries to the places that have exactly their quotes.
    pub fn add_exact(&mut self, numbers: impl IntoIterator<Item = usize>) {
        let (entries, places, first_tie) = (self.entries, self.places, self.ties.len());
        let with_places = |number: usize| Some((number, places.get(&entries[number].quote)?));
        let mut left: Vec<_> = numbers.into_iter().filter_map(with_places).collect();
        // An entry's count holds only until a copy of its sentence comes or goes.
        for trusts_any_count in [false, true] {
            left.retain(|&(number, alike)| {
                let Entry { nth, of, .. } = entries[number];
                let holds = |it: &&Range<usize>| {
                    of == alike.len() || trusts_any_count && self.is_likely_old(it)
                };
                !alike.get(nth - 1).filter(holds).is_some_and(|place| self.tie(number, place))
            });
        }
        let mut queues = HashMap::new();
        for (number, alike) in left {
            let queue = queues.entry(&entries[number].quote).or_insert_with(|| {
                let mut queue: Vec<_> = alike.iter().collect();
                queue.sort_by_key(|place| !self.is_likely_old(place));
                queue.into_iter()
            });
            queue.any(|place| self.tie(number, place));
        }
        for index in first_tie..self.ties.len() {
            let place = &self.ties[index].place;
            // A misspelling is where it is, whichever model finds it.
            let may_move =
                |&(_, it): &(usize, usize)| !self.is_hidden[it] && self.is_about_context(it);
            let nearest = self.near(place).filter(may_move).min();
            if let Some((_, finding)) = nearest.filter(|_| !self.ties[index].hides) {
                (self.is_hidden[finding], self.ties[index].hides) = (true, true);
            }
        }
    }

    /// Ties the entries whose quotes the text no longer has to findings on the same words, in much the same company.
    pub fn add_edited(&mut self, numbers: Range<usize>) {
        let entries = self.entries;
        let mut by_word = HashMap::<_, Vec<_>>::new();
        for number in numbers.filter(|&it| !self.places.contains_key(&entries[it].quote)) {
            let parts = entries[number].parts();
            by_word.entry(parts[1][0]).or_default().push((number, parts));
        }
        for (mark, finding) in self.marks.clone() {
            for start in mark {
                let waiting = by_word.get_mut(self.words.word(start));
                let Some(waiting) = waiting.filter(|_| !self.is_hidden[finding]) else { continue };
                let kept = waiting.iter().take(MOST_COMPARED).enumerate().filter_map(|(at, it)| {
                    Some((self.kept_words(&it.1, start, self.is_about_context(finding))?, at))
                });
                if let Some((_, at)) = kept.max() {
                    let (number, [_, marked, _]) = waiting.swap_remove(at);
                    self.tie(number, &(start..start + marked.len()));
                }
            }
        }
    }

    /// How many of a quote's words are around a place, if they are enough.
    fn kept_words(
        &self,
        [before, marked, after]: &[Vec<&str>; 3],
        start: usize,
        needs_neighbours: bool,
    ) -> Option<usize> {
        let place = start..start + marked.len();
        if place.end > self.words.sentence_of(start).1.end
            || self.words.at(place.clone()) != *marked
        {
            return None;
        }
        let [left, right] = self.words.around(&place, EDITED_REACH);
        let has_neighbours = before.last().is_none_or(|word| left.last() == Some(word))
            && after.first().is_none_or(|word| right.first() == Some(word));
        let kept = shared(before, &left) + shared(after, &right);
        let is_enough = kept >= LEAST_KEPT && 4 * kept >= 3 * (before.len() + after.len());
        (is_enough && (has_neighbours || !needs_neighbours)).then_some(kept)
    }

    /// Whether the words around a finding are what makes it a mistake.
    fn is_about_context(&self, finding: usize) -> bool {
        self.findings[finding].word.is_none()
    }

    /// Of several places with one quote, whether this is one that an entry may have been written for.
    fn is_likely_old(&self, place: &Range<usize>) -> bool {
        self.near(place).next().is_some() != self.is_partial
    }

    /// False if another entry has that place.
    fn tie(&mut self, entry: usize, place: &Range<usize>) -> bool {
        let is_free = self.taken.insert(place.clone());
        if is_free {
            let overlapping: Vec<_> = self.near(place).filter(|(steps, _)| *steps == 0).collect();
            overlapping.iter().for_each(|&(_, finding)| self.is_hidden[finding] = true);
            self.ties.push(Tie { entry, place: place.clone(), hides: !overlapping.is_empty() });
        }
        is_free
    }

    /// The findings around a place in its sentence, each after the number of steps to it.
    fn near(&self, place: &Range<usize>) -> impl Iterator<Item = (usize, usize)> {
        let (_, sentence) = self.words.sentence_of(place.start);
        let from = place.start.saturating_sub(MOST_MARKED + MOST_BETWEEN).max(sentence.start);
        let to = (place.end + MOST_BETWEEN + 1).min(sentence.end);
        let [from, to] = [from, to].map(|word| self.marks.partition_point(|it| it.0.start < word));
        self.marks[from..to].iter().filter_map(|(mark, finding)| {
            let steps = (mark.start.max(place.start) + 1).saturating_sub(mark.end.min(place.end));
            (steps <= MOST_BETWEEN + 1).then_some((steps, *finding))
        })
    }
}
