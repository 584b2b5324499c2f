//! Scores the edited sentence beside the written one.

use gramd_lookup::{English, State, WordId};

use crate::Feature::*;
use crate::cloze::{Cloze, NO_WORD};
use crate::reading::{Cursor, Fit, Place};
use crate::{Edit, Features, Reading, shape};

/// How many tokens after an edit are scored again. Few n-grams reach further.
const WINDOW: usize = 3;

const NO_CLASS: f32 = NO_WORD as f32;

/// The fits of an edit's own tokens together, of the token after it, and of the rest of the window.
#[derive(Clone, Copy, Default)]
struct Parts {
    own: Fit,
    next: Fit,
    rest: Fit,
}

impl Parts {
    fn total(&self, model: impl Fn(Fit) -> f32) -> f32 {
        model(self.own) + model(self.next) + model(self.rest)
    }
}

fn add(sum: &mut Fit, fit: Fit) {
    sum.word += fit.word;
    sum.tag += fit.tag;
    sum.order = sum.order.max(fit.order);
}

/// An edit being weighed.
pub(crate) struct Trial<'a> {
    pub features: Features,
    reading: &'a Reading<'a>,
    edit: Edit<'a>,
    cursor: Cursor,
    old: Parts,
    new: Parts,
}

impl<'a> Trial<'a> {
    /// Scores the edit and the token after it.
    #[inline]
    pub fn begin(reading: &'a Reading<'a>, edit: Edit<'a>) -> Self {
        let (model, end) = (reading.model, edit.first + edit.count);
        let mut cursor = reading.cursors[edit.first];
        let (mut old, mut new) = (Parts::default(), Parts::default());
        let mut f = Features::default();

        for place in &reading.places[edit.first..end] {
            add(&mut old.own, place.fit);
            f[FrequencyGain] -= reading.prior(place);
        }
        f[NewClass] = NO_CLASS;
        for &word in edit.words {
            let mut place = Place::new(model, word);
            place.fit_after(model, &mut cursor);
            add(&mut new.own, place.fit);
            f[FrequencyGain] += reading.prior(&place);
            if f[NewClass] == NO_CLASS {
                f[NewClass] = place.classes.tag.into();
            }
        }
        let mut next = reading.places[end];
        old.next = next.fit;
        next.fit_after(model, &mut cursor);
        new.next = next.fit;

        reading.describe(edit.first, &mut f);
        f[IsGap] = (edit.count == 0).into();
        f[IsListed] = edit.is_listed.into();
        f[IsRepeat] = is_repeat(reading, edit).into();
        f[Likelihood] = edit.likelihood;
        (f[Removed], f[Added]) = (edit.count as f32, edit.words.len() as f32);
        f[OldUnknown] = reading.tokens[edit.first..end].iter().any(|token| token.is_unknown).into();
        f[NearWordGain] = new.total(|fit| fit.word) - old.total(|fit| fit.word) + f[FrequencyGain];
        f[NearTagGain] = new.total(|fit| fit.tag) - old.total(|fit| fit.tag) + f[FrequencyGain];
        (f[NewWordFit], f[NewNextWordFit]) = (new.own.word, new.next.word);
        (f[NewTagFit], f[NewNextTagFit]) = (new.own.tag, new.next.tag);
        (f[NewOrder], f[NewNextOrder]) = (new.own.order.into(), new.next.order.into());
        f[NearStrength] = (f[NearWordGain] + f[NearTagGain]) / 2.0 + edit.likelihood;
        Self { features: f, reading, edit, cursor, old, new }
    }

    /// Gathers all else that the sentence says.
    pub fn finish(&mut self) {
        self.score_window();
        if let Some(english) = self.reading.model.english_parts() {
            self.score_general(english);
        }
        self.count_phrases();
        shape::describe(self.reading, self.edit, &mut self.features);
    }

    /// Asks the network. Of an edit of several words it can judge only the first that changes.
    pub fn consult(&mut self, cloze: &Cloze, english: &English) {
        let Self { features: f, reading, edit, .. } = self;
        let end = edit.first + edit.count;
        let old = reading.places[edit.first..end].first().copied();
        let new = edit.words.first().map(|&word| Place::new(reading.model, word));
        let right = if edit.words.len().min(edit.count) > 0 && edit.words.len() >= edit.count {
            edit.first + 1
        } else {
            end
        };
        let chances =
            cloze.predict(reading.summary(cloze, 0, edit.first), reading.summary(cloze, 1, right));
        let chance = |place: Option<Place>| {
            chances[usize::from(place.map_or(NO_WORD, |place| place.classes.tag))]
        };
        let within_class = |place: Option<Place>| {
            place.map_or(0.0, |place| {
                reading.prior(&place) - english.tags.frequency(place.classes.tag_id())
            })
        };
        (f[ClozeOld], f[ClozeNew]) = (chance(old), chance(new));
        f[ClozeBest] = chances.into_iter().fold(f32::MIN, f32::max);
        f[ClozeGain] = f[ClozeNew] - f[ClozeOld];
        f[ClozeStrength] = (f[ClozeGain] + within_class(new) - within_class(old) + f[Gain]) / 2.0
            + edit.likelihood;
    }

