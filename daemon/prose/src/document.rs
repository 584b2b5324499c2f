//! What parsing yields: tokens, sentences and the places where checks are switched off.

use std::ops::Range;

use crate::Place;
use crate::directive::Suppressions;
use crate::guard::Protected;
use crate::quoting::Region;

/// A range of bytes in the text that was parsed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TokenKind {
    /// Letters, perhaps with apostrophes. Its span never holds markup, so it is safe to replace.
    Word,
    Number,
    Punctuation,
    /// Inline code, a path, maths or an identifier such as `foo_bar`, `--flag` or `x86`.
    Code,
    /// A URL or an e-mail address.
    Url,
}

/// The capitals of a word. A single capital letter is `Title`; what is not a word is `Lower`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Case {
    Lower,
    Title,
    Upper,
    Mixed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub span: Span,
    pub kind: TokenKind,
    pub case: Case,
    /// A reader sees white space between the previous token of the block and this one.
    pub space_before: bool,
    /// The source since the previous token holds more than white space.
    pub markup_before: bool,
    pub in_link: bool,
    pub emphasized: bool,
    /// The format marks it up as code or the like.
    pub(crate) is_placeholder: bool,
    /// Its place in [`Document::texts`].
    pub(crate) text: Span,
    /// Its place in [`Document::keys`].
    pub(crate) key: Span,
}

/// The kind of block that a sentence stands in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Paragraph,
    /// A heading, a caption or a term that is being defined.
    Heading,
    ListItem,
    Cell,
    /// A comment or docstring in source code.
    Comment,
    /// The first line of a commit message.
    Subject,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sentence {
    /// Its tokens in [`Document::tokens`]; never empty.
    pub tokens: Range<u32>,
    /// The number of its paragraph, counted from 0.
    pub block: u32,
    pub role: Role,
}

/// The prose of a text. Tokens are in source order, and each belongs to exactly one sentence.
#[derive(Clone, Debug, Default)]
pub struct Document {
    pub tokens: Vec<Token>,
    pub sentences: Vec<Sentence>,
    /// By the number of the block.
    pub places: Vec<Place>,
    /// The blocks as a reader sees them, one after another.
    pub(crate) texts: String,
    pub(crate) keys: String,
    pub(crate) suppressions: Suppressions,
    pub(crate) protected: Protected,
    /// The places with escapes of their own: for each depth of nesting, in source order.
    pub(crate) regions: Vec<Vec<Region>>,
    /// The stretch of `texts` whose tokens were asked for.
    pub(crate) part: Range<usize>,
}

impl Document {
    /// The token as written, with entities and escapes decoded; for a placeholder, its content.
    #[inline]
    pub fn text(&self, token: &Token) -> &str {
        &self.texts[token.text.range()]
    }

    /// The token's form in an index: see [`key`](crate::key). Placeholders give `<code>`, `<url>`
    /// or `<num>`.
    #[inline]
    pub fn key(&self, token: &Token) -> &str {
        &self.keys[token.key.range()]
    }

    #[inline]
    pub fn tokens_of(&self, sentence: &Sentence) -> &[Token] {
        &self.tokens[sentence.tokens.start as usize..sentence.tokens.end as usize]
    }

    /// Where this part of `text` ends, and the next one starts.
    pub fn end(&self, text: &str) -> usize {
        if self.part.end >= self.texts.len() {
            return text.len();
        }
        self.tokens.last().map_or(0, |token| token.span.end as usize)
    }

    /// Whether `check`, the name of a check or a kind of finding, is off anywhere in `span`: by an
    /// inline comment, or because a word there is only mentioned or is a name in the code.
    pub fn is_suppressed(&self, span: Span, check: &str) -> bool {
        self.suppressions.covers(span, check)
    }

    /// Whether an inline comment switches `check` off anywhere in `span`.
    pub fn is_switched_off(&self, span: Span, check: &str) -> bool {
        self.suppressions.switches_off(span, check)
    }

    /// Makes it as if the text had no `gramd:` comments. Those of other tools stay in force.
    pub fn forget_own_switches(&mut self) {
        self.suppressions.forget_own_switches();
    }

    /// Whether the markup says that any of `span` is in another language than English.
    pub fn is_foreign(&self, span: Span) -> bool {
        self.suppressions.is_foreign(span)
    }

    /// Whether a word in `span` is a name in the code, whose spelling is therefore right.
    pub fn has_name(&self, span: Span) -> bool {
        self.suppressions.has_name(span)
    }
}
