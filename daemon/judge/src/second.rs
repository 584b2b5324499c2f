//! The second reading: has the tagger read the parts of sentences that are in doubt.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use gramd_tagger::{EXITS, Guesses, Hint, Input, Tagged, Window, Word};

use crate::Feature::{self, *};
use crate::forest::Forest;
use crate::reader::Reader;
use crate::{Evidence, Reading};

/// A sentence of up to this many tokens is read whole.
const WHOLE: usize = 28;

/// A longer one is cut into parts of this many tokens. Each is read with some tokens before it and after it.
/// The cuts depend on the sentence alone, so that an edit's verdict does not depend on the other proposals.
const PART: usize = 12;
const BEFORE: usize = 10;
const AFTER: usize = 6;

/// The log-odds from which the tagger's word alone gets an edit judged, at `default` and at `picky`.
const BACKED: [f32; 2] = [-1.0, -2.5];

/// No log-odds count as lower than this.
pub(crate) const FLOOR: f32 = -16.0;

/// The columns for each exit's guesses.
const GUESSED: [[Feature; 2]; EXITS] =
    [[Exit1Here, Exit1Near], [Exit2Here, Exit2Near], [Exit3Here, Exit3Near]];

pub(crate) struct SecondReading {
    /// One for each part, if it was read.
    parts: Vec<Option<Arc<Tagged>>>,
    hints: Vec<Hint>,
}

fn part_of(length: usize, place: usize) -> usize {
    if length <= WHOLE { 0 } else { place.min(length - 1) / PART }
}

fn window(length: usize, part: usize) -> Range<usize> {
    if length <= WHOLE {
        return 0..length;
    }
    (part * PART).saturating_sub(BEFORE)..length.min((part + 1) * PART + AFTER)
}

/// A part of a sentence on its way through the tagger.
struct Part<'a> {
    inputs: Vec<Input>,
    /// The edits that no exit has cleared yet, each with its tokens in the window.
    doubts: Vec<(Range<usize>, &'a mut Evidence)>,
    /// Whether it is read to the end, whatever the exits say.
    is_needed: bool,
    exits: &'a [Forest; EXITS],
}

impl Window for Part<'_> {
    fn inputs(&self) -> &[Input] {
        &self.inputs
    }

    fn doubts(&self) -> impl Iterator<Item = &Range<usize>> {
        self.doubts.iter().map(|(tokens, _)| tokens)
    }

    fn goes_on(&mut self, exit: usize, guesses: &Guesses) -> bool {
        self.doubts.retain_mut(|(tokens, Evidence { features, .. })| {
            let [here, near] = GUESSED[exit];
            [features[here], features[near]] = guesses.around(tokens).map(|odds| odds.max(FLOOR));
            self.exits[exit].score(&features.0, 0.0).is_finite()
        });
        self.is_needed || !self.doubts.is_empty()
    }
}

/// Has the tagger read the parts of sentences that these edits lie in, or at `picky` all parts. Each edit comes with
/// the number of its sentence.
///
/// Afterwards only the tokens and gaps that the tagger suspects are not attested.
pub(crate) fn read<'a>(
    reader: &Reader,
    exits: &'a [Forest; EXITS],
    readings: &mut [Reading],
    doubted: impl Iterator<Item = (usize, &'a mut Evidence)>,
    may_remember: bool,
) {
    let new_part = |sentence: usize, part| {
        let reading = &readings[sentence];
        let window = window(reading.tokens.len(), part);
        let inputs = reader.tagger.pieces().inputs(reading.model, &reading.words(), window);
        Part { inputs, doubts: Vec::new(), is_needed: reading.is_picky(), exits }
    };
    let mut parts = BTreeMap::new();
    for (sentence, reading) in readings.iter().enumerate().filter(|(_, it)| it.is_picky()) {
        let numbers = 0..=part_of(reading.tokens.len(), usize::MAX);
        parts.extend(numbers.map(|number| ((sentence, number), new_part(sentence, number))));
    }
    for (sentence, evidence) in doubted {
        let length = readings[sentence].tokens.len();
        let number = part_of(length, evidence.tokens.start);
        let part = parts.entry((sentence, number)).or_insert_with(|| new_part(sentence, number));
        if readings[sentence].is_picky() || evidence.is_kept_anyway() {
            part.is_needed = true;
        } else {
            let first = window(length, number).start;
            evidence.features[IsDoubt] = 1.0;
            part.doubts
                .push((evidence.tokens.start - first..evidence.tokens.end - first, evidence));
        }
    }
    let (places, parts): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
    let tagged = reader.read(parts, may_remember);
    for reading in readings.iter_mut() {
        reading.attested.fill([true; 2]);
        reading.second = Some(SecondReading { parts: Vec::new(), hints: Vec::new() });
    }
    for ((sentence, part), tagged) in places.into_iter().zip(tagged) {
        tagged.into_iter().for_each(|tagged| readings[sentence].take_in(part, tagged));
    }
}

impl<'a> Reading<'a> {
    /// The edits that the tagger would make. None before the second reading.
    pub fn hints(&self) -> &[Hint] {
        self.second.as_ref().map_or(&[], |second| &second.hints)
    }

    /// Whether the tagger sees an error, so that the checks should look at the sentence again.
    pub fn is_suspected(&self) -> bool {
        self.second.is_some()
            && (self.attested.iter().any(|it| *it != [true; 2]) || !self.hints().is_empty())
    }

    pub(crate) fn words(&self) -> Vec<Word<'a>> {
        self.tokens.iter().map(|token| Word { key: token.key, case: token.case }).collect()
    }

    pub(crate) fn least_backing(&self) -> f32 {
        BACKED[usize::from(self.is_picky())]
    }

    /// The window that a token or gap was read in, if it was.
    pub(crate) fn tagged_at(&self, place: usize) -> Option<(Range<usize>, &Tagged)> {
        let part = part_of(self.tokens.len(), place);
        let tagged = self.second.as_ref()?.parts.get(part)?.as_ref()?;
        Some((window(self.tokens.len(), part), tagged))
    }

    fn take_in(&mut self, part: usize, tagged: Arc<Tagged>) {
        let (length, least) = (self.tokens.len(), self.least_backing());
        let Some(second) = &mut self.second else { return };
        let window = window(length, part);
        let keys: Vec<_> = self.tokens[window.clone()].iter().map(|token| token.key).collect();
        for place in (window.start..=window.end).filter(|&place| part_of(length, place) == part) {
            let own = place - window.start;
            let [word, gap] = tagged.error_odds(own);
            // A word that is to be joined to the next is a matter of the gap between them too.
            let before = own.checked_sub(1).map_or(FLOOR, |before| tagged.error_odds(before)[0]);
            if let Some(attested) = self.attested.get_mut(place) {
                *attested = [word < least, gap.max(before) < least];
            }
            second.hints.extend(tagged.hints(self.model, &keys, own, least).into_iter().map(
                |hint| Hint {
                    tokens: hint.tokens.start + window.start..hint.tokens.end + window.start,
                    ..hint
                },
            ));
        }
        second.parts.resize(second.parts.len().max(part + 1), None);
        second.parts[part] = Some(tagged);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_place_lies_within_the_window_of_its_part() {
        for length in 1..=gramd_prose::MAX_SENTENCE_TOKENS {
            for place in 0..=length {
                let window = window(length, part_of(length, place));
                assert!(window.len() <= WHOLE && window.end <= length, "{window:?} of {length}");
                assert!(window.contains(&place.min(length - 1)), "{place} of {length}");
            }
        }
    }
}
