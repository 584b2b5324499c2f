//! Sentences and tokens in the ABI's form.

use std::marker::PhantomData;
use std::ops::Range;

use gramd_plugin::abi;
use gramd_prose::{Case, Role, TokenKind};

use super::Fault;

/// Sentences whose tokens, and those tokens' text, are borrowed for `'a`.
pub(crate) struct Passage<'a> {
    sentences: Vec<abi::Sentence>,
    borrow: PhantomData<&'a [abi::Token]>,
}

impl<'a> Passage<'a> {
    /// From each sentence's tokens, paragraph and role.
    pub fn new(sentences: impl Iterator<Item = (&'a [abi::Token], u32, Role)>) -> Self {
        let sentences = sentences.map(|(tokens, paragraph, role)| abi::Sentence {
            tokens: tokens.as_ptr(),
            token_count: tokens.len(),
            token_stride: size_of::<abi::Token>(),
            paragraph,
            role: match role {
                Role::Paragraph => abi::ROLE_PARAGRAPH,
                Role::Heading => abi::ROLE_HEADING,
                Role::ListItem => abi::ROLE_LIST_ITEM,
                Role::Cell => abi::ROLE_CELL,
                Role::Comment => abi::ROLE_COMMENT,
                Role::Subject => abi::ROLE_SUBJECT,
            },
        });
        Self { sentences: sentences.collect(), borrow: PhantomData }
    }

    pub(super) fn raw(&self) -> abi::Passage {
        abi::Passage {
            size: size_of::<abi::Passage>(),
            sentences: self.sentences.as_ptr(),
            sentence_count: self.sentences.len(),
            sentence_stride: size_of::<abi::Sentence>(),
        }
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
