//! `capitalization`: sentence case, title case, one case throughout, or a pattern.

use std::ops::Range;

use gramd_plugin::{Model, WordFlags};

use super::{Alert, Exceptions, Shared, Text, whole_words};
use crate::action::capitalized;
use crate::definition::{Definition, Result};
use crate::pattern::{Matcher, Pattern};

/// The words that stay small within a title, and those that also do in Chicago's style.
const SMALL: &str = "a an and as at but by en for if in nor of on or per the to v v. via vs vs.";
const PREPOSITIONS: &str = "about above across after against along among around before between beyond concerning \
    despite down during following from including into near over since through throughout towards under until upon \
    with within without";

enum Style {
    Sentence,
    Title { is_chicago: bool },
    Lower,
    Upper,
    Matching(Pattern),
}

pub struct Capitalization {
    style: Style,
    exceptions: Exceptions,
    /// Finds the words of a text. An exception is one word, however many it has.
    words: Matcher,
    /// Finds an exception anywhere in a word, which then stays as it is.
    kept: Matcher,
    /// The word after one that ends in any of these starts anew.
    indicators: Vec<String>,
    /// What may stand before the text proper.
    prefix: Option<Pattern>,
    /// The least share of words that must be right.
    threshold: f32,
}

impl Capitalization {
    pub fn new(definition: Definition, shared: &Shared) -> Result<Self> {
        let mut terms = definition.texts("exceptions");
        if definition.flag("vocab") != Some(false) {
            terms.extend(shared.accepted.iter().map(String::as_str));
        }
        Ok(Self {
            style: match definition.required("match")? {
                "$sentence" => Style::Sentence,
                "$title" => {
                    Style::Title { is_chicago: definition.text("style") == Some("Chicago") }
                }
                "$lower" => Style::Lower,
                "$upper" => Style::Upper,
                pattern => Style::Matching(Pattern::new(pattern)?),
            },
            exceptions: Exceptions::new(definition, shared)?,
            words: Matcher::new(
                whole_words(&terms).into_iter().chain([r"[\p{N}\p{L}*]\S*".to_owned()]),
            )?,
            kept: Matcher::new(terms.iter().map(|&term| term.to_owned()))?,
            indicators: definition.texts("indicators").into_iter().map(String::from).collect(),
            prefix: definition.text("prefix").map(Pattern::new).transpose()?,
            threshold: definition.number("threshold")?.filter(|&share| share > 0.0).unwrap_or(0.8),
        })
    }

    pub fn alerts(&self, seen: &Text) -> Result<Vec<Alert>> {
        let text = seen.text;
        let uniform = |expected: String| {
            Ok((expected != text && !self.exceptions.cover(text)?).then_some(expected))
        };
        let expected: Result<_> = match &self.style {
            Style::Sentence | Style::Title { .. } => self.corrected(text, seen.passage.model()),
            Style::Lower => uniform(text.to_lowercase()),
            Style::Upper => uniform(text.to_uppercase()),
            Style::Matching(pattern) => {
                let passes = pattern.is_match(text)? || self.exceptions.cover(text)?;
                return Ok(Vec::from_iter((!passes).then(|| Alert::saying(0..text.len(), text))));
            }
        };
        let alert = |expected: String| Alert {
            range: 0..text.len(),
            arguments: vec![text.to_owned(), expected.clone()],
            expected: vec![expected],
        };
        Ok(Vec::from_iter(expected?.map(alert)))
    }

