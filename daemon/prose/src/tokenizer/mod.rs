//! Cuts the text of a block into tokens.
//!
//! Spans here are places in [`Document::texts`]; the builder moves them to the source afterwards.
//! The keys of a block start as a lower-case copy of its text, so an ASCII token's key costs nothing.

pub mod chars;
mod lump;

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use self::chars::{case_of, is_apostrophe, is_emoji, is_hyphen, is_invisible, is_letter};
use self::lump::Shape;
use crate::keys::push_key;
use crate::scan::{self, byte};
use crate::{Case, Document, Span, Token, TokenKind};

/// What [`Document::keys`] starts with.
pub const FIXED_KEYS: &str = "<code><url><num>—...";
const CODE: Span = Span { start: 0, end: 6 };
const URL: Span = Span { start: 6, end: 11 };
const NUMBER: Span = Span { start: 11, end: 16 };
const DASH: Span = Span { start: 16, end: 19 };
const ELLIPSIS: Span = Span { start: 19, end: 22 };

/// No word of any language in common use has more characters.
const MAX_WORD_CHARS: usize = 48;
/// How far a span in backticks or braces may reach in text whose format does not define one.
const SPAN_REACH: usize = 240;

const ESCAPE: u8 = 0x1b;

pub fn make_code(token: &mut Token) {
    (token.kind, token.case, token.key) = (TokenKind::Code, Case::Lower, CODE);
}

pub struct Tokenizer<'a> {
    texts: &'a str,
    /// `texts` up to the next placeholder.
    text: &'a str,
    keys: &'a mut String,
    tokens: &'a mut Vec<Token>,
    first_token: usize,
    /// What takes a place in the text to the same place in its lower-case copy.
    key_shift: u32,
    at: usize,
    saw_space: bool,
}

