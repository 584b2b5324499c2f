//! The query language. It knows nothing of the model.

use std::ops::Range;

use gramd_plugin::Refusal;

use crate::glob::{Glob, Part};

const MOST_BYTES: usize = 1000;

/// What stands for one word, or for literal text.
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Piece {
    /// In lower case. It may be several tokens.
    Literal(String),
    Pattern(Glob),
    AnyWord,
}

#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Kind {
    Pieces(Vec<Piece>),
    /// At least this many words.
    Gap(usize),
    OneOf(Vec<Vec<Piece>>),
    AllOf(Vec<Vec<Piece>>),
    Synonyms(String),
}

#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Term {
    pub kind: Kind,
    pub place: Range<usize>,
}

/// The terms of each alternative that `|` separates. A blank query has no alternative.
pub fn parse(query: &str) -> Result<Vec<Vec<Term>>, Refusal> {
    parse_with(query, fold)
}

/// The same, with its words as `normalize` leaves them.
pub fn parse_with(query: &str, normalize: fn(&str) -> String) -> Result<Vec<Vec<Term>>, Refusal> {
    if query.len() > MOST_BYTES {
        return Err(Refusal::new(format!("a query may be at most {MOST_BYTES} bytes long")));
    }
    let mut parser = Parser { query, at: 0, normalize };
    let (mut alternatives, mut terms) = (Vec::new(), Vec::new());
    while let Some(next) = parser.peek_past_spaces() {
        let start = parser.at;
        if next == '|' {
            parser.take();
            if terms.is_empty() || parser.peek_past_spaces().is_none() {
                return Err(Refusal::new("`|` needs a query on each side").at(start..start + 1));
            }
            alternatives.push(std::mem::take(&mut terms));
        } else {
            terms.push(Term { kind: parser.term()?, place: start..parser.at });
        }
    }
    alternatives.extend((!terms.is_empty()).then_some(terms));
    Ok(alternatives)
}

/// Text as indexes hold it.
pub fn fold(text: &str) -> String {
    straighten(&text.to_lowercase())
}

/// Text with straight apostrophes.
pub fn straighten(text: &str) -> String {
    text.replace('’', "'")
}

fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”')
}

fn ends_a_word(c: char) -> bool {
    c.is_whitespace() || is_quote(c) || matches!(c, '|' | ']' | '}')
}

fn closer(opener: char) -> char {
    if opener == '[' { ']' } else { '}' }
}

