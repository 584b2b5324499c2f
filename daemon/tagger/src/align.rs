//! Says which tags an edit amounts to. Training labels and the judge's questions both come from here.

use gramd_lookup::Model;

use crate::{GapTag, WordTag};

/// Longer edits are tagged by their first words alone, which keeps the work bounded.
const LONGEST: usize = 12;

/// One tag that is not "keep".
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Change {
    /// Of the word at this place.
    Word(usize, WordTag),
    /// Of the gap before the word at this place, which may be one past the last.
    Gap(usize, GapTag),
}

impl Change {
    pub fn place(self) -> usize {
        let (Self::Word(place, _) | Self::Gap(place, _)) = self;
        place
    }
}

/// The changes that turn one sentence into another, in order. Both are given as keys.
///
/// Of two equal words it is always the second that is deleted, however the edit was put.
pub fn align(model: &Model, old: &[&str], new: &[&str]) -> Vec<Change> {
    let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let (old, new) = (&old[start..], &new[start..]);
    let same = old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count();
    let (old, new) = (&old[..old.len() - same], &new[..new.len() - same]);
    let one = |tag| vec![Change::Word(start, tag)];
    match (old, new) {
        ([first, second], [whole]) | ([first, "-", second], [whole])
            if whole.strip_prefix(first) == Some(second) =>
        {
            one(WordTag::JOIN)
        }
        ([whole], [first, second]) if whole.strip_prefix(first) == Some(second) => {
            one(WordTag::SPLIT)
        }
        ([a, b], [c, d]) if a == d && b == c => one(WordTag::SWAP),
        _ if old.len() > 2 && is_reordering(old, new) => {
            vec![Change::Word(start, WordTag::MOVE), Change::Gap(start + old.len(), GapTag::MOVED)]
        }
        _ => word_by_word(
            model,
            start,
            &old[..old.len().min(LONGEST)],
            &new[..new.len().min(LONGEST)],
        ),
    }
}

/// Whether both have the same words, but for the case of the pronoun in "me and Ann", "Ann and I".
fn is_reordering(old: &[&str], new: &[&str]) -> bool {
    let [old, new] = [old, new].map(|keys| {
        let mut keys: Vec<_> =
            keys.iter().map(|&key| if key == "me" { "i" } else { key }).collect();
        keys.sort_unstable();
        keys
    });
    old == new
}

/// The cheapest sequence of replacements, deletions and insertions.
fn word_by_word(model: &Model, start: usize, old: &[&str], new: &[&str]) -> Vec<Change> {
    const GAP: u32 = 10;
    // Words that look alike pair up first: in "to read" for "reading", it is "to" that goes.
    let replacing = |old: &str, new: &str| match WordTag::of_replacement(model, old, new) {
        _ if old == new => 0,
        tag if tag.relation().is_some() || tag == WordTag::RESPELL => 8,
        WordTag::OTHER => 18,
        _ if strsim::damerau_levenshtein(old, new) <= 2 => 10,
        _ => 15,
    };
    // The cost of turning old[i..] into new[j..].
    let mut costs = vec![vec![0; new.len() + 1]; old.len() + 1];
    for i in (0..=old.len()).rev() {
        for j in (0..=new.len()).rev() {
            let replace =
                old.get(i).zip(new.get(j)).map(|(a, b)| costs[i + 1][j + 1] + replacing(a, b));
            let delete = old.get(i).map(|_| costs[i + 1][j] + GAP);
            let insert = new.get(j).map(|_| costs[i][j + 1] + GAP);
            costs[i][j] = [replace, delete, insert].into_iter().flatten().min().unwrap_or(0);
        }
    }
    let (mut i, mut j, mut changes) = (0, 0, Vec::new());
    while i < old.len() || j < new.len() {
        if let Some((a, b)) = old.get(i).zip(new.get(j))
            && costs[i][j] == costs[i + 1][j + 1] + replacing(a, b)
        {
            if a != b {
                changes.push(Change::Word(start + i, WordTag::of_replacement(model, a, b)));
            }
            (i, j) = (i + 1, j + 1);
        } else if i < old.len() && costs[i][j] == costs[i + 1][j] + GAP {
            changes.push(Change::Word(start + i, WordTag::DELETE));
            i += 1;
        } else {
            // A gap has one tag, that of the first word that is missing there.
            if !matches!(changes.last(), Some(&Change::Gap(place, _)) if place == start + i) {
                changes.push(Change::Gap(start + i, GapTag::of_insertion(new[j])));
            }
            j += 1;
        }
    }
    changes
}
