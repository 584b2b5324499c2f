//! The C ABI. `include/gramd.h` is generated from this file.
//!
//! It only ever grows: fields are appended to structs, functions to [`Host`], and new values to the constants.
//! A struct begins with its `size` or comes with a stride, so each side knows which fields the other has.

use std::ffi::c_void;

/// The ABI's version. Appending does not change it.
pub const ABI_VERSION: u32 = 1;

/// The call succeeded.
pub const STATUS_OK: i32 = 0;
/// The plugin is at fault. The host sets it aside for this request, and says that the result is incomplete.
pub const STATUS_FAILED: i32 = 1;

/// A word that no index or dictionary has.
pub const ID_UNKNOWN: u32 = 0;
/// The place before a sentence's first token.
pub const ID_START: u32 = 1;
/// The place after a sentence's last token.
pub const ID_END: u32 = 2;
/// In a pattern: any one word.
pub const ID_ANY: u32 = 0xFFFF_FFFF;

/// No hypothesis, as there is no language model.
pub const HYPOTHESIS_NONE: u32 = 0;
/// A hypothesis begins a sentence.
pub const START_SENTENCE: u32 = 0;
/// A hypothesis begins anywhere in a sentence.
pub const START_PHRASE: u32 = 1;

/// A singular or mass noun.
pub const TAG_NOUN: u32 = 1 << 0;
pub const TAG_NOUN_PLURAL: u32 = 1 << 1;
/// A verb's plain form.
pub const TAG_VERB: u32 = 1 << 2;
/// A verb's third person singular.
pub const TAG_VERB_S: u32 = 1 << 3;
pub const TAG_VERB_PAST: u32 = 1 << 4;
pub const TAG_VERB_PARTICIPLE: u32 = 1 << 5;
pub const TAG_VERB_ING: u32 = 1 << 6;
pub const TAG_ADJECTIVE: u32 = 1 << 7;
pub const TAG_COMPARATIVE: u32 = 1 << 8;
pub const TAG_SUPERLATIVE: u32 = 1 << 9;
pub const TAG_ADVERB: u32 = 1 << 10;
pub const TAG_PROPER_NOUN: u32 = 1 << 11;
pub const TAG_DETERMINER: u32 = 1 << 12;
pub const TAG_PRONOUN: u32 = 1 << 13;
pub const TAG_PREPOSITION: u32 = 1 << 14;
pub const TAG_CONJUNCTION: u32 = 1 << 15;
/// A form of be, have or do.
pub const TAG_AUXILIARY: u32 = 1 << 16;
pub const TAG_MODAL: u32 = 1 << 17;
pub const TAG_NUMERAL: u32 = 1 << 18;
pub const TAG_INTERJECTION: u32 = 1 << 19;
pub const TAG_CONTRACTION: u32 = 1 << 20;
pub const TAG_POSSESSIVE: u32 = 1 << 21;

/// In a dictionary of ordinary words.
pub const WORD_DICTIONARY: u32 = 1 << 0;
/// A technical term in wide use.
pub const WORD_TERM: u32 = 1 << 1;
/// Only ever a name.
pub const WORD_NAME: u32 = 1 << 2;
pub const WORD_ABBREVIATION: u32 = 1 << 3;
/// A spelling that is American only.
pub const WORD_US: u32 = 1 << 4;
/// A spelling that is British only.
pub const WORD_GB: u32 = 1 << 5;
/// On a public list of misspellings.
pub const WORD_MISSPELLING: u32 = 1 << 6;
/// Spoken with a vowel first. A word has both sound flags if usage varies, and neither if nobody knows.
pub const WORD_VOWEL_SOUND: u32 = 1 << 7;
pub const WORD_CONSONANT_SOUND: u32 = 1 << 8;
/// Correct, but never to be suggested.
pub const WORD_OFFENSIVE: u32 = 1 << 9;
/// Correctly spelled: a dictionary word, term, name or abbreviation, or a word of one of the user's indexes.
pub const WORD_KNOWN: u32 = 1 << 16;

/// The word's other inflections.
pub const RELATION_FORMS: u32 = 0;
/// Words of the same root and another class: quick, quickly.
pub const RELATION_DERIVED: u32 = 1;
pub const RELATION_HOMOPHONES: u32 = 2;
/// Its spellings in other dialects.
pub const RELATION_VARIANTS: u32 = 3;

