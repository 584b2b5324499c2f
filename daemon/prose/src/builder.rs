//! Collects the prose that a reader finds, and ties its tokens back to the source.
//!
//! A block is first put together as a reader would see it, without markup. Each piece remembers
//! where it came from, so no text is ever searched for again.

use std::ops::Range;

use crate::directive::{Directive, Spared, Suppressions};
use crate::excerpt::Excerpt;
use crate::guard::{Extent, Marks, Protection};
use crate::part::Part;
use crate::place::Outline;
use crate::quoting::{Quoting, Region};
use crate::tokenizer::{self, Tokenizer};
use crate::{Document, Role, Span, Token, TokenKind, mentions, sentences};

/// How deep one format may lie inside others. Each level reads its text again and takes stack.
const MAX_NESTING: usize = 12;

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    /// Copied byte for byte.
    Verbatim,
    /// An entity or escape: the whole piece stands for its whole source.
    Decoded,
    Placeholder(TokenKind),
}

struct Piece {
    text: Span,
    source: Span,
    origin: Origin,
    in_link: bool,
    emphasized: bool,
}

pub struct Builder {
    document: Document,
    part: Part,
    /// The first piece of the open block, and all others that are near the part.
    pieces: Vec<Piece>,
    directives: Vec<Directive>,
    spared: Vec<(Span, Spared)>,
    marks: Marks,
    /// How many excerpts are being read, one inside the other.
    depth: usize,
    blocks: u32,
    is_foreign: bool,
    /// The role of the open block.
    pub role: Role,
    /// A role that overrides the reader's, for markup inside a comment.
    pub outer_role: Option<Role>,
    pub outline: Outline,
    pub in_link: bool,
    pub emphasized: bool,
}

impl Builder {
    pub fn new(source_len: usize, part: Part) -> Builder {
        let mut document = Document { part: part.0.clone(), ..Document::default() };
        document.texts.reserve(source_len);
        let part_len = source_len.min(part.0.len());
        document.keys.reserve(part_len + part_len / 16 + 64);
        document.keys.push_str(tokenizer::FIXED_KEYS);
        document.tokens.reserve(part_len / 6);
        Builder {
            document,
            part,
            pieces: Vec::new(),
            directives: Vec::new(),
            spared: Vec::new(),
            marks: Marks::new(),
            depth: 0,
            blocks: 0,
            is_foreign: false,
            role: Role::Paragraph,
            outer_role: None,
            outline: Outline::default(),
            in_link: false,
            emphasized: false,
        }
    }

    /// Adds prose that stands in the source as it is read.
    pub fn text(&mut self, source: &str, mut range: Range<usize>) {
        if self.pieces.is_empty() && !range.is_empty() {
            range.start = range.end - source[range.clone()].trim_start().len();
        }
        if !range.is_empty() {
            self.push(&source[range.clone()], range, Origin::Verbatim);
        }
    }

    /// Adds the `text` that an entity or escape at `range` stands for.
    pub fn decoded(&mut self, text: &str, range: Range<usize>) {
        let text = if self.pieces.is_empty() { text.trim_start() } else { text };
        if !text.is_empty() && !range.is_empty() {
            self.push(text, range, Origin::Decoded);
        }
    }

    /// Adds one token of `kind` for all of `range`.
    pub fn placeholder(&mut self, kind: TokenKind, content: &str, range: Range<usize>) {
        if !range.is_empty() {
            let content = if content.is_empty() { " " } else { content };
            self.push(content, range, Origin::Placeholder(kind));
        }
    }

    /// Adds `range` as code, without any white space at its end.
    pub fn code(&mut self, source: &str, range: Range<usize>) {
        let content = source[range.clone()].trim_end();
        self.placeholder(TokenKind::Code, content, range.start..range.start + content.len());
    }

    /// Separates words, as the end of a line does.
    pub fn line_break(&mut self) {
        if !self.pieces.is_empty() {
            self.document.texts.push('\n');
        }
    }

    /// The open block so far. It never starts with white space between words.
    pub fn block_text(&self) -> &str {
        self.pieces.first().map_or("", |first| &self.document.texts[first.text.start as usize..])
    }

    /// Takes note of a comment of the format, which may switch checks off or on.
    pub fn comment(&mut self, source: &str, range: Range<usize>) {
        self.directives.extend(Directive::find_all(source, range));
    }

    pub fn directive(&mut self, directive: Directive) {
        self.directives.push(directive);
    }

    /// Takes note that the markup at `range` switches to another language or back to English, and
    /// returns whether the text before it was in another language.
    pub fn switch_language(&mut self, range: Range<usize>, is_foreign: bool) -> bool {
        self.directives.push(Directive::language(range, is_foreign));
        std::mem::replace(&mut self.is_foreign, is_foreign)
    }

    /// Whether the last switch was to another language.
    pub fn is_foreign(&self) -> bool {
        self.is_foreign
    }

