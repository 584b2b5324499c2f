//! The vocabulary, counts and probabilities, through the host.

use std::any::Any;
use std::ffi::c_void;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::call::{Call, host};
use crate::{LogProb, Tags, WordId, WordInfo, abi};

/// The n-grams of the current request: the default model, or the user's own index, with any layers.
#[derive(Clone, Copy)]
pub struct Model<'a>(pub(crate) Call<'a>);

/// How two words are related.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
#[repr(u32)]
pub enum Relation {
    /// The word's other inflections.
    Forms = abi::RELATION_FORMS,
    /// The same root and another class: quick, quickly.
    Derived = abi::RELATION_DERIVED,
    Homophones = abi::RELATION_HOMOPHONES,
    /// Spellings in other dialects.
    Variants = abi::RELATION_VARIANTS,
}

impl<'a> Model<'a> {
    /// An ISO 639-1 code. Only English has tags, dictionaries and related words.
    pub fn language(self) -> &'a str {
        self.0.text(self.0.context().language).unwrap_or_default()
    }

    /// Differs whenever word ids or counts do.
    pub fn identity(self) -> u64 {
        self.0.context().model_id
    }

    /// The number of tokens counted.
    pub fn total_tokens(self) -> u64 {
        self.0.context().total_tokens
    }

    /// The length of the longest phrases counted.
    pub fn order(self) -> usize {
        self.0.context().order as usize
    }

    /// Every id, sentence boundaries, placeholders and punctuation included, roughly by falling frequency.
    pub fn vocabulary(self) -> impl ExactSizeIterator<Item = WordId> + Clone + use<> {
        (0..self.0.context().vocabulary_size).map(WordId)
    }

    /// The id of a word in any letter case.
    #[inline]
    pub fn id(self, word: &str) -> Option<WordId> {
        Some(WordId(host!(self.0, word_id, word.into()))).filter(|&id| id != WordId::UNKNOWN)
    }

    /// The word as indexes hold it: in lower case.
    #[inline]
    pub fn key(self, word: WordId) -> &'a str {
        self.0.text(host!(self.0, word_key, word.0)).unwrap_or_default()
    }

    /// The word with its usual capitals.
    pub fn spelling(self, word: WordId) -> &'a str {
        self.0.text(host!(self.0, word_spelling, word.0)).unwrap_or_default()
    }

    /// A word in lower case with the capitals that it usually has, as for `english`. Any other text is left as it is.
    pub fn with_usual_capitals(self, word: &'a str) -> &'a str {
        self.id(word).filter(|&id| self.key(id) == word).map_or(word, |id| self.spelling(id))
    }

    #[inline]
    pub fn info(self, word: WordId) -> WordInfo {
        let mut info = abi::WordInfo { size: size_of::<abi::WordInfo>(), ..Default::default() };
        host!(self.0, word_info, word.0, &mut info);
        info.into()
    }

    /// Words related to this one, each with the tag that it has as such.
    #[inline]
    pub fn related(self, word: WordId, relation: Relation) -> Related {
        let (mut words, mut tags) = ([0; Related::MOST], [0; Related::MOST]);
        let len = host!(
            self.0,
            related,
            word.0,
            relation as u32,
            words.as_mut_ptr(),
            tags.as_mut_ptr(),
            Related::MOST
        );
        Related { words, tags, left: 0..len }
    }

    /// Each may be several words.
    pub fn synonyms(self, word: WordId) -> impl Iterator<Item = &'a str> {
        (0..).map_while(move |index| self.0.text(host!(self.0, synonym, word.0, index)))
    }

    /// Splits plain text as documents are split.
    pub fn tokenize(self, text: &str) -> Vec<WordId> {
        // No token is shorter than a byte.
        let mut words = vec![WordId::UNKNOWN; text.len()];
        let len = host!(self.0, tokenize, text.into(), words.as_mut_ptr().cast(), words.len());
        words.truncate(len);
        words
    }

    /// How often the phrase was counted.
    #[inline]
    pub fn count(self, phrase: &[WordId]) -> u64 {
        host!(self.0, count, phrase.as_ptr().cast(), phrase.len())
    }

    /// The smoothed probability of `second` after `first`: the cheapest measure of fit.
    #[inline]
    pub fn bigram(self, first: WordId, second: WordId) -> LogProb {
        host!(self.0, bigram, first.0, second.0)
    }

    /// How well a whole sentence hangs together, for choosing among its variants. See [`abi::Host::grammaticality`].
    pub fn grammaticality(self, sentence: &[WordId]) -> LogProb {
        host!(self.0, grammaticality, sentence.as_ptr().cast(), sentence.len())
    }

    /// The chance that the tagger would change nothing in a sentence. See [`abi::Host::correctness`].
    pub fn correctness(self, sentence: &[WordId]) -> LogProb {
        host!(self.0, correctness, sentence.as_ptr().cast(), sentence.len())
    }

    /// Visits the counted phrases that fit a pattern of words and [`WordId::ANY`], commonest first.
    pub fn matches(
        self,
        pattern: &[WordId],
        mut visit: impl FnMut(&[WordId], u64) -> ControlFlow<()>,
    ) {
        type Visit<'f> = Callback<'f, (*const u32, u64)>;
        unsafe extern "C" fn trampoline(data: *mut c_void, words: *const u32, count: u64) -> bool {
            // SAFETY: `data` is the callback below, which outlives the host's function.
            unsafe { &mut *data.cast::<Visit>() }.run((words, count))
        }
        let mut closure = |(words, count): (*const u32, u64)| {
            // SAFETY: the host passes as many words as the pattern has, and `WordId` is transparent.
            visit(unsafe { std::slice::from_raw_parts(words.cast(), pattern.len()) }, count)
                .is_continue()
        };
        let mut callback: Visit = Callback { closure: &mut closure, panic: None };
        host!(
            self.0,
            matches,
            pattern.as_ptr().cast(),
            pattern.len(),
            Some(trampoline),
            (&raw mut callback).cast()
        );
        callback.finish();
    }

    /// A table derived from the model, such as an index of its words.
    ///
    /// `build` runs once for each name, model and build of the plugin, so it must not depend on the settings. The
    /// host stores the bytes in the user's cache and maps them. `build` may not itself call `cached`.
    pub fn cached(self, name: &str, build: impl FnOnce() -> Vec<u8>) -> &'a [u8] {
        type Build<'f> = Callback<'f, *mut abi::Sink>;
        unsafe extern "C" fn trampoline(data: *mut c_void, sink: *mut abi::Sink) -> bool {
            // SAFETY: `data` is the callback below, which outlives the host's function.
            unsafe { &mut *data.cast::<Build>() }.run(sink)
        }
        let mut build = Some(build);
        let mut closure = |sink| {
            let Some(build) = build.take() else { return false };
            // SAFETY: the sink is the host's, valid while it waits for this callback.
            unsafe { (self.0.host.write)(sink, build().as_slice().into()) };
            true
        };
        let mut callback: Build = Callback { closure: &mut closure, panic: None };
        let table = host!(self.0, table, name.into(), Some(trampoline), (&raw mut callback).cast());
        callback.finish();
        self.0.bytes(table).unwrap_or_default()
    }

    /// Ranks word sequences by all the host's models together: words, everyday English and word classes.
    pub fn scorer(self) -> Scorer<'a> {
        Scorer { call: self.0, method: abi::SCORE_BLEND }
    }

    /// Gives true probabilities, by the main index and its layers alone. About four times as fast.
    pub fn word_scorer(self) -> Scorer<'a> {
        Scorer { call: self.0, method: abi::SCORE_WORDS }
    }
}