pub const KIND_WORD: u8 = 0;
pub const KIND_NUMBER: u8 = 1;
pub const KIND_PUNCTUATION: u8 = 2;
/// Inline code, a path, an identifier or maths.
pub const KIND_CODE: u8 = 3;
pub const KIND_URL: u8 = 4;

pub const CASE_LOWER: u8 = 0;
pub const CASE_TITLE: u8 = 1;
pub const CASE_UPPER: u8 = 2;
pub const CASE_MIXED: u8 = 3;

pub const TOKEN_SPACE_BEFORE: u32 = 1 << 0;
/// The source between this token and the one before holds more than white space.
pub const TOKEN_MARKUP_BEFORE: u32 = 1 << 1;
pub const TOKEN_IN_LINK: u32 = 1 << 2;
pub const TOKEN_EMPHASIZED: u32 = 1 << 3;
/// On the user's word list.
pub const TOKEN_ACCEPTED: u32 = 1 << 4;
/// A known or accepted word, or the possessive of one.
pub const TOKEN_KNOWN: u32 = 1 << 5;
/// The token fits its context so well that a speculative edit of it is not worth proposing.
pub const TOKEN_ATTESTED: u32 = 1 << 6;
/// The same for an insertion before the token.
pub const TOKEN_GAP_ATTESTED: u32 = 1 << 7;

pub const ROLE_PARAGRAPH: u32 = 0;
pub const ROLE_HEADING: u32 = 1;
pub const ROLE_LIST_ITEM: u32 = 2;
pub const ROLE_CELL: u32 = 3;
pub const ROLE_COMMENT: u32 = 4;
/// The first line of a commit message.
pub const ROLE_SUBJECT: u32 = 5;

/// The block is in a list item.
pub const BLOCK_IN_LIST: u32 = 1 << 0;
/// The block is in a block quotation.
pub const BLOCK_IN_QUOTATION: u32 = 1 << 1;
/// The block is not the first in its list item or block quotation.
pub const BLOCK_CONTINUED: u32 = 1 << 2;
/// The block is a cell of a table's header.
pub const BLOCK_TABLE_HEADER: u32 = 1 << 3;
/// The block describes an image, or is the value of some other attribute.
pub const BLOCK_ATTRIBUTE: u32 = 1 << 4;
/// The block is a title or description in a page's front matter.
pub const BLOCK_FRONT_MATTER: u32 = 1 << 5;
/// The block has a sentence that is not English. Only set in the document stage.
pub const BLOCK_FOREIGN: u32 = 1 << 6;

/// In place of a block's number: the passage's `source`.
pub const SOURCE_BLOCK: u32 = 0xFFFF_FFFF;

/// The finding's confidence decides how it is shown, and whether it blocks.
pub const SEVERITY_NONE: u32 = 0;
/// Advice, which blocks nothing.
pub const SEVERITY_SUGGESTION: u32 = 1;
/// Weightier advice, which blocks nothing either.
pub const SEVERITY_WARNING: u32 = 2;
/// The finding stops a commit and fails a check.
pub const SEVERITY_ERROR: u32 = 3;

pub const LEVEL_DEFAULT: u32 = 0;
pub const LEVEL_PICKY: u32 = 1;

pub const DIALECT_ANY: u32 = 0;
pub const DIALECT_US: u32 = 1;
pub const DIALECT_GB: u32 = 2;
pub const DIALECT_CA: u32 = 3;
pub const DIALECT_AU: u32 = 4;

/// The check runs on English sentences, after the language stage.
pub const STAGE_PROSE: u32 = 0;
/// The same, and also on sentences in any language for which the user has an index.
pub const STAGE_ANY_PROSE: u32 = 1;
/// The check runs first, on all sentences, and marks those that are not English.
pub const STAGE_LANGUAGE: u32 = 2;
/// The check gets whole blocks in any language, as they are written, with their text and place. It can only report.
pub const STAGE_BLOCK: u32 = 3;
/// The same, but last, and with all blocks of a document at once. Nothing that it says is remembered. A document with
/// more than 2 MiB of prose comes in parts of that size.
pub const STAGE_DOCUMENT: u32 = 4;

