//! A text as a row of words, by which a finding is recognized after the text around it has changed.
//!
//! Line breaks, markup and comment marks are no words, so rewrapping changes nothing here. The
//! baseline's format depends on what a word is, so that must stay as it is.

use std::hash::Hasher;
use std::ops::Range;

use gramd_prose::{Format, Span};
use gramd_protocol::Finding;
use xxhash_rust::xxh3::Xxh3Default;

/// The most words that stand for one finding.
pub const MOST_MARKED: usize = 4;
/// A longer word, such as a hash or encoded data, is cut.
const MOST_WORD_BYTES: usize = 64;
/// How much prose is held as tokens at a time.
const PART_BYTES: usize = 2 << 20;

/// The words of the prose, and after them those of the rest, such as code. A range of their numbers is a place.
pub struct Words<'a> {
    text: &'a str,
    prose: Row,
    rest: Row,
}

#[derive(Default)]
struct Row {
    words: Vec<Span>,
    sentences: Vec<Sentence>,
}

/// A sentence of the prose, or a line of the rest. It has at least one word.
#[derive(Clone, Copy)]
pub struct Sentence {
    pub span: Span,
    /// Stands for its words and punctuation.
    pub hash: u64,
    /// In its row.
    first_word: u32,
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str, format: Format) -> Self {
        let (mut prose, mut rest, mut done) = (Row::default(), Row::default(), 0);
        for document in gramd_prose::parse_in_parts(text, format, PART_BYTES) {
            for sentence in &document.sentences {
                let (tokens, first_word) = (document.tokens_of(sentence), prose.words.len());
                let mut hasher = Xxh3Default::new();
                for (number, token) in tokens.iter().enumerate() {
                    let Range { start, end } = token.span.range();
                    if start >= done {
                        rest.add_lines(text, done..start);
                        prose.words.extend(split(text, start..end));
                        done = end;
                    }
                    hasher.write_u8(u8::from(number > 0 && token.space_before));
                    for part in document.text(token).split_whitespace() {
                        hasher.write(part.as_bytes());
                    }
                }
                if prose.words.len() > first_word {
                    let span = Span { start: tokens[0].span.start, end: done as u32 };
                    let (hash, first_word) = (hasher.finish(), first_word as u32);
                    prose.sentences.push(Sentence { span, hash, first_word });
                }
            }
        }
        rest.add_lines(text, done..text.len());
        Self { text, prose, rest }
    }

    /// The place of all words.
    pub fn all(&self) -> Range<usize> {
        0..self.prose.words.len() + self.rest.words.len()
    }

    pub fn word(&self, number: usize) -> &'a str {
        let (row, first) = self.row_of(number);
        &self.text[row.words[number - first].range()]
    }

    pub fn at(&self, place: Range<usize>) -> Vec<&'a str> {
        place.map(|number| self.word(number)).collect()
    }

    pub fn sentences(&self) -> impl Iterator<Item = &Sentence> {
        self.prose.sentences.iter().chain(&self.rest.sentences)
    }

    /// The sentence that holds a word, and the place of all its words.
    pub fn sentence_of(&self, number: usize) -> (&Sentence, Range<usize>) {
        let (row, first) = self.row_of(number);
        let index = row.sentences.partition_point(|it| it.first_word as usize <= number - first);
        let own = row.words_of(index - 1);
        (&row.sentences[index - 1], first + own.start..first + own.end)
    }

    /// The words that a finding is about. One on punctuation is about the word before it. None if the text has no word.
    pub fn place_of(&self, finding: &Finding) -> Option<Range<usize>> {
        let overlapping = |(row, first): (&Row, usize)| {
            let start = row.words.partition_point(|it| it.end as usize <= finding.start);
            let end = row.words.partition_point(|it| (it.start as usize) < finding.end);
            (start < end).then_some(first + start..first + end)
        };
        let rows = [(&self.prose, 0), (&self.rest, self.prose.words.len())];
        let place = rows.into_iter().find_map(overlapping).or_else(|| {
            let (row, first) = rows.into_iter().find(|(row, _)| !row.words.is_empty())?;
            let index = row.sentences.partition_point(|it| it.span.start as usize <= finding.start);
            let next = row.words.partition_point(|it| it.end as usize <= finding.start);
            let word = next.saturating_sub(1).max(row.words_of(index.saturating_sub(1)).start);
            Some(first + word..first + word + 1)
        })?;
        let end = place.end.min(self.sentence_of(place.start).1.end);
        Some(place.start..end.min(place.start + MOST_MARKED))
    }

    /// Up to `reach` words before a place and after it, in whichever sentences.
    pub fn around(&self, place: &Range<usize>, reach: usize) -> [Vec<&'a str>; 2] {
        let (row, first) = self.row_of(place.start);
        self.within(first..first + row.words.len(), place, reach)
    }

    /// The same within the place's sentence.
    pub fn beside(&self, place: &Range<usize>, reach: usize) -> [Vec<&'a str>; 2] {
        self.within(self.sentence_of(place.start).1, place, reach)
    }

    fn within(&self, all: Range<usize>, place: &Range<usize>, reach: usize) -> [Vec<&'a str>; 2] {
        [
            self.at(place.start.saturating_sub(reach).max(all.start)..place.start),
            self.at(place.end..(place.end + reach).min(all.end)),
        ]
    }

    /// The row that holds a word, and the number of that row's first word.
    fn row_of(&self, number: usize) -> (&Row, usize) {
        let prose = self.prose.words.len();
        if number < prose { (&self.prose, 0) } else { (&self.rest, prose) }
    }
}

