//! The objects of Org: emphasis, verbatim text, links, footnotes, timestamps, macros and maths.

use std::ops::Range;

use crate::TokenKind;
use crate::builder::Builder;
use crate::formats::latex;
use crate::scan::{self, Lookahead, byte};

/// How many emphases, links and footnotes may be open at once.
const MAX_OPEN: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Inner {
    Emphasis,
    Link,
    Footnote,
}

enum Object {
    Code,
    Url,
    Nothing,
    /// Its prose runs from the end of its opener to these closing marks.
    Open(Inner, Range<usize>),
}

pub fn read(source: &str, range: Range<usize>, out: &mut Builder) {
    let mut open: Vec<(Inner, Range<usize>)> = Vec::new();
    let (mut start, mut at) = (range.start, range.start);
    loop {
        // An object lies wholly inside the one around it.
        let text = &source[..open.last().map_or(range.end, |(_, closer)| closer.start)];
        if at >= text.len() {
            out.text(text, start..text.len());
            let Some((inner, closer)) = open.pop() else { return };
            (start, at) = (closer.end, closer.end);
            if inner == Inner::Footnote {
                out.decoded(")", closer);
            }
        } else {
            let before = if at == start { b' ' } else { byte(text, at - 1) };
            let found = object(text, at, before);
            let Some((object, end)) = found
                .filter(|(object, _)| open.len() < MAX_OPEN || !matches!(object, Object::Open(..)))
            else {
                at += 1;
                continue;
            };
            out.text(text, start..at);
            match object {
                Object::Code => out.code(text, at..end),
                Object::Url => out.placeholder(TokenKind::Url, &text[at..end], at..end),
                Object::Nothing => {}
                Object::Open(inner, closer) => {
                    if inner == Inner::Footnote {
                        out.line_break();
                        out.decoded("(", at..end);
                    }
                    open.push((inner, closer));
                }
            }
            (start, at) = (end, end);
        }
        out.emphasized = open.iter().any(|(inner, _)| *inner == Inner::Emphasis);
        out.in_link = open.iter().any(|(inner, _)| *inner == Inner::Link);
    }
}

/// The object that starts at `at`, after the byte `before`, and where it or its opener ends.
fn object(text: &str, at: usize, before: u8) -> Option<(Object, usize)> {
    let next = byte(text, at + 1);
    let near = || &text[..text.floor_char_boundary(at + scan::REACH)];
    let up_to = |object: Object, closer: &str| {
        scan::find_near(text, at + 2, closer).map(|close| (object, close + closer.len()))
    };
    match byte(text, at) {
        b'=' | b'~' => emphasis(text, at, before).map(|close| (Object::Code, close + 1)),
        b'*' | b'/' | b'_' | b'+' => emphasis(text, at, before)
            .map(|close| (Object::Open(Inner::Emphasis, close..close + 1), at + 1)),
        b'[' => brackets(text, at),
        b'<' if next == b'<' && byte(text, at + 2) > b' ' => up_to(Object::Nothing, ">>")
            .filter(|(_, end)| byte(text, end - 3) > b' ')
            .map(|(object, end)| (object, end + usize::from(byte(text, end) == b'>'))),
        b'<' if is_date(&text[at + 1..]) || text[at..].starts_with("<%%(") => {
            up_to(Object::Code, ">")
        }
        b'{' if text[at..].starts_with("{{{") => up_to(Object::Code, "}}}"),
        b'@' if next == b'@' && byte(text, at + 2).is_ascii_alphabetic() => {
            up_to(Object::Nothing, "@@")
        }
        b'$' if next == b'$' => up_to(Object::Code, "$$"),
        b'$' if next > b' ' => {
            let close = scan::find_near(text, at + 1, "$")?;
            let is_tight =
                byte(text, close - 1) > b' ' && !byte(text, close + 1).is_ascii_alphanumeric();
            is_tight.then_some((Object::Code, close + 1))
        }
        b'\\' if next == b'(' => up_to(Object::Code, "\\)"),
        b'\\' if next == b'[' => up_to(Object::Code, "\\]"),
        b'\\' if next == b'\\' => Some((Object::Nothing, at + 2)),
        b'\\' if let Some(end) = latex::past_environment(near(), at, &mut Lookahead::default()) => {
            Some((Object::Code, end))
        }
        // A command of LaTeX, inline source or a call of a block.
        b'\\' if next.is_ascii_alphabetic() => with_arguments(text, at + 1, b"[{"),
        b's' if !before.is_ascii_alphanumeric() && text[at..].starts_with("src_") => {
            with_arguments(text, at, b"[{")
        }
        b'c' if !before.is_ascii_alphanumeric() && text[at..].starts_with("call_") => {
            with_arguments(text, at, b"[(")
        }
        _ => None,
    }
}

/// The name at `at` as code, if arguments in these `brackets` follow it.
fn with_arguments(text: &str, at: usize, brackets: &[u8]) -> Option<(Object, usize)> {
    let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-+*".contains(byte);
    let name_end = at + text[at..].bytes().take(100).take_while(is_name).count();
    let mut end = name_end;
    while brackets.contains(&byte(text, end))
        && let Some(close) = scan::past_brackets(text, end, scan::REACH)
    {
        end = close;
    }
    (end > name_end).then_some((Object::Code, end))
}

/// Whether the text starts as `2020-05-01` does.
fn is_date(text: &str) -> bool {
    text.bytes().take(5).map(|byte| byte.is_ascii_digit()).eq([true, true, true, true, false])
        && byte(text, 4) == b'-'
        && byte(text, 7) == b'-'
}

/// Where the mark at `at` is closed. Org asks for a border of spaces or punctuation on both sides.
fn emphasis(text: &str, at: usize, before: u8) -> Option<usize> {
    if !(before <= b' ' || b"-({'\"".contains(&before)) || byte(text, at + 1) <= b' ' {
        return None;
    }
    let window = text.as_bytes().get(at + 2..text.len().min(at + scan::REACH))?;
    memchr::memchr_iter(byte(text, at), window).map(|n| at + 2 + n).find(|&close| {
        let after = byte(text, close + 1);
        byte(text, close - 1) > b' ' && (after <= b' ' || b"-.,;:!?')}[\"\\".contains(&after))
    })
}

/// A link, a footnote, a citation, a timestamp or a count such as `[1/3]`.
fn brackets(text: &str, at: usize) -> Option<(Object, usize)> {
    let end = scan::past_brackets(text, at, scan::REACH)?;
    let inside = &text[at + 1..end - 1];
    let object = if inside.starts_with('[') && inside.ends_with(']') {
        match inside.find("][") {
            Some(joint) if joint + 3 == inside.len() => Object::Code,
            Some(joint) => return Some((Object::Open(Inner::Link, end - 2..end), at + joint + 3)),
            None if inside.contains("://") => Object::Url,
            None => Object::Code,
        }
    } else if let Some(footnote) = inside.strip_prefix("fn:") {
        match footnote.split_once(':') {
            Some((_, note)) => {
                return Some((Object::Open(Inner::Footnote, end - 1..end), end - 1 - note.len()));
            }
            None => Object::Nothing,
        }
    } else if inside.starts_with("cite:")
        || inside.starts_with("cite/")
        || inside.starts_with('@')
        || inside.bytes().all(|byte| byte.is_ascii_digit() || b"/%".contains(&byte))
    {
        Object::Nothing
    } else if is_date(inside) {
        Object::Code
    } else {
        return None;
    };
    Some((object, end))
}
