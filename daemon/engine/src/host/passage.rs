//! Blocks, sentences and tokens in the ABI's form.

use std::marker::PhantomData;
use std::ops::Range;

use gramd_plugin::abi;
use gramd_prose::{BlockText, Case, Place, Role, TokenKind};

use super::Fault;

/// Sentences whose tokens, and those tokens' text, are borrowed for `'a`.
pub(crate) struct Passage<'a> {
    sentences: Vec<abi::Sentence>,
    pub blocks: Option<Blocks<'a>>,
    borrow: PhantomData<&'a [abi::Token]>,
}

/// What the block and document stages add to a passage.
pub(crate) struct Blocks<'a> {
    /// Each with its text at the same place in `texts`.
    pub raw: Vec<abi::Block>,
    pub texts: Vec<&'a BlockText<'a>>,
    pub format: &'a str,
    pub file_name: Option<&'a str>,
    pub source: Option<&'a RawSource>,
}

/// A stretch of a document with its markup, in which each line ends in a line feed.
pub(crate) struct RawSource {
    pub text: String,
    start: usize,
    /// The line feeds in `text` that have a carriage return before them in the document.
    shortened: Vec<usize>,
}

impl RawSource {
    pub fn new(document: &str, range: Range<usize>) -> Self {
        let own = document[range.clone()].trim_start_matches('\u{feff}');
        let shortened = own.match_indices("\r\n").enumerate().map(|(before, (at, _))| at - before);
        Self {
            text: own.replace("\r\n", "\n").replace('\r', "\n"),
            start: range.end - own.len(),
            shortened: shortened.collect(),
        }
    }

    pub fn locate(&self, range: Range<usize>) -> Range<usize> {
        let place = |at| self.start + at + self.shortened.partition_point(|&feed| feed < at);
        place(range.start)..place(range.end)
    }
}

impl<'a> Passage<'a> {
    /// From each sentence's tokens, paragraph and role.
    pub fn new(sentences: impl Iterator<Item = (&'a [abi::Token], u32, Role)>) -> Self {
        let sentences = sentences.map(|(tokens, paragraph, role)| abi::Sentence {
            tokens: tokens.as_ptr(),
            token_count: tokens.len(),
            token_stride: size_of::<abi::Token>(),
            paragraph,
            role: raw_role(role),
        });
        Self { sentences: sentences.collect(), blocks: None, borrow: PhantomData }
    }

    pub(super) fn raw(&self) -> abi::Passage {
        let blocks = self.blocks.as_ref();
        let raw = blocks.map_or(&[][..], |blocks| &blocks.raw);
        let text = |text: Option<&str>| text.map_or(abi::Str::NONE, Into::into);
        abi::Passage {
            size: size_of::<abi::Passage>(),
            sentences: self.sentences.as_ptr(),
            sentence_count: self.sentences.len(),
            sentence_stride: size_of::<abi::Sentence>(),
            blocks: raw.as_ptr(),
            block_count: raw.len(),
            block_stride: size_of::<abi::Block>(),
            format: text(blocks.map(|blocks| blocks.format)),
            file_name: text(blocks.and_then(|blocks| blocks.file_name)),
            source: text(blocks.and_then(|blocks| Some(blocks.source?.text.as_str()))),
        }
    }

    /// Where the bytes of a block's text that a plugin means are in the document, if the block has them.
    pub(super) fn locate(&self, block: u32, range: Range<usize>) -> Result<Range<usize>, Fault> {
        let has = |text: &str| text.get(range.clone()).is_some_and(|part| !part.is_empty());
        let found = self.blocks.as_ref().and_then(|blocks| match block {
            abi::SOURCE_BLOCK => {
                blocks.source.filter(|it| has(&it.text)).map(|it| it.locate(range.clone()))
            }
            _ => blocks
                .texts
                .get(block as usize)
                .filter(|it| has(&it.text))
                .map(|it| it.locate(range.clone())),
        });
        found.ok_or_else(|| format!("it passed a bad span: bytes {range:?} of block {block}"))
    }

    /// `sentence` must be one of the passage's.
    pub(super) fn tokens(&self, sentence: u32) -> &'a [abi::Token] {
        let abi::Sentence { tokens, token_count, .. } = self.sentences[sentence as usize];
        // SAFETY: `new` took both from a slice that is borrowed for `'a`.
        unsafe { std::slice::from_raw_parts(tokens, token_count) }
    }

