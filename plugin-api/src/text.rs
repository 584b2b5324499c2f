//! Passages, sentences and tokens.

use std::ops::Range;

use crate::call::{Call, host};
use crate::{Block, Edits, Model, Settings, Source, Tags, WordFlags, WordId, abi};

/// Some whole paragraphs of a document.
#[derive(Clone, Copy)]
pub struct Passage<'a> {
    pub(crate) call: Call<'a>,
    pub(crate) raw: &'a abi::Passage,
}

impl<'a> Passage<'a> {
    /// Each sentence, with the place for what a check has to say of it.
    pub fn sentences(&self) -> impl ExactSizeIterator<Item = (Sentence<'a>, Edits<'a>)> + use<'a> {
        self.sentences_at(0..self.raw.sentence_count)
    }

    /// `places` must be among the passage's.
    pub(crate) fn sentences_at(
        &self,
        places: Range<usize>,
    ) -> impl ExactSizeIterator<Item = (Sentence<'a>, Edits<'a>)> + use<'a> {
        let Self { call, raw } = *self;
        places.map(move |index| {
            // SAFETY: the host passes `sentence_count` sentences at this stride, valid for the call.
            let sentence = unsafe { &*raw.sentences.byte_add(index * raw.sentence_stride) };
            (
                Sentence { call, raw: sentence, number: index as u32 },
                Edits { call, sentence: index as u32 },
            )
        })
    }

    /// There are none except in the block and document stages.
    pub fn blocks(&self) -> impl ExactSizeIterator<Item = Block<'a>> + Clone + use<'a> {
        let passage = *self;
        (0..self.raw.block_count).map(move |index| {
            // SAFETY: the host passes `block_count` blocks at this stride, valid for the call.
            let raw = unsafe { &*passage.raw.blocks.byte_add(index * passage.raw.block_stride) };
            Block { passage, raw, number: index as u32 }
        })
    }

    /// In the block and document stages: the name of the document's format, such as `markdown`.
    pub fn format(&self) -> Option<&'a str> {
        self.call.text(self.raw.format)
    }

    /// In the block and document stages: the name of the document's file, without its folder.
    pub fn file_name(&self) -> Option<&'a str> {
        self.call.text(self.raw.file_name)
    }

    /// In the document stage: the document with its markup and code.
    pub fn source(&self) -> Option<Source<'a>> {
        self.call.text(self.raw.source).map(|text| Source { call: self.call, text })
    }

    /// Says why a part of the check did not run. The result is incomplete, and the other findings stand.
    pub fn leave_incomplete(&self, message: &str) {
        host!(self.call, warn, message.into(), true);
    }

    pub fn model(&self) -> Model<'a> {
        Model(self.call)
    }

    pub fn settings(&self) -> Settings<'a> {
        Settings(self.call)
    }
}

/// Where a sentence stands. Only those in paragraphs can be expected to be whole.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Role {
    Paragraph,
    Heading,
    ListItem,
    Cell,
    Comment,
    /// The first line of a commit message.
    Subject,
}

impl Role {
    pub(crate) fn from_raw(role: u32) -> Self {
        match role {
            abi::ROLE_HEADING => Self::Heading,
            abi::ROLE_LIST_ITEM => Self::ListItem,
            abi::ROLE_CELL => Self::Cell,
            abi::ROLE_COMMENT => Self::Comment,
            abi::ROLE_SUBJECT => Self::Subject,
            _ => Self::Paragraph,
        }
    }
}

/// A sentence of at least one token.
#[derive(Clone, Copy)]
pub struct Sentence<'a> {
    call: Call<'a>,
    raw: &'a abi::Sentence,
    number: u32,
}

/// What a token is in its sentence. The fields are those of [`abi::PartOfSpeech`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PartOfSpeech<'a> {
    /// A tag of the Penn Treebank, such as `NN`, `VBN` or `JJ`.
    pub tag: &'a str,
    pub ending: &'a str,
    pub ending_tag: Option<&'a str>,
}

impl<'a> Sentence<'a> {
    #[inline]
    pub fn token_count(&self) -> usize {
        self.raw.token_count
    }

