//! Errors that belong to certain words: those of `model/usage.txt`, and real corrections reversed.
//!
//! Most patterns match few sentences, so the whole pool is searched for them.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::{Context, Result, ensure};
use foldhash::HashMap;
use gramd_lexicon::*;
use gramd_lookup::Model;

use super::align::hunks;
use super::label::{Pair, is_opaque};
use super::pool::Line;
use crate::random::Random;
use crate::words::{self, render};

/// How many sentences a line of the table gets at most, and a reversed correction each time that it was seen.
const PER_LINE: usize = 24;
const PER_CORRECTION: usize = 1;
const MOST_PER_CORRECTION: usize = 12;

#[rustfmt::skip]
const LISTS: [(&str, &str); 7] = [
    ("DET", "a|an|the|my|your|his|her|its|our|their|this|that|these|those"),
    ("OBJ", "me|him|her|us|them|you|it"),
    ("SUBJ", "i|you|he|she|it|we|they"),
    ("BE", "be|is|are|am|was|were|been|being|i'm|it's|you're|we're|they're|he's|she's"),
    ("NUM", "<num>|two|three|four|five|six|seven|eight|nine|ten|twenty"),
    ("END", ".|,|;|:|?|!|)"),
    ("START", ""),
];
const CLASSES: [(&str, u32); 6] = [
    ("ING", TAG_VERB_ING),
    ("VERB", TAG_VERB),
    ("PART", TAG_VERB_PARTICIPLE),
    ("ADJ", TAG_ADJECTIVE),
    ("NOUN", TAG_NOUN),
    ("PLURAL", TAG_NOUN_PLURAL),
];

/// What one token must be. The empty key stands before a sentence.
#[derive(Clone, Debug)]
enum Slot {
    Keys(Vec<String>),
    Class(u32),
}

/// `wrong` may stand in place of the slots `mark`.
#[derive(Debug)]
struct Pattern {
    slots: Vec<Slot>,
    mark: Range<usize>,
    wrong: String,
    /// The patterns of one line of the table share their number of sentences.
    group: usize,
}

#[derive(Default)]
pub struct Patterns {
    all: Vec<Pattern>,
    quotas: Vec<usize>,
}

fn literal(text: &str) -> Vec<Slot> {
    words::parse(text).into_iter().map(|word| Slot::Keys(vec![word.key])).collect()
}

fn context(text: &str) -> Vec<Slot> {
    let slots = |item: &str| {
        if let Some(&(_, tags)) = CLASSES.iter().find(|(name, _)| *name == item) {
            return vec![Slot::Class(tags)];
        }
        let listed = |name| LISTS.iter().find(|(own, _)| *own == name).map_or(name, |list| list.1);
        match item.split('|').map(listed).collect::<Vec<_>>().join("|") {
            keys if keys.contains('|') || keys.is_empty() => {
                vec![Slot::Keys(keys.split('|').map(String::from).collect())]
            }
            one => literal(&one),
        }
    };
    text.split_whitespace().flat_map(slots).collect()
}

impl Patterns {
    fn add(&mut self, before: &[Slot], wrong: &str, right: &[Slot], after: &[Slot]) {
        self.all.push(Pattern {
            slots: [before, right, after].concat(),
            mark: before.len()..before.len() + right.len(),
            wrong: wrong.into(),
            group: self.quotas.len(),
        });
    }

