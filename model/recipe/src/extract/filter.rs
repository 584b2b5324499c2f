//! Tells English prose from the code, tables, navigation and other languages around it.

use gramd_prose::{Case, Document, Role, Sentence, Token, TokenKind};
use xxhash_rust::xxh3::xxh3_64;

/// One in this many headings, list items and other lines without a full stop is kept.
const FRAGMENTS_PER_KEPT: u64 = 3;
const MAX_TOKENS: usize = 120;

/// A sentence as it is written to the model's text.
#[derive(Default)]
pub struct Line {
    pub text: String,
    /// The same as Markdown, with its own spacing and numbers.
    pub prose: String,
    pub tokens: usize,
    /// A hash of each word's key, without punctuation and placeholders.
    pub words: Vec<u64>,
    /// Whether it is a whole sentence, in which a capital letter means something.
    pub is_whole: bool,
}

/// The document's sentences that are worth learning from.
pub fn prose_lines(document: &Document, is_terse: bool) -> Vec<Line> {
    let (english, foreign) = function_words(document, &document.tokens);
    if foreign * 4 > english {
        return Vec::new();
    }
    document.sentences.iter().filter_map(|sentence| line(document, sentence, is_terse)).collect()
}

fn line(document: &Document, sentence: &Sentence, is_terse: bool) -> Option<Line> {
    let tokens = document.tokens_of(sentence);
    if !is_prose(document, tokens) {
        return None;
    }
    let words: Vec<u64> =
        words_of(tokens).map(|word| xxh3_64(document.key(word).as_bytes())).collect();
    let ends = ends_like_a_sentence(document, tokens);
    let starts = tokens[0].kind != TokenKind::Word || tokens[0].case != Case::Lower;
    let is_whole = starts && ends;
    if !is_whole {
        // In a paragraph, such a line is more often the debris of a conversion than a phrase.
        let is_debris = sentence.role == Role::Paragraph && !starts && ends;
        let lot = words.iter().fold(0u64, |sum, word| sum.rotate_left(7) ^ word);
        if words.len() < 3 || !is_terse && (is_debris || !lot.is_multiple_of(FRAGMENTS_PER_KEPT)) {
            return None;
        }
    }
    let mut text = String::new();
    for token in tokens {
        push_written(&mut text, document, token);
        text.push(' ');
    }
    text.pop();
    let prose = crate::words::render(&crate::words::of(document, tokens));
    Some(Line { text, prose, tokens: tokens.len(), words, is_whole })
}

fn words_of(tokens: &[Token]) -> impl Iterator<Item = &Token> {
    tokens.iter().filter(|token| token.kind == TokenKind::Word)
}

fn is_prose(document: &Document, tokens: &[Token]) -> bool {
    let (mut words, mut odd_words, mut placeholders, mut brackets) = (0, 0, 0, 0);
    for token in tokens {
        let key = document.key(token);
        match token.kind {
            TokenKind::Word => {
                words += 1;
                odd_words +=
                    usize::from(!key.is_ascii() || token.case == Case::Upper && key.len() > 1);
            }
            TokenKind::Punctuation => match key {
                "(" => brackets += 1,
                ")" => brackets -= 1,
                "." | "," | ":" | ";" | "?" | "!" | "\"" | "'" | "-" | "—" | "/" | "..." | "%"
                | "$" | "&" => {}
                _ => return false,
            },
            _ => placeholders += 1,
        }
    }
    let opens_well = tokens.first().is_some_and(|first| {
        first.kind != TokenKind::Punctuation || matches!(document.key(first), "\"" | "'" | "(")
    });
    let (english, foreign) = function_words(document, tokens);
    opens_well
        && words >= 2
        && tokens.len() <= MAX_TOKENS
        && brackets == 0
        && words * 2 >= tokens.len()
        && placeholders * 2 <= words
        && odd_words * 3 <= words
        && foreign <= english
        && english >= words / 10
}

fn ends_like_a_sentence(document: &Document, tokens: &[Token]) -> bool {
    let mut keys = tokens.iter().rev().map(|token| document.key(token));
    let last = keys.find(|key| !matches!(*key, "\"" | "'" | ")"));
    matches!(last, Some("." | "?" | "!" | ":" | "..."))
}

/// How many of the words are function words of English, and how many of its neighbours.
fn function_words(document: &Document, tokens: &[Token]) -> (usize, usize) {
    let (mut english, mut foreign) = (0, 0);
    for word in words_of(tokens) {
        match document.key(word) {
            "the" | "of" | "and" | "to" | "a" | "an" | "in" | "is" | "are" | "was" | "were"
            | "be" | "it" | "that" | "this" | "for" | "with" | "on" | "as" | "by" | "or" | "if"
            | "not" | "you" | "i" | "we" | "he" | "she" | "they" | "from" | "at" | "can"
            | "will" | "have" | "has" | "but" | "when" | "which" | "your" | "my" | "his" => {
                english += 1;
            }
            "der" | "und" | "ist" | "nicht" | "ein" | "eine" | "das" | "le" | "les" | "la"
            | "des" | "est" | "une" | "el" | "los" | "que" | "para" | "por" | "de" | "di"
            | "che" | "il" | "het" | "een" | "och" | "att" | "yang" | "jest" | "não" => {
                foreign += 1
            }
            key => foreign += usize::from(key.chars().next().is_some_and(|first| first > 'ɏ')),
        }
    }
    (english, foreign)
}

/// Appends the token's key, with the capitals that it was written with.
fn push_written(text: &mut String, document: &Document, token: &Token) {
    let key = document.key(token);
    if token.kind != TokenKind::Word || token.case == Case::Lower {
        return text.push_str(key);
    }
    let written = document.text(token).replace('’', "'");
    text.push_str(if written.to_lowercase() == key { &written } else { key });
}

#[cfg(test)]
mod tests {
    use super::*;
    use gramd_prose::Format;

    fn kept(markdown: &str) -> Vec<String> {
        let document = gramd_prose::parse(markdown, Format::Markdown);
        prose_lines(&document, false).into_iter().map(|line| line.text).collect()
    }

    #[test]
    fn prose_keeps_its_capitals_and_gets_placeholders() {
        assert_eq!(
            kept("It’s on GitHub, so run `make` 3 times."),
            ["It's on GitHub , so run <code> <num> times ."]
        );
    }

    #[test]
    fn code_and_other_languages_are_dropped() {
        assert!(kept("If (x) return it; else y = z[i] * 2.").is_empty());
        assert!(kept("Das ist nicht der Weg in eine Stadt.").is_empty());
    }
}
