//! A block as plain text, for checks that match patterns, with the way back to the source.

use std::ops::Range;

use crate::tokenizer::chars::is_emoji;
use crate::{Document, Token, TokenKind};

/// What stands for each byte of code.
const MASK: char = '*';

/// A block as a reader sees it. Code and URLs are masked, and white space around the end of a line is one line feed.
pub struct BlockText<'a> {
    pub text: String,
    /// Where each token starts in `text`.
    pub offsets: Vec<u32>,
    source: &'a str,
    tokens: &'a [Token],
}

impl<'a> BlockText<'a> {
    /// `tokens` are those of one block of `document`, which was parsed from `source`. There is at least one.
    pub fn new(document: &Document, source: &'a str, tokens: &'a [Token]) -> Self {
        let mut end = tokens[0].text.start as usize;
        let length = (tokens[tokens.len() - 1].text.end as usize).saturating_sub(end);
        let mut text = String::with_capacity(length);
        let mut offsets = Vec::with_capacity(tokens.len());
        // Emoji are no tokens, so those at the block's ends lie in no gap.
        let is_outer = |letter: char| letter == ' ' || is_emoji(letter);
        let before = &source[..tokens[0].span.start as usize];
        text.push_str(before[before.trim_end_matches(is_outer).len()..].trim_start());
        for token in tokens {
            let gap = document.texts.get(end..token.text.start as usize).unwrap_or_default();
            match gap.find(['\n', '\r']).zip(gap.rfind(['\n', '\r'])) {
                Some((first, last)) => {
                    text.extend([gap[..first].trim_end(), "\n", gap[last + 1..].trim_start()]);
                }
                None => text.push_str(gap),
            }
            offsets.push(text.len() as u32);
            if is_masked(source, token) {
                text.extend(std::iter::repeat_n(MASK, token.text.range().len()));
            } else {
                text.push_str(document.text(token));
            }
            end = token.text.end as usize;
        }
        let after = &source[tokens[tokens.len() - 1].span.end as usize..];
        text.push_str(after[..after.len() - after.trim_start_matches(is_outer).len()].trim_end());
        Self { text, offsets, source, tokens }
    }

    /// The bytes of the source that a range of the text comes from. The range must not be empty, and nor is the result.
    pub fn locate(&self, range: Range<usize>) -> Range<usize> {
        let [first, last] = [range.start, range.end - 1].map(|at| self.token_at(at));
        let start = self.copied_from(first, range.start).unwrap_or_else(|| {
            let is_in_gap = range.start >= self.text_range(first).end;
            let next = self.tokens.get(first + 1).filter(|_| is_in_gap && first < last);
            next.unwrap_or(&self.tokens[first]).span.start as usize
        });
        let end = self.copied_from(last, range.end - 1);
        start..end.map_or(self.tokens[last].span.end as usize, |last_byte| last_byte + 1)
    }

    /// Whether the source has that range as the text has it, but for white space. Only then can it be replaced.
    pub fn is_plain(&self, range: Range<usize>) -> bool {
        let (text, source) = (&self.text[range.clone()], &self.source[self.locate(range)]);
        text.split_whitespace().eq(source.split_whitespace())
            && text.starts_with(char::is_whitespace) == source.starts_with(char::is_whitespace)
            && text.ends_with(char::is_whitespace) == source.ends_with(char::is_whitespace)
    }

    /// The token that holds the byte, or that comes before it, or else the first.
    fn token_at(&self, at: usize) -> usize {
        self.offsets.partition_point(|&offset| offset as usize <= at).saturating_sub(1)
    }

    fn text_range(&self, token: usize) -> Range<usize> {
        let start = self.offsets[token] as usize;
        start..start + self.tokens[token].text.range().len()
    }

    /// The place in the source of a byte of a token, or of the text beside it, if that was copied as it is.
    fn copied_from(&self, token: usize, at: usize) -> Option<usize> {
        let (mut here, mut there) = (self.text_range(token), self.tokens[token].span.range());
        if at < here.start {
            return Some(there.start - (here.start - at));
        } else if at >= here.end {
            let Some(&next) = self.offsets.get(token + 1) else {
                return Some(there.end + (at - here.end));
            };
            here = here.end..next as usize;
            there = there.end..self.tokens[token + 1].span.start as usize;
        }
        (self.source.get(there.clone())? == &self.text[here.clone()])
            .then(|| there.start + at - here.start)
    }
}

/// A name such as `x86` or `Node.js` is part of the prose, unless it is marked up as code.
fn is_masked(source: &str, token: &Token) -> bool {
    match token.kind {
        TokenKind::Code => token.is_placeholder || source[token.span.range()].starts_with('`'),
        kind => kind == TokenKind::Url,
    }
}
