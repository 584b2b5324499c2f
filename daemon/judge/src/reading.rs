//! A sentence, scored once as it is written.

use std::cell::OnceCell;

use gramd_lookup::lexicon::{Entry, WORD_DICTIONARY};
use gramd_lookup::{Classes, END, Model, START, State, UNKNOWN, WordId, WordState};
use gramd_prose::{Case, Role, TokenKind};

use crate::cloze::{Cloze, REACH, Summary};
use crate::second::SecondReading;
use crate::{Feature, Features};

/// How much rarer an unknown word is taken to be than one that the corpus has once. log10.
const UNKNOWN_RARITY: f32 = 1.0;

/// A token, with what the model knows of it.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    pub key: &'a str,
    pub id: WordId,
    pub entry: Entry,
    pub kind: TokenKind,
    pub case: Case,
    pub space_before: bool,
    /// In a link's text, or emphasized.
    pub is_marked_up: bool,
    /// A word that neither the model nor the user knows.
    pub is_unknown: bool,
    /// On the user's word list.
    pub is_accepted: bool,
}

/// The words so far, in the two models that read every sentence.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    pub words: WordState,
    pub tags: State,
}

/// How well a token follows those before it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Fit {
    pub word: f32,
    pub tag: f32,
    /// The length of the longest counted phrase that ends in the token.
    pub order: u8,
}

impl Fit {
    pub fn sum(self) -> f32 {
        self.word + self.tag
    }
}

/// A token or the sentence's end.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub id: WordId,
    pub classes: Classes,
    /// log10 of its share of all tokens. All unknown words count as one.
    pub frequency: f32,
    pub fit: Fit,
}

pub struct Reading<'a> {
    pub model: &'a Model,
    pub tokens: Vec<Token<'a>>,
    /// For each token: whether it, and the gap before it, fit too well to doubt.
    pub attested: Vec<[bool; 2]>,
    /// What the tagger said, once the sentence has been read again.
    pub(crate) second: Option<SecondReading>,
    pub(crate) role: Role,
    pub(crate) slack: f32,
    /// One for each token, and one for the end.
    pub(crate) places: Vec<Place>,
    /// The cursor before each place.
    pub(crate) cursors: Vec<Cursor>,
    /// log10 of the number of tokens counted.
    pub(crate) corpus_size: f32,
    /// What the cloze network makes of the tokens before each place, and of those from it on, once it is asked.
    summaries: OnceCell<Vec<[OnceCell<Box<Summary>>; 2]>>,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(
        model: &'a Model,
        mut tokens: Vec<Token<'a>>,
        role: Role,
        slack: f32,
    ) -> Self {
        if is_shouted(&tokens) {
            tokens.iter_mut().for_each(|token| token.case = Case::Lower);
        }
        let english = model.english_parts();
        let mut cursor = Cursor {
            words: model.start(),
            tags: english.map_or(State::EMPTY, |english| english.tags.start()),
        };
        let mut cursors = Vec::with_capacity(tokens.len() + 1);
        let ids = tokens.iter().map(|token| token.id).chain([END]);
        let places = ids
            .map(|id| {
                cursors.push(cursor);
                let mut place = Place::new(model, id);
                place.fit_after(model, &mut cursor);
                place
            })
            .collect();
        let attested = vec![[false; 2]; tokens.len()];
        let corpus_size = (model.total_tokens().max(1) as f32).log10();
        Self {
            model,
            tokens,
            attested,
            second: None,
            role,
            slack,
            places,
            cursors,
            corpus_size,
            summaries: OnceCell::new(),
        }
    }

    pub(crate) fn is_picky(&self) -> bool {
        self.slack > 0.0
    }

    /// Side 0 is the tokens before the place, and side 1 those from it on.
    pub(crate) fn summary(&self, cloze: &Cloze, side: usize, place: usize) -> &Summary {
        self.summaries.get_or_init(|| vec![Default::default(); self.places.len()])[place][side]
            .get_or_init(|| {
                let words = (0..REACH as isize)
                    .map(|step| self.id(place, if side == 0 { -1 - step } else { step }));
                // The network knows one boundary, and nothing beyond it.
                let mut words: Vec<_> =
                    words.map(|word| if word == END { START } else { word }).collect();
                words.truncate(
                    words
                        .iter()
                        .position(|&word| word == START)
                        .map_or(REACH, |boundary| boundary + 1),
                );
                Box::new(cloze.summarize(self.model, side, words.into_iter().rev()))
            })
    }

    /// The fit at a place; none past the end.
    #[inline]
    pub(crate) fn fit(&self, place: usize) -> Fit {
        self.places.get(place).map(|place| place.fit).unwrap_or_default()
    }

    /// The id at a place, counted from `place`; a boundary outside the sentence.
    #[inline]
    pub(crate) fn id(&self, place: usize, offset: isize) -> WordId {
        place
            .checked_add_signed(offset)
            .map_or(START, |place| self.places.get(place).map_or(END, |place| place.id))
    }

    /// The same for the tag class.
    #[inline]
    pub(crate) fn class(&self, place: usize, offset: isize) -> f32 {
        let class =
            |place| self.places.get(place).map_or(END.0 as u8, |place: &Place| place.classes.tag);
        place.checked_add_signed(offset).map_or(START.0 as u8, class).into()
    }

    /// The frequency of this very word.
    #[inline]
    pub(crate) fn prior(&self, place: &Place) -> f32 {
        if place.id == UNKNOWN { -self.corpus_size - UNKNOWN_RARITY } else { place.frequency }
    }

    /// Fills in the features of a place, all but [`Feature::IsGap`].
    #[inline]
    pub(crate) fn describe(&self, place: usize, features: &mut Features) {
        use Feature::*;
        let [here, next, later] = [0, 1, 2].map(|offset| self.fit(place + offset));
        features[HereClass] = self.class(place, 0);
        features[LeftClass] = self.class(place, -1);
        features[HereFrequency] = self.prior(&self.places[place]);
        [features[HereWordFit], features[NextWordFit], features[LaterWordFit]] =
            [here.word, next.word, later.word];
        [features[HereTagFit], features[NextTagFit], features[LaterTagFit]] =
            [here.tag, next.tag, later.tag];
        [features[HereOrder], features[NextOrder]] = [here.order.into(), next.order.into()];
        features[PlaceFit] = here.sum() + next.sum() + 0.3 * later.sum();
        features[GapFit] = here.sum() + 0.3 * next.sum();
    }
}

/// Whether a sentence is ordinary words in capitals, which then say nothing of names or acronyms.
fn is_shouted(tokens: &[Token]) -> bool {
    let words =
        || tokens.iter().filter(|token| token.kind == TokenKind::Word && token.key.len() > 1);
    let ordinary = || words().filter(|word| word.entry.flags & WORD_DICTIONARY != 0).count();
    words().all(|word| word.case == Case::Upper) && ordinary() >= 2.max(words().count().div_ceil(2))
}

impl Place {
    #[inline]
    pub fn new(model: &Model, id: WordId) -> Self {
        Self { id, classes: model.classes(id), frequency: model.frequency(id), fit: Fit::default() }
    }

    #[inline]
    pub fn fit_after(&mut self, model: &Model, cursor: &mut Cursor) {
        let tags = (&mut cursor.tags, self.classes.tag_id());
        let ((log_prob, order), tag) = model.advance_with_tag(&mut cursor.words, self.id, tags);
        let word = log_prob - self.frequency;
        self.fit = Fit { word, tag: tag.unwrap_or(word), order };
    }
}