/// The replacement's capitals stay as given. Otherwise they follow those of the text that it replaces.
pub const EDIT_EXACT_CASE: u32 = 1 << 0;
/// Only at the level `picky`.
pub const EDIT_PICKY: u32 = 1 << 1;
/// The finding has no replacement. Only for `report`.
pub const EDIT_NO_REPLACEMENT: u32 = 1 << 2;
/// A list of known mistakes has this very one. The judge trusts it more, and repeating it does not make it a term.
pub const EDIT_LISTED: u32 = 1 << 3;
/// The finding is about how one word is spelled. The user is offered to accept the word, and a word that no
/// dictionary has is not reported if the project uses it as a term.
pub const EDIT_SPELLING: u32 = 1 << 4;
/// The replacement is offered to the writer, but never applied without asking.
pub const EDIT_MANUAL: u32 = 1 << 5;

/// Score by the main index and its layers alone.
pub const SCORE_WORDS: u32 = 0;
/// Score by all the host's models together.
pub const SCORE_BLEND: u32 = 1;

/// The host's side of one call into a plugin. It is valid until that call returns, and only on its thread.
pub struct Call {
    _opaque: [u8; 0],
}

/// Where a table is written as it is built.
pub struct Sink {
    _opaque: [u8; 0],
}

/// Borrowed bytes with no terminator: UTF-8, except in tables. A null `ptr` means "none".
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Str {
    pub ptr: *const u8,
    pub len: usize,
}

/// A word, number, punctuation mark or placeholder.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Token {
    /// As written; for a placeholder, its content.
    pub text: Str,
    /// The form that indexes hold: lower case with straight apostrophes, or `<code>`, `<url>` or `<num>`.
    pub key: Str,
    /// Byte offsets in the document.
    pub start: u32,
    pub end: u32,
    pub id: u32,
    /// `TOKEN_*` bits.
    pub flags: u32,
    /// `TAG_*` bits: all that the word can be, whatever its context.
    pub tags: u32,
    /// `WORD_*` bits.
    pub word_flags: u32,
    /// A `KIND_*` value.
    pub kind: u8,
    /// A `CASE_*` value.
    pub letter_case: u8,
    /// As in `WordInfo`.
    pub rarity: u8,
    /// In the block and document stages: where it starts in its block's `text`. It has `text.len` bytes there.
    pub offset: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Sentence {
    /// The first token. The others follow at intervals of `token_stride` bytes.
    pub tokens: *const Token,
    pub token_count: usize,
    pub token_stride: usize,
    /// The same for all sentences of a paragraph.
    pub paragraph: u32,
    /// A `ROLE_*` value.
    pub role: u32,
}

/// A paragraph, heading, list item, cell or comment.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Block {
    /// As a reader sees it: without markup, and with each end of a line as a line feed. Each byte of inline code, and
    /// of a URL, is an asterisk.
    pub text: Str,
    /// Its sentences in the passage. There is at least one.
    pub first_sentence: u32,
    pub sentence_count: u32,
    /// A `ROLE_*` value.
    pub role: u32,
    /// From 1 for the heading of a section. 0 for all else, captions and defined terms included.
    pub heading_level: u32,
    /// `BLOCK_*` bits.
    pub flags: u32,
}

/// Some whole paragraphs of a document. Except in the document stage, what a check says of one must not depend on the
/// others, as the host remembers it by paragraph.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Passage {
    pub size: usize,
    /// The first sentence. The others follow at intervals of `sentence_stride` bytes.
    pub sentences: *const Sentence,
    pub sentence_count: usize,
    pub sentence_stride: usize,
    /// In the block and document stages: the first block. The others follow at intervals of `block_stride` bytes.
    pub blocks: *const Block,
    pub block_count: usize,
    pub block_stride: usize,
    /// In those stages: the name of the document's format, such as `markdown`.
    pub format: Str,
    /// In those stages: the name of the document's file, without its folder. None if it has no name.
    pub file_name: Str,
    /// In the document stage: the document with its markup and code, and with each end of a line as a line feed.
    pub source: Str,
}

