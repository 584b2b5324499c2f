//! The model of one request.

use std::sync::Arc;

use gramd_index::{MAX_ORDER, Step};
use gramd_lexicon::Entry;
use xxhash_rust::xxh3::Xxh3;

use crate::vocabulary::{Member, Vocabulary};
use crate::{Classes, English, Error, Index, Result, State, UNKNOWN, WordId};

/// The most indexes that can lie over the main one.
pub const MAX_LAYERS: usize = 3;

/// Each layer's share of a word's probability.
const LAYER_WEIGHT: f32 = 0.15;

/// How two words are related.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Relation {
    Forms,
    Derived,
    Homophones,
    Variants,
}

/// The words scored so far, in the main index and in each layer.
#[derive(Clone, Copy, Debug)]
pub struct WordState {
    main: State,
    layers: [State; MAX_LAYERS],
}

impl WordState {
    pub const EMPTY: Self = Self { main: State::EMPTY, layers: [State::EMPTY; MAX_LAYERS] };
}

/// A main index with its layers and, if it is English, all else that is known of English.
pub struct Model {
    pub(crate) vocabulary: Vocabulary,
    /// The first this many members are layers. The default index follows if it is not the main one.
    layer_count: usize,
    english: Option<Arc<English>>,
    language: String,
    identity: u64,
}

impl Model {
    /// English by the default index, or by the user's in its place.
    pub fn english(
        english: &Arc<English>,
        main: Option<Arc<Index>>,
        layers: Vec<Arc<Index>>,
    ) -> Result<Self> {
        let layer_count = layers.len();
        if layer_count > MAX_LAYERS {
            return Err(Error::TooManyLayers(layer_count));
        }
        let default = Arc::clone(&english.words);
        let vocabulary = match main {
            Some(main) => Vocabulary::new(main, layers.into_iter().chain([default])),
            None => Vocabulary::new(default, layers),
        };
        Ok(Self::new(vocabulary, layer_count, Some(Arc::clone(english)), "en"))
    }

    /// Another language, by one index alone.
    pub fn foreign(language: &str, index: Arc<Index>) -> Self {
        Self::new(Vocabulary::new(index, []), 0, None, language)
    }

    fn new(
        vocabulary: Vocabulary,
        layer_count: usize,
        english: Option<Arc<English>>,
        language: &str,
    ) -> Self {
        let mut hash = Xxh3::new();
        hash.update(language.as_bytes());
        hash.update(&[layer_count as u8]);
        for index in [&vocabulary.main]
            .into_iter()
            .chain(vocabulary.members.iter().map(|member| &member.index))
        {
            hash.update(&index.checksum().to_le_bytes());
        }
        Self {
            vocabulary,
            layer_count,
            english,
            language: language.to_owned(),
            identity: hash.digest(),
        }
    }

    /// An ISO 639-1 code.
    pub fn language(&self) -> &str {
        &self.language
    }

    /// Differs whenever word ids or counts do.
    pub fn identity(&self) -> u64 {
        self.identity
    }

    pub fn main(&self) -> &Index {
        &self.vocabulary.main
    }

    /// Absent for other languages. Its parts take the ids that [`Self::english_id`] gives.
    #[inline]
    pub fn english_parts(&self) -> Option<&English> {
        self.english.as_deref()
    }

    #[inline]
    pub(crate) fn layers(&self) -> &[Member] {
        &self.vocabulary.members[..self.layer_count]
    }

    /// The default index, where the user's has taken its place.
    #[inline]
    fn displaced(&self) -> Option<&Member> {
        self.vocabulary.members.get(self.layer_count)
    }

    pub fn vocabulary_len(&self) -> usize {
        self.vocabulary.len()
    }

    pub fn total_tokens(&self) -> u64 {
        self.layers().iter().fold(self.main().total_tokens(), |sum, layer| {
            sum.saturating_add(layer.index.total_tokens())
        })
    }

    /// [`UNKNOWN`] if the model lacks the key.
    #[inline]
    pub fn id(&self, key: &str) -> WordId {
        self.vocabulary.id(key).unwrap_or(UNKNOWN)
    }

    #[inline]
    pub fn key(&self, word: WordId) -> &str {
        self.vocabulary.key(word)
    }

    /// The word with its usual capitals.
    pub fn spelling(&self, word: WordId) -> &str {
        let spelling = self
            .english_parts()
            .and_then(|english| english.lexicon().spelling(self.english_id(word).0));
        spelling.unwrap_or_else(|| self.key(word))
    }

    /// The word's id in the default model.
    #[inline]
    pub fn english_id(&self, word: WordId) -> WordId {
        self.displaced()
            .map_or_else(|| self.vocabulary.main_id(word), |default| default.own_id(word))
    }

    #[inline]
    pub fn entry(&self, word: WordId) -> Entry {
        self.english_parts()
            .map(|english| english.lexicon().entry(self.english_id(word).0))
            .unwrap_or_default()
    }

    #[inline]
    pub fn classes(&self, word: WordId) -> Classes {
        self.english_parts()
            .map(|english| english.classes(self.english_id(word)))
            .unwrap_or_default()
    }

