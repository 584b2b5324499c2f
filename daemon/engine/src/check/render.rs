//! Turns an edit of tokens into a span of the source and its replacement, with spaces, capitals and markup intact.

use std::ops::Range;

use gramd_model::Model;
use gramd_plugin::abi;
use gramd_prose::{Case, Document, Token, TokenKind};

use super::analysis::Suggestion;

pub(super) struct Rendered {
    /// Never empty.
    pub span: Range<usize>,
    pub replacement: String,
}

/// Renders edits of one sentence as it is written.
pub(super) struct Renderer<'a> {
    pub text: &'a str,
    pub document: &'a Document,
    pub tokens: &'a [Token],
    pub model: &'a Model,
}

impl Renderer<'_> {
    /// None if the edit changes nothing, or cannot be made without harm to the markup.
    pub fn render(&self, places: Range<usize>, suggestion: &Suggestion) -> Option<Rendered> {
        if suggestion.flags & abi::EDIT_NO_REPLACEMENT != 0 {
            let place = places.start.min(self.tokens.len() - 1);
            return Some(Rendered {
                span: self.span(place..places.end.max(place + 1)),
                replacement: String::new(),
            });
        }
        let words = self.words(places.clone(), suggestion);
        let rendered = match (places.is_empty(), words.is_empty()) {
            (true, true) => return None,
            (true, false) => self.insert(places.start, join(&words)),
            (false, true) => self.delete(places)?,
            (false, false) => self.replace(places, &words)?,
        };
        (self.text[rendered.span.clone()] != rendered.replacement).then_some(rendered)
    }

    /// The replacement's words, with the capitals and apostrophes of their surroundings.
    pub fn words(&self, places: Range<usize>, suggestion: &Suggestion) -> Vec<String> {
        let old = &self.tokens[places.clone()];
        let mut words: Vec<String> =
            suggestion.text.split_whitespace().map(str::to_owned).collect();
        if words.is_empty() {
            // A word that only moves keeps the form that it was written in.
            let written = |word| {
                places
                    .clone()
                    .find(|&place| self.model.id(self.document.key(&self.tokens[place])) == word)
            };
            let form = |&word| {
                written(word).map_or_else(
                    || self.model.spelling(word).to_owned(),
                    |place| self.in_mid_sentence(place),
                )
            };
            words.extend(suggestion.words.iter().map(form));
        }
        if self.tokens.iter().any(|token| self.source(token).contains('’')) {
            words.iter_mut().for_each(|word| *word = word.replace('\'', "’"));
        }
        if suggestion.flags & abi::EDIT_EXACT_CASE != 0 {
            return words;
        }
        let first = self
            .tokens
            .get(places.start)
            .filter(|_| !old.is_empty() || self.is_opening(places.start));
        // "I" has its capital wherever it stands, as a name has.
        let has_own_capital = |token: &Token| {
            !self.is_opening(places.start)
                && self.document.key(token).split('\'').next() == Some("i")
        };
        if self.is_shouted(places.clone()) {
            words.iter_mut().for_each(|word| *word = word.to_uppercase());
        } else if let (Some(first), Some(word)) = (first, words.first_mut())
            && !has_own_capital(first)
            && (first.kind == TokenKind::Word && self.source(first).starts_with(char::is_uppercase)
                || old.is_empty() && first.kind != TokenKind::Word)
        {
            *word = capitalized(word);
        }
        words
    }

    fn replace(&self, places: Range<usize>, words: &[String]) -> Option<Rendered> {
        let old = &self.tokens[places.clone()];
        let span = self.span(places);
        let is_spaced = old[1..].iter().all(|token| token.space_before)
            && words[1..].iter().all(|word| !is_mark(word));
        if old.len() == words.len() && is_spaced {
            // Word for word, so that line breaks and markup between them stay where they are.
            let gaps = old
                .windows(2)
                .map(|pair| &self.text[pair[0].span.end as usize..pair[1].span.start as usize])
                .chain([""]);
            return Some(Rendered {
                span,
                replacement: words
                    .iter()
                    .zip(gaps)
                    .flat_map(|(word, gap)| [word.as_str(), gap])
                    .collect(),
            });
        }
        self.is_plain(old).then(|| Rendered { span, replacement: join(words) })
    }

    fn delete(&self, places: Range<usize>) -> Option<Rendered> {
        let old = &self.tokens[places.clone()];
        if !self.is_plain(old) {
            return None;
        }
        let Range { start, end } = self.span(places.clone());
        let (before, after) = (&self.text[..start], &self.text[end..]);
        let space_after = after.len() - after.trim_start_matches(is_blank).len();
        let line_before = before.trim_end_matches(is_blank);
        let next = self.tokens.get(places.end);
        let removal = |span| Some(Rendered { span, replacement: String::new() });

        if self.is_opening(places.start)
            && old[0].case != Case::Lower
            && let Some(next) =
                next.filter(|next| next.case == Case::Lower && next.kind == TokenKind::Word)
        {
            let gap = &self.text[end + space_after..next.span.start as usize];
            let gap = if next.markup_before { gap } else { "" };
            return Some(Rendered {
                span: start..next.span.end as usize,
                replacement: format!("{gap}{}", capitalized(self.source(next))),
            });
        }
        let is_glued_mark = old[0].kind == TokenKind::Punctuation && !old[0].space_before;
        let follows_on_its_line = places.start > 0
            && !before[self.tokens[places.start - 1].span.end as usize..].contains(['\n', '\r']);
        if is_glued_mark {
            removal(start..end)
        } else if space_after > 0 && !after[space_after..].starts_with(['\n', '\r']) {
            removal(start..end + space_after)
        } else if line_before.len() < before.len() && follows_on_its_line {
            removal(line_before.len()..end)
        } else if let Some(next) = next.filter(|next| !next.markup_before && next.space_before) {
            removal(start..next.span.start as usize)
        } else if places.start > 0 && !old[0].markup_before {
            removal(self.tokens[places.start - 1].span.end as usize..end)
        } else {
            None
        }
    }

    /// A span is never empty, so an insertion is a replacement of a neighbour.
    fn insert(&self, place: usize, new: String) -> Rendered {
        let before = place.checked_sub(1).map(|place| &self.tokens[place]);
        let next = self.tokens.get(place);
        let is_bare = |token: &&Token| {
            token.kind == TokenKind::Word
                && (!token.markup_before
                    || self.text[..token.span.start as usize].ends_with(char::is_whitespace))
        };
        let ends_bare =
            |token: &&Token| self.text[token.span.end as usize..].starts_with(char::is_whitespace);
        let after = |token: &Token| {
            // Past any markup that closes right after the token.
            let limit = next.map_or(token.span.end, |next| next.span.start) as usize;
            let gap = &self.text[token.span.end as usize..limit];
            let span = token.span.start as usize
                ..token.span.end as usize + gap.find(char::is_whitespace).unwrap_or(gap.len());
            Rendered { replacement: join(&[self.text[span.clone()].to_owned(), new.clone()]), span }
        };
        match (before, next) {
            (Some(before), next) if next.is_none() || is_mark(&new) => after(before),
            (Some(before), Some(next))
                if !is_bare(&next)
                    && (ends_bare(&before)
                        || !next.space_before && next.kind == TokenKind::Punctuation) =>
            {
                after(before)
            }
            _ => {
                let next = &self.tokens[place];
                let limit = before.map_or(0, |before| before.span.end as usize);
                let gap = &self.text[limit..next.span.start as usize];
                let opening = &gap[gap.trim_end_matches(|letter| "*_[`~".contains(letter)).len()..];
                let word = if self.is_shouted(place..place) {
                    self.source(next).to_owned()
                } else {
                    self.in_mid_sentence(place)
                };
                Rendered {
                    span: next.span.start as usize - opening.len()..next.span.end as usize,
                    replacement: format!("{new} {opening}{word}"),
                }
            }
        }
    }

    fn span(&self, places: Range<usize>) -> Range<usize> {
        self.tokens[places.start].span.start as usize..self.tokens[places.end - 1].span.end as usize
    }

    fn source(&self, token: &Token) -> &str {
        &self.text[token.span.range()]
    }

    /// Whether nothing but white space lies between the tokens.
    fn is_plain(&self, tokens: &[Token]) -> bool {
        tokens[1..].iter().all(|token| !token.markup_before)
    }

    /// Whether only punctuation comes before this place.
    fn is_opening(&self, place: usize) -> bool {
        self.tokens[..place].iter().all(|token| token.kind == TokenKind::Punctuation)
    }

    /// Whether the words at and around these places are in capitals, as in a heading.
    fn is_shouted(&self, places: Range<usize>) -> bool {
        let is_long_word =
            |token: &&Token| token.kind == TokenKind::Word && self.document.key(token).len() > 1;
        let own = self.tokens[places].iter().filter(is_long_word);
        let words = if own.clone().next().is_some() {
            own
        } else {
            self.tokens.iter().filter(is_long_word)
        };
        words.clone().next().is_some() && words.into_iter().all(|token| token.case == Case::Upper)
    }

    /// The token without a capital that it has only for opening the sentence.
    fn in_mid_sentence(&self, place: usize) -> String {
        let token = &self.tokens[place];
        let (key, source) = (self.document.key(token), self.source(token));
        let id = self.model.id(key);
        let is_common = self.model.entry(id).flags & abi::WORD_DICTIONARY != 0
            && self.model.spelling(id) == key;
        if token.case == Case::Title && is_common && self.is_opening(place) {
            source.to_lowercase()
        } else {
            source.to_owned()
        }
    }
}

fn is_blank(letter: char) -> bool {
    letter.is_whitespace() && !matches!(letter, '\n' | '\r')
}

/// Punctuation that takes no space before it.
fn is_mark(word: &str) -> bool {
    word.starts_with([',', '.', ';', ':', '!', '?', ')']) && !word.contains(char::is_alphanumeric)
        || word == "-"
}

fn join(words: &[String]) -> String {
    let mut joined = String::new();
    for (place, word) in words.iter().enumerate() {
        if place > 0 && !is_mark(word) && words[place - 1] != "-" {
            joined.push(' ');
        }
        joined.push_str(word);
    }
    joined
}

/// A word with capitals of its own, such as "iPhone", keeps them.
fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    match letters.next() {
        Some(first) if !letters.as_str().contains(char::is_uppercase) => {
            first.to_uppercase().chain(letters).collect()
        }
        _ => word.to_owned(),
    }
}
