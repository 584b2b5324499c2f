//! What a check has to say of a sentence.

use std::ops::Range;

use crate::call::{Call, host};
use crate::{LogProb, Token, WordId, abi};

/// How much a finding weighs. Without one, its confidence decides.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
#[non_exhaustive]
#[repr(u32)]
pub enum Severity {
    /// Advice, which blocks nothing.
    Suggestion = abi::SEVERITY_SUGGESTION,
    /// Weightier advice, which blocks nothing either.
    Warning = abi::SEVERITY_WARNING,
    /// It stops a commit and fails a check.
    Error = abi::SEVERITY_ERROR,
}

impl Severity {
    /// The one that settings call `suggestion`, `warning` or `error`.
    pub fn from_name(name: &str) -> Option<Self> {
        match name {
            "suggestion" => Some(Self::Suggestion),
            "warning" => Some(Self::Warning),
            "error" => Some(Self::Error),
            _ => None,
        }
    }
}

/// A change to some tokens of a sentence. The host adjusts spaces and capitals.
#[derive(Clone, Debug)]
#[must_use]
pub struct Edit<'a> {
    tokens: Range<usize>,
    text: &'a str,
    words: &'a [WordId],
    kind: &'a str,
    message: &'a str,
    likelihood: LogProb,
    flags: u32,
    link: &'a str,
    severity: u32,
}

impl<'a> Edit<'a> {
    /// Puts text in place of the tokens at these places. An empty range inserts; empty text deletes.
    #[inline]
    pub fn splice(tokens: Range<usize>, text: &'a str) -> Self {
        let (kind, message, link, severity) = ("", "", "", abi::SEVERITY_NONE);
        Self { tokens, text, words: &[], kind, message, likelihood: 0.0, flags: 0, link, severity }
    }

    /// The same with word ids, which saves the host looking them up.
    #[inline]
    pub fn splice_words(tokens: Range<usize>, words: &'a [WordId]) -> Self {
        Self { words, ..Self::splice(tokens, "") }
    }

    #[inline]
    pub fn replace(token: Token, text: &'a str) -> Self {
        Self::splice(token.index()..token.index() + 1, text)
    }

    #[inline]
    pub fn replace_word(token: Token, word: &'a WordId) -> Self {
        Self::splice_words(token.index()..token.index() + 1, std::slice::from_ref(word))
    }

    #[inline]
    pub fn insert_before(token: Token, text: &'a str) -> Self {
        Self::splice(token.index()..token.index(), text)
    }

    #[inline]
    pub fn delete(token: Token) -> Self {
        Self::replace(token, "")
    }

    /// Points at tokens without offering a replacement, for [`Edits::report`].
    pub fn remark(tokens: Range<usize>) -> Self {
        Self { flags: abi::EDIT_NO_REPLACEMENT, ..Self::splice(tokens, "") }
    }

    /// The kind of slip, such as `agreement`. By default it is the check's name.
    #[inline]
    pub fn kind(self, kind: &'a str) -> Self {
        Self { kind, ..self }
    }

    /// What to tell the user, in place of the host's wording.
    #[inline]
    pub fn message(self, message: &'a str) -> Self {
        Self { message, ..self }
    }

    /// The chance that someone who meant the replacement writes this instead: about -2 for a common slip.
    #[inline]
    pub fn likelihood(self, likelihood: LogProb) -> Self {
        Self { likelihood, ..self }
    }

    /// Keeps the replacement's capitals as they are given.
    #[inline]
    pub fn exact_case(self) -> Self {
        Self { flags: self.flags | abi::EDIT_EXACT_CASE, ..self }
    }

    /// See [`abi::EDIT_LISTED`].
    #[inline]
    pub fn listed(self) -> Self {
        Self { flags: self.flags | abi::EDIT_LISTED, ..self }
    }

    /// See [`abi::EDIT_SPELLING`].
    #[inline]
    pub fn about_spelling(self) -> Self {
        Self { flags: self.flags | abi::EDIT_SPELLING, ..self }
    }

    /// A finding that has a severity is shown even where it overlaps another.
    #[inline]
    pub fn severity(self, severity: Severity) -> Self {
        Self { severity: severity as u32, ..self }
    }

    /// The `http` or `https` address of a page that explains the finding.
    #[inline]
    pub fn link(self, link: &'a str) -> Self {
        Self { link, ..self }
    }

    /// Offers the replacement to the writer, but never has it applied without asking.
    #[inline]
    pub fn manual(self) -> Self {
        Self { flags: self.flags | abi::EDIT_MANUAL, ..self }
    }

    /// Only at the level `picky`.
    #[inline]
    pub fn picky(self) -> Self {
        Self { flags: self.flags | abi::EDIT_PICKY, ..self }
    }
}

/// An edit that the host's tagger would make: `words` in place of the tokens at these places.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hint<'a> {
    pub tokens: Range<usize>,
    pub words: &'a [WordId],
}

/// Takes what a check has to say of one sentence.
pub struct Edits<'a> {
    pub(crate) call: Call<'a>,
    pub(crate) sentence: u32,
}

impl<'a> Edits<'a> {
    /// The tagger's edits of the sentence, for the check to name and propose. See [`abi::Host::hint`].
    pub fn hints(&self) -> impl Iterator<Item = Hint<'a>> + use<'a> {
        let Self { call, sentence } = *self;
        (0..).map_while(move |index| {
            let size = size_of::<abi::Hint>();
            let mut raw =
                abi::Hint { size, first: 0, count: 0, words: std::ptr::null(), word_count: 0 };
            let is_filled = host!(call, hint, sentence, index, &mut raw);
            is_filled.then(|| Hint {
                tokens: raw.first as usize..(raw.first + raw.count) as usize,
                // SAFETY: the host filled in an array of ids, never null, that stays valid until the call ends.
                words: unsafe { std::slice::from_raw_parts(raw.words.cast(), raw.word_count) },
            })
        })
    }

    /// Offers an edit to the judge, which decides whether the user sees it.
    #[inline]
    pub fn propose(&mut self, edit: Edit) {
        host!(self.call, propose, &self.raw(&edit));
    }

    /// Reports a finding without the judge. It is shown if `confidence`, from 0 to 1, reaches the level's threshold.
    pub fn report(&mut self, edit: Edit, confidence: f32) {
        host!(self.call, report, &self.raw(&edit), confidence);
    }

    /// Drops all checks' findings on the tokens at these places.
    pub fn ignore(&mut self, tokens: Range<usize>) {
        host!(self.call, ignore, self.sentence, narrow(tokens.start), narrow(tokens.len()));
    }

    /// In the language stage: says which language the sentence is in, as an ISO 639-1 code.
    pub fn mark_language(&mut self, language: &str) {
        host!(self.call, mark_language, self.sentence, language.into());
    }

    #[inline]
    fn raw(&self, edit: &Edit) -> abi::Edit {
        abi::Edit {
            size: size_of::<abi::Edit>(),
            sentence: self.sentence,
            first: narrow(edit.tokens.start),
            count: narrow(edit.tokens.len()),
            flags: edit.flags,
            text: edit.text.into(),
            words: edit.words.as_ptr().cast(),
            word_count: edit.words.len(),
            kind: edit.kind.into(),
            message: edit.message.into(),
            likelihood: edit.likelihood,
            link: edit.link.into(),
            severity: edit.severity,
        }
    }
}

/// Keeps a place that is out of range so, for the host to refuse.
#[inline]
fn narrow(place: usize) -> u32 {
    u32::try_from(place).unwrap_or(u32::MAX)
}
