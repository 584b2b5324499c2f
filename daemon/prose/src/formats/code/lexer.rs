//! Finds the comments and docstrings in source code.

use std::ops::Range;

use super::syntax::Syntax;
use super::{Language, literals};
use crate::scan::{self, byte};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Line,
    Block,
    Docstring,
}

#[derive(Clone, Debug)]
pub struct Comment {
    pub kind: Kind,
    /// With its markers.
    pub whole: Range<usize>,
    /// Without them.
    pub content: Range<usize>,
}

pub struct Comments<'a> {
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

impl<'a> Comments<'a> {
    pub fn new(source: &'a str, language: Language) -> Comments<'a> {
        let syntax = language.syntax();
        let mut starts = [false; 256];
        let markers = syntax.line_comments.iter().copied().chain(syntax.block_comment.map(|b| b.0));
        let others = literals::SPECIAL_STARTS.iter().chain(b"\n<?()]{}").copied();
        for start in markers.map(|marker| byte(marker, 0)).chain(others) {
            starts[usize::from(start)] = true;
        }
        let at = if language == Language::Php { scan::past(source, 0, "<?") } else { 0 };
        Comments { source, language, syntax, starts, at, depth: 0, heredoc: None }
    }

    fn block_comment(&self) -> Option<Comment> {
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
        Some(Comment {
            kind: Kind::Block,
            whole: start..end,
            content: start + open.len()..content_end,
        })
    }

    fn line_comment(&self) -> Option<Comment> {
        use Language::*;
        let (source, start) = (self.source, self.at);
        let marker = self.syntax.line_comments.iter().find(|m| source[start..].starts_with(**m))?;
        let (before, after) =
            (byte(source, start.wrapping_sub(1)), byte(source, start + marker.len()));
        let is_comment = match (self.language, *marker) {
            (Shell | Yaml | Make | Perl, _) => before <= b' ' || before == b';',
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
        let end = scan::find(source, start, "\n").unwrap_or(source.len());
        Some(Comment { kind: Kind::Line, whole: start..end, content: start + marker.len()..end })
    }

    /// Moves past the string at the current place, if there is one, and returns it if it documents.
    fn string(&mut self) -> Option<Option<Comment>> {
        let (source, start) = (self.source, self.at);
        let quote = *self.syntax.quotes.iter().find(|q| source[start..].starts_with(q.mark))?;
        let content = start + quote.mark.len();
        self.at = literals::quoted(source, content, quote);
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
                _ => false,
            };
        let inside = &source[content..self.at];
        let end = content + inside.strip_suffix(quote.mark).unwrap_or(inside).len();
        let docstring =
            Comment { kind: Kind::Docstring, whole: start..self.at, content: content..end };
        Some(documents.then_some(docstring))
    }

    /// Moves past a byte that starts neither a comment nor a string.
    fn step(&mut self) {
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
                self.at = scan::past(source, at, "<?");
            }
            b'\n' if let Some(word) = self.heredoc.take() => {
                let mut lines = scan::lines(source, self.at);
                let last = lines.find(|line| line.text.trim_end_matches([';', ',', ')']) == word);
                self.at = last.map_or(source.len(), |last| last.end());
            }
            _ => {}
        }
    }
}

impl Iterator for Comments<'_> {
    type Item = Comment;

    fn next(&mut self) -> Option<Comment> {
        loop {
            self.at += scan::run(self.source, self.at, |byte| !self.starts[usize::from(byte)]);
            if self.at >= self.source.len() {
                return None;
            }
            if let Some(comment) = self.block_comment().or_else(|| self.line_comment()) {
                self.at = comment.whole.end;
                return Some(comment);
            }
            if let Some(end) = literals::special(self.source, self.at, self.language) {
                self.at = end;
                continue;
            }
            match self.string() {
                Some(Some(docstring)) => return Some(docstring),
                Some(None) => {}
                None => self.step(),
            }
        }
    }
}
