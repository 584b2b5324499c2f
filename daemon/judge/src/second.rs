//! The second reading: what the tagger says of a doubtful sentence, and of each edit of it.

use std::ops::Range;

use gramd_lookup::Model;
use gramd_prose::is_pronoun_i;
use gramd_tagger::{Change, Hint, Input, LONGEST_WINDOW, Tagged, Tagger, Word, WordTag, align};

use crate::Feature::*;
use crate::{Edit, Features, Reading};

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
const FLOOR: f32 = -16.0;

pub(crate) struct SecondReading {
    /// One for each part, if it was read.
    parts: Vec<Option<Tagged>>,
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

/// Has the tagger read the parts of sentences that hold these places. Each is a sentence's number and a token's.
///
/// Afterwards only the tokens and gaps that the tagger suspects are not attested.
pub(crate) fn read(tagger: &Tagger, readings: &mut [Reading], doubts: &[(usize, usize)]) {
    let part = |&(sentence, place): &(usize, usize)| {
        (sentence, part_of(readings[sentence].tokens.len(), place))
    };
    let mut parts: Vec<_> = doubts.iter().map(part).collect();
    parts.sort_unstable();
    parts.dedup();
    let inputs = parts.iter().map(|&(sentence, part)| {
        let reading = &readings[sentence];
        tagger.pieces().inputs(reading.model, &reading.words(), window(reading.tokens.len(), part))
    });
    let tagged = tagger.tag(&inputs.collect::<Vec<_>>());
    for reading in readings.iter_mut() {
        reading.attested.fill([true; 2]);
        reading.second = Some(SecondReading { parts: Vec::new(), hints: Vec::new() });
    }
    for ((sentence, part), tagged) in parts.into_iter().zip(tagged) {
        readings[sentence].take_in(part, tagged);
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

    fn words(&self) -> Vec<Word<'a>> {
        self.tokens.iter().map(|token| Word { key: token.key, case: token.case }).collect()
    }

    fn least_backing(&self) -> f32 {
        BACKED[usize::from(self.is_picky())]
    }

    fn take_in(&mut self, part: usize, tagged: Tagged) {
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

    /// The question to the tagger about an edit. None if that part of the sentence was not read.
    pub(crate) fn question(&self, edit: Edit) -> Option<Question<'_>> {
        let part = part_of(self.tokens.len(), edit.first);
        let tagged = self.second.as_ref()?.parts.get(part)?.as_ref()?;
        let old = self.words();
        let mut new = old.clone();
        let brought = edit.words.iter().enumerate().map(|(place, &word)| {
            let (key, replaced) =
                (self.model.key(word), old.get(edit.first).filter(|_| place == 0));
            let case = match replaced {
                _ if is_pronoun_i(key) => gramd_prose::Case::Title,
                Some(old) if edit.first == 0 || edit.count > 0 && !is_pronoun_i(old.key) => {
                    old.case
                }
                _ => gramd_prose::Case::Lower,
            };
            Word { key, case }
        });
        new.splice(edit.first..edit.first + edit.count, brought);
        // The capital that opens the sentence stays with its first word.
        if let ([first, ..], [opening, ..]) = (&mut new[..], &old[..])
            && edit.first == 0
            && edit.words.is_empty()
        {
            first.case = opening.case;
        } else if let Some(moved) =
            new.get_mut(edit.words.len()).filter(|_| edit.first + edit.count == 0)
        {
            moved.case =
                if is_pronoun_i(moved.key) { moved.case } else { gramd_prose::Case::Lower };
        }
        Some(Question { reading: self, tagged, window: window(old.len(), part), old, new })
    }
}

/// An edit of a sentence that the tagger has read.
pub(crate) struct Question<'a> {
    reading: &'a Reading<'a>,
    tagged: &'a Tagged,
    window: Range<usize>,
    old: Vec<Word<'a>>,
    new: Vec<Word<'a>>,
}

/// What the tagger says of some changes.
struct Opinion {
    /// The least log-odds of a change, and the least by which one is behind all changes at its place.
    odds: f32,
    share: f32,
    /// The best log-odds of an error at the changes, near them, and elsewhere.
    errors: [f32; 3],
}

impl Question<'_> {
    /// Fills in what the tagger says of the sentence as written. True if that alone speaks for the edit.
    pub fn describe(&self, f: &mut Features) -> bool {
        let changes = changes(self.reading.model, &self.old, &self.new);
        let opinion = opinion(self.tagged, self.window.clone(), &changes);
        (f[TagOdds], f[TagShare]) = (opinion.odds, opinion.share);
        [f[ErrorHere], f[ErrorNear], f[ErrorElsewhere]] = opinion.errors;
        f[Changes] = changes.len() as f32;
        f[ChangeClass] = match changes.first() {
            Some(Change::Word(_, tag)) if tag.word().is_none() => tag.0.into(),
            Some(Change::Word(..)) => WordTag::KEEP.0.into(),
            _ => u8::MAX.into(),
        };
        opinion.odds > self.reading.least_backing()
    }

    fn edited_window(&self) -> Range<usize> {
        let end = (self.window.end + self.new.len()).saturating_sub(self.old.len());
        self.window.start..end.clamp(self.window.start, self.window.start + LONGEST_WINDOW)
    }

    /// The same window of the sentence as edited, for the tagger to read.
    pub fn edited(&self, tagger: &Tagger) -> Vec<Input> {
        tagger.pieces().inputs(self.reading.model, &self.new, self.edited_window())
    }

    /// Fills in what the tagger says of that window.
    pub fn describe_edited(&self, edited: &Tagged, f: &mut Features) {
        let undoing = changes(self.reading.model, &self.new, &self.old);
        let opinion = opinion(edited, self.edited_window(), &undoing);
        [f[EditedHere], f[EditedNear], f[EditedElsewhere]] = opinion.errors;
        (f[UndoOdds], f[TagMargin]) = (opinion.odds, f[TagOdds] - opinion.odds);
    }
}

fn changes(model: &Model, old: &[Word], new: &[Word]) -> Vec<Change> {
    let [old, new] = [old, new].map(|words| words.iter().map(|word| word.key).collect::<Vec<_>>());
    align(model, &old, &new)
}

fn opinion(tagged: &Tagged, window: Range<usize>, changes: &[Change]) -> Opinion {
    const NEAR: usize = 2;
    let within = |change| match change {
        Change::Word(place, tag) => Some(Change::Word(place.checked_sub(window.start)?, tag)),
        Change::Gap(place, tag) => Some(Change::Gap(place.checked_sub(window.start)?, tag)),
    };
    let odds = changes
        .iter()
        .map(|&change| within(change).and_then(|it| tagged.odds(it)).unwrap_or((FLOOR, FLOOR)));
    let least = |figure: fn((f32, f32)) -> f32| {
        odds.clone().map(figure).reduce(f32::min).unwrap_or(FLOOR).max(FLOOR)
    };
    let mut errors = [odds.clone().map(|(_, any)| any).fold(FLOOR, f32::max), FLOOR, FLOOR];
    for place in window.start..=window.end {
        let is_near = changes.iter().any(|change| change.place().abs_diff(place) <= NEAR);
        let best = &mut errors[if is_near { 1 } else { 2 }];
        *best = tagged.error_odds(place - window.start).into_iter().fold(*best, f32::max);
    }
    Opinion { odds: least(|(own, _)| own), share: least(|(own, any)| own - any), errors }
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
