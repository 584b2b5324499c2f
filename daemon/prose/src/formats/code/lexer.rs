//! Finds the comments, docstrings and literals in source code.

use std::ops::Range;

use super::syntax::Syntax;
use super::{Language, literals};
use crate::quoting::Quoting;
use crate::scan::{self, byte};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Line,
    Block,
    Docstring,
    String(Quoting),
    /// What stands between two pieces of PHP.
    Markup,
    /// Any other literal, such as a regular expression or a here-document.
    Other,
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub kind: Kind,
    /// With its markers.
    pub whole: Range<usize>,
    /// Without them.
    pub content: Range<usize>,
}

impl Lexeme {
    fn other(whole: Range<usize>) -> Lexeme {
        Lexeme { kind: Kind::Other, content: whole.clone(), whole }
    }
}

pub struct Lexer<'a> {
    source: &'a str,
    language: Language,
    syntax: Syntax,
    /// The bytes that anything of interest starts with.
    starts: [bool; 256],
    at: usize,
    /// How many brackets are open; a Python string inside any is no docstring.
    depth: usize,
    /// The word that ends the here-document which starts on the next line.
    heredoc: Option<&'a str>,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str, language: Language) -> Lexer<'a> {
        let syntax = language.syntax();
        let mut starts = [false; 256];
        let markers = syntax.line_comments.iter().copied().chain(syntax.block_comment.map(|b| b.0));
        let others = literals::SPECIAL_STARTS.iter().chain(b"\n<?()]{}").copied();
        for start in markers.map(|marker| byte(marker, 0)).chain(others) {
            starts[usize::from(start)] = true;
        }
        let at = if language == Language::Php { scan::past(source, 0, "<?") } else { 0 };
        Lexer { source, language, syntax, starts, at, depth: 0, heredoc: None }
    }

    /// The comment or literal that starts at `at`, for a caller that keeps track of the code itself.
    pub fn literal_at(&mut self, at: usize) -> Option<Lexeme> {
        self.at = at;
        let comment = self.block_comment().or_else(|| self.line_comment());
        comment.or_else(|| self.special()).or_else(|| self.string())
    }

    fn block_comment(&self) -> Option<Lexeme> {
        let (open, close) = self.syntax.block_comment?;
        let (source, start) = (self.source, self.at);
        source[start..].starts_with(open).then_some(())?;
        let (mut at, mut depth) = (start + open.len(), 1);
        let (content_end, end) = loop {
            let Some(closer) = scan::find(source, at, close) else {
                break (source.len(), source.len());
            };
            if self.syntax.comments_nest {
                depth += source[at..closer].matches(open).count();
            }
            (at, depth) = (closer + close.len(), depth - 1);
            if depth == 0 {
                break (closer, at);
            }
        };
        Some(Lexeme {
            kind: Kind::Block,
            whole: start..end,
            content: start + open.len()..content_end,
        })
    }

    fn line_comment(&self) -> Option<Lexeme> {
        use Language::*;
        let (source, start) = (self.source, self.at);
        let marker = self.syntax.line_comments.iter().find(|m| source[start..].starts_with(**m))?;
        let (before, after) =
            (byte(source, start.wrapping_sub(1)), byte(source, start + marker.len()));
        let is_comment = match (self.language, *marker) {
            (Shell | Yaml | Make | Perl, _) => before <= b' ' || before == b';',
            (PowerShell, _) => before <= b' ' || b";(){},".contains(&before),
            (Php, "#") => after != b'[',
            (Ruby | Elixir, _) => after != b'{' && before != b'?',
            (Haskell, _) => !b"><*+=".contains(&after) && !b"<|".contains(&before),
            // A URL in JSX text or in `url(…)`.
            (JavaScript | Scss, _) => before != b':' && !source[..start].ends_with("url("),
            _ => true,
        };
        if !is_comment {
            return None;
        }
        let mut ends = memchr::memchr2_iter(b'\n', b'?', &source.as_bytes()[start..]);
        let end = ends.find(|&n| {
            byte(source, start + n) == b'\n'
                || (self.language == Php && byte(source, start + n + 1) == b'>')
        });
        let end = end.map_or(source.len(), |n| start + n);
        Some(Lexeme { kind: Kind::Line, whole: start..end, content: start + marker.len()..end })
    }

    /// A literal that is more than a pair of quotes.
    fn special(&self) -> Option<Lexeme> {
        let (source, start) = (self.source, self.at);
        let whole = start..literals::special(source, start, self.language)?;
        let mark = &source[start..start + 1];
        let close =
            source[whole.clone()].rfind(mark).filter(|&close| close > 0 && "\"'`".contains(mark));
        Some(match (close, literals::quoting(source, start, mark, self.language)) {
            (Some(close), Some(quoting)) => {
                Lexeme { kind: Kind::String(quoting), whole, content: start + 1..start + close }
            }
            _ => Lexeme::other(whole),
        })
    }

    fn string(&self) -> Option<Lexeme> {
        let (source, start) = (self.source, self.at);
        let quote = *self.syntax.quotes.iter().find(|q| source[start..].starts_with(q.mark))?;
        let content = start + quote.mark.len();
        let after = literals::quoted(source, content, quote);
        let before =
            source[..start].trim_end_matches(['r', 'u', 'R', 'U']).trim_end_matches([' ', '\t']);
        let starts_line = before.is_empty() || before.ends_with('\n');
        let documents = quote.mark.len() == 3
            && match self.language {
                Language::Python | Language::Julia => {
                    starts_line
                        && self.depth == 0
                        && !before.trim_ascii_end().ends_with(['\\', '='])
                }
                Language::Elixir => before.trim_end_matches("~S").trim_ascii_end().ends_with("doc"),
                Language::Erlang => before.ends_with("-doc") || before.ends_with("-moduledoc"),
                _ => false,
            };
        let documents =
            documents || (self.language == Language::Clojure && follows_definition(source, start));
        let inside = &source[content..after];
        let end = content + inside.strip_suffix(quote.mark).unwrap_or(inside).len();
        let kind = match literals::quoting(source, start, quote.mark, self.language) {
            _ if documents => Kind::Docstring,
            Some(quoting) => Kind::String(quoting),
            None => Kind::Other,
        };
        Some(Lexeme { kind, whole: start..after, content: content..end })
    }

    /// Moves past a byte that starts neither a comment nor a string, and returns any here-document
    /// that starts there.
    fn step(&mut self) -> Option<Lexeme> {
        let (source, at) = (self.source, self.at);
        self.at += 1;
        match byte(source, at) {
            b'(' | b'[' | b'{' => self.depth += 1,
            b')' | b']' | b'}' => self.depth = self.depth.saturating_sub(1),
            b'<' => {
                self.heredoc =
                    self.heredoc.or_else(|| literals::heredoc(source, at, self.language));
                self.at = at + scan::run(source, at, |byte| byte == b'<');
            }
            b'?' if self.language == Language::Php && byte(source, at + 1) == b'>' => {
                let whole = at + 2..scan::find(source, at + 2, "<?").unwrap_or(source.len());
                return Some(Lexeme { kind: Kind::Markup, ..Lexeme::other(whole) });
            }
            b'\n' if let Some(word) = self.heredoc.take() => {
                let mut lines = scan::lines(source, self.at);
                let last = lines.find(|line| line.text.trim_end_matches([';', ',', ')']) == word);
                self.at = last.map_or(source.len(), |last| last.end());
                return Some(Lexeme::other(at..self.at));
            }
            _ => {}
        }
        None
    }
}

/// Whether the string at `at` is a docstring of Clojure, as in `(defn name "…"` or `{:doc "…"}`.
fn follows_definition(source: &str, at: usize) -> bool {
    const DEFINERS: &[&str] = &["(defn", "(defn-", "(defmacro", "(defmulti", "(defprotocol", "(ns"];
    let near = &source[source.ceil_char_boundary(at.saturating_sub(200))..at];
    let mut words = near.split_ascii_whitespace().rev().filter(|word| !word.starts_with("^:"));
    words.next().is_some_and(|name| name.ends_with(":doc"))
        || words.next().is_some_and(|definer| DEFINERS.contains(&definer))
}

impl Iterator for Lexer<'_> {
    type Item = Lexeme;

    fn next(&mut self) -> Option<Lexeme> {
        loop {
            self.at += scan::run(self.source, self.at, |byte| !self.starts[usize::from(byte)]);
            if self.at >= self.source.len() {
                return None;
            }
            if let Some(lexeme) = self.literal_at(self.at).or_else(|| self.step()) {
                self.at = lexeme.whole.end;
                return Some(lexeme);
            }
        }
    }
}
