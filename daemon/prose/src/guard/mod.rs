//! Decides which edits can be made without harm.
//!
//! An edit is safe if it touches nothing that is protected, and if the text reads to the same
//! structure afterwards. The readers mark what markup protects; quotation marks and columns look
//! the same in every format, and are found here.

mod columns;
mod marks;
mod quotations;
mod structure;

use std::ops::Range;

pub use self::marks::{Extent, Marks, Protected};
use crate::{Document, Format, Role, Sentence, Span, TokenKind};

/// Why a stretch of prose is left to the writer. Where several apply, the first one is given.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Protection {
    /// A test compares it with a program's output.
    ExpectedOutput,
    /// A block that quotes someone.
    BlockQuote,
    /// A quotation within a paragraph.
    Quotation,
    /// A heading, from whose words the anchor of links is made. Those may be in any file, or on any site.
    Anchor,
    /// Words by which something is looked up, as the label of a reference link is.
    Name,
    /// It reads like prose, but may be code or data.
    MaybeCode,
    /// It may change, but only to words of the same width.
    Columns,
    /// An earlier edit changes some of the same bytes.
    Overlap,
    /// The markup would read differently after the edit.
    Structure,
}

/// The text to put in the place of some bytes.
#[derive(Clone, Debug)]
pub struct Edit<'a> {
    pub span: Range<usize>,
    pub replacement: &'a str,
}

impl Document {
    /// For each edit, what stands against it, if anything. The others can all be made together.
    ///
    /// `text` and `format` are those that were parsed. The edits must be in order of position.
    /// Unless every edit is protected, this parses the edited text.
    pub fn guard(&self, text: &str, format: Format, edits: &[Edit]) -> Vec<Option<Protection>> {
        if edits.is_empty() {
            return Vec::new();
        }
        let quotations = quotations::find(self);
        // Only a text that comes in one part is short enough to be held twice.
        let is_whole = self.part.start == 0 && self.texts.len() <= self.part.end;
        let markup = (format == Format::Text && is_whole).then(|| likely_markup(text)).flatten();
        let as_markup = markup.map(|markup| crate::parse(text, markup).guard(text, markup, edits));
        let mut as_markup = as_markup.into_iter().flatten();
        let mut end = 0;
        let protection = |edit: &Edit| {
            let changes_width = columns::changes_width(&text[edit.span.clone()], edit.replacement);
            let marked = self.protected.at(&edit.span).chain(quotations.at(&edit.span));
            let found = [
                as_markup.next().flatten(),
                (!self.is_on_prose(&edit.span)).then_some(Protection::MaybeCode),
                (changes_width && columns::are_after(text, edit.span.end))
                    .then_some(Protection::Columns),
                (edit.span.start < end).then_some(Protection::Overlap),
            ];
            let marked = marked.filter(|&it| it != Protection::Columns || changes_width);
            let protection = marked.chain(found.into_iter().flatten()).min();
            end = if protection.is_none() { edit.span.end } else { end };
            protection
        };
        let mut verdicts: Vec<_> = edits.iter().map(protection).collect();
        let free: Vec<_> = (0..edits.len()).filter(|&number| verdicts[number].is_none()).collect();
        for number in structure::breaking(self, text, format, edits, free) {
            verdicts[number] = Some(Protection::Structure);
        }
        verdicts
    }

    /// Takes in the readers' marks, which know more kinds of block quote than their outline does.
    pub(crate) fn protect(&mut self, mut marks: Marks) {
        let Document { tokens, sentences, places, .. } = self;
        let first_token = |sentence: &Sentence| tokens[sentence.tokens.start as usize].span;
        // Site generators make a page's address of its title, and name its parent by that.
        for title in sentences.iter().filter(|it| it.role == Role::Heading) {
            if places[title.block as usize].is_front_matter {
                let span = Span {
                    end: tokens[title.tokens.end as usize - 1].span.end,
                    ..first_token(title)
                };
                marks.push((span, Extent::Whole, Protection::Anchor));
            }
        }
        self.protected = Protected::new(marks);
        for quote in self.protected.stretches(Protection::BlockQuote) {
            let first = sentences.partition_point(|it| first_token(it).end <= quote.start);
            for sentence in
                sentences[first..].iter().take_while(|it| first_token(it).start < quote.end)
            {
                places[sentence.block as usize].in_quotation = true;
            }
        }
    }

    /// Whether the span has a token or lies between two words, and cuts into no code or URL.
    fn is_on_prose(&self, span: &Range<usize>) -> bool {
        let first = self.tokens.partition_point(|token| token.span.end as usize <= span.start);
        let mut touched =
            self.tokens[first..].iter().take_while(|it| (it.span.start as usize) < span.end);
        if touched.clone().next().is_none() {
            return self.tokens.get(first).is_some_and(|next| !next.markup_before);
        }
        touched.all(|token| {
            let whole = token.span.range();
            !matches!(token.kind, TokenKind::Code | TokenKind::Url)
                || (span.start <= whole.start && whole.end <= span.end)
        })
    }
}

/// The markup whose links or code a plain text has, as when it was pasted, or saved as `.txt`.
fn likely_markup(text: &str) -> Option<Format> {
    let has = |signs: &[&str]| signs.iter().any(|sign| text.contains(sign));
    if has(&["`_", "\n.. ", ":ref:`"]) {
        Some(Format::Rst)
    } else {
        let has_fence = text.starts_with("~~~") || has(&["\n\n~~~", "\n\r\n~~~"]);
        (has_fence || has(&["](", "]: "])).then_some(Format::Markdown)
    }
}