/// Replaces `count` tokens from `first` on, in one sentence. A `count` of 0 inserts before `first`, which may then
/// be one past the last token. An empty replacement deletes. The host adjusts spaces and capitals.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Edit {
    pub size: usize,
    /// The sentence's place in the passage.
    pub sentence: u32,
    pub first: u32,
    pub count: u32,
    /// `EDIT_*` bits.
    pub flags: u32,
    /// The replacement as text.
    pub text: Str,
    /// The replacement as word ids, which is faster. Used if `text` is empty.
    pub words: *const u32,
    pub word_count: usize,
    /// The kind of slip, such as `agreement`. The check's name if empty.
    /// The kinds `spelling`, `dialect` and `unknown` imply `EDIT_SPELLING`.
    pub kind: Str,
    /// For the user. The host words one if it is empty, and adds the evidence.
    pub message: Str,
    /// log10 of the chance that someone who meant the replacement writes this instead. 0 if not known.
    pub likelihood: f32,
    /// The `http` or `https` address of a page that explains the finding.
    pub link: Str,
    /// A `SEVERITY_*` value. A finding that has one is shown even where it overlaps another.
    pub severity: u32,
}

/// A finding on any bytes of a block's text.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Finding {
    pub size: usize,
    /// The block's place in the passage, or `SOURCE_BLOCK`.
    pub block: u32,
    /// `EDIT_PICKY` and `EDIT_MANUAL` bits.
    pub flags: u32,
    /// Bytes of that block's text: whole characters, and at least one.
    pub start: usize,
    pub end: usize,
    /// Best first. Each takes the place of those bytes as it is. The host drops them where they would harm markup.
    pub replacements: *const Str,
    pub replacement_count: usize,
    /// The finding's own name, such as `Acme.Headings`. The check's name if empty.
    pub kind: Str,
    /// For the user.
    pub message: Str,
    /// As in `Edit`.
    pub link: Str,
    pub severity: u32,
}

/// What a token is in its sentence, as tags of the Penn Treebank: `NN`, `VBN`, `JJ` and so on. Code is `NN`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct PartOfSpeech {
    /// Set by the caller.
    pub size: usize,
    /// For a contraction or a possessive, that of its first word.
    pub tag: Str,
    /// The second word of such a token, as written: `n't`, `'s`. Otherwise empty.
    pub ending: Str,
    /// None if there is no ending.
    pub ending_tag: Str,
}

/// Bytes of a document.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

/// An edit that the host's tagger would make: `words` in place of `count` tokens from `first` on.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Hint {
    /// Set by the caller.
    pub size: usize,
    pub first: u32,
    pub count: u32,
    pub words: *const u32,
    pub word_count: usize,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct WordInfo {
    /// Set by the caller.
    pub size: usize,
    /// In the main index and its layers.
    pub count: u64,
    /// log10 of the word's share of the tokens there. Finite even if the count is 0.
    pub frequency: f32,
    /// The same in everyday English, or `frequency` again if the host has no such figures.
    pub general_frequency: f32,
    /// `TAG_*` bits.
    pub tags: u32,
    /// `WORD_*` bits.
    pub flags: u32,
    /// The same for words that are used alike. Below 65,536, and only meaningful within one model.
    pub cluster: u32,
    /// From 10 for the commonest dictionary words to 95 for the most obscure; 0 if in no dictionary.
    pub rarity: u32,
}

/// What the request and the model are like.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub size: usize,
    /// The model's language, as an ISO 639-1 code. Only English has tags, dictionaries and related words.
    pub language: Str,
    /// Differs whenever word ids or counts do.
    pub model_id: u64,
    /// The number of tokens that the main index and its layers were counted from.
    pub total_tokens: u64,
    /// Word ids are below this. The main index's words come first, roughly by falling frequency.
    pub vocabulary_size: u32,
    /// The length of the longest phrases counted.
    pub order: u32,
    /// A `LEVEL_*` value.
    pub level: u32,
    /// A `DIALECT_*` value.
    pub dialect: u32,
    /// Differs whenever the plugin's options do, or the checks and kinds that are switched off.
    pub options_id: u64,
    /// The same in all calls of one request, and never 0.
    pub request_id: u64,
}

/// The words scored so far. Opaque, free to copy, and valid for one call.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct State {
    pub opaque: [u32; 64],
}

