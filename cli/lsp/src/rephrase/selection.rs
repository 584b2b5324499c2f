//! The words that the user selected, in their sentence.

use std::collections::HashMap;
use std::ops::Range;

use gramd_prose::{Case, Document, Format, Role, Token, TokenKind};

/// Beyond this many words, no other order is likely to be what the writer meant.
const MAX_WORDS: usize = 12;
/// A longer selection cannot be that few words, so the document need not be parsed to see that.
const MAX_BYTES: usize = 512;

pub struct Selection {
    /// From the first word to the last.
    pub span: Range<usize>,
    /// In the index's form.
    pub words: Vec<String>,
    /// The rest of the sentence.
    before: String,
    after: String,
    /// How each word is written in the middle of a sentence.
    spellings: HashMap<String, String>,
    capitalized: bool,
}

impl Selection {
    /// None unless it is a few words of one sentence, with no markup or punctuation between them.
    /// A word that is partly selected counts.
    pub fn of(text: &str, format: Format, selected: Range<usize>) -> Option<Selection> {
        if selected.len() > MAX_BYTES {
            return None;
        }
        let document = gramd_prose::parse(text, format);
        let is_selected = |token: &Token| {
            let span = token.span.range();
            token.kind != TokenKind::Punctuation
                && span.start < selected.end
                && selected.start < span.end
        };
        let sentences = document.sentences.iter().map(|sentence| document.tokens_of(sentence));
        let mut touched = sentences.filter(|tokens| tokens.iter().any(is_selected));
        let (Some(sentence), None) = (touched.next(), touched.next()) else { return None };
        let (first, last) =
            (sentence.iter().position(is_selected)?, sentence.iter().rposition(is_selected)?);
        let tokens = &sentence[first..=last];
        if !(2..=MAX_WORDS).contains(&tokens.len())
            || tokens.iter().any(|token| token.kind != TokenKind::Word)
            || tokens[1..].iter().any(|token| token.markup_before || !token.space_before)
        {
            return None;
        }

        let opens_sentence = sentence[..first].iter().all(|it| it.kind == TokenKind::Punctuation);
        let capitalized = opens_sentence && tokens[0].case == Case::Title;
        let unforced = &tokens[usize::from(capitalized && !is_name(&document, &tokens[0]))..];
        let spelling = |it: &Token| (document.key(it).to_owned(), text[it.span.range()].to_owned());
        Some(Selection {
            span: tokens[0].span.range().start..sentence[last].span.range().end,
            words: tokens.iter().map(|token| document.key(token).to_owned()).collect(),
            before: as_read(&document, &sentence[..first]),
            after: as_read(&document, &sentence[last + 1..]),
            spellings: unforced.iter().map(spelling).collect(),
            capitalized,
        })
    }

    /// The sentence, with `phrase` in the selection's place.
    pub fn sentence_with(&self, phrase: &str) -> String {
        format!("{} {phrase}{}", self.before, self.after)
    }

    /// `phrase`, which is in lower case, with the capitals that it needs in the selection's place.
    pub fn spell(&self, phrase: &str) -> String {
        let words = phrase.split(' ').enumerate().map(|(place, word)| {
            let written = self.spellings.get(word).map_or(word, String::as_str);
            let is_pronoun = word == "i" || word.starts_with("i'");
            let mut letters = written.chars();
            match letters.next() {
                Some(first)
                    if is_pronoun || (place == 0 && self.capitalized && written == word) =>
                {
                    first.to_uppercase().chain(letters).collect()
                }
                _ => written.to_owned(),
            }
        });
        words.collect::<Vec<String>>().join(" ")
    }
}

/// Whether the document gives this word a capital in the middle of a sentence too.
fn is_name(document: &Document, word: &Token) -> bool {
    let running = document.sentences.iter().filter(|it| it.role != Role::Heading);
    let mut pairs = running.flat_map(|sentence| document.tokens_of(sentence).windows(2));
    pairs.any(|it| it[0].kind == TokenKind::Word && document.text(&it[1]) == document.text(word))
}

fn as_read(document: &Document, tokens: &[Token]) -> String {
    let parts = tokens.iter().flat_map(|token| {
        // Code may hold anything, so a name that is read as code again stands for it.
        let text = if token.kind == TokenKind::Code { "some_code" } else { document.text(token) };
        [if token.space_before { " " } else { "" }, text]
    });
    parts.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn select(text: &str, part: &str) -> Option<Selection> {
        let start = text.find(part).unwrap();
        Selection::of(text, Format::Markdown, start..start + part.len())
    }

    #[test]
    fn capitals_stay_with_names_and_with_the_start_of_the_sentence() {
        let opening = select("Now GitHub I use.", "ow GitHub I use.").unwrap();
        assert_eq!(opening.span, 0..16);
        assert_eq!(opening.spell("i use github now"), "I use GitHub now");
        assert_eq!(opening.spell("use github now"), "Use GitHub now");
        let name = select("Rust we like. We use Rust.", "Rust we like").unwrap();
        assert_eq!(name.spell("we like rust"), "We like Rust");
    }

    #[test]
    fn only_plain_words_of_one_sentence_are_rephrased() {
        let text = "It is *very* good, they say. So we use `a b` here.\n\n```\nlet x be\n```\n";
        assert_eq!(select(text, "they say").unwrap().sentence_with("X"), "It is very good, X.");
        for part in ["they", "is *very* good", "good, they", "say. So", "use `a b`", "let x be"] {
            assert!(select(text, part).is_none(), "{part}");
        }
    }
}