    /// The text in the rule's case, if too few of its words are.
    fn corrected(&self, text: &str, model: Model) -> Result<Option<String>> {
        let prefix = self.prefix.as_ref().map(|it| it.find_from(text, 0)).transpose()?.flatten();
        let start = prefix.filter(|it| it.start == 0).map_or(0, |it| it.end);
        let words: Vec<_> = self.words.find_all(text)?.into_iter().map(|it| it.range).collect();
        let first = words.partition_point(|word| word.start < start);
        let (mut corrected, mut done, mut wrong, mut opens_wrong) = (String::new(), 0, 0, false);
        for place in first..words.len() {
            let word = &text[words[place].clone()];
            let expected = match self.style {
                Style::Title { is_chicago } => {
                    self.in_title(text, &words[first..], place - first, is_chicago, model)?
                }
                _ if self.kept.is_match(word)? => continue,
                _ if place == first
                    || self.starts_anew(&text[words[place - 1].clone()], place - first) =>
                {
                    capitalized(&word.to_lowercase())
                }
                _ => word.to_lowercase(),
            };
            let is_title = matches!(self.style, Style::Title { .. });
            if expected == word
                || self.exceptions.cover(word)?
                || is_title && word == word.to_uppercase()
            {
                continue;
            }
            wrong += 1;
            opens_wrong |= place == 0 && !is_title && word != each_part_capitalized(word);
            corrected.extend([
                &text[done..words[place].start],
                if has_own_capitals(word, model) { word } else { &expected },
            ]);
            done = words[place].end;
        }
        let passes = !opens_wrong
            && (words.len() - wrong) as f32 / words.len().max(1) as f32 >= self.threshold;
        Ok((wrong > 0 && !passes).then(|| corrected + &text[done..]))
    }

    /// Whether the word at this place, which comes after `previous`, has a capital in a sentence.
    fn starts_anew(&self, previous: &str, place: usize) -> bool {
        let is_number =
            previous.as_bytes().windows(2).any(|pair| pair[0].is_ascii_digit() && pair[1] == b'.');
        place == 1 && is_number
            || self.indicators.iter().any(|it| previous.len() > it.len() && previous.ends_with(it))
    }

    /// A word as a title has it. Each part of a compound counts as a word.
    fn in_title(
        &self,
        text: &str,
        words: &[Range<usize>],
        place: usize,
        is_chicago: bool,
        model: Model,
    ) -> Result<String> {
        let Range { mut start, end } = words[place].clone();
        let mut expected = String::new();
        for part in text[start..end].split_inclusive(['-', '/']) {
            let (before, key) = (&text[..start], part.trim_end_matches(['-', '/']).to_lowercase());
            start += part.len();
            let is_in = |list: &str| list.split(' ').any(|word| word == key);
            let is_inside = place > 0 || !expected.is_empty();
            let is_small = is_inside
                && start < text.len()
                && (is_in(SMALL) || is_chicago && is_in(PREPOSITIONS))
                && before.ends_with([' ', '-', '/'])
                && ![": ", "- ", "– ", "— "].iter().any(|mark| before.ends_with(mark))
                && (!part.ends_with('-') || before.ends_with('-'));
            // The Associated Press gives the "to" of an infinitive a capital. Before a word that may be a noun, both pass.
            let next = words.get(place + 1).and_then(|next| model.id(&text[next.clone()]));
            let may_be_infinitive = key == "to"
                && next.is_some_and(|it| model.info(it).tags.any(gramd_plugin::Tags::VERB));
            if self.kept.is_match(part)? || is_small && !is_chicago && may_be_infinitive {
                expected.push_str(part);
            } else {
                expected.push_str(&if is_small { part.to_lowercase() } else { capitalized(part) });
            }
        }
        Ok(expected)
    }
}

fn each_part_capitalized(word: &str) -> String {
    let is_separator =
        |letter: char| letter.is_ascii() && !letter.is_ascii_alphanumeric() && letter != '_';
    word.to_lowercase().split_inclusive(is_separator).map(capitalized).collect()
}

/// Whether a fix would spoil the word, as it would `iPhone`, `HTTP` or `Linux`.
fn has_own_capitals(word: &str, model: Model) -> bool {
    let is_name = |part: &str| {
        let is_common = || {
            model.id(part).is_some_and(|it| {
                model.info(it).flags.any(WordFlags::DICTIONARY)
                    && model.spelling(it) == model.key(it)
            })
        };
        part.chars().skip(1).any(char::is_uppercase)
            || part.starts_with(char::is_uppercase) && !is_common()
    };
    word.split(['-', '/'])
        .map(|part| part.trim_matches(|it: char| !it.is_alphanumeric()))
        .any(is_name)
}