    /// Reads lines such as `depend|depends [of|from>on] DET`.
    pub fn of_table(table: &str) -> Result<Self> {
        let mut patterns = Self::default();
        for line in table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let parts = line.split_once('[').and_then(|(before, rest)| {
                let (mark, after) = rest.split_once(']')?;
                Some((before, mark.split_once('>')?, after))
            });
            let (before, sides, after) = parts.with_context(|| format!("no mark in {line:?}"))?;
            let [wrong, right] = [sides.0, sides.1].map(|side| Vec::from_iter(side.split('|')));
            let count = wrong.len().max(right.len());
            ensure!([1, count].contains(&wrong.len().min(right.len())), "uneven lists in {line:?}");
            for number in 0..count {
                let (wrong, right) = (wrong[number % wrong.len()], right[number % right.len()]);
                patterns.add(&context(before), wrong, &literal(right), &context(after));
            }
            patterns.quotas.push(PER_LINE);
        }
        Ok(patterns)
    }

    /// Each change of words, once with the word before it and once with the word after it.
    pub fn of_corrections<'a>(pairs: impl Iterator<Item = &'a Pair>) -> Self {
        let mut counts = BTreeMap::<_, usize>::new();
        for pair in pairs {
            let (old, new) = (words::parse(&pair.wrong), words::parse(&pair.right));
            for hunk in
                hunks(&old, &new).into_iter().filter(|it| it.old.len().max(it.new.len()) <= 3)
            {
                let (was, is) = (&old[hunk.old], hunk.new);
                // A mark depends on more than its neighbour.
                let is_wording =
                    was.iter().chain(&new[is.clone()]).all(|it| it.key != "," && it.key != ".");
                let wider =
                    [is.start.saturating_sub(1)..is.end, is.start..new.len().min(is.end + 1)];
                for all in wider.into_iter().filter(|all| *all != is && is_wording) {
                    if !new[all.clone()].iter().chain(was).any(is_opaque) {
                        let keys = Vec::from_iter(new[all.clone()].iter().map(|it| it.key.clone()));
                        let mark = (is.start - all.start, is.end - all.start);
                        *counts.entry((keys, mark, render(was).to_lowercase())).or_default() += 1;
                    }
                }
            }
        }
        let mut patterns = Self::default();
        for ((keys, (start, end), wrong), count) in counts {
            let slots = Vec::from_iter(keys.into_iter().map(|key| Slot::Keys(vec![key])));
            patterns.add(&slots[..start], &wrong, &slots[start..end], &slots[end..]);
            patterns.quotas.push((count * PER_CORRECTION).min(MOST_PER_CORRECTION));
        }
        patterns
    }

    /// Sentences that match, each with its error. `lines` should be in a random order.
    pub fn apply(mut self, model: &Model, lines: &[&Line], random: &mut Random) -> Vec<Pair> {
        // Each pattern is looked up by its rarest slot.
        let mut anchors = HashMap::<&str, Vec<(&Pattern, usize)>>::default();
        for pattern in &self.all {
            let listed = pattern.slots.iter().enumerate().filter_map(|(place, slot)| match slot {
                Slot::Keys(keys) if !keys[0].is_empty() => Some((place, keys)),
                _ => None,
            });
            let frequency = |keys: &[String]| {
                keys.iter().map(|key| 10f32.powf(model.frequency(model.id(key)))).sum::<f32>()
            };
            if let Some((place, keys)) =
                listed.min_by(|a, b| frequency(a.1).total_cmp(&frequency(b.1)))
            {
                keys.iter().for_each(|key| anchors.entry(key).or_default().push((pattern, place)));
            }
        }
        let mut pairs = Vec::new();
        for line in lines {
            let keys = Vec::from_iter([""].into_iter().chain(line.keys.split(' ')));
            let mut found = Vec::new();
            for (place, key) in keys.iter().enumerate() {
                let Some(own) = anchors.get_mut(key) else { continue };
                own.retain(|(pattern, _)| self.quotas[pattern.group] > 0);
                for &(pattern, anchor) in own.iter().filter(|&&(_, anchor)| anchor <= place) {
                    let start = place - anchor;
                    found
                        .extend(pattern.matches(model, &keys[start..]).then_some((pattern, start)));
                }
            }
            if let Some(&(pattern, start)) = found.get(random.below(found.len()))
                && let Some(wrong) = pattern.damage(line, start, keys.len() - 1)
            {
                self.quotas[pattern.group] -= 1;
                pairs.push(Pair { wrong, right: line.prose.clone() });
            }
        }
        pairs
    }
}

impl Pattern {
    fn matches(&self, model: &Model, keys: &[&str]) -> bool {
        keys.len() >= self.slots.len()
            && self.slots.iter().zip(keys).all(|(slot, key)| match slot {
                Slot::Keys(own) => own.iter().any(|it| it == key),
                Slot::Class(tags) => {
                    let own = model.entry(model.id(key)).tags;
                    own & tags != 0 && own & (TAG_DETERMINER | TAG_PREPOSITION | TAG_PRONOUN) == 0
                }
            })
    }

    /// The line with the error. `start` counts the empty key before the line's `length` tokens.
    fn damage(&self, line: &Line, start: usize, length: usize) -> Option<String> {
        let mut words = Some(words::parse(&line.prose)).filter(|it| it.len() == length)?;
        let mark = (start + self.mark.start).checked_sub(1)?..start + self.mark.end - 1;
        let is_lower = |place: usize| place == 0 || words[place].text == words[place].key;
        let is_joined = |place: usize| words.get(place).is_some_and(|it| it.key == "-");
        let is_part =
            !mark.is_empty() && (is_joined(mark.end) || is_joined(mark.start.wrapping_sub(1)));
        if is_part || !mark.clone().all(|place| is_lower(place) || words[place].text == "I") {
            return None;
        }
        words::replace(&mut words, mark, &self.wrong);
        Some(render(&words))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn damaged(table: &str, prose: &str, start: usize) -> Option<String> {
        let line = Line { prose: prose.into(), keys: String::new() };
        Patterns::of_table(table).unwrap().all[0].damage(&line, start, words::parse(prose).len())
    }

    #[test]
    fn an_error_takes_the_capital_and_the_spaces_of_its_place() {
        assert_eq!(damaged("[in>on] it", "On it we rely.", 1).unwrap(), "In it we rely.");
        assert_eq!(damaged("[>the] end", "The end came.", 1).unwrap(), "End came.");
        assert_eq!(
            damaged("enter [into>] DET", "We enter a room.", 2).unwrap(),
            "We enter into a room."
        );
        assert_eq!(damaged("[set up>set-up]", "A set-up ran.", 2).unwrap(), "A set up ran.");
        assert_eq!(damaged("[new>old] town", "See Old Town.", 2), None);
    }

    #[test]
    fn the_shipped_table_parses_and_a_bad_line_is_named() {
        assert!(Patterns::of_table(super::super::USAGE).unwrap().quotas.len() > 1000);
        let error = Patterns::of_table("[a|b|c>d|e]").err().unwrap();
        assert!(error.to_string().contains("[a|b|c>d|e]"));
    }
}
