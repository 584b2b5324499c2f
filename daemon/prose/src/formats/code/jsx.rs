//! Finds the elements of JSX in JavaScript and TypeScript.

use std::collections::HashSet;

use super::Language;
use super::lexer::{Kind, Lexer};
use crate::formats::html::split::Split;
use crate::formats::html::tag_end;
use crate::scan::{self, byte};

/// What may stand before an element. After anything else, `<` compares or opens a list of types.
const OPERAND_LEADS: &[&str] =
    &["(", ",", "=", ":", "?", "&", "|", "[", "{", "}", ";", "=>", "return", "yield", "default"];

enum Frame {
    /// Code in the braces that open at `start`, with so many more open inside them.
    Code {
        start: usize,
        braces: usize,
        has_elements: bool,
    },
    /// The attributes of a tag. HTML's reader takes it to have ended once an element stands in one.
    Tag {
        is_cut: bool,
    },
    Children,
}

/// None if the source has no elements.
pub fn split(source: &str) -> Option<Split<'_>> {
    let ends = memchr::memmem::find_iter(source.as_bytes(), "</");
    let closed: HashSet<_> = ends.map(|at| name(source, at + 2)).collect();
    if closed.is_empty() && !source.contains("/>") {
        return None;
    }
    let mut scanner = Scanner {
        source,
        lexer: Lexer::new(source, Language::JavaScript),
        split: Split::new(source),
        closed,
        frames: Vec::new(),
        at: 0,
        code_end: 0,
        has_elements: false,
    };
    while scanner.at < source.len() {
        match scanner.frames.last() {
            Some(&Frame::Tag { is_cut }) => scanner.tag(is_cut),
            Some(Frame::Children) => scanner.children(),
            _ => scanner.code(),
        }
    }
    scanner.has_elements.then_some(scanner.split)
}

fn name(source: &str, at: usize) -> &str {
    let is_name = |byte: u8| byte.is_ascii_alphanumeric() || b"-_.:$".contains(&byte);
    &source[at..at + scan::run(source, at, is_name)]
}

struct Scanner<'a> {
    source: &'a str,
    lexer: Lexer<'a>,
    split: Split<'a>,
    /// The names that have an end tag somewhere, which a type such as `<T>` has not.
    closed: HashSet<&'a str>,
    frames: Vec<Frame>,
    at: usize,
    /// The end of the last code that is no comment or white space.
    code_end: usize,
    has_elements: bool,
}

