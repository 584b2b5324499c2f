//! Sentences as they were written, a token at a time, with their capitals and spacing.

use std::ops::Range;

use gramd_prose::{Document, Format, Token, TokenKind, is_pronoun_i};

/// What stands for any code, and for any address, in Markdown.
const CODE: &str = "`x`";
const URL: &str = "<https://example.com>";

#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub struct Word {
    /// With straight quotes and apostrophes, and with one form of each dash.
    pub text: String,
    pub key: String,
    pub kind: TokenKind,
    pub space_before: bool,
}

/// The words of some of a document's tokens.
pub fn of(document: &Document, tokens: &[Token]) -> Vec<Word> {
    let word = |token: &Token| {
        let key = document.key(token);
        let text = match token.kind {
            TokenKind::Code => CODE.into(),
            TokenKind::Url => URL.into(),
            TokenKind::Punctuation => key.into(),
            TokenKind::Word | TokenKind::Number => document.text(token).replace('’', "'"),
        };
        Word { text, key: key.into(), kind: token.kind, space_before: token.space_before }
    };
    tokens.iter().map(word).collect()
}

/// All the words of a line of Markdown.
pub fn parse(markdown: &str) -> Vec<Word> {
    let document = gramd_prose::parse(markdown, Format::Markdown);
    of(&document, &document.tokens)
}

/// The words as a line of Markdown.
pub fn render(words: &[Word]) -> String {
    let mut text = String::new();
    for word in words {
        text.extend([if word.space_before && !text.is_empty() { " " } else { "" }, &word.text]);
    }
    text.replace(['\n', '\r'], " ")
}

/// The key with a capital first letter.
pub fn capitalized(key: &str) -> String {
    let (first, rest) = key.split_at(key.ceil_char_boundary(1));
    first.to_uppercase() + rest
}

/// Puts words in lower case in place of others, with the space before them and the capital that opens a sentence.
pub fn replace(words: &mut Vec<Word>, places: Range<usize>, text: &str) {
    let mut new = parse(text);
    let is_opened = places.start == 0 && words[0].text == capitalized(&words[0].key);
    if let Some(first) = new.first_mut() {
        let is_joined = words
            .get(places.start)
            .is_some_and(|it| it.kind == TokenKind::Word && !it.space_before);
        first.space_before = first.kind != TokenKind::Punctuation && !is_joined;
    }
    if is_opened && places.is_empty() {
        words[0].text = words[0].key.clone();
    }
    let (start, end) = (places.start, places.start + new.len());
    words.splice(places, new);
    if let Some(next) = words.get_mut(end).filter(|it| it.kind == TokenKind::Word) {
        next.space_before |= !text.ends_with('-');
    }
    for (place, word) in words.iter_mut().enumerate().take(end + 1).skip(start) {
        if word.kind == TokenKind::Word && (is_opened && place == 0 || is_pronoun_i(&word.key)) {
            word.text = capitalized(&word.text);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spacing_capitals_and_numbers_survive_and_markup_does_not() {
        let words = parse("It’s **in** “`main()`”,see 3 well-known [links](a.md) .");
        assert_eq!(render(&words), "It's in \"`x`\",see 3 well-known links .");
        assert_eq!(parse(&render(&words)), words);
    }
}