/// A closure that the host calls back. Its panic waits here, as it cannot unwind through the host.
struct Callback<'f, A> {
    closure: &'f mut dyn FnMut(A) -> bool,
    panic: Option<Box<dyn Any + Send>>,
}

impl<A> Callback<'_, A> {
    fn run(&mut self, arguments: A) -> bool {
        catch_unwind(AssertUnwindSafe(|| (self.closure)(arguments))).unwrap_or_else(|panic| {
            self.panic = Some(panic);
            false
        })
    }

    fn finish(self) {
        if let Some(panic) = self.panic {
            resume_unwind(panic);
        }
    }
}

/// The words that [`Model::related`] found.
#[derive(Clone, Debug)]
pub struct Related {
    words: [u32; Self::MOST],
    tags: [u32; Self::MOST],
    left: std::ops::Range<usize>,
}

impl Related {
    const MOST: usize = 16;
}

impl Iterator for Related {
    type Item = (WordId, Tags);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.left.next().map(|index| (WordId(self.words[index]), Tags(self.tags[index])))
    }
}

/// The words scored so far. Use it only with the scorer that made it.
#[derive(Clone, Copy, Debug)]
pub struct State(abi::State);

/// How well a word follows those before it. The fields are those of [`abi::Step`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step {
    pub score: LogProb,
    pub words: LogProb,
    pub general: LogProb,
    pub classes: LogProb,
    pub order: usize,
}

/// Scores words from left to right.
#[derive(Clone, Copy)]
pub struct Scorer<'a> {
    call: Call<'a>,
    method: u32,
}

impl Scorer<'_> {
    /// Somewhere in a sentence, with no words before.
    pub fn empty(self) -> State {
        let mut state = abi::State { opaque: [0; 64] };
        host!(self.call, reset, &mut state);
        State(state)
    }

    /// At the start of a sentence.
    pub fn start(self) -> State {
        let mut state = self.empty();
        self.advance(&mut state, WordId::START);
        state
    }

    /// Scores the next word, and adds it to the state.
    #[inline]
    pub fn advance(self, state: &mut State, word: WordId) -> Step {
        let mut step = abi::Step { size: size_of::<abi::Step>(), ..Default::default() };
        host!(self.call, advance, self.method, &mut state.0, word.0, &mut step);
        let abi::Step { score, words, general, classes, .. } = step;
        Step { score, words, general, classes, order: step.order as usize }
    }

    /// The score of these words after those in the state. End them with [`WordId::END`] to finish a sentence.
    pub fn score(self, mut state: State, words: impl IntoIterator<Item = WordId>) -> LogProb {
        words.into_iter().map(|word| self.advance(&mut state, word).score).sum()
    }
}
