//! `sequence`: words in a row, each given by a pattern, by its part of speech, or by both.

use std::cell::OnceCell;
use std::ops::Range;

use gramd_plugin::{Sentence, Token};

use super::{Alert, Text, case_flag};
use crate::definition::{Definition, Result};
use crate::pattern::Matcher;

pub struct Sequence {
    steps: Vec<Step>,
    /// The place of the step from which the others are matched, to the left and to the right.
    anchor: usize,
    /// Finds what a sentence must have for the anchor to match. Without it, every sentence is read.
    sieve: Option<Matcher>,
}

struct Step {
    pattern: Option<Matcher>,
    tag: Option<Matcher>,
    is_negated: bool,
    /// How many other words may stand between this one and its neighbour on the anchor's side.
    skip: usize,
}

/// A word as the Penn Treebank has it: a compound is one, and a contraction two.
struct Word<'a> {
    /// Its bytes in the sentence's text.
    range: Range<usize>,
    /// The token that gives it its tag.
    token: Token<'a>,
    is_ending: bool,
    tag: OnceCell<&'a str>,
}

impl Sequence {
    pub fn new(definition: Definition) -> Result<Self> {
        let matcher = |flag: &str, text: Option<&str>| {
            text.map(|it| Matcher::new([format!("{flag}(?:{it})")])).transpose()
        };
        let (mut steps, mut skipped, mut anchor) = (Vec::new(), 0_usize, None);
        for token in definition.items("tokens") {
            let (pattern, is_negated) = (token.text("pattern"), token.is("negate"));
            skipped = skipped.saturating_add(token.number("skip")?.unwrap_or(0));
            if pattern.or(token.text("tag")).is_none() {
                continue;
            }
            anchor =
                anchor.or(pattern.filter(|_| !is_negated).map(|pattern| (steps.len(), pattern)));
            let (pattern, tag) =
                (matcher(case_flag(definition), pattern)?, matcher("", token.text("tag"))?);
            steps.push(Step { pattern, tag, is_negated, skip: std::mem::take(&mut skipped) });
        }
        let sieve = matcher(case_flag(definition), anchor.map(|(_, pattern)| pattern))?
            .filter(|it| !it.minds_edges);
        let anchor =
            anchor.map(|(place, _)| place).or(steps.iter().position(|step| !step.is_negated));
        Ok(Self { anchor: anchor.ok_or("it needs a token that is not negated")?, steps, sieve })
    }

    pub fn alerts(&self, seen: &Text) -> Result<Vec<Alert>> {
        let (text, mut alerts) = (seen.text, Vec::new());
        let Some(sentence) = seen.sentence else { return Ok(alerts) };
        if !self.sieve.as_ref().map_or(Ok(true), |sieve| sieve.is_match(text))? {
            return Ok(alerts);
        }
        let words = words(&sentence, text);
        let fits = |step: &Step, place: usize| step.fits(&words[place], text, &sentence);
        // The place of the last step's word, if all these steps match in that direction.
        let follow =
            |steps: &mut dyn Iterator<Item = &Step>, mut place: usize, direction: isize| {
                'steps: for step in steps {
                    for _ in 0..=step.skip {
                        place = place.wrapping_add_signed(direction);
                        if place >= words.len() {
                            break;
                        } else if fits(step, place)? {
                            continue 'steps;
                        }
                    }
                    return Ok(None);
                }
                Result::Ok(Some(place))
            };
        for place in 0..words.len() {
            if fits(&self.steps[self.anchor], place)?
                && let Some(first) = follow(&mut self.steps[..self.anchor].iter().rev(), place, -1)?
                && let Some(last) = follow(&mut self.steps[self.anchor + 1..].iter(), place, 1)?
            {
                let arguments = words[first..=last]
                    .iter()
                    .map(|word| text[word.range.clone()].to_owned())
                    .collect();
                alerts.push(Alert {
                    arguments,
                    ..Alert::at(words[first].range.start..words[last].range.end)
                });
            }
        }
        Ok(alerts)
    }
}

impl Step {
    fn fits<'a>(&self, word: &Word<'a>, text: &str, sentence: &Sentence<'a>) -> Result<bool> {
        if let Some(pattern) = &self.pattern
            && pattern.is_match(&text[word.range.clone()])? == self.is_negated
        {
            return Ok(false);
        }
        let Some(wanted) = &self.tag else { return Ok(true) };
        let tag = word.tag.get_or_init(|| {
            let part = sentence.part_of_speech(word.token);
            part.ending_tag.filter(|_| word.is_ending).unwrap_or(part.tag)
        });
        Ok(wanted.is_match(tag)? != self.is_negated)
    }
}

fn words<'a>(sentence: &Sentence<'a>, text: &str) -> Vec<Word<'a>> {
    let offset = sentence.token(0).map_or(0, |first| first.text_range().start);
    let mut words: Vec<Word> = Vec::new();
    for token in sentence.tokens() {
        let mut range = token.text_range().start - offset..token.text_range().end - offset;
        let is_glued = |last: &mut Word| {
            last.range.end == range.start
                && (token.key() == "-" || text[last.range.clone()].ends_with('-'))
        };
        range.start = words.pop_if(is_glued).map_or(range.start, |last| last.range.start);
        let may_be_two = token.is_word() && (token.key().contains('\'') || token.key() == "cannot");
        let middle =
            range.end - if may_be_two { sentence.part_of_speech(token).ending.len() } else { 0 };
        let parts = [(range.start..middle, false), (middle..range.end, true)];
        let word = |(range, is_ending)| Word { range, token, is_ending, tag: OnceCell::new() };
        words.extend(parts.into_iter().filter(|(range, _)| !range.is_empty()).map(word));
    }
    words
}
