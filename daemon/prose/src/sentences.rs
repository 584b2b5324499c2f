//! Groups the tokens of a block into sentences.

use crate::{Case, Document, Role, Sentence, Token, TokenKind};

/// Longer sentences are cut, so that no check's work can grow with the square of the text.
pub const MAX_SENTENCE_TOKENS: usize = 256;

/// Makes sentences of the tokens from `first` on.
pub fn split(document: &mut Document, first: usize, block: u32, role: Role) {
    let mut start = first;
    while start < document.tokens.len() {
        let limit = document.tokens.len().min(start + MAX_SENTENCE_TOKENS);
        let end = start + length(document, &document.tokens[start..limit]);
        document.sentences.push(Sentence { tokens: start as u32..end as u32, block, role });
        start = end;
    }
}

/// The number of tokens in the sentence that `tokens` starts with.
fn length(document: &Document, tokens: &[Token]) -> usize {
    for (index, token) in tokens.iter().enumerate().skip(1) {
        if token.kind == TokenKind::Punctuation {
            if let Some(end) = end_at_stop(document, tokens, index) {
                return end;
            }
        } else if token.case == Case::Title && follows_unstopped(document, tokens, index) {
            return index;
        }
    }
    tokens.len()
}

/// Where the sentence ends, closing quotes and brackets included, if the mark at `stop` ends it.
fn end_at_stop(document: &Document, tokens: &[Token], stop: usize) -> Option<usize> {
    let mark = document.key(&tokens[stop]);
    let needs_space = match mark {
        "." | "!" | "?" | "..." | "؟" | "۔" | "।" | "։" => true,
        "。" | "！" | "？" => false,
        _ => return None,
    };
    let closers = tokens[stop + 1..].iter().take_while(|token| {
        !token.space_before
            && matches!(document.key(token), "\"" | "'" | ")" | "]" | "!" | "?" | "」" | "）")
    });
    let end = stop + 1 + closers.count();
    let Some(next) = tokens.get(end).filter(|_| needs_space) else { return Some(end) };
    let is_word = next.kind == TokenKind::Word;
    let capital = is_word && !document.text(next).starts_with(char::is_lowercase);
    let previous = &tokens[stop - 1];
    let ends = if !next.space_before || matches!(document.key(next), "," | ";" | ")" | ".") {
        false
    } else if mark == "..." {
        capital
    } else if mark != "." || end > stop + 1 {
        capital || !is_word
    } else if previous.kind == TokenKind::Word && is_abbreviation(document, previous) {
        match document.key(previous) {
            "etc" => capital,
            "no" | "sec" | "min" | "max" => next.kind != TokenKind::Number,
            "cf" | "vs" | "viz" => false,
            _ => is_opener(document, next),
        }
    } else {
        true
    };
    ends.then_some(end)
}

/// Whether a sentence starts at `index` although the one before has no stop of its own: it ended
/// in an abbreviation such as "a.m.", or it is a line that serves as a title.
fn follows_unstopped(document: &Document, tokens: &[Token], index: usize) -> bool {
    let (previous, token) = (&tokens[index - 1], &tokens[index]);
    let starts_line = document.texts.as_bytes()[previous.text.end as usize..]
        .iter()
        .take((token.text.start - previous.text.end) as usize)
        .any(|&byte| byte == b'\n');
    let key = document.key(previous);
    previous.kind != TokenKind::Punctuation
        && (starts_line || key.ends_with('.'))
        && !matches!(key, "e.g." | "i.e." | "a.k.a.")
        && document.key(token) != "a"
        && is_opener(document, token)
}

fn is_abbreviation(document: &Document, word: &Token) -> bool {
    const ABBREVIATIONS: &[&str] = &[
        "al", "approx", "apr", "aug", "ave", "bzw", "ca", "capt", "cf", "ch", "co", "corp", "dec",
        "dept", "dr", "eg", "eq", "esp", "etc", "ex", "excl", "feb", "fig", "figs", "gov", "ie",
        "inc", "incl", "jan", "jr", "lt", "ltd", "max", "min", "misc", "mr", "mrs", "ms", "mt",
        "no", "nov", "oct", "pp", "prof", "resp", "sec", "sen", "sep", "sept", "sr", "st", "viz",
        "vol", "vs", "wrt",
    ];
    let key = document.key(word);
    (key.len() == 1 && word.case == Case::Title) || ABBREVIATIONS.binary_search(&key).is_ok()
}

/// Whether the word has a capital that only the start of a sentence explains.
fn is_opener(document: &Document, word: &Token) -> bool {
    const OPENERS: &[&str] = &[
        "a",
        "after",
        "all",
        "also",
        "an",
        "as",
        "at",
        "because",
        "but",
        "each",
        "for",
        "he",
        "here",
        "however",
        "if",
        "in",
        "it",
        "it's",
        "its",
        "note",
        "now",
        "on",
        "otherwise",
        "our",
        "please",
        "see",
        "she",
        "since",
        "so",
        "some",
        "that",
        "the",
        "their",
        "then",
        "there",
        "these",
        "they",
        "this",
        "those",
        "thus",
        "to",
        "we",
        "what",
        "when",
        "while",
        "you",
        "your",
    ];
    word.case == Case::Title && OPENERS.binary_search(&document.key(word)).is_ok()
}
