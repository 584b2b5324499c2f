//! Finds the names and arguments of commands, and the ends of formulas, as TeX does.

use std::ops::Range;

use crate::scan::{self, Lookahead, byte};

/// How long an optional argument may be.
const OPTION_REACH: usize = 4000;

/// A place in a source.
pub struct Cursor<'a> {
    pub source: &'a str,
    pub at: usize,
    pub lookahead: Lookahead,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str, at: usize) -> Cursor<'a> {
        Cursor { source, at, lookahead: Lookahead::default() }
    }

    pub fn byte(&self) -> u8 {
        byte(self.source, self.at)
    }

    /// Moves past the name that follows a backslash, and any star after it.
    pub fn name(&mut self) -> &'a str {
        let (source, start) = (self.source, self.at);
        let letters = scan::run(source, start, |byte| byte.is_ascii_alphabetic());
        self.at = source.ceil_char_boundary(start + letters.max(1));
        let name = &source[start..self.at];
        self.at += usize::from(letters > 0 && self.byte() == b'*');
        name
    }

    /// The place after what may stand before an argument: spaces, comments and one line break.
    pub fn past_gap(&self) -> usize {
        let (mut at, mut starts_line) = (self.at, false);
        loop {
            at = match byte(self.source, at) {
                b' ' | b'\t' | b'\r' => at + 1,
                b'\n' if starts_line => return self.at,
                b'%' | b'\n' => {
                    starts_line = true;
                    scan::past(self.source, at, "\n")
                }
                _ => return at,
            };
        }
    }

    /// Moves past an optional argument or one of Beamer's lists of slides, and returns its content.
    pub fn option(&mut self) -> Option<Range<usize>> {
        let start = self.at;
        self.at = match self.byte() {
            b'[' => scan::past_brackets(self.source, start, OPTION_REACH)?,
            b'<' => scan::past_brackets(self.source, start, 40).filter(|&end| {
                let list = &self.source[start..end];
                list.contains(|c: char| c.is_ascii_digit() || c == '+')
                    && !list.contains(['$', '\\', '\n'])
            })?,
            _ => return None,
        };
        Some(start + 1..self.at - 1)
    }

    pub fn skip_options(&mut self) {
        while self.option().is_some() {}
    }

    /// Moves to the brace that opens a required argument, and says whether there is one.
    pub fn reach_argument(&mut self) -> bool {
        self.skip_options();
        let start = self.at;
        loop {
            self.at = self.past_gap();
            if self.byte() == b'{' {
                return true;
            }
            if self.option().is_none() {
                self.at = start;
                return false;
            }
        }
    }

    /// Moves past a required argument, and returns its content.
    pub fn argument(&mut self) -> Option<Range<usize>> {
        self.reach_argument().then_some(())?;
        let start = self.at;
        self.at = self.group_end(start)?;
        Some(start + 1..self.at - 1)
    }

    pub fn skip_arguments(&mut self, count: usize) {
        for _ in 0..count {
            self.argument();
        }
    }

    /// The content of a required argument as text, which is empty if there is no argument.
    pub fn word(&mut self) -> &'a str {
        self.argument().map_or("", |content| self.source[content].trim())
    }

    /// The place after the brace that closes the one at `start`.
    pub fn group_end(&mut self, start: usize) -> Option<usize> {
        self.lookahead.search(self.source, start, |text| {
            let (mut at, mut depth) = (start, 0);
            loop {
                at += memchr::memchr3(b'{', b'}', b'\\', text.as_bytes().get(at..)?)? + 1;
                match byte(text, at - 1) {
                    b'{' => depth += 1,
                    b'}' if depth == 1 => return Some(at),
                    b'}' => depth -= 1,
                    _ => at += 1,
                }
            }
        })
    }

    /// Moves past the `closer` of a formula, if it comes before the paragraph ends.
    pub fn skip_maths(&mut self, closer: &str) {
        let from = self.at;
        let end = self.lookahead.search(self.source, from, |text| {
            // In `$a \text{ if $b$}$`, the inner formula is in braces.
            let (mut at, mut depth, mut first) = (from, 0_usize, None);
            while at < text.len() {
                if text.as_bytes()[at..].starts_with(closer.as_bytes()) {
                    first = first.or(Some(at + closer.len()));
                    if depth == 0 {
                        return Some(at + closer.len());
                    }
                }
                match byte(text, at) {
                    b'\\' => at += 1,
                    b'{' => depth += 1,
                    b'}' => depth = depth.saturating_sub(1),
                    b'%' => at = scan::past(text, at, "\n").max(at + 2) - 2,
                    b'\n' if scan::Line::starting_at(text, at + 1).is_blank() => break,
                    _ => {}
                }
                at += 1;
            }
            first
        });
        self.at = end.unwrap_or(from);
    }

    /// Moves past code between two equal marks or in braces, and returns it.
    pub fn verbatim(&mut self) -> Option<Range<usize>> {
        let (source, start) = (self.source, self.at);
        let mark = source.get(start..start + 1).filter(|mark| !mark.trim().is_empty())?;
        let end = match mark {
            "{" => scan::past_brackets(source, start, scan::REACH)?,
            _ => scan::find_near(source, start + 1, mark)? + 1,
        };
        (mark == "{" || !source[start..end].contains('\n')).then_some(())?;
        self.at = end;
        Some(start + 1..end - 1)
    }

    /// Moves past the end of the environment, or else to that of the paragraph.
    pub fn skip_environment(&mut self, name: &str) {
        let (source, from) = (self.source, self.at);
        let closer = format!("{{{name}}}");
        let end = self.lookahead.search(source, from, |text| {
            let mut names = text.get(from..)?.match_indices(&closer).map(|(at, _)| from + at);
            names.find(|&at| text[..at].trim_end_matches(' ').ends_with("\\end"))
        });
        self.at = end.map_or_else(|| self.paragraph_end(), |at| at + closer.len());
    }

    /// Moves past the command `closer`, if there is one. Conditions may be nested, and have an `\else`.
    pub fn skip_until(&mut self, closer: &str) {
        let from = self.at;
        let end = self.lookahead.search(self.source, from, |text| {
            let (mut cursor, mut depth) = (Cursor::new(text, from), 0);
            loop {
                cursor.at = scan::find(text, cursor.at, "\\")? + 1;
                match (cursor.name(), closer) {
                    ("iff" | "ifthenelse", _) => {}
                    (name, "\\fi") if name.starts_with("if") => depth += 1,
                    ("else", "\\fi") if depth == 0 => return Some(cursor.at),
                    (name, _) if name == &closer[1..] && depth == 0 => return Some(cursor.at),
                    ("fi", "\\fi") => depth -= 1,
                    _ => {}
                }
            }
        });
        self.at = end.unwrap_or(from);
    }

    pub fn paragraph_end(&self) -> usize {
        self.source[..scan::paragraph_end(self.source, self.at)].trim_end().len().max(self.at)
    }
}