struct Parser<'a> {
    query: &'a str,
    at: usize,
    normalize: fn(&str) -> String,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.query[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn peek_past_spaces(&mut self) -> Option<char> {
        self.at = self.query.len() - self.rest().trim_start().len();
        self.peek()
    }

    fn take(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.at += c.len_utf8())
    }

    /// An error that points at the character at this offset.
    fn fault<T>(&self, at: usize, message: impl Into<String>) -> Result<T, Refusal> {
        let length = self.query[at..].chars().next().map_or(0, char::len_utf8);
        Err(Refusal::new(message).at(at..at + length))
    }

    fn term(&mut self) -> Result<Kind, Refusal> {
        let start = self.at;
        match self.peek() {
            Some('[') if self.at_set() => {
                let mut options = self.set('[')?;
                if options.len() < 2 {
                    options.push(Vec::new());
                }
                Ok(Kind::OneOf(options))
            }
            Some('{') if self.at_set() => Ok(Kind::AllOf(self.set('{')?)),
            Some(c @ (']' | '}')) => self.fault(start, format!("this `{c}` closes nothing")),
            Some(c) if is_quote(c) => self.fault(
                start,
                "quotes group words only inside `[ ]` or `{ }`; for the mark itself write `\\\"`",
            ),
            Some('#') => {
                self.take();
                match self.word()?.as_slice() {
                    [Piece::Literal(word)] => Ok(Kind::Synonyms(word.clone())),
                    _ => Err(Refusal::new("`#` needs a plain word after it").at(start..self.at)),
                }
            }
            _ => self.wildcard().map_or_else(|| self.word().map(Kind::Pieces), Ok),
        }
    }

    /// Takes a wildcard that stands alone.
    fn wildcard(&mut self) -> Option<Kind> {
        let text = self.rest().split(ends_a_word).next()?;
        let kind = match text {
            "?" => Kind::Pieces(vec![Piece::AnyWord]),
            "+" => Kind::Gap(1),
            "*" | "…" => Kind::Gap(0),
            _ if text.len() > 1 && text.bytes().all(|byte| byte == b'.') => Kind::Gap(0),
            _ => return None,
        };
        self.at += text.len();
        Some(kind)
    }

    /// Whether the bracket here holds words. In `[bc]at` it holds characters, as the word goes on after it.
    fn at_set(&self) -> bool {
        let inside = |&c: &char| !ends_a_word(c) && !matches!(c, '[' | '{');
        let mut after = self.rest().chars().skip(1).skip_while(inside);
        let closes = after.next() == self.peek().map(closer);
        !(closes && after.next().is_some_and(|c| c.is_alphanumeric() || "?*+[{\\".contains(c)))
    }

    fn set(&mut self, opener: char) -> Result<Vec<Vec<Piece>>, Refusal> {
        let (start, closer) = (self.at, closer(opener));
        self.take();
        let mut items = Vec::new();
        loop {
            match self.peek_past_spaces() {
                None => return self.fault(start, format!("this `{opener}` has no `{closer}`")),
                Some(c) if c == closer => {
                    self.take();
                    return Ok(items);
                }
                Some(c @ (']' | '}')) => {
                    return self.fault(self.at, format!("expected `{closer}`, not `{c}`"));
                }
                Some(c) if is_quote(c) => items.push(self.quoted()?),
                Some(_) => items.push(self.word_in_set()?),
            }
        }
    }

    fn quoted(&mut self) -> Result<Vec<Piece>, Refusal> {
        let start = self.at;
        self.take();
        let mut pieces = Vec::new();
        loop {
            match self.peek_past_spaces() {
                None | Some(']' | '}') => return self.fault(start, "this quote is never closed"),
                Some(c) if is_quote(c) => {
                    self.take();
                    return Ok(pieces);
                }
                Some(_) => pieces.extend(self.word_in_set()?),
            }
        }
    }

    fn word_in_set(&mut self) -> Result<Vec<Piece>, Refusal> {
        let start = self.at;
        match self.peek() {
            Some('[' | '{') if self.at_set() => self.fault(start, "sets cannot be nested"),
            Some('#') => self.fault(start, "a set cannot hold `#`"),
            Some('|') => self.fault(start, "a set's items are separated by spaces, not by `|`"),
            _ if self.wildcard().is_some() => {
                Err(Refusal::new("a set cannot hold a wildcard for whole words").at(start..self.at))
            }
            _ => self.word(),
        }
    }

    fn word(&mut self) -> Result<Vec<Piece>, Refusal> {
        let mut word = Word::default();
        while let Some(next) = self.peek().filter(|&c| !ends_a_word(c)) {
            let start = self.at;
            self.take();
            match next {
                '?' => word.0.push(Part::AnyChar),
                '*' | '…' => word.0.push(Part::AnyRun),
                '+' => word.0.extend([Part::AnyChar, Part::AnyRun]),
                '.' if self.peek() == Some('.') => {
                    self.at = self.query.len() - self.rest().trim_start_matches('.').len();
                    word.0.push(Part::AnyRun);
                }
                '[' | '{' => word.0.push(self.characters(next, start)?),
                _ => word.push_text(&(self.normalize)(&self.unescape(next)?.to_string())),
            }
        }
        Ok(word.pieces())
    }

    /// The character that the one just taken stands for.
    fn unescape(&mut self, taken: char) -> Result<char, Refusal> {
        match taken {
            '\\' => match self.take() {
                Some(escaped) => Ok(escaped),
                None => self.fault(self.at - 1, "`\\` needs a character after it"),
            },
            _ => Ok(taken),
        }
    }

    /// The rest of a set of characters.
    fn characters(&mut self, opener: char, start: usize) -> Result<Part, Refusal> {
        let (closer, mut set) = (closer(opener), Vec::new());
        loop {
            match self.take() {
                Some(c) if c == closer => break,
                Some(c) if !ends_a_word(c) => {
                    set.extend((self.normalize)(&self.unescape(c)?.to_string()).chars())
                }
                _ => {
                    let message = format!(
                        "this `{opener}` has no `{closer}` in its word; a set of words needs a space before it"
                    );
                    return self.fault(start, message);
                }
            }
        }
        Ok(match (opener, set.as_slice()) {
            ('{', _) | (_, []) => Part::AllOf(set),
            (_, &[only]) => Part::Optional(only),
            _ => Part::OneOf(set),
        })
    }
}

/// A word as it was typed, which may be several tokens.
#[derive(Default)]
struct Word(Vec<Part>);

impl Word {
    fn push_text(&mut self, text: &str) {
        match self.0.last_mut() {
            Some(Part::Text(last)) => last.push_str(text),
            _ => self.0.push(Part::Text(text.to_owned())),
        }
    }

    /// The host splits literal text into tokens, but cannot split a pattern: `*-based,` is split here.
    fn pieces(self) -> Vec<Piece> {
        if let [Part::Text(text)] = self.0.as_slice() {
            return vec![Piece::Literal(text.clone())];
        }
        let (mut pieces, mut token) = (Vec::new(), Self::default());
        let count = self.0.len();
        for (index, part) in self.0.into_iter().enumerate() {
            let Part::Text(text) = part else {
                token.0.push(part);
                continue;
            };
            for (offset, c) in text.char_indices() {
                let is_last = index + 1 == count && offset + 1 == text.len();
                if "-—–,;:!?()/\"".contains(c) || (c == '.' && is_last) {
                    pieces.extend(std::mem::take(&mut token).piece());
                    pieces.push(Piece::Literal(c.to_string()));
                } else {
                    token.push_text(c.encode_utf8(&mut [0; 4]));
                }
            }
        }
        pieces.extend(token.piece());
        pieces
    }

    fn piece(self) -> Option<Piece> {
        match self.0.as_slice() {
            [] => None,
            [Part::Text(text)] => Some(Piece::Literal(text.clone())),
            [Part::AnyChar | Part::AnyRun] | [Part::AnyChar, Part::AnyRun] => Some(Piece::AnyWord),
            _ => Some(Piece::Pattern(Glob(self.0))),
        }
    }
}
