//! An index of the vocabulary by character trigrams, which narrows a pattern to a few candidate words.
//!
//! A word is indexed as `^word$$`, and the lists lie in the order of their trigrams. So the words that hold one or
//! two given characters are one stretch of the table too, and a wildcard may stand anywhere in a pattern.
//! The table is little-endian `u32`s: where each list starts, where the last ends, then the lists of word ids.

use std::ops::Range;

use gramd_plugin::{Model, WordId};

use crate::glob::{Glob, Part};

/// Characters fall into this many classes. Those that share one only cost some candidates that do not match.
const CLASSES: usize = 64;
const LISTS: usize = CLASSES * CLASSES * CLASSES;
const BOUNDARY: usize = 0;

fn class(c: char) -> usize {
    match c {
        'a'..='z' => 1 + (c as usize - 'a' as usize),
        _ => 27 + c as usize % (CLASSES - 27),
    }
}

/// The lists of the trigrams that begin with these one to three classes.
fn lists(classes: &[usize]) -> Range<usize> {
    let width = CLASSES.pow(3 - classes.len() as u32);
    let first = classes.iter().fold(0, |number, class| number * CLASSES + class) * width;
    first..first + width
}

/// The words that may match a pattern.
#[derive(Clone, Copy)]
pub enum Candidates<'a> {
    Listed(&'a [[u8; 4]]),
    /// The pattern spells out no character, so any word may match. This is their number.
    All(usize),
}

impl<'a> Candidates<'a> {
    pub fn of(glob: &Glob, model: Model<'a>) -> Self {
        let (table, _) = model.cached("trigrams", || build(model)).as_chunks::<4>();
        let stretch = |classes: &[usize]| {
            let offset = |list| Some(u32::from_le_bytes(*table.get(list)?) as usize);
            let lists = lists(classes);
            table.get(offset(lists.start)?..offset(lists.end)?)
        };
        let all = Self::All(model.vocabulary().len());
        let runs = literal_runs(glob);
        let stretches =
            runs.iter().flat_map(|run| run.windows(run.len().min(3))).filter_map(stretch);
        stretches.map(Self::Listed).chain([all]).min_by_key(|found| found.len()).unwrap_or(all)
    }

    /// Some words may be counted more than once.
    pub fn len(self) -> usize {
        match self {
            Self::Listed(ids) => ids.len(),
            Self::All(words) => words,
        }
    }

    /// Each once, commonest first.
    pub fn ids(self) -> Box<dyn Iterator<Item = WordId>> {
        match self {
            Self::All(words) => Box::new((0..words as u32).map(WordId)),
            Self::Listed(ids) => {
                let mut ids: Vec<_> =
                    ids.iter().map(|&id| WordId(u32::from_le_bytes(id))).collect();
                ids.sort_unstable();
                ids.dedup();
                Box::new(ids.into_iter())
            }
        }
    }
}

/// The runs of classes that every matching word holds, with the word's boundaries where they touch them.
fn literal_runs(glob: &Glob) -> Vec<Vec<usize>> {
    let run = |(index, part): (usize, &Part)| {
        let Part::Text(text) = part else { return None };
        let start = (index == 0).then_some(BOUNDARY);
        let end = (index + 1 == glob.0.len()).then_some(BOUNDARY);
        Some(start.into_iter().chain(text.chars().map(class)).chain(end).collect())
    };
    glob.0.iter().enumerate().filter_map(run).collect()
}

fn each_posting(model: Model, mut visit: impl FnMut(usize, WordId)) {
    for id in model.vocabulary() {
        let mut list = BOUNDARY;
        for (index, class) in model.key(id).chars().map(class).chain([BOUNDARY; 2]).enumerate() {
            list = (list * CLASSES + class) % LISTS;
            if index > 0 {
                visit(list, id);
            }
        }
    }
}

/// A counting sort of all (trigram, word) pairs.
fn build(model: Model) -> Vec<u8> {
    let mut next = vec![0; LISTS + 1];
    each_posting(model, |list, _| next[list] += 1);
    let mut end = next.len() as u32;
    for start in &mut next {
        end += std::mem::replace(start, end);
    }
    let mut table: Vec<_> = next.iter().map(|start| start.to_le_bytes()).collect();
    table.resize(end as usize, [0; 4]);
    each_posting(model, |list, id| {
        table[next[list] as usize] = id.0.to_le_bytes();
        next[list] += 1;
    });
    table.into_flattened()
}