/// How well a word follows those before it. All scores are log10.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    /// Set by the caller.
    pub size: usize,
    /// What to rank by. Under `SCORE_WORDS` it is a probability, and the next three equal it.
    pub score: f32,
    /// The probability by the main index and its layers.
    pub words: f32,
    /// The probability by the model of everyday English.
    pub general: f32,
    /// The probability by the models of word classes.
    pub classes: f32,
    /// The length of the longest counted phrase that ends in the word.
    pub order: u32,
}

/// What the host offers. The table lives as long as the process.
///
/// Arguments are borrowed until the function returns. What the host returns is valid until the call into the plugin
/// returns. Nothing is freed by the side that did not allocate it.
#[repr(C)]
#[derive(Debug)]
pub struct Host {
    pub size: usize,
    pub abi_version: u32,

    pub context: unsafe extern "C" fn(call: *mut Call) -> *const Context,
    /// The plugin's option at a dotted path such as `rules.0.message`, as text. None for a list or a table.
    pub option: unsafe extern "C" fn(call: *mut Call, path: Str) -> Str,
    /// The length of the list at that path, or 0.
    pub option_count: unsafe extern "C" fn(call: *mut Call, path: Str) -> usize,

    /// The id of a word in any letter case, or `ID_UNKNOWN`.
    pub word_id: unsafe extern "C" fn(call: *mut Call, word: Str) -> u32,
    /// The word as indexes hold it.
    pub word_key: unsafe extern "C" fn(call: *mut Call, word: u32) -> Str,
    /// The word with its usual capitals.
    pub word_spelling: unsafe extern "C" fn(call: *mut Call, word: u32) -> Str,
    pub word_info: unsafe extern "C" fn(call: *mut Call, word: u32, info: *mut WordInfo),
    /// Writes up to `capacity` words in a `RELATION_*` to this one, with the tag that each has as such, and
    /// returns how many it wrote.
    pub related: unsafe extern "C" fn(
        call: *mut Call,
        word: u32,
        relation: u32,
        words: *mut u32,
        tags: *mut u32,
        capacity: usize,
    ) -> usize,
    /// A synonym, which may be several words; none once `index` is past the last.
    pub synonym: unsafe extern "C" fn(call: *mut Call, word: u32, index: usize) -> Str,
    /// Splits plain text as documents are split. Writes up to `capacity` ids, and returns how many there are.
    pub tokenize:
        unsafe extern "C" fn(call: *mut Call, text: Str, words: *mut u32, capacity: usize) -> usize,

    /// How often the phrase was counted.
    pub count: unsafe extern "C" fn(call: *mut Call, words: *const u32, length: usize) -> u64,
    /// Visits the counted phrases that fit a pattern of ids and `ID_ANY`, commonest first, until `visit` returns
    /// false. `visit` may call the host.
    pub matches: unsafe extern "C" fn(
        call: *mut Call,
        pattern: *const u32,
        length: usize,
        visit: Option<
            unsafe extern "C" fn(data: *mut c_void, words: *const u32, count: u64) -> bool,
        >,
        data: *mut c_void,
    ),
    /// log10 of the smoothed probability of `second` after `first`, by the main index.
    pub bigram: unsafe extern "C" fn(call: *mut Call, first: u32, second: u32) -> f32,
    /// Sets `state` to no words at all. Advancing it by `ID_START` begins a sentence, at no cost.
    pub reset: unsafe extern "C" fn(call: *mut Call, state: *mut State),
    /// Scores the next word, by a `SCORE_*` method that stays the same for one state, and adds it to `state`.
    pub advance: unsafe extern "C" fn(
        call: *mut Call,
        method: u32,
        state: *mut State,
        word: u32,
        step: *mut Step,
    ),

    /// A table derived from the model. `build` runs once for each name, model and build of the plugin, and passes
    /// the bytes to `write`; the host stores them in the user's cache and maps them, aligned to 8 bytes.
    /// `build` may call the host, but not `table`. None if `build` returned false.
    pub table: unsafe extern "C" fn(
        call: *mut Call,
        name: Str,
        build: Option<unsafe extern "C" fn(data: *mut c_void, sink: *mut Sink) -> bool>,
        data: *mut c_void,
    ) -> Str,
    pub write: unsafe extern "C" fn(sink: *mut Sink, bytes: Str),

