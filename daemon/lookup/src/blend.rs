//! All the models as one score, for ranking word sequences.

use crate::{Model, START, State, Unavailable, WordId, WordState};

/// The share of a word's probability that comes from everyday English.
const GENERAL_SHARE: f32 = 0.5;
/// The weights of the two class models beside that of the words, which is the rest of 1.
const TAG_WEIGHT: f32 = 0.15;
const CLUSTER_WEIGHT: f32 = 0.3;

/// The words scored so far, in each model.
#[derive(Clone, Copy, Debug)]
pub struct BlendState {
    words: WordState,
    general: State,
    tags: State,
    clusters: State,
}

impl BlendState {
    pub const EMPTY: Self = Self {
        words: WordState::EMPTY,
        general: State::EMPTY,
        tags: State::EMPTY,
        clusters: State::EMPTY,
    };
}

/// How well a word follows those before it, as log10.
#[derive(Clone, Copy, Debug, Default)]
pub struct Blend {
    pub score: f32,
    pub words: f32,
    pub general: f32,
    pub classes: f32,
    pub order: u8,
}

impl Model {
    /// Adds a word to the state, by the main index and its layers alone. [`START`] begins a sentence.
    #[inline]
    pub fn advance_words(&self, state: &mut BlendState, word: WordId) -> Blend {
        if word == START {
            state.words = self.start();
            return Blend::default();
        }
        let (words, order) = self.advance(&mut state.words, word);
        Blend { score: words, words, general: words, classes: words, order }
    }

    /// The same by all models. The first use of a cache expands the word clusters.
    pub fn advance_blend(
        &self,
        state: &mut BlendState,
        word: WordId,
    ) -> Result<Blend, Unavailable> {
        let plain = self.advance_words(state, word);
        let Some(english) = self.english_parts() else { return Ok(plain) };
        let clusters = english.clusters()?;
        if word == START {
            (state.general, state.tags, state.clusters) =
                (english.general.start(), english.tags.start(), clusters.start());
            return Ok(plain);
        }
        let id = self.english_id(word);
        let classes = english.classes(id);
        let general = english.general.advance(&mut state.general, id);
        let tag = english.tags.advance(&mut state.tags, classes.tag_id());
        let cluster = clusters.advance(&mut state.clusters, classes.cluster_id());

        let (words, frequency) = general.map_or((plain.words, self.frequency(word)), |general| {
            (mix(plain.words, general), mix(self.frequency(word), english.general.frequency(id)))
        });
        let general = general.unwrap_or(plain.words);
        let class_weight = TAG_WEIGHT + CLUSTER_WEIGHT;
        let classes = frequency + (TAG_WEIGHT * tag + CLUSTER_WEIGHT * cluster) / class_weight;
        Ok(Blend {
            score: (1.0 - class_weight) * words + class_weight * classes,
            general,
            classes,
            ..plain
        })
    }
}

fn mix(main: f32, general: f32) -> f32 {
    ((1.0 - GENERAL_SHARE) * 10f32.powf(main) + GENERAL_SHARE * 10f32.powf(general)).log10()
}
