//! The escapes and fonts in a line of a manual page.

use std::ops::Range;

use crate::builder::Builder;
use crate::directive::Spared;
use crate::formats::guess;
use crate::scan::{self, byte};

/// How long the argument of an escape may be.
const ARGUMENT_REACH: usize = 100;

/// By custom, a manual page has what is typed in bold, and what stands for a value in italics.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Font {
    #[default]
    Roman,
    Bold,
    Italic,
    Typewriter,
}

impl Font {
    pub fn named(name: &str) -> Font {
        match name {
            "B" | "BI" | "3" | "4" => Font::Bold,
            "I" | "2" => Font::Italic,
            _ if name.starts_with(['C', 'V']) => Font::Typewriter,
            _ => Font::Roman,
        }
    }
}

#[derive(Default)]
pub struct Inline {
    font: Font,
    previous: Font,
    /// Where the text in this font starts.
    since: usize,
}

enum Escape<'a> {
    Text(&'static str),
    Font(&'a str),
    /// It prints something that is not known here.
    Code,
    Nothing,
}

impl Inline {
    /// Reads `range` in a font of its own, and leaves the fonts around it as they were.
    pub fn read_in(&mut self, font: Font, source: &str, range: Range<usize>, out: &mut Builder) {
        let (outer, previous) = (self.font, self.previous);
        self.set_font(source, font, range.start, out);
        self.read(source, range.clone(), out);
        self.set_font(source, outer, range.end, out);
        self.previous = previous;
    }

    /// `P`, or no name at all, stands for the font before this one.
    pub fn font_named(&self, name: &str) -> Font {
        if matches!(name, "" | "P") { self.previous } else { Font::named(name) }
    }

    pub fn reset(&mut self, source: &str, at: usize, out: &mut Builder) {
        self.set_font(source, Font::Roman, at, out);
        self.previous = Font::Roman;
    }

    /// Changes the font at `at`, and spares the text in the old one unless it is a phrase.
    pub fn set_font(&mut self, source: &str, font: Font, at: usize, out: &mut Builder) {
        let range = self.since.min(at)..at;
        let text = source[range.clone()].trim();
        let is_literal = match self.font {
            Font::Roman => false,
            Font::Bold => !guess::is_prose(text) || guess::is_command(text, true),
            Font::Italic => !text.contains(' '),
            Font::Typewriter => true,
        };
        if is_literal {
            out.spare(range, Spared::Literal);
        }
        self.previous = self.font;
        (self.font, self.since, out.emphasized) = (font, at, font != Font::Roman);
    }

    pub fn read(&mut self, source: &str, range: Range<usize>, out: &mut Builder) {
        let text = &source[..range.end];
        let mut start = range.start;
        while let Some(at) = scan::find(text, start, "\\") {
            out.text(text, start..at);
            let (escape, end) = escape(text, at);
            match escape {
                Escape::Text(decoded) => out.decoded(decoded, at..end),
                Escape::Font(name) => self.set_font(source, self.font_named(name), at, out),
                Escape::Code => out.code(text, at..end),
                Escape::Nothing => {}
            }
            if matches!(escape, Escape::Font(_)) {
                self.since = end;
            }
            start = end;
        }
        out.text(text, start..range.end);
    }
}

/// The meaning and the end of the escape at `at`.
fn escape(text: &str, at: usize) -> (Escape<'_>, usize) {
    let after = text.ceil_char_boundary(at + 2);
    let with_name = |from: usize, meaning: fn(&str) -> Escape<'_>| {
        let (name, end) = name(text, from);
        (meaning(name), end)
    };
    let escape = match byte(text, at + 1) {
        b'f' => return with_name(after, |name| Escape::Font(name)),
        b'(' | b'[' => return with_name(at + 1, character),
        b'*' => return with_name(after, character),
        b'n' | b'g' | b'V' | b'$' => return with_name(after, |_| Escape::Code),
        b'm' | b'M' | b'F' | b'k' => return with_name(after, |_| Escape::Nothing),
        b's' => {
            let sign = usize::from(matches!(byte(text, after), b'+' | b'-'));
            return with_name(after + sign, |_| Escape::Nothing);
        }
        b'h' | b'v' | b'w' | b'l' | b'o' | b'N' | b'X' | b'Z' | b'C' | b'D'
            if byte(text, after) == b'\'' =>
        {
            let close = scan::find_near(text, after + 1, "'");
            return (Escape::Nothing, close.map_or(after, |close| close + 1));
        }
        b'-' => Escape::Text("-"),
        b'.' => Escape::Text("."),
        b'\'' => Escape::Text("'"),
        b'e' | b'\\' => Escape::Text("\\"),
        b' ' | b'~' | b'0' | b't' => Escape::Text(" "),
        b'&' | b'|' | b'^' | b'%' | b':' | b'/' | b',' | b')' | b'c' | b'u' | b'd' | b'{'
        | b'}' | 0 => Escape::Nothing,
        _ => Escape::Code,
    };
    (escape, after)
}

/// The name at `at`, which is written `x`, `(xx` or `[name]`, and its end.
fn name(text: &str, at: usize) -> (&str, usize) {
    if let Some(end) =
        (byte(text, at) == b'[').then(|| scan::past_brackets(text, at, ARGUMENT_REACH)).flatten()
    {
        return (&text[at + 1..end - 1], end);
    }
    let (start, length) = if byte(text, at) == b'(' { (at + 1, 2) } else { (at, 1) };
    let end = text.ceil_char_boundary(start + length);
    (&text[start..end], end)
}

/// A special character, or one of the strings that generators define for them.
fn character(name: &str) -> Escape<'_> {
    Escape::Text(match name {
        "aq" | "Aq" => "'",
        "cq" => "’",
        "oq" => "‘",
        "dq" | "lq" | "rq" | "Lq" | "Rq" | "L\"" | "R\"" => "\"",
        "em" | "en" | "--" => "—",
        "hy" | "mi" => "-",
        "bu" => "•",
        "->" => "→",
        _ => return Escape::Code,
    })
}