    /// In a check: offers an edit to the judge, which decides whether the user sees it.
    pub propose: unsafe extern "C" fn(call: *mut Call, edit: *const Edit),
    /// In a check: reports a finding without the judge. `confidence` is from 0 to 1.
    pub report: unsafe extern "C" fn(call: *mut Call, edit: *const Edit, confidence: f32),
    /// In a check: drops all checks' findings on these tokens.
    pub ignore: unsafe extern "C" fn(call: *mut Call, sentence: u32, first: u32, count: u32),
    /// In the language stage: says which language a sentence is in, as an ISO 639-1 code.
    pub mark_language: unsafe extern "C" fn(call: *mut Call, sentence: u32, language: Str),

    /// In a command: adds a result, best first. The next five functions add to the latest.
    pub result: unsafe extern "C" fn(call: *mut Call, text: Str),
    pub result_integer: unsafe extern "C" fn(call: *mut Call, name: Str, value: u64),
    pub result_number: unsafe extern "C" fn(call: *mut Call, name: Str, value: f64),
    pub result_flag: unsafe extern "C" fn(call: *mut Call, name: Str, value: bool),
    pub result_text: unsafe extern "C" fn(call: *mut Call, name: Str, value: Str),
    /// Marks bytes of the result's text as filled in or changed.
    pub result_highlight: unsafe extern "C" fn(call: *mut Call, start: usize, end: usize),
    /// In a command: refuses the input, because of these bytes of it.
    pub refuse: unsafe extern "C" fn(call: *mut Call, message: Str, start: usize, end: usize),

    /// Says why the call is about to return `STATUS_FAILED`.
    pub fail: unsafe extern "C" fn(call: *mut Call, message: Str),

    /// How well a whole sentence, given without boundaries, hangs together: the sum of log10 of the probability of
    /// each word's class, and of each gap being empty. It sees further than n-grams do, but knows nothing of meaning.
    /// It costs about 10 microseconds a word, and is 0 in other languages than English.
    pub grammaticality:
        unsafe extern "C" fn(call: *mut Call, words: *const u32, length: usize) -> f32,

    /// In a check: fills in one of the tagger's edits of a sentence, or returns false once `index` is past the last.
    /// The user sees none of them unless a check proposes it.
    ///
    /// There are none when a check first sees a paragraph. If the tagger then suspects an error there, each check gets
    /// the paragraph once more, with only the suspected tokens and gaps not attested. Only proposals count that time.
    pub hint:
        unsafe extern "C" fn(call: *mut Call, sentence: u32, index: usize, hint: *mut Hint) -> bool,

    /// log10 of the chance that the tagger would change nothing in a whole sentence, given without boundaries.
    /// It costs about 100 microseconds a word, and is 0 in other languages than English.
    pub correctness: unsafe extern "C" fn(call: *mut Call, words: *const u32, length: usize) -> f32,

    /// In the block and document stages: reports a finding on a block's text. Its confidence is 1.
    pub report_text: unsafe extern "C" fn(call: *mut Call, finding: *const Finding),
    /// In those stages: where bytes of a block's text, or of `SOURCE_BLOCK`, are in the document.
    pub locate: unsafe extern "C" fn(call: *mut Call, block: u32, start: usize, end: usize) -> Span,
    /// In `prepare`: makes a kind of finding known, so that settings can name it. A kind such as `Acme.Headings` also
    /// answers to the part before its dot.
    pub declare_kind: unsafe extern "C" fn(call: *mut Call, kind: Str),
    /// False if the settings switch this kind off. The host then drops its findings, so a check can save the work.
    pub wants_kind: unsafe extern "C" fn(call: *mut Call, kind: Str) -> bool,
    /// In a check or its `prepare`: tells the user something, once in a request. If a part of the check did not run,
    /// `is_incomplete` makes the result incomplete, and the other findings stand. Without it, warn from `prepare`:
    /// the host does not show a check the paragraphs that it remembers.
    pub warn: unsafe extern "C" fn(call: *mut Call, message: Str, is_incomplete: bool),

    /// In a check: fills in a token's part of speech, taking its sentence for English. The first question about a
    /// sentence has all of it tagged, which costs a few microseconds a word.
    pub part_of_speech:
        unsafe extern "C" fn(call: *mut Call, sentence: u32, token: u32, part: *mut PartOfSpeech),