    /// The tokens that a plugin means, if the passage has them.
    #[inline]
    pub(super) fn span(
        &self,
        sentence: u32,
        first: u32,
        count: u32,
    ) -> Result<Range<usize>, Fault> {
        let tokens = first as usize..(first as usize).saturating_add(count as usize);
        match self.sentences.get(sentence as usize) {
            Some(found) if tokens.end <= found.token_count => Ok(tokens),
            _ => Err(format!("it passed a bad span: tokens {tokens:?} of sentence {sentence}")),
        }
    }
}

fn raw_role(role: Role) -> u32 {
    match role {
        Role::Paragraph => abi::ROLE_PARAGRAPH,
        Role::Heading => abi::ROLE_HEADING,
        Role::ListItem => abi::ROLE_LIST_ITEM,
        Role::Cell => abi::ROLE_CELL,
        Role::Comment => abi::ROLE_COMMENT,
        Role::Subject => abi::ROLE_SUBJECT,
    }
}

/// A block whose sentences are at these places in its passage.
pub(crate) fn block(
    text: &BlockText,
    sentences: Range<usize>,
    role: Role,
    place: Place,
    is_foreign: bool,
) -> abi::Block {
    let flags = [
        (place.in_list, abi::BLOCK_IN_LIST),
        (place.in_quotation, abi::BLOCK_IN_QUOTATION),
        (place.is_continued, abi::BLOCK_CONTINUED),
        (place.is_table_header, abi::BLOCK_TABLE_HEADER),
        (place.is_attribute, abi::BLOCK_ATTRIBUTE),
        (place.is_front_matter, abi::BLOCK_FRONT_MATTER),
        (is_foreign, abi::BLOCK_FOREIGN),
    ];
    abi::Block {
        text: text.text.as_str().into(),
        first_sentence: sentences.start as u32,
        sentence_count: sentences.len() as u32,
        role: raw_role(role),
        heading_level: place.heading_level.into(),
        flags: flags.into_iter().filter_map(|(is_set, bit)| is_set.then_some(bit)).sum(),
    }
}

/// `flags` are the `TOKEN_*` bits.
#[inline]
pub(crate) fn token(
    token: &gramd_judge::Token,
    span: gramd_prose::Span,
    flags: u32,
    is_known_word: bool,
) -> abi::Token {
    abi::Token {
        text: token.text.into(),
        key: token.key.into(),
        start: span.start,
        end: span.end,
        id: token.id.0,
        flags,
        tags: token.entry.tags,
        word_flags: token.entry.flags | if is_known_word { abi::WORD_KNOWN } else { 0 },
        kind: match token.kind {
            TokenKind::Word => abi::KIND_WORD,
            TokenKind::Number => abi::KIND_NUMBER,
            TokenKind::Punctuation => abi::KIND_PUNCTUATION,
            TokenKind::Code => abi::KIND_CODE,
            TokenKind::Url => abi::KIND_URL,
        },
        letter_case: match token.case {
            Case::Lower => abi::CASE_LOWER,
            Case::Title => abi::CASE_TITLE,
            Case::Upper => abi::CASE_UPPER,
            Case::Mixed => abi::CASE_MIXED,
        },
        rarity: token.entry.rarity,
        offset: 0,
    }
}

/// The lexicon's bits go to plugins unchanged, so the two lists must agree.
macro_rules! assert_same_bits {
    ($($bit:ident)*) => {
        $(const _: () = assert!(gramd_lookup::lexicon::$bit == abi::$bit);)*
    };
}

assert_same_bits! {
    TAG_NOUN TAG_NOUN_PLURAL TAG_VERB TAG_VERB_S TAG_VERB_PAST TAG_VERB_PARTICIPLE TAG_VERB_ING
    TAG_ADJECTIVE TAG_COMPARATIVE TAG_SUPERLATIVE TAG_ADVERB TAG_PROPER_NOUN TAG_DETERMINER
    TAG_PRONOUN TAG_PREPOSITION TAG_CONJUNCTION TAG_AUXILIARY TAG_MODAL TAG_NUMERAL TAG_INTERJECTION
    TAG_CONTRACTION TAG_POSSESSIVE WORD_DICTIONARY WORD_TERM WORD_NAME WORD_ABBREVIATION WORD_US
    WORD_GB WORD_MISSPELLING WORD_VOWEL_SOUND WORD_CONSONANT_SOUND WORD_OFFENSIVE
}