    /// Keeps findings away from the words at `range`.
    pub fn spare(&mut self, range: Range<usize>, why: Spared) {
        if !range.is_empty() {
            self.spared.push((range.into(), why));
        }
    }

    /// Has the words at `range` checked, but keeps fixes away from them.
    pub fn protect(&mut self, range: Range<usize>, why: Protection) {
        self.protect_part(range, Extent::Whole, why);
    }

    /// The same for a stretch whose ends are found one by one, perhaps in different excerpts.
    pub fn protect_part(&mut self, range: Range<usize>, extent: Extent, why: Protection) {
        if !range.is_empty() {
            self.marks.push((range.into(), extent, why));
        }
    }

    /// Takes note of how a fix has to be written at `range`. Ranges must come in order.
    pub fn quoted(&mut self, range: Range<usize>, quoting: Quoting) {
        let levels = &mut self.document.regions;
        levels.resize_with(levels.len().max(self.depth + 1), Vec::new);
        if !range.is_empty() {
            levels[self.depth].push(Region { span: range.into(), quoting });
        }
    }

    /// The number of tokens in the blocks that have ended.
    pub fn token_count(&self) -> usize {
        self.document.tokens.len()
    }

    /// Spares those words among the tokens since `first` for which `why` has a reason. It gets
    /// the word's number among those tokens, and its text.
    pub fn spare_words(&mut self, first: usize, why: impl Fn(usize, &str) -> Option<Spared>) {
        let tokens = self.document.tokens[first..].iter().enumerate();
        let words = tokens.filter(|(_, token)| token.kind == TokenKind::Word);
        self.spared.extend(words.filter_map(|(number, word)| {
            Some((word.span, why(number, self.document.text(word))?))
        }));
    }

    /// Turns into code those words among the tokens since `first` that were read from `masked` and
    /// are not in `source`.
    pub fn hide_overwritten_words(&mut self, first: usize, source: &str, masked: &str) {
        for token in &mut self.document.tokens[first..] {
            let span = token.span.range();
            if token.kind == TokenKind::Word && source.get(span.clone()) != masked.get(span) {
                tokenizer::make_code(token);
            }
        }
    }

    /// Ends the open block and starts one with another role.
    pub fn start_block(&mut self, role: Role) {
        self.end_block();
        self.role = role;
    }

    pub fn end_block(&mut self) {
        let Some(first) = self.pieces.first() else { return };
        let first_token = self.document.tokens.len();
        let placeholders = self.pieces.iter().filter_map(|piece| match piece.origin {
            Origin::Placeholder(kind) => Some((kind, piece.text.range())),
            _ => None,
        });
        let past_placeholder = |at| {
            let around = placeholders.clone().find(|(_, it)| it.start < at && at < it.end);
            around.map_or(at, |(_, placeholder)| placeholder.end)
        };
        let own =
            self.part.of_block(&self.document.texts, first.text.start as usize, past_placeholder);
        if !own.is_empty() {
            let mut tokenizer = Tokenizer::new(&mut self.document, own.clone());
            for (kind, content) in placeholders.filter(|(_, it)| own.contains(&it.start)) {
                tokenizer.placeholder(kind, content);
            }
            tokenizer.finish();
        }
        self.locate(first_token);
        self.pieces.clear();
        let role = self.outer_role.unwrap_or(self.role);
        let place = self.outline.end_block(role);
        if first_token < self.document.tokens.len() {
            self.document.places.push(place);
            sentences::split(&mut self.document, first_token, self.blocks, role);
            self.blocks += 1;
        }
    }

    /// Lets `read` work on an excerpt as if it were the source.
    pub fn nested(&mut self, excerpt: &Excerpt, read: impl FnOnce(&str, &mut Builder)) {
        self.end_block();
        if self.depth >= MAX_NESTING || excerpt.text.trim_start().is_empty() {
            return;
        }
        let (tokens, directives) = (self.document.tokens.len(), self.directives.len());
        let (spared, marks) = (self.spared.len(), self.marks.len());
        let regions: Vec<_> = self.document.regions.iter().map(Vec::len).collect();
        self.depth += 1;
        read(&excerpt.text, self);
        self.end_block();
        self.depth -= 1;
        (self.in_link, self.emphasized) = (false, false);
        for token in &mut self.document.tokens[tokens..] {
            if token.kind == TokenKind::Word && !excerpt.is_unbroken(token.span) {
                tokenizer::make_code(token);
            }
            token.span = excerpt.origin(token.span);
        }
        let levels = self.document.regions.iter_mut().enumerate();
        let regions =
            levels.flat_map(|(n, level)| &mut level[regions.get(n).copied().unwrap_or(0)..]);
        let spans = (self.directives[directives..].iter_mut().map(|directive| &mut directive.span))
            .chain(self.spared[spared..].iter_mut().map(|(span, _)| span))
            .chain(self.marks[marks..].iter_mut().map(|(span, ..)| span))
            .chain(regions.map(|region| &mut region.span));
        spans.for_each(|span| *span = excerpt.origin(*span));
    }