    /// The token at that place, if there is one.
    #[inline]
    pub fn token(&self, index: usize) -> Option<Token<'a>> {
        (index < self.raw.token_count).then(|| {
            // SAFETY: the host passes `token_count` tokens at this stride, valid for the call.
            let raw = unsafe { &*self.raw.tokens.byte_add(index * self.raw.token_stride) };
            Token { raw, index }
        })
    }

    #[inline]
    pub fn before(&self, token: Token) -> Option<Token<'a>> {
        self.token(token.index.wrapping_sub(1))
    }

    #[inline]
    pub fn after(&self, token: Token) -> Option<Token<'a>> {
        self.token(token.index + 1)
    }

    #[inline]
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token<'a>> + Clone + use<'a> {
        let sentence = *self;
        (0..self.token_count()).filter_map(move |index| sentence.token(index))
    }

    /// The tokens that are words.
    #[inline]
    pub fn words(&self) -> impl DoubleEndedIterator<Item = Token<'a>> + Clone + use<'a> {
        self.tokens().filter(|token| token.is_word())
    }

    /// Each two words that stand side by side.
    #[inline]
    pub fn word_pairs(&self) -> impl Iterator<Item = (Token<'a>, Token<'a>)> + use<'a> {
        self.tokens()
            .zip(self.tokens().skip(1))
            .filter(|(first, second)| first.is_word() && second.is_word())
    }

    /// What one of its tokens is here. The first question has the whole sentence tagged.
    pub fn part_of_speech(&self, token: Token) -> PartOfSpeech<'a> {
        let (size, none) = (size_of::<abi::PartOfSpeech>(), abi::Str::NONE);
        let mut raw = abi::PartOfSpeech { size, tag: none, ending: none, ending_tag: none };
        host!(self.call, part_of_speech, self.number, token.index as u32, &mut raw);
        let [tag, ending, ending_tag] =
            [raw.tag, raw.ending, raw.ending_tag].map(|it| self.call.text(it));
        PartOfSpeech {
            tag: tag.unwrap_or_default(),
            ending: ending.unwrap_or_default(),
            ending_tag,
        }
    }

    /// The same for all sentences of a paragraph.
    pub fn paragraph(&self) -> u32 {
        self.raw.paragraph
    }

    pub fn role(&self) -> Role {
        Role::from_raw(self.raw.role)
    }

    #[inline]
    pub fn model(&self) -> Model<'a> {
        Model(self.call)
    }

    pub fn settings(&self) -> Settings<'a> {
        Settings(self.call)
    }
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum TokenKind {
    Word,
    Number,
    Punctuation,
    /// Inline code, a path, an identifier or maths.
    Code,
    Url,
}

/// Which of a word's letters are capitals.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub enum Case {
    Lower,
    Title,
    Upper,
    Mixed,
}

/// A word, number, punctuation mark or placeholder.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    raw: &'a abi::Token,
    index: usize,
}

macro_rules! token_flags {
    ($($method:ident = $bits:ident,)*) => {$(
        #[doc = concat!("See [`abi::", stringify!($bits), "`].")]
        #[inline]
        pub fn $method(self) -> bool {
            self.raw.flags & abi::$bits != 0
        }
    )*};
}

impl<'a> Token<'a> {
    /// Its place in the sentence.
    #[inline]
    pub fn index(self) -> usize {
        self.index
    }

    /// As written; for a placeholder, its content.
    #[inline]
    pub fn text(self) -> &'a str {
        self.borrow(self.raw.text)
    }

    /// Lower case with straight apostrophes, or `<code>`, `<url>` or `<num>`.
    #[inline]
    pub fn key(self) -> &'a str {
        self.borrow(self.raw.key)
    }

    /// All words that the model lacks share [`WordId::UNKNOWN`].
    #[inline]
    pub fn id(self) -> WordId {
        WordId(self.raw.id)
    }

    /// Its bytes in the document.
    pub fn span(self) -> Range<usize> {
        self.raw.start as usize..self.raw.end as usize
    }

    /// In the block and document stages: its bytes in its block's text.
    #[inline]
    pub fn text_range(self) -> Range<usize> {
        self.raw.offset as usize..self.raw.offset as usize + self.raw.text.len
    }

    #[inline]
    pub fn kind(self) -> TokenKind {
        match self.raw.kind {
            abi::KIND_WORD => TokenKind::Word,
            abi::KIND_NUMBER => TokenKind::Number,
            abi::KIND_PUNCTUATION => TokenKind::Punctuation,
            abi::KIND_URL => TokenKind::Url,
            _ => TokenKind::Code,
        }
    }

    #[inline]
    pub fn is_word(self) -> bool {
        self.raw.kind == abi::KIND_WORD
    }

    #[inline]
    pub fn case(self) -> Case {
        match self.raw.letter_case {
            abi::CASE_LOWER => Case::Lower,
            abi::CASE_TITLE => Case::Title,
            abi::CASE_UPPER => Case::Upper,
            _ => Case::Mixed,
        }
    }

    /// All that the word can be, whatever its context.
    #[inline]
    pub fn tags(self) -> Tags {
        Tags(self.raw.tags)
    }

    #[inline]
    pub fn word_flags(self) -> WordFlags {
        WordFlags(self.raw.word_flags)
    }

    /// From 10 for the commonest dictionary words to 95 for the most obscure; 0 if in no dictionary.
    #[inline]
    pub fn rarity(self) -> u32 {
        self.raw.rarity.into()
    }

    token_flags! {
        has_space_before = TOKEN_SPACE_BEFORE,
        has_markup_before = TOKEN_MARKUP_BEFORE,
        is_in_link = TOKEN_IN_LINK,
        is_emphasized = TOKEN_EMPHASIZED,
        is_accepted = TOKEN_ACCEPTED,
        is_known = TOKEN_KNOWN,
        is_attested = TOKEN_ATTESTED,
        is_gap_attested = TOKEN_GAP_ATTESTED,
    }

    #[inline]
    fn borrow(self, text: abi::Str) -> &'a str {
        // SAFETY: a token's strings are never null, are UTF-8, and live as long as the token.
        unsafe { std::str::from_utf8_unchecked(std::slice::from_raw_parts(text.ptr, text.len)) }
    }
}
