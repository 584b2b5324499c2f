//! What the tagger says of one edit: in the sentence as written, and as edited.

use std::ops::Range;

use gramd_lookup::Model;
use gramd_prose::{Case, is_pronoun_i};
use gramd_tagger::{Change, Input, LONGEST_WINDOW, Tagged, Tagger, Word, WordTag, align};

use crate::Feature::*;
use crate::second::FLOOR;
use crate::{Edit, Features, Reading};

/// How many tokens on each side of an edit are read with it in the edited sentence.
const AROUND_EDIT: usize = 7;

impl Reading<'_> {
    /// The question to the tagger about an edit. None if that part of the sentence was not read.
    pub(crate) fn question(&self, edit: Edit) -> Option<Question<'_>> {
        let (window, tagged) = self.tagged_at(edit.first)?;
        let old = self.words();
        let mut new = old.clone();
        let brought = edit.words.iter().enumerate().map(|(place, &word)| {
            let (key, replaced) =
                (self.model.key(word), old.get(edit.first).filter(|_| place == 0));
            let case = match replaced {
                _ if is_pronoun_i(key) => Case::Title,
                Some(old) if edit.first == 0 || edit.count > 0 && !is_pronoun_i(old.key) => {
                    old.case
                }
                _ => Case::Lower,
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
            moved.case = if is_pronoun_i(moved.key) { moved.case } else { Case::Lower };
        }
        let added = edit.first..edit.first + edit.words.len();
        Some(Question { reading: self, tagged, window, old, new, added })
    }
}

/// An edit of a sentence that the tagger has read.
pub(crate) struct Question<'a> {
    reading: &'a Reading<'a>,
    tagged: &'a Tagged,
    window: Range<usize>,
    old: Vec<Word<'a>>,
    new: Vec<Word<'a>>,
    /// Where the edit's words are in `new`.
    added: Range<usize>,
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

    /// The edit's words and those around them, in the sentence as edited.
    fn edited_window(&self) -> Range<usize> {
        let start = self.added.start.saturating_sub(AROUND_EDIT);
        start..(self.added.end + AROUND_EDIT).min(self.new.len()).min(start + LONGEST_WINDOW)
    }

    /// That window, for the tagger to read.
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