impl Row {
    fn words_of(&self, sentence: usize) -> Range<usize> {
        let start = |index: usize| self.sentences.get(index).map(|it| it.first_word as usize);
        start(sentence).unwrap_or(0)..start(sentence + 1).unwrap_or(self.words.len())
    }

    /// Adds each line as a sentence.
    fn add_lines(&mut self, text: &str, span: Range<usize>) {
        // Most gaps between tokens are one space.
        if span.is_empty() || &text[span.clone()] == " " {
            return;
        }
        let mut start = span.start;
        for line in text[span].split(['\n', '\r']) {
            let (span, first_word) = (start..start + line.len(), self.words.len());
            start = span.end + 1;
            self.words.extend(split(text, span.clone()));
            if self.words.len() > first_word {
                let hash = xxhash_rust::xxh3::xxh3_64(line.trim().as_bytes());
                let (span, first_word) = (span.into(), first_word as u32);
                self.sentences.push(Sentence { span, hash, first_word });
            }
        }
    }
}

/// The runs of letters, digits and underscores in a part of a text, with the apostrophes inside them.
pub fn split(text: &str, part: Range<usize>) -> impl Iterator<Item = Span> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let mut done = part.start;
    std::iter::from_fn(move || {
        let start = done + text[done..part.end].find(is_letter)?;
        let run = text[start..part.end].split(|c| !is_letter(c) && !"'’".contains(c)).next()?;
        done = start + run.len();
        let word = run.trim_end_matches(['\'', '’']);
        Some((start..start + word.floor_char_boundary(MOST_WORD_BYTES)).into())
    })
}

/// A hash of some words that is the same in every release.
pub fn digest(words: &[&str]) -> u64 {
    xxhash_rust::xxh3::xxh3_64(words.join("\0").as_bytes())
}

/// How many words two short rows have in common, in the same order.
pub fn shared(first: &[&str], second: &[&str]) -> usize {
    let mut lengths = vec![0; second.len() + 1];
    for word in first {
        let mut diagonal = 0;
        for (index, other) in second.iter().enumerate() {
            let best = (diagonal + usize::from(word == other)).max(lengths[index]);
            diagonal = lengths[index + 1];
            lengths[index + 1] = best.max(diagonal);
        }
    }
    lengths[second.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_comes_first_and_without_its_markup() {
        let text = "fn one() {}\n/// It’s **the** [first](a.md) of\n/// `two_parts`. Then more.\n";
        let words = Words::new(text, Format::from_name("rust").unwrap());
        let prose = ["It’s", "the", "first", "of", "two_parts", "Then", "more"];
        assert_eq!(words.at(words.all()), [&prose[..], &["fn", "one", "a", "md"]].concat());
        assert_eq!(words.beside(&(3..4), 2), [vec!["the", "first"], vec!["two_parts"]]);
        assert_eq!(words.around(&(3..4), 2)[1], ["two_parts", "Then"]);
    }

    #[test]
    fn a_finding_on_punctuation_is_about_a_word_of_its_own_sentence() {
        let text = "One two , three. (Four five.)";
        let words = Words::new(text, Format::Text);
        let place = |mark| {
            let start = text.find(mark).unwrap();
            words.place_of(&Finding { start, end: start + 1, ..Finding::default() }).unwrap()
        };
        assert_eq!([",", "(", "w"].map(place), [1..2, 3..4, 1..2]);
    }

    #[test]
    fn shared_words_count_in_order() {
        assert_eq!(shared(&["a", "b", "c", "d"], &["b", "x", "d", "a"]), 2);
        assert_eq!(shared(&["a", "a"], &["a"]), 1);
        assert_eq!(shared(&["a"], &[]), 0);
    }
}