impl<'a> Tokenizer<'a> {
    /// Starts on a block of the document's texts.
    pub fn new(document: &'a mut Document, block: Range<usize>) -> Tokenizer<'a> {
        let Document { texts, keys, tokens, .. } = document;
        let (texts, start) = (&texts[..block.end], block.start);
        let copy = keys.len();
        keys.push_str(&texts[start..]);
        keys[copy..].make_ascii_lowercase();
        let (first_token, key_shift) = (tokens.len(), copy.wrapping_sub(start) as u32);
        Tokenizer {
            texts,
            text: texts,
            keys,
            tokens,
            first_token,
            key_shift,
            at: start,
            saw_space: false,
        }
    }

    /// Reads up to a placeholder, and then the placeholder with any letters that are stuck to it,
    /// as in "`impl`s" or "`Vec`'s".
    pub fn placeholder(&mut self, kind: TokenKind, content: Range<usize>) {
        self.read_to(content.start);
        let mut start = content.start;
        if let Some(stuck) = self.tokens[self.first_token..].last()
            && stuck.span.end as usize == start
            && stuck.kind != TokenKind::Punctuation
            && byte(self.texts, start - 1).is_ascii()
        {
            (start, self.saw_space) = (stuck.span.start as usize, stuck.space_before);
            self.tokens.pop();
        }
        self.at = start;
        self.push_placeholder(kind, content.end);
        if let Some(token) = self.tokens.last_mut() {
            (token.text, token.is_placeholder) = (content.into(), true);
        }
    }

    pub fn finish(mut self) {
        self.read_to(self.texts.len());
    }

    fn read_to(&mut self, end: usize) {
        self.text = &self.texts[..end];
        self.take_suffix();
        let bytes = self.text.as_bytes();
        while let Some(&first) = bytes.get(self.at) {
            if first == ESCAPE {
                self.at += colour_code(&self.text[self.at..]);
                continue;
            }
            if first <= b' ' {
                self.saw_space = true;
                self.at += 1;
                continue;
            }
            // Most tokens are small ASCII letters, perhaps after one capital, up to a space.
            if first.is_ascii_alphabetic() {
                let end = end_of_small_letters(bytes, self.at + 1);
                let is_space = |at: usize| bytes.get(at).is_none_or(|&byte| byte <= b' ');
                let is_whole = is_space(end)
                    || (matches!(bytes[end], b',' | b'.' | b':' | b')') && is_space(end + 1));
                if is_whole && end - self.at <= MAX_WORD_CHARS {
                    let case = if first.is_ascii_uppercase() { Case::Title } else { Case::Lower };
                    self.push(TokenKind::Word, case, end, self.copied_key(end));
                    continue;
                }
            }
            self.read_token();
        }
    }

    /// Extends a placeholder that ends right here over an ending such as "s" or "'s".
    fn take_suffix(&mut self) {
        let Some(last) = self.tokens[self.first_token..].last_mut() else { return };
        if last.span.end as usize == self.at && last.kind != TokenKind::Punctuation {
            let ending = self.text[self.at..].trim_start_matches(is_apostrophe);
            let letters = scan::run(ending, 0, |byte| byte.is_ascii_alphanumeric());
            if letters > 0 {
                self.at = self.text.len() - ending.len() + letters;
                last.span.end = self.at as u32;
            }
        }
    }

    fn read_token(&mut self) {
        let rest = &self.text[self.at..];
        let Some(c) = rest.chars().next() else { return };
        let end = self.at + c.len_utf8();
        let next = rest[c.len_utf8()..].chars().next().unwrap_or(' ');
        match c {
            ',' | ';' | '(' | ')' | '[' | ']' | '"' | '\'' | '?' | '!' => self.push_mark(end),
            _ if c.is_ascii_alphanumeric() => self.read_lump(),
            '`' => self.read_backticks(),
            '{' => match scan::past_brackets(self.text, self.at, SPAN_REACH) {
                Some(end) => self.push_placeholder(TokenKind::Code, end),
                None => self.push_mark(end),
            },
            '*' => self.read_asterisks(),
            '-' => self.read_hyphens(),
            '.' if next == '.' && byte(rest, 2) != b'/' => {
                let end = self.at + scan::run(rest, 0, |byte| byte == b'.');
                self.push(TokenKind::Punctuation, Case::Lower, end, ELLIPSIS);
            }
            '.' | ':' | '/' if next == ' ' || self.is_stuck() => self.push_mark(end),
            ':' if let Some(length) = shortcode(rest) => self.at += length,
            '<' if rest.starts_with("<http") => self.push_mark(end),
            '>' | '}' if next != '=' => self.push_mark(end),
            _ if c.is_ascii_graphic() || "€£¥".contains(c) => self.read_symbols(c),
            _ if is_letter(c) => self.read_lump(),
            _ if c.is_whitespace() || c.is_control() => (self.at, self.saw_space) = (end, true),
            _ if is_emoji(c) || is_invisible(c) => self.at = end,
            _ if chars::is_unspaced(c) && c.is_alphabetic() => {
                let window = &rest[..rest.floor_char_boundary(32)];
                self.push_word(self.at + window.graphemes(true).next().map_or(0, str::len));
            }
            _ if c.is_numeric() => {
                let after = rest.trim_start_matches(char::is_numeric);
                self.push_placeholder(TokenKind::Number, self.text.len() - after.len());
            }
            _ => self.push_mark(end),
        }
    }

    /// Whether the previous token ends right here, and is not one that opens a phrase.
    fn is_stuck(&self) -> bool {
        self.tokens[self.first_token..].last().is_some_and(|last| {
            let opens = self.text[..self.at].ends_with(['(', '[', '“', '‘'])
                || (last.kind == TokenKind::Punctuation && last.space_before);
            last.span.end as usize == self.at && !opens
        })
    }

    fn read_lump(&mut self) {
        let (length, shape) = lump::measure(&self.text[self.at..]);
        self.push_lump(self.at + length, shape);
    }

    fn push_lump(&mut self, end: usize, shape: Shape) {
        match shape {
            Shape::Word => self.push_word(end),
            Shape::Number => self.push_placeholder(TokenKind::Number, end),
            Shape::Code => self.push_placeholder(TokenKind::Code, end),
            Shape::Url => self.push_placeholder(TokenKind::Url, end),
            Shape::Initials => {
                let word = &self.text[self.at..end];
                let start = self.keys.len();
                push_key(word.trim_end_matches('.'), self.keys);
                self.keys.push('.');
                self.push(TokenKind::Word, case_of(word), end, (start..self.keys.len()).into());
            }
            Shape::Compound => {
                while self.at < end {
                    let rest = &self.text[self.at..end];
                    match rest.char_indices().find(|&(_, c)| c == '/' || is_hyphen(c)) {
                        Some((0, joint)) => self.push_mark(self.at + joint.len_utf8()),
                        joint => {
                            let part = &rest[..joint.map_or(rest.len(), |(at, _)| at)];
                            let shape =
                                if lump::is_word(part) { Shape::Word } else { Shape::Number };
                            self.push_lump(self.at + part.len(), shape);
                        }
                    }
                }
            }
        }
    }

    /// A sigil starts a lump, as in `$HOME`, `@name` and `./run`; alone, it is a mark.
    fn read_symbols(&mut self, first: char) {
        let rest = &self.text[self.at..];
        let symbols = rest.bytes().take(SPAN_REACH).take_while(|&byte| is_operator(byte)).count();
        let symbols = symbols.max(first.len_utf8());
        let leads = |c: char| c.is_ascii_alphanumeric() || is_letter(c) || c == '{';
        if rest[symbols..].starts_with(leads)
            && let (length @ 1.., shape) = lump::measure(rest)
        {
            return self.push_lump(self.at + length, shape);
        }
        match rest[..symbols].trim_end_matches(['.', ':']).len() {
            length if length > first.len_utf8() => {
                self.push_placeholder(TokenKind::Code, self.at + length);
            }
            _ => self.push_mark(self.at + first.len_utf8()),
        }
    }

    fn read_hyphens(&mut self) {
        let count = scan::run(self.text, self.at, |byte| byte == b'-');
        let end = self.at + count;
        let (stuck, next) = (self.is_stuck(), byte(self.text, end));
        let is_negatable = self.text[end..].starts_with("[no-]");
        if next == b'>' {
            self.push_placeholder(TokenKind::Code, end + 1);
        } else if !stuck && count <= 2 && (next.is_ascii_alphanumeric() || is_negatable) {
            self.read_lump();
        } else if count == 1 && (stuck || next > b' ' || end == self.text.len()) {
            self.push_mark(end);
        } else {
            self.push(TokenKind::Punctuation, Case::Lower, end, DASH);
        }
    }

    /// People write `code` in backticks and *stress* in asterisks whatever the format.
    fn read_backticks(&mut self) {
        let count = scan::run(self.text, self.at, |byte| byte == b'`');
        let start = self.at + count;
        let window = start..self.text.len().min(start + SPAN_REACH);
        let is_quote = |close: usize| {
            // In `this' style of quoting, the next backtick opens another quotation.
            self.text[start..close].contains('\'') && self.text[..close].ends_with([' ', '\n', '('])
        };
        match scan::find_in(self.text, window, "`").filter(|&close| !is_quote(close)) {
            Some(close) => {
                let end = close + scan::run(self.text, close, |byte| byte == b'`');
                self.push_placeholder(TokenKind::Code, end);
                if let Some(token) = self.tokens.last_mut() {
                    token.text = (start..close).into();
                }
                self.take_suffix();
            }
            None => self.at = start,
        }
    }

    fn read_asterisks(&mut self) {
        let end = self.at + scan::run(self.text, self.at, |byte| byte == b'*');
        let window = end..self.text.len().min(end + SPAN_REACH);
        let is_closed = || {
            scan::find_in(self.text, window, "*").is_some_and(|at| byte(self.text, at - 1) > b' ')
        };
        let next = byte(self.text, end);
        if self.is_stuck() || (next > b' ' && next != b'.' && is_closed()) {
            self.at = end;
        } else if end - self.at > 2 {
            self.push_placeholder(TokenKind::Code, end);
        } else {
            self.read_symbols('*');
        }
    }

    fn push_word(&mut self, end: usize) {
        let word = &self.text[self.at..end];
        let case = case_of(word);
        let is_identifier = case == Case::Mixed && word.starts_with(char::is_lowercase);
        if is_identifier || word.chars().count() > MAX_WORD_CHARS {
            self.push_placeholder(TokenKind::Code, end);
        } else {
            let key = self.key(end);
            self.push(TokenKind::Word, case, end, key);
        }
    }

    fn push_mark(&mut self, end: usize) {
        let key = self.key(end);
        self.push(TokenKind::Punctuation, Case::Lower, end, key);
    }

    fn push_placeholder(&mut self, kind: TokenKind, end: usize) {
        let key = match kind {
            TokenKind::Number => NUMBER,
            TokenKind::Url => URL,
            _ => CODE,
        };
        self.push(kind, Case::Lower, end, key);
    }

    fn key(&mut self, end: usize) -> Span {
        let text = &self.text[self.at..end];
        if text.is_ascii() {
            return self.copied_key(end);
        }
        let start = self.keys.len();
        push_key(text, self.keys);
        (start..self.keys.len()).into()
    }

    #[inline]
    fn copied_key(&self, end: usize) -> Span {
        let [start, end] = [self.at, end].map(|at| (at as u32).wrapping_add(self.key_shift));
        Span { start, end }
    }

    #[inline]
    fn push(&mut self, kind: TokenKind, case: Case, end: usize, key: Span) {
        let span = Span::from(self.at..end);
        self.tokens.push(Token {
            span,
            kind,
            case,
            space_before: self.saw_space && self.tokens.len() > self.first_token,
            markup_before: false,
            in_link: false,
            emphasized: false,
            is_placeholder: false,
            text: span,
            key,
        });
        (self.at, self.saw_space) = (end, false);
    }
}

fn is_operator(byte: u8) -> bool {
    b"#$%&*+-./:<=>@\\^_|~".contains(&byte)
}

/// The length of the terminal's colour code that `text` starts with, or of its lone escape.
fn colour_code(text: &str) -> usize {
    let end = 2 + scan::run(text, 2, |byte| byte.is_ascii_digit() || byte == b';');
    if byte(text, 1) == b'[' && byte(text, end) == b'm' { end + 1 } else { 1 }
}

/// The length of an emoji's short code, such as `:tada:`.
fn shortcode(text: &str) -> Option<usize> {
    let name = scan::run(text, 1, |byte| byte.is_ascii_alphanumeric() || b"_+-".contains(&byte));
    let after = byte(text, name + 2);
    (name > 0 && byte(text, name + 1) == b':' && (after <= b' ' || b".,!".contains(&after)))
        .then_some(name + 2)
}

/// The end of the run of small ASCII letters at `at`, found eight bytes at a time, because a
/// branch for each letter is mispredicted at the end of every word.
#[inline]
fn end_of_small_letters(bytes: &[u8], mut at: usize) -> usize {
    const ONES: u64 = u64::MAX / 255;
    let limit = at + MAX_WORD_CHARS;
    while at < limit {
        let Some(chunk) = bytes[at..].first_chunk() else {
            return at + bytes[at..].iter().take_while(|byte| byte.is_ascii_lowercase()).count();
        };
        let chunk = u64::from_le_bytes(*chunk);
        let low = chunk & (ONES * 0x7f);
        let from_a = low + ONES * u64::from(0x80 - b'a');
        let past_z = low + ONES * u64::from(0x7f - b'z');
        let others = (!from_a | past_z | chunk) & (ONES * 0x80);
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}
