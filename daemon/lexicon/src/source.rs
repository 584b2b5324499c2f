//! The text form: lines of tab-separated fields, in sections.
//!
//! Under `[words]` the fields are the key; its spelling (nothing for lower case, `T` for a capital first, `U` for
//! all capitals, or else in full); tags and flags in hexadecimal; rarity; derived words; and then one field for each
//! paradigm of which the word is the lemma. A related word is written as the number of its tag's bit, `=`, a `-` for
//! each character to take off the key, and the ending to add: `try` has the paradigm `2= 3=-ies 4=-ied`.
//!
//! Under `[homophones]`, `[variants]` and `[synonyms]` each line is one group.

use std::str::Split;

use crate::{Error, Result, WORD_CORRECT};

#[derive(Clone, Copy)]
pub enum Group {
    Homophones,
    Variants,
    Synonyms,
}

pub enum Line<'a> {
    Word(Word<'a>),
    Group(Group, Split<'a, char>),
}

pub struct Word<'a> {
    pub key: &'a str,
    spelling: &'a str,
    pub tags: u32,
    pub flags: u16,
    pub rarity: u8,
    pub derived: &'a str,
    pub paradigms: Split<'a, char>,
}

impl<'a> Word<'a> {
    fn parse(line: &'a str) -> Option<Word<'a>> {
        let mut fields = line.split('\t');
        Some(Word {
            key: fields.next().filter(|key| !key.is_empty())?,
            spelling: fields.next()?,
            tags: u32::from_str_radix(fields.next()?, 16).ok()?,
            flags: u16::from_str_radix(fields.next()?, 16).ok()?,
            rarity: fields.next()?.parse().ok()?,
            derived: fields.next().unwrap_or(""),
            paradigms: fields,
        })
    }

    /// The word with its capitals, if it has any.
    pub fn spelling(&self) -> Option<String> {
        let mut letters = self.key.chars();
        match self.spelling {
            "" => None,
            "U" => Some(self.key.to_uppercase()),
            "T" => Some(letters.next()?.to_uppercase().chain(letters).collect()),
            full => Some(full.to_owned()),
        }
    }

    /// Spells out an item such as `3=-ies` into `word`, and returns its tag's number.
    pub fn relative(&self, item: &str, word: &mut String) -> Option<u32> {
        let (number, change) = item.split_once('=')?;
        let ending = change.trim_start_matches('-');
        self.key.clone_into(word);
        for _ in ending.len()..change.len() {
            word.pop()?;
        }
        word.push_str(ending);
        number.parse().ok().filter(|&number| number < u32::BITS)
    }
}

/// The lines that hold data, with their numbers.
pub fn lines(tsv: &str) -> impl Iterator<Item = Result<(usize, Line<'_>)>> {
    let mut group = None;
    (1..).zip(tsv.lines()).filter_map(move |(line, text)| {
        let fault = |problem| Error::Syntax { line, problem };
        match text {
            "" => {}
            "[words]" => group = None,
            "[homophones]" => group = Some(Group::Homophones),
            "[variants]" => group = Some(Group::Variants),
            "[synonyms]" => group = Some(Group::Synonyms),
            _ if text.starts_with('[') => return Some(Err(fault("unknown section"))),
            _ => {
                let parsed = match group {
                    Some(group) => Some(Line::Group(group, text.split('\t'))),
                    None => Word::parse(text).map(Line::Word),
                };
                let problem = "expected a key, its spelling, tags, flags and rarity";
                return Some(parsed.map(|parsed| (line, parsed)).ok_or_else(|| fault(problem)));
            }
        }
        None
    })
}

/// Every key that needs an id: the correctly spelled words. Malformed lines are left for `compile` to report.
pub fn words(tsv: &str) -> impl Iterator<Item = &str> {
    lines(tsv).filter_map(|line| match line {
        Ok((_, Line::Word(word))) if u32::from(word.flags) & WORD_CORRECT != 0 => Some(word.key),
        _ => None,
    })
}