    fn score_window(&mut self) {
        let Self { features: f, reading, edit, cursor, old, new } = self;
        let (model, end) = (reading.model, edit.first + edit.count);
        for (distance, mut place) in
            reading.places.iter().copied().skip(end + 1).take(WINDOW - 1).enumerate()
        {
            let old_fit = place.fit;
            place.fit_after(model, cursor);
            add(&mut old.rest, old_fit);
            add(&mut new.rest, place.fit);
            if distance == 0 {
                (f[OldLaterOrder], f[NewLaterOrder]) =
                    (old_fit.order.into(), place.fit.order.into());
            }
        }

        let gain = |model: fn(Fit) -> f32| new.total(model) - old.total(model);
        f[WordGain] = gain(|fit| fit.word) + f[FrequencyGain];
        f[TagGain] = gain(|fit| fit.tag) + f[FrequencyGain];
        f[Gain] = 0.6 * f[WordGain] + 0.4 * f[TagGain];
        f[Strength] = f[Gain] + edit.likelihood;
        f[LeftGain] = (new.own.sum() - old.own.sum()) / 2.0 + f[FrequencyGain];
        f[RightGain] = (new.next.sum() + new.rest.sum() - old.next.sum() - old.rest.sum()) / 2.0;
        f[WordGainAfter] = new.rest.word - old.rest.word;
        f[TagGainAfter] = new.rest.tag - old.rest.tag;
        f[OldNextWordFit] = old.next.word;
        (f[OldWordTotal], f[NewWordTotal]) = (old.total(|fit| fit.word), new.total(|fit| fit.word));
        (f[OldClassTotal], f[NewClassTotal]) = (old.total(|fit| fit.tag), new.total(|fit| fit.tag));
        f[OldNextOrder] = old.next.order.into();
    }

    /// Everyday English has trigrams only, so two tokens on each side are all that matter.
    fn score_general(&mut self, english: &English) {
        let Self { features: f, reading, edit, .. } = self;
        let (general, end) = (&english.general, edit.first + edit.count);
        let id = |word| reading.model.english_id(word);
        let mut before = if edit.first < 2 { general.start() } else { State::EMPTY };
        for place in &reading.places[edit.first.saturating_sub(2)..edit.first] {
            general.advance(&mut before, id(place.id));
        }
        let score = |own: &mut dyn Iterator<Item = WordId>| {
            let after = reading.places[end..].iter().take(2).map(|place| place.id);
            let (mut state, mut total, mut fit) = (before, 0.0, 0.0);
            for word in own.chain(after) {
                let log_prob = general.advance(&mut state, id(word));
                total +=
                    log_prob.unwrap_or_else(|| reading.prior(&Place::new(reading.model, word)));
                fit += log_prob.map_or(0.0, |log_prob| log_prob - general.frequency(id(word)));
            }
            (total, fit)
        };
        let old = score(&mut reading.places[edit.first..end].iter().map(|place| place.id));
        let new = score(&mut edit.words.iter().copied());
        f[GeneralGain] = new.0 - old.0;
        (f[OldGeneralTotal], f[NewGeneralTotal]) = (old.1, new.1);
    }

    fn count_phrases(&mut self) {
        let Self { features: f, reading, edit, .. } = self;
        let (model, end) = (reading.model, edit.first + edit.count);
        let old: Vec<WordId> =
            reading.places[edit.first..end].iter().map(|place| place.id).collect();
        let log_count = |phrase: &[WordId]| (model.count(phrase) as f32 + 0.5).log10();
        let counts = |words: &[WordId]| {
            let [left, right, both] = around(reading, *edit, words);
            [log_count(&left), log_count(&right), log_count(&both)]
        };
        [f[OldLeftCount], f[OldRightCount], f[OldBothCount]] = counts(&old);
        [f[NewLeftCount], f[NewRightCount], f[NewBothCount]] = counts(edit.words);

        let (left, right) =
            (model.frequency(reading.id(edit.first, -1)), reading.places[end].frequency);
        let (first, last) = match &reading.places[edit.first..end] {
            [] => (right, left),
            own => (own[0].frequency, own[own.len() - 1].frequency),
        };
        f[OldLeftShortfall] = left + first + reading.corpus_size - f[OldLeftCount];
        f[OldRightShortfall] = last + right + reading.corpus_size - f[OldRightCount];
        (f[LeftFrequency], f[RightFrequency]) = (left, right);
    }
}

#[inline]
fn is_repeat(reading: &Reading, edit: Edit) -> bool {
    let keys =
        |first: usize| reading.tokens.iter().skip(first).take(edit.count).map(|token| token.key);
    let neighbours = [edit.first.checked_sub(edit.count), Some(edit.first + edit.count)];
    edit.words.is_empty()
        && neighbours.into_iter().flatten().any(|other| keys(other).eq(keys(edit.first)))
}

/// Words in the edit's place with their left neighbour, with their right one, and with both.
///
/// Where there are no words, the neighbours meet, and the last phrase takes in one more on the right.
fn around(reading: &Reading, edit: Edit, words: &[WordId]) -> [Vec<WordId>; 3] {
    let end = edit.first + edit.count;
    let (left, right) = (reading.id(edit.first, -1), reading.id(end, 0));
    match words {
        [] => [
            vec![left, right],
            vec![reading.id(edit.first, -2), left, right],
            vec![left, right, reading.id(end, 1)],
        ],
        [first, ..] => [
            vec![left, *first],
            vec![words[words.len() - 1], right],
            [&[left], words, &[right]].concat(),
        ],
    }
}