impl Scanner<'_> {
    fn code(&mut self) {
        let (source, at) = (self.source, self.at);
        let mark = byte(source, at);
        self.at = source.ceil_char_boundary(at + 1);
        let opens_element = mark == b'<' && self.opens_element(at);
        match (mark, self.frames.last_mut()) {
            _ if mark <= b' ' => return,
            (b'/' | b'"' | b'\'' | b'`', _) if let Some(literal) = self.lexer.literal_at(at) => {
                self.at = literal.whole.end;
                if matches!(literal.kind, Kind::Line | Kind::Block) {
                    return;
                }
            }
            (b'{', Some(Frame::Code { braces, .. })) => *braces += 1,
            (b'}', Some(&mut Frame::Code { start, braces: 0, has_elements })) => {
                self.frames.pop();
                if !has_elements {
                    self.value(start);
                }
            }
            (b'}', Some(Frame::Code { braces, .. })) => *braces -= 1,
            _ if opens_element => {
                self.enter_code_with_element();
                self.open_tag(at);
            }
            _ => {}
        }
        self.code_end = self.at;
    }

    fn opens_element(&self, at: usize) -> bool {
        let (source, next) = (self.source, byte(self.source, at + 1));
        let before = &source[..self.code_end];
        let is_empty = || tag_end(source, at).is_some_and(|end| source[..end].ends_with("/>"));
        (next.is_ascii_alphabetic() || next == b'>')
            && (before.is_empty() || OPERAND_LEADS.iter().any(|lead| before.ends_with(lead)))
            && (self.closed.contains(name(source, at + 1)) || is_empty())
    }

    fn enter_code_with_element(&mut self) {
        self.has_elements = true;
        if let [.., Frame::Tag { is_cut: is_cut @ false }, Frame::Code { start, .. }] =
            &mut self.frames[..]
        {
            *is_cut = true;
            self.split.overwrite(*start..*start + 1, b'>');
            if byte(self.source, *start - 1) == b'=' {
                self.split.overwrite(*start - 1..*start, b'/');
            }
        }
        if let Some(Frame::Code { has_elements, .. }) = self.frames.last_mut() {
            *has_elements = true;
        }
    }

    /// Deals with the code from `start` to here, which has no element.
    fn value(&mut self, start: usize) {
        let (range, inside) = (start..self.at, self.source[start + 1..self.at - 1].trim());
        let is_comment = inside.starts_with("/*") && inside.ends_with("*/");
        match self.frames.last() {
            Some(Frame::Tag { is_cut: true }) => {}
            // Without quotation marks, only a space ends the value of an attribute.
            Some(Frame::Tag { .. }) => {
                self.split.value(range);
                self.split.overwrite(self.at - 1..self.at, b' ');
            }
            _ if is_comment => {}
            _ if matches!(inside, "\" \"" | "' '" | "") => self.split.remove(range),
            _ => self.split.value(range),
        }
    }

    fn open_tag(&mut self, at: usize) {
        let is_fragment = byte(self.source, at + 1) == b'>';
        self.frames.push(Frame::Tag { is_cut: is_fragment });
        if !is_fragment {
            self.split.both(at..at + 1);
        }
        self.at = at + 1;
    }

    fn open_braces(&mut self) {
        self.frames.push(Frame::Code { start: self.at, braces: 0, has_elements: false });
        self.at += 1;
        self.code_end = self.at;
    }

    fn tag(&mut self, is_cut: bool) {
        let (source, at) = (self.source, self.at);
        let mark = byte(source, at);
        let (end, is_shown) = match mark {
            b'{' => return self.open_braces(),
            b'"' | b'\'' => (scan::past(source, at + 1, &source[at..at + 1]), true),
            b'/' if matches!(byte(source, at + 1), b'/' | b'*')
                && let Some(comment) = self.lexer.literal_at(at) =>
            {
                (comment.whole.end, false)
            }
            // The types of a component, as in `<List<Item>>`.
            b'<' if let Some(end) = scan::past_brackets(source, at, scan::REACH) => (end, false),
            b'>' | b'<' | b';' | b'(' | b')' | b',' | b'}' => {
                self.frames.pop();
                if mark == b'>' && byte(source, at - 1) != b'/' {
                    self.frames.push(Frame::Children);
                }
                if !is_cut {
                    self.split.overwrite(at..at + 1, b'>');
                }
                (self.at, self.code_end) = (at + 1, at + 1);
                return;
            }
            _ => (source.ceil_char_boundary(at + 1), true),
        };
        match (is_cut, is_shown) {
            (true, _) => {}
            (_, true) => self.split.both(at..end),
            (_, false) => self.split.overwrite(at..end, b' '),
        }
        self.at = end;
    }

    fn children(&mut self) {
        let source = self.source;
        let end = self.at + scan::run(source, self.at, |byte| !b"<{}".contains(&byte));
        let (mark, next) = (byte(source, end), byte(source, end + 1));
        let close = (mark == b'<' && next == b'/').then(|| scan::find_near(source, end, ">"));
        let is_followed = mark == b'{'
            || (mark == b'<' && (next.is_ascii_alphabetic() || next == b'>'))
            || close.flatten().is_some();
        // This is code, so an end tag is missing or there was no element at all.
        if !is_followed || source[self.at..end].contains("=>") {
            while self.frames.pop_if(|frame| matches!(frame, Frame::Children)).is_some() {}
            return;
        }
        self.split.markup(self.at..end);
        self.at = end;
        match close.flatten() {
            Some(close) => {
                if close > end + 2 {
                    self.split.both(end..close + 1);
                }
                self.frames.pop();
                (self.at, self.code_end) = (close + 1, close + 1);
            }
            None if mark == b'{' => self.open_braces(),
            None => self.open_tag(end),
        }
    }
}
