//! Finds what stands between quotation marks. In doubt, a quotation is taken to be the longer one.

use super::{Extent, Protected, Protection};
use crate::{Document, Span, Token, TokenKind};

/// How many bytes a quotation may run on through paragraphs that do not open it again.
const REACH: u32 = 4000;

pub fn find(document: &Document) -> Protected {
    let mut found = Vec::new();
    let mut unclosed = None;
    for sentences in document.sentences.chunk_by(|first, second| first.block == second.block) {
        let (first, last) = (&sentences[0], &sentences[sentences.len() - 1]);
        let tokens = &document.tokens[first.tokens.start as usize..last.tokens.end as usize];
        let block = Block { document, tokens };
        block.double_quotes(&mut unclosed, &mut found);
        block.single_quotes(&mut found);
    }
    Protected::new(found.into_iter().map(|it| (it, Extent::Whole, Protection::Quotation)).collect())
}

struct Block<'a> {
    document: &'a Document,
    tokens: &'a [Token],
}

impl Block<'_> {
    /// `unclosed` is the start of a quotation that an earlier paragraph left open.
    fn double_quotes(&self, unclosed: &mut Option<u32>, found: &mut Vec<Span>) {
        let mut open = Vec::new();
        let tokens = self.tokens.iter().enumerate();
        for (at, mark) in tokens.filter(|(_, token)| self.document.key(token) == "\"") {
            let is_inches = at > 0 && self.tokens[at - 1].kind == TokenKind::Number;
            if self.opens(at).unwrap_or(open.is_empty()) {
                open.push(mark.span.start);
                *unclosed = None;
            } else if !open.is_empty() || !is_inches {
                let earlier = unclosed.take().filter(|start| mark.span.end - start < REACH);
                let start = open.pop().or(earlier).unwrap_or(self.tokens[0].span.start);
                found.push(Span { start, end: mark.span.end });
            }
        }
        if let Some(&start) = open.first() {
            found.push(Span { start, end: self.end() });
            *unclosed = Some(start);
        }
    }

    /// An apostrophe may look like either mark. So a quotation runs to the last one that could
    /// close it, and one that nothing closes needs a curly mark.
    fn single_quotes(&self, found: &mut Vec<Span>) {
        let (mut start, mut unclosed) = (None, None);
        for (at, mark) in self.tokens.iter().enumerate() {
            let text = self.document.text(mark);
            if self.document.key(mark) != "'" {
                // In the old style of GNU and TeX a backtick opens it, which is no token.
                let before = &self.document.texts[..mark.text.start as usize];
                if mark.kind == TokenKind::Word && mark.markup_before && before.ends_with('`') {
                    start = unclosed.or(Some(mark.span.start));
                }
            } else if self.opens(at).unwrap_or(start.is_none()) && text != "’" {
                start = unclosed.or(Some(mark.span.start));
                unclosed = start.filter(|_| unclosed.is_some() || text == "‘");
            } else if let Some(start) = start {
                found.push(Span { start, end: mark.span.end });
                unclosed = None;
            }
        }
        found.extend(unclosed.map(|start| Span { start, end: self.end() }));
    }

    /// Whether the mark clings to what follows it, or else to what is before it. None if to both or to neither.
    fn opens(&self, at: usize) -> Option<bool> {
        let key = |token| self.document.key(token);
        let is_free_before = at == 0
            || self.tokens[at].space_before
            || matches!(key(&self.tokens[at - 1]), "(" | "[" | "—");
        let is_free_after = self.tokens.get(at + 1).is_none_or(|next| {
            next.space_before || matches!(key(next), "." | "," | ";" | ":" | "!" | "?" | ")" | "]")
        });
        (is_free_before != is_free_after).then_some(is_free_before)
    }

    fn end(&self) -> u32 {
        self.tokens[self.tokens.len() - 1].span.end
    }
}