    /// Whether a word is spelled right. A user's own index vouches for its words, but not for listed misspellings.
    #[inline]
    pub fn is_known(&self, word: WordId, entry: Entry) -> bool {
        if entry.is_known() {
            return true;
        }
        let main_is_users = self.english.is_none() || self.displaced().is_some();
        word != UNKNOWN
            && entry.flags & gramd_lexicon::WORD_MISSPELLING == 0
            && (main_is_users && self.vocabulary.main_id(word) != UNKNOWN
                || self.layers().iter().any(|layer| layer.own_id(word) != UNKNOWN))
    }

    /// Visits related words, each with the tag that it has as such.
    #[inline]
    pub fn related(&self, word: WordId, relation: Relation, mut visit: impl FnMut(WordId, u32)) {
        let Some(english) = self.english_parts() else { return };
        let (lexicon, id) = (english.lexicon(), self.english_id(word).0);
        let mut visit = |(id, tag)| {
            visit(self.displaced().map_or(WordId(id), |default| default.shared_id(WordId(id))), tag)
        };
        match relation {
            Relation::Forms => lexicon.forms(id).for_each(visit),
            Relation::Derived => lexicon.derived(id).for_each(visit),
            Relation::Homophones => lexicon.homophones(id).for_each(|id| visit((id, 0))),
            Relation::Variants => lexicon.variants(id).for_each(|id| visit((id, 0))),
        }
    }

    pub fn synonym(&self, word: WordId, index: usize) -> Option<&str> {
        self.english_parts()?.lexicon().synonyms(self.english_id(word).0).nth(index)
    }

    /// How often the phrase was counted, in the main index and the layers together.
    #[inline]
    pub fn count(&self, phrase: &[WordId]) -> u64 {
        let main = count_in(self.main(), phrase, |word| self.vocabulary.main_id(word));
        let in_layer = |layer: &Member| count_in(&layer.index, phrase, |word| layer.own_id(word));
        self.layers().iter().map(in_layer).fold(main, u64::saturating_add)
    }

    /// log10 of the word's share of all tokens.
    #[inline]
    pub fn frequency(&self, word: WordId) -> f32 {
        self.main().frequency(self.vocabulary.main_id(word)).max(
            self.layers()
                .iter()
                .filter(|layer| word != UNKNOWN && layer.own_id(word) != UNKNOWN)
                .map(|layer| layer.index.frequency(layer.own_id(word)) + LAYER_WEIGHT.log10())
                .fold(f32::MIN, f32::max),
        )
    }

    /// The same in everyday English.
    pub fn general_frequency(&self, word: WordId) -> f32 {
        self.english_parts().map_or_else(
            || self.frequency(word),
            |english| english.general.frequency(self.english_id(word)),
        )
    }

    #[inline]
    pub fn bigram(&self, first: WordId, second: WordId) -> f32 {
        self.main().bigram(self.vocabulary.main_id(first), self.vocabulary.main_id(second))
    }

    /// The state at the start of a sentence.
    pub fn start(&self) -> WordState {
        let mut state = WordState { main: self.main().start(), ..WordState::EMPTY };
        self.layers()
            .iter()
            .zip(&mut state.layers)
            .for_each(|(layer, state)| *state = layer.index.start());
        state
    }

    /// Adds a word to the state. Returns its log10 probability, and the length of the longest n-gram found.
    #[inline]
    pub fn advance(&self, state: &mut WordState, word: WordId) -> (f32, u8) {
        let step = self.main().advance(&state.main, self.vocabulary.main_id(word));
        self.add_layers(state, word, step)
    }

    /// Does [`Self::advance`], and adds the word's tag class to `tags`. An English model also gives that class's fit.
    #[inline]
    pub fn advance_with_tag(
        &self,
        state: &mut WordState,
        word: WordId,
        (tags, tag): (&mut State, WordId),
    ) -> ((f32, u8), Option<f32>) {
        let Some(english) = self.english_parts() else { return (self.advance(state, word), None) };
        let own = (self.main(), &state.main, self.vocabulary.main_id(word));
        let [step, of_tag] = Index::advance_both([own, (&english.tags.index, tags, tag)]);
        *tags = of_tag.state;
        (self.add_layers(state, word, step), Some(of_tag.log_prob - english.tags.frequency(tag)))
    }

    /// Mixes the layers' scores into that of the main index.
    #[inline]
    fn add_layers(&self, state: &mut WordState, word: WordId, step: Step) -> (f32, u8) {
        state.main = step.state;
        if self.layer_count == 0 {
            return (step.log_prob, step.order);
        }
        let mut probability =
            (1.0 - LAYER_WEIGHT * self.layer_count as f32) * 10f32.powf(step.log_prob);
        let mut order = step.order;
        for (layer, state) in self.layers().iter().zip(&mut state.layers) {
            let own = layer.own_id(word);
            let step = layer.index.advance(state, own);
            *state = step.state;
            // A small index gives unknown words so much that each would outweigh the main index's real estimate.
            if own != UNKNOWN {
                probability += LAYER_WEIGHT * 10f32.powf(step.log_prob);
                order = order.max(step.order);
            }
        }
        (probability.log10(), order)
    }
}

#[inline]
fn count_in(index: &Index, phrase: &[WordId], own_id: impl Fn(WordId) -> WordId) -> u64 {
    let mut own = [UNKNOWN; MAX_ORDER];
    let Some(own) = own.get_mut(..phrase.len()) else { return 0 };
    own.iter_mut().zip(phrase).for_each(|(own, &word)| *own = own_id(word));
    if own.contains(&UNKNOWN) { 0 } else { index.count(own) }
}
