//! The default model, as expanded in a folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramd_index::{Counts, SearchLists};
use gramd_lexicon::Lexicon;

use crate::deferred::{Deferred, Unavailable};
use crate::folder::NOTES;
use crate::{END, Error, Index, Mapped, Result, Seal, State, UNKNOWN, WordId};

pub(crate) const WORDS: &str = "words.gramd";
pub(crate) const GENERAL: &str = "general.gramd";
pub(crate) const TAGS: &str = "tags.gramd";
pub(crate) const LEXICON: &str = "lexicon.bin";
pub(crate) const CLASSES: &str = "classes.bin";
const CLUSTERS: &str = "clusters.gramd";
const SEARCH_LISTS: &str = "words.lists";

/// A word's ids in the two class models. The unknown word and the sentence boundaries keep their own ids in both.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub struct Classes {
    /// A frequent function word itself, or else the set of tags that the word can have.
    pub tag: u8,
    /// A group of words that the corpus uses alike.
    pub cluster: u16,
}

impl Classes {
    pub const BYTES: usize = 3;

    pub fn to_bytes(self) -> [u8; Self::BYTES] {
        let [low, high] = self.cluster.to_le_bytes();
        [self.tag, low, high]
    }

    #[inline]
    pub fn from_bytes([tag, low, high]: [u8; Self::BYTES]) -> Self {
        Self { tag, cluster: u16::from_le_bytes([low, high]) }
    }

    #[inline]
    pub fn tag_id(self) -> WordId {
        WordId(self.tag.into())
    }

    #[inline]
    pub fn cluster_id(self) -> WordId {
        WordId(self.cluster.into())
    }
}

/// N-grams of word classes.
pub struct ClassModel {
    pub(crate) index: Index,
}

impl ClassModel {
    /// The state at the start of a sentence.
    pub fn start(&self) -> State {
        self.index.start()
    }

    /// Adds a class to the state, and returns its fit: log10 of how much likelier the context makes it.
    #[inline]
    pub fn advance(&self, state: &mut State, class: WordId) -> f32 {
        let step = self.index.advance(state, class);
        *state = step.state;
        step.log_prob - self.frequency(class)
    }

    /// log10 of the class's share of all tokens.
    #[inline]
    pub fn frequency(&self, class: WordId) -> f32 {
        self.index.frequency(class)
    }
}

/// Trigrams of everyday English. They come from speech, so they have no punctuation, numbers or code. Their counts
/// stand for probabilities, and are never shown.
pub struct General {
    index: Index,
    /// The marks that end a sentence, and those that a speaker passes over.
    stops: [Option<WordId>; 4],
    silent: [Option<WordId>; 4],
}

impl General {
    fn new(index: Index) -> Self {
        let stops = [".", "?", "!", ";"].map(|mark| index.id(mark));
        let silent = [",", "-", "\"", "'"].map(|mark| index.id(mark));
        Self { index, stops, silent }
    }

    /// The state at the start of a sentence.
    pub fn start(&self) -> State {
        self.index.start()
    }

    /// log10 of the word's share of all tokens.
    #[inline]
    pub fn frequency(&self, word: WordId) -> f32 {
        self.index.frequency(if self.stops.contains(&Some(word)) { END } else { word })
    }

    /// Adds a word to the state, and returns its log10 probability if this model has one.
    #[inline]
    pub fn advance(&self, state: &mut State, word: WordId) -> Option<f32> {
        let is_stop = self.stops.contains(&Some(word));
        if self.silent.contains(&Some(word)) || word == END && *state == self.start() {
            return None;
        }
        if !is_stop && (word == UNKNOWN || self.index.count(&[word]) == 0) {
            *state = State::EMPTY;
            return None;
        }
        let step = self.index.advance(state, if is_stop { END } else { word });
        *state = if is_stop { self.start() } else { step.state };
        Some(step.log_prob)
    }
}

/// All that gramd knows of English. The ids of `words` also index `general`, the lexicon and the classes.
pub struct English {
    pub words: Arc<Index>,
    pub general: General,
    pub tags: ClassModel,
    lexicon: Mapped,
    classes: Mapped,
    seals: [Seal; 5],
    clusters: Deferred<ClassModel>,
    packed_clusters: &'static [u8],
    search_lists: Deferred<SearchLists>,
}

impl English {
    /// The file of the word n-grams in such a folder.
    pub fn words_path(folder: &Path) -> PathBuf {
        folder.join(WORDS)
    }

    /// The file of their posting lists, which the first search writes.
    pub fn search_lists_path(folder: &Path) -> PathBuf {
        folder.join(SEARCH_LISTS)
    }

    /// Opens a folder that [`expand`](crate::expand) filled.
    pub(crate) fn open(folder: &Path, packed_clusters: &'static [u8]) -> Result<Self> {
        let files = [WORDS, GENERAL, TAGS, LEXICON, CLASSES];
        let seals = files.map(|name| Seal::new(&folder.join(name)));
        let index = |name| Index::open_verified(&folder.join(name), &folder.join(NOTES));
        let table =
            |name| Mapped::open(&folder.join(name)).map_err(Error::io("read", folder.join(name)));
        let lexicon = table(LEXICON)?;
        Lexicon::new(&lexicon)?;
        Ok(Self {
            words: Arc::new(index(WORDS)?),
            general: General::new(index(GENERAL)?),
            tags: ClassModel { index: index(TAGS)? },
            lexicon,
            classes: table(CLASSES)?,
            seals,
            clusters: Deferred::new(folder, CLUSTERS, "word clusters"),
            packed_clusters,
            search_lists: Deferred::new(folder, SEARCH_LISTS, "search lists"),
        })
    }

    /// False if one of its files has been written to since it was opened.
    pub fn is_intact(&self) -> bool {
        self.seals.iter().all(Seal::is_intact)
            && self.clusters.is_intact()
            && self.search_lists.is_intact()
    }

    /// The n-grams of word clusters. Queries rank by them, and the bundled checks do without.
    #[inline]
    pub(crate) fn clusters(&self) -> Result<&ClassModel, Unavailable> {
        self.clusters.get(
            |path, notes| Ok(ClassModel { index: Index::open_verified(path, notes)? }),
            |path| Ok(Counts::unpack(self.packed_clusters)?.write_for_scoring(path, &|_| {})?),
        )
    }

    /// The posting lists of `words`. The first use of a cache takes seconds.
    pub(crate) fn search_lists(&self) -> Result<&SearchLists, Unavailable> {
        self.search_lists.get(
            |path, notes| Ok(self.words.open_search_lists(path, notes)?),
            |path| Ok(self.words.write_search_lists(path)?),
        )
    }

    #[inline]
    pub fn lexicon(&self) -> Lexicon<'_> {
        Lexicon::new(&self.lexicon).expect("the lexicon was read when it was opened")
    }

    #[inline]
    pub fn classes(&self, word: WordId) -> Classes {
        self.classes
            .as_chunks()
            .0
            .get(word.0 as usize)
            .copied()
            .map(Classes::from_bytes)
            .unwrap_or_default()
    }
}