    /// Like [`Builder::nested`], with one role for all blocks.
    pub fn nested_as(
        &mut self,
        role: Role,
        excerpt: &Excerpt,
        read: impl FnOnce(&str, &mut Builder),
    ) {
        self.end_block();
        let outer_role = self.outer_role;
        self.outer_role = outer_role.or(Some(role));
        self.nested(excerpt, read);
        self.outer_role = outer_role;
    }

    /// Completes the document. `offset` is where `source` starts in the caller's text.
    pub fn finish(mut self, source: &str, offset: u32) -> Document {
        self.end_block();
        self.keep_characters_whole(source);
        mentions::find(&self.document, |span| self.spared.push((span, Spared::Literal)));
        self.document.suppressions =
            Suppressions::new(self.directives, &self.spared, &self.document, source, offset);
        let moved = |span: Span| Span { start: span.start + offset, end: span.end + offset };
        let mut end = 0;
        for token in &mut self.document.tokens {
            let gap = end..token.span.start as usize;
            token.markup_before = !matches!(source.as_bytes()[gap.clone()], [] | [b' '])
                && !source[gap].trim_start().is_empty();
            end = token.span.end as usize;
            token.span = moved(token.span);
        }
        for region in self.document.regions.iter_mut().flatten() {
            region.span = moved(region.span);
        }
        self.marks.iter_mut().for_each(|(span, ..)| *span = moved(*span));
        self.document.protect(self.marks);
        self.document
    }

    /// Gives each character to the token that has its first byte. A reader may have overwritten it
    /// with several ASCII characters, between which a token can end.
    fn keep_characters_whole(&mut self, source: &str) {
        let Document { tokens, sentences, .. } = &mut self.document;
        let boundary = |at: u32| source.ceil_char_boundary(at as usize);
        let mut kept = 0;
        sentences.retain_mut(|sentence| {
            let first = kept;
            for index in sentence.tokens.clone() {
                let token = tokens[index as usize];
                debug_assert!(token.span.start < token.span.end);
                debug_assert!(token.span.end as usize <= source.len());
                let span = boundary(token.span.start)..boundary(token.span.end);
                if !span.is_empty() {
                    tokens[kept as usize] = Token { span: span.into(), ..token };
                    kept += 1;
                }
            }
            sentence.tokens = first..kept;
            first < kept
        });
        tokens.truncate(kept as usize);
    }

    fn push(&mut self, text: &str, source: Range<usize>, origin: Origin) {
        let (in_link, emphasized) = (self.in_link, self.emphasized);
        let start = self.document.texts.len();
        self.document.texts.push_str(text);
        let (text, source) = (Span::from(start..start + text.len()), Span::from(source));
        match self.pieces.last_mut() {
            Some(last)
                if (last.origin, origin) == (Origin::Verbatim, Origin::Verbatim)
                    && (last.text.end, last.source.end) == (text.start, source.start)
                    && (last.in_link, last.emphasized) == (in_link, emphasized) =>
            {
                (last.text.end, last.source.end) = (text.end, source.end);
            }
            Some(_) if !self.part.is_near(text.range()) => {}
            _ => self.pieces.push(Piece { text, source, origin, in_link, emphasized }),
        }
    }

    /// Moves the spans of the block's tokens from the block's text to the source.
    fn locate(&mut self, first_token: usize) {
        let tokens = &mut self.document.tokens;
        let mut kept = first_token;
        let mut end = 0;
        let mut pieces = &self.pieces[..];
        for index in first_token..tokens.len() {
            let mut token = tokens[index];
            while pieces.len() > 1 && pieces[0].text.end <= token.span.start {
                pieces = &pieces[1..];
            }
            let first = &pieces[0];
            (token.in_link, token.emphasized) = (first.in_link, first.emphasized);
            let start = match first.origin {
                Origin::Verbatim => first.source.start + (token.span.start - first.text.start),
                _ => first.source.start,
            };
            while pieces.len() > 1 && pieces[0].text.end < token.span.end {
                // Replacing a word that has markup inside it would break the markup.
                if pieces[0].source.end != pieces[1].source.start && token.kind == TokenKind::Word {
                    tokenizer::make_code(&mut token);
                }
                pieces = &pieces[1..];
            }
            let last = &pieces[0];
            token.span.end = match last.origin {
                Origin::Verbatim => last.source.end - (last.text.end - token.span.end),
                _ => last.source.end,
            };
            token.span.start = start;
            // One entity can decode to several tokens; the first stands for it.
            if start >= end && start < token.span.end {
                end = token.span.end;
                tokens[kept] = token;
                kept += 1;
            }
        }
        tokens.truncate(kept);
    }
}
