//! Blocks as text, and findings on that text.

use std::ops::Range;

use crate::call::{Call, host};
use crate::{Edits, Passage, Role, Sentence, Severity, abi};

/// A paragraph, heading, list item, cell or comment, in the block and document stages.
#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub(crate) passage: Passage<'a>,
    pub(crate) raw: &'a abi::Block,
    pub(crate) number: u32,
}

macro_rules! block_flags {
    ($($method:ident = $bits:ident,)*) => {$(
        #[doc = concat!("See [`abi::", stringify!($bits), "`].")]
        pub fn $method(&self) -> bool {
            self.raw.flags & abi::$bits != 0
        }
    )*};
}

impl<'a> Block<'a> {
    /// As a reader sees it: without markup, and with each end of a line as a line feed. Each byte of inline code, and
    /// of a URL, is an asterisk. [`Token::text_range`](crate::Token::text_range) says where a token is in it.
    pub fn text(&self) -> &'a str {
        self.passage.call.text(self.raw.text).unwrap_or_default()
    }

    /// Each sentence, with the place for what a check has to say of it.
    pub fn sentences(&self) -> impl ExactSizeIterator<Item = (Sentence<'a>, Edits<'a>)> + use<'a> {
        let first = self.raw.first_sentence as usize;
        self.passage.sentences_at(first..first + self.raw.sentence_count as usize)
    }

    pub fn role(&self) -> Role {
        Role::from_raw(self.raw.role)
    }

    /// From 1, if it is the heading of a section.
    pub fn heading_level(&self) -> Option<u32> {
        Some(self.raw.heading_level).filter(|&level| level > 0)
    }

    block_flags! {
        is_in_list = BLOCK_IN_LIST,
        is_in_quotation = BLOCK_IN_QUOTATION,
        is_continued = BLOCK_CONTINUED,
        is_table_header = BLOCK_TABLE_HEADER,
        is_attribute = BLOCK_ATTRIBUTE,
        is_front_matter = BLOCK_FRONT_MATTER,
        is_foreign = BLOCK_FOREIGN,
    }

    /// Where bytes of its text are in the document.
    pub fn locate(&self, range: Range<usize>) -> Range<usize> {
        locate(self.passage.call, self.number, range)
    }

    /// Reports a finding on bytes of its text.
    pub fn report(&self, finding: Finding) {
        finding.report(self.passage.call, self.number);
    }
}

/// The document with its markup and code, in the document stage.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub(crate) call: Call<'a>,
    pub(crate) text: &'a str,
}

impl<'a> Source<'a> {
    /// Each end of a line is a line feed.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Where bytes of its text are in the document.
    pub fn locate(&self, range: Range<usize>) -> Range<usize> {
        locate(self.call, abi::SOURCE_BLOCK, range)
    }

    /// Reports a finding on bytes of its text.
    pub fn report(&self, finding: Finding) {
        finding.report(self.call, abi::SOURCE_BLOCK);
    }
}

fn locate(call: Call, block: u32, range: Range<usize>) -> Range<usize> {
    let span = host!(call, locate, block, range.start, range.end);
    span.start..span.end
}

/// A finding on any bytes of the text of a [`Block`] or of the [`Source`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Finding<'a> {
    range: Range<usize>,
    message: &'a str,
    replacements: Vec<&'a str>,
    kind: &'a str,
    link: &'a str,
    severity: u32,
    flags: u32,
}

impl<'a> Finding<'a> {
    /// The range must hold whole characters, and at least one.
    pub fn new(range: Range<usize>, message: &'a str) -> Self {
        let (replacements, severity) = (Vec::new(), abi::SEVERITY_NONE);
        Self { range, message, replacements, kind: "", link: "", severity, flags: 0 }
    }

    /// Adds text to take the place of the range as it is, best first. The host drops it where it would harm markup.
    pub fn replacement(mut self, text: &'a str) -> Self {
        self.replacements.push(text);
        self
    }

    /// The finding's own name, such as `Acme.Headings`. By default it is the check's name.
    pub fn kind(self, kind: &'a str) -> Self {
        Self { kind, ..self }
    }

    /// A finding that has a severity is shown even where it overlaps another.
    pub fn severity(self, severity: Severity) -> Self {
        Self { severity: severity as u32, ..self }
    }

    /// The `http` or `https` address of a page that explains the finding.
    pub fn link(self, link: &'a str) -> Self {
        Self { link, ..self }
    }

    /// Offers the replacements to the writer, but never has one applied without asking.
    pub fn manual(self) -> Self {
        Self { flags: self.flags | abi::EDIT_MANUAL, ..self }
    }

    /// Only at the level `picky`.
    pub fn picky(self) -> Self {
        Self { flags: self.flags | abi::EDIT_PICKY, ..self }
    }

    fn report(self, call: Call, block: u32) {
        let replacements: Vec<abi::Str> = self.replacements.into_iter().map(Into::into).collect();
        let raw = abi::Finding {
            size: size_of::<abi::Finding>(),
            block,
            flags: self.flags,
            start: self.range.start,
            end: self.range.end,
            replacements: replacements.as_ptr(),
            replacement_count: replacements.len(),
            kind: self.kind.into(),
            message: self.message.into(),
            link: self.link.into(),
            severity: self.severity,
        };
        host!(call, report_text, &raw);
    }
}