    /// In a command: the empty text at a `START_*` place, as a hypothesis of the neural language model. The first
    /// query that asks waits for that to load. `HYPOTHESIS_NONE` if the user has none, and always in a check.
    ///
    /// Hypotheses last until the call ends. The model reads pieces: common words, and parts of others. If a hypothesis
    /// has more than 1,024 pieces, or more than 8,192 are read in a call, the host refuses the input.
    pub hypothesis_start: unsafe extern "C" fn(call: *mut Call, place: u32) -> u32,
    /// The hypothesis with a text after it, or with only the first `most_pieces` of the text. Each word should have a
    /// space before it, the first too. This reads nothing.
    pub hypothesis_extend: unsafe extern "C" fn(
        call: *mut Call,
        hypothesis: u32,
        text: Str,
        most_pieces: usize,
    ) -> u32,
    /// Writes log10 of the probability of each hypothesis, and returns how many pieces this call has had read so far.
    /// It reads all but their last pieces, each once for all that share it. A piece costs about a millisecond, and
    /// reading any costs ten at least, so pass many hypotheses at once.
    pub hypothesis_scores: unsafe extern "C" fn(
        call: *mut Call,
        hypotheses: *const u32,
        length: usize,
        scores: *mut f32,
    ) -> usize,
    /// Writes up to `capacity` of the likeliest next words, best first and without their space, and returns how many it
    /// wrote. Each is one piece, so some are only the first part of a word.
    pub hypothesis_words: unsafe extern "C" fn(
        call: *mut Call,
        hypothesis: u32,
        words: *mut Str,
        capacity: usize,
    ) -> usize,
    /// In a command: says something of the results as a whole, such as that none of them is good.
    pub note: unsafe extern "C" fn(call: *mut Call, text: Str),
}

/// Something that runs on documents.
#[repr(C)]
#[derive(Debug)]
pub struct Check {
    pub size: usize,
    pub name: Str,
    /// A `STAGE_*` value.
    pub stage: u32,
    /// Passed to `run`.
    pub data: *const c_void,
    /// Called on several threads at once. Returns a `STATUS_*` value, and must not unwind.
    pub run: Option<
        unsafe extern "C" fn(data: *const c_void, call: *mut Call, passage: *const Passage) -> i32,
    >,
    /// If not null, it is called at the start of each request. It may read options, declare kinds and warn, and it
    /// returns false if the check has nothing to do under these settings. It must not unwind.
    pub prepare: Option<unsafe extern "C" fn(data: *const c_void, call: *mut Call) -> bool>,
}

/// Something that answers a query.
#[repr(C)]
#[derive(Debug)]
pub struct Command {
    pub size: usize,
    pub name: Str,
    /// Passed to `run`.
    pub data: *const c_void,
    /// Adds at most `top` results. Called on several threads at once. Returns a `STATUS_*` value, and must not unwind.
    pub run: Option<
        unsafe extern "C" fn(data: *const c_void, call: *mut Call, input: Str, top: usize) -> i32,
    >,
}

/// What a library registers. It and all that it points to stay unchanged for as long as the process lives.
///
/// Names are 1 to 64 lower-case ASCII letters, digits, hyphens and underscores.
#[repr(C)]
#[derive(Debug)]
pub struct Plugin {
    pub size: usize,
    pub abi_version: u32,
    pub name: Str,
    pub version: Str,
    pub checks: *const *const Check,
    pub check_count: usize,
    pub commands: *const *const Command,
    pub command_count: usize,
}

/// The type of the function that every library exports, as `gramd_plugin_entry`. It may be called more than once,
/// and returns null if the host is too old for the plugin.
pub type Entry = unsafe extern "C" fn(host: *const Host) -> *const Plugin;

/// How the user's settings reach a plugin. Its texts stay unchanged for as long as the process lives.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct About {
    /// Set by the host.
    pub size: usize,
    /// The kinds of slip that its edits name, between spaces. Settings can then name those as they name checks.
    pub kinds: Str,
    /// The list among its options to which the host adds the user's `confusions`. None if it has no use for them.
    pub confusions_option: Str,
    /// The same for `phrases`.
    pub phrases_option: Str,
}

/// The type of a function that a library may export, as `gramd_plugin_about`. It fills in the fields that it needs.
/// A plugin without one takes over that of the bundled plugin which it hides, if any.
pub type Describe = unsafe extern "C" fn(about: *mut About);
