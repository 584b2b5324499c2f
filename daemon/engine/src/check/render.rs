//! Turns an edit of tokens into a span of the source and its replacement, with spaces, capitals and markup intact.

use std::ops::Range;

use gramd_lookup::Model;
use gramd_plugin::abi;
use gramd_prose::{Case, Document, Token, TokenKind, is_pronoun_i};

use super::analysis::Suggestion;

/// Prefixes that many write with a hyphen.
const PREFIXES: &str = "anti bi co de inter intra mis multi non pre pseudo re semi sub un";

/// How many tokens back the start of a quotation is looked for.
const QUOTATION_REACH: usize = 200;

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
        if self.tokens[places.clone()].iter().any(|token| self.may_be_compound(token)) {
            return None;
        }
        let place = places.start.min(self.tokens.len() - 1);
        let words = self.words(places.clone(), suggestion);
        let words: Vec<_> =
            words.iter().map(|word| self.written(word, place)).collect::<Option<_>>()?;
        let Rendered { span, replacement } = match (places.is_empty(), words.is_empty()) {
            (true, true) => return None,
            (true, false) => self.insert(places.start, join(&words))?,
            (false, true) => self.delete(places)?,
            (false, false) => self.replace(places, &words)?,
        };
        let replacement = self.document.fit(self.text, span.clone(), replacement)?;
        (self.text[span.clone()] != replacement).then_some(Rendered { span, replacement })
    }

    /// The word as the source has to spell it at this place. One that the sentence already has keeps its escapes.
    fn written(&self, word: &str, place: usize) -> Option<String> {
        let kept = self.tokens.iter().find_map(|token| {
            let (text, source) = (self.document.text(token), self.source(token));
            if source == word {
                return Some(source.to_owned());
            }
            // Its first letter may have changed case.
            let (first, rest) = word.split_at_checked(1)?;
            let tail = source.strip_prefix(text.get(..1)?)?;
            let is_same = text[..1].eq_ignore_ascii_case(first) && &text[1..] == rest;
            (token.kind == TokenKind::Word && is_same).then(|| [first, tail].concat())
        });
        kept.or_else(|| self.document.escape(self.tokens[place].span.start as usize, word))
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
                    || with_capital_i(self.model.spelling(word)),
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
            !self.is_opening(places.start) && is_pronoun_i(self.document.key(token))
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
        if let ([old], [word]) = (old, words) {
            let end =
                self.stray_apostrophe(places.end, word).map_or(old.span.end, |it| it.span.end);
            let replacement = with_line_break(self.source(old), word);
            return Some(Rendered { span: old.span.start as usize..end as usize, replacement });
        }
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

    /// Whether the token is broken at the end of a line between two words, so that its hyphen may belong to it.
    fn may_be_compound(&self, token: &Token) -> bool {
        let is_word = |half: &str| {
            self.model.entry(self.model.id(&gramd_prose::key(half))).flags & abi::WORD_DICTIONARY
                != 0
        };
        let is_prefix = |half: &str| PREFIXES.split(' ').any(|it| it.eq_ignore_ascii_case(half));
        token.kind == TokenKind::Word
            && halves(self.source(token)).is_some_and(|(first, _, second)| {
                (is_word(first) || is_prefix(first)) && is_word(second)
            })
    }

    /// The mark at `place` if it is the misplaced apostrophe of the contraction before it, as in `isnt'`.
    fn stray_apostrophe(&self, place: usize, contraction: &str) -> Option<&Token> {
        let is_mark = |token: &&Token| self.document.key(token) == "'";
        let mark = self.tokens.get(place).filter(is_mark)?;
        let word = &self.tokens[place - 1];
        let is_new = contraction.contains(['\'', '’']) && !self.document.key(word).contains('\'');
        // It may also close a quotation, which an earlier sentence can have opened.
        let all = &self.document.tokens;
        let before = &all[..all.partition_point(|token| token.span.start < word.span.end)];
        let mut pairs = before.windows(2).rev().take(QUOTATION_REACH);
        let closes = pairs.find(|pair| is_mark(&&pair[0])).is_some_and(|pair| {
            pair[1].kind != TokenKind::Punctuation && pair[0].span.end == pair[1].span.start
        });
        (is_new && !closes && mark.span.start == word.span.end).then_some(mark)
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
    fn insert(&self, place: usize, new: String) -> Option<Rendered> {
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
            let closers = closing_markup(gap, self.document.is_quoted(token.span.start as usize));
            let span = token.span.start as usize..token.span.end as usize + closers.len();
            Rendered { replacement: join(&[self.text[span.clone()].to_owned(), new.clone()]), span }
        };
        Some(match (before, next) {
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
                let opening = opening_markup(gap);
                let word = if self.is_shouted(place..place) {
                    self.source(next).to_owned()
                } else {
                    self.written(&self.in_mid_sentence(place), place)?
                };
                Rendered {
                    span: next.span.start as usize - opening.len()..next.span.end as usize,
                    replacement: format!("{new} {opening}{word}"),
                }
            }
        })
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
        let key = self.document.key(token);
        let source = if token.kind == TokenKind::Word {
            self.document.text(token)
        } else {
            self.source(token)
        };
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

/// The parts of a word that is broken at the end of a line, and the hyphen and white space between them.
fn halves(word: &str) -> Option<(&str, &str, &str)> {
    let (first, rest) = word.split_at(word.find('-')?);
    let (gap, second) = rest.split_at(rest.find(char::is_alphabetic)?);
    gap.contains(['\n', '\r']).then_some((first, gap, second))
}

/// The new word, broken at the end of a line if the old one is.
fn with_line_break(old: &str, new: &str) -> String {
    let Some((first, gap, second)) = halves(old) else { return new.to_owned() };
    let at = if new.ends_with(second) { new.len() - second.len() } else { first.len() };
    match new.split_at_checked(at) {
        Some((first, second)) if !first.is_empty() && !second.is_empty() => {
            [first, gap, second].concat()
        }
        _ => new.to_owned(),
    }
}

/// The markup at the start of the gap after a token, which a new word goes behind.
fn closing_markup(gap: &str, is_quoted: bool) -> &str {
    // Anything else may be an escape, or the end of the string.
    if is_quoted {
        return &gap[..gap.len() - gap.trim_start_matches(['*', '_']).len()];
    }
    let markup = gap.split(char::is_whitespace).next().unwrap_or_default();
    // The white space may be inside the markup, as in `](url "title")`.
    let is_cut = [('(', ')'), ('<', '>'), ('{', '}')]
        .iter()
        .any(|&(open, close)| markup.rfind(open) > markup.rfind(close));
    if is_cut { "" } else { markup }
}

/// The markup at the end of the gap before a token, which a new word goes in front of. There is none where it belongs
/// to something longer, as the bracket in `link:url[text]` does.
fn opening_markup(gap: &str) -> &str {
    let rest = gap.trim_end_matches(|letter| "*_[`~".contains(letter));
    let stands_alone = rest.is_empty() || rest.ends_with(char::is_whitespace) || rest == "\u{feff}";
    if stands_alone { &gap[rest.len()..] } else { "" }
}

fn with_capital_i(word: &str) -> String {
    if is_pronoun_i(word) { capitalized(word) } else { word.to_owned() }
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

#[cfg(test)]
mod tests {
    use super::{closing_markup, opening_markup};

    #[test]
    fn a_new_word_goes_behind_whole_markup_and_never_out_of_a_string() {
        assert_eq!(closing_markup("**](url) ", false), "**](url)");
        assert_eq!(closing_markup("](url \"title\") ", false), "");
        assert_eq!(closing_markup("**\\n\",\n  \"", true), "**");
    }

    #[test]
    fn a_new_word_does_not_part_a_bracket_from_its_macro() {
        assert_eq!(opening_markup(" **["), "**[");
        assert_eq!(opening_markup(" #emph["), "");
        assert_eq!(opening_markup("[[target]["), "");
    }
}
