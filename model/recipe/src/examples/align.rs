//! Says which tags turn a text into its correction.

use std::ops::Range;

use gramd_lookup::Model;
use gramd_prose::TokenKind;
use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::tags::{Tag, is_small};
use crate::words::Word;

/// A word may move past this many others.
const FARTHEST_MOVE: usize = 6;

/// Words that were replaced by others. Capitals and spacing alone make no hunk.
#[derive(Clone, Debug)]
pub struct Hunk {
    pub old: Range<usize>,
    pub new: Range<usize>,
}

/// A tag of the word at a place, or of the gap before it, with the key of the word that belongs there.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Change {
    pub place: usize,
    pub tag: Tag,
    pub word: Option<String>,
}

fn keys(words: &[Word]) -> Vec<&str> {
    words.iter().map(|word| &*word.key).collect()
}

/// Whether the first word goes to the end, or else the last to the start. None unless one of them does.
fn moves_later(old: &[&str], new: &[&str]) -> Option<bool> {
    let last = old.len().checked_sub(1).filter(|&last| last > 0 && old.len() == new.len())?;
    let is_rotated = |from: &[&str], to: &[&str]| from[0] == to[last] && from[1..] == to[..last];
    (is_rotated(old, new) || is_rotated(new, old)).then(|| is_rotated(old, new))
}

/// Of two equal words it is always the second that is deleted. A moved word makes one hunk.
pub fn hunks(old: &[Word], new: &[Word]) -> Vec<Hunk> {
    let (old, new) = (keys(old), keys(new));
    let mut hunks: Vec<Hunk> = Vec::new();
    for op in capture_diff_slices(Algorithm::Myers, &old, &new) {
        if matches!(op, DiffOp::Equal { .. }) {
            continue;
        }
        // The places on the other side follow from the hunks before.
        let (old_end, new_end) = hunks.last().map_or((0, 0), |it| (it.old.end, it.new.end));
        let same = match op {
            DiffOp::Insert { new_index, .. } => new_index - new_end,
            _ => op.old_range().start - old_end,
        };
        let hunk = Hunk {
            old: old_end + same..old_end + same + op.old_range().len(),
            new: new_end + same..new_end + same + op.new_range().len(),
        };
        let joined = hunks.last().map(|last| Hunk {
            old: last.old.start..hunk.old.end,
            new: last.new.start..hunk.new.end,
        });
        let is_move = |it: &Hunk| {
            same <= FARTHEST_MOVE
                && old[it.old.clone()].iter().all(|key| key.starts_with(char::is_alphabetic))
                && moves_later(&old[it.old.clone()], &new[it.new.clone()]).is_some()
        };
        match joined.filter(|it| same == 0 || is_move(it)) {
            Some(joined) => *hunks.last_mut().expect("it was joined to one") = joined,
            None => hunks.push(hunk),
        }
    }
    hunks
}

/// All changes, those of capitals and spacing among them.
pub fn changes(model: &Model, old: &[Word], new: &[Word]) -> Vec<Change> {
    let end = Hunk { old: old.len()..old.len(), new: new.len()..new.len() };
    let (mut changes, mut before) = (Vec::new(), Hunk { old: 0..0, new: 0..0 });
    for hunk in hunks(old, new).into_iter().chain([end]) {
        let follows_hunk = !before.old.is_empty() || !before.new.is_empty();
        for (place, other) in (before.old.end..hunk.old.start).zip(before.new.end..) {
            let mut add = |tag| changes.push(Change { place, tag, word: None });
            let (was, is) = (&old[place], &new[other]);
            // An edit brings the spaces beside it along, and the capital that opens a sentence.
            let is_beside = follows_hunk && place == before.old.end;
            let opens = |words: &[Word], at: usize| {
                at == 0 || matches!(&*words[at - 1].key, "." | "?" | "!" | "\"")
            };
            if was.space_before != is.space_before && !is_beside && place > 0 {
                add(if is.space_before { Tag::AddSpace } else { Tag::DropSpace });
            }
            let is_carried = is_beside && opens(old, place) != opens(new, other);
            if was.kind == TokenKind::Word && was.text != is.text && !is_carried {
                add(Tag::of_capitals(&is.text));
            }
        }
        let own = of_hunk(model, &old[hunk.old.clone()], &new[hunk.new.clone()]);
        changes.extend(own.into_iter().map(|it| Change { place: hunk.old.start + it.place, ..it }));
        before = hunk;
    }
    changes
}

fn of_hunk(model: &Model, old: &[Word], new: &[Word]) -> Vec<Change> {
    let bare = |place, tag| Change { place, tag, word: None };
    let is_whole_of = |whole: &Word, parts: &[Word]| {
        let letters = |key: &str| key.replace(|it: char| !it.is_alphabetic(), "");
        let is_two_words = matches!(parts, [first, last] | [first, _, last]
            if first.kind == TokenKind::Word && last.kind == TokenKind::Word);
        is_two_words && letters(&keys(parts).concat()) == letters(&whole.key)
    };
    match (old, new, moves_later(&keys(old), &keys(new))) {
        (_, [whole], _) if is_whole_of(whole, old) => vec![bare(0, Tag::Join)],
        ([whole], ..) if is_whole_of(whole, new) => vec![bare(0, Tag::Split)],
        ([_, _], _, Some(_)) => vec![bare(0, Tag::Swap)],
        (.., Some(true)) => vec![bare(0, Tag::Move), bare(old.len(), Tag::Moved)],
        (.., Some(false)) => vec![bare(0, Tag::Moved), bare(old.len() - 1, Tag::Move)],
        _ => word_by_word(model, old, new),
    }
}

/// The cheapest sequence of replacements, deletions and insertions.
fn word_by_word(model: &Model, old: &[Word], new: &[Word]) -> Vec<Change> {
    const GAP: u32 = 10;
    // Words that look alike pair up first: in "to read" for "reading", it is "to" that goes.
    let replacing = |old: &Word, new: &Word| match Tag::of_replacement(model, old, new) {
        _ if (old.kind == TokenKind::Punctuation) != (new.kind == TokenKind::Punctuation) => 25,
        Tag::Respell | Tag::Small if strsim::normalized_levenshtein(&old.key, &new.key) > 0.4 => 8,
        Tag::Small if is_small(model, old) => 14,
        Tag::Respell | Tag::Small | Tag::Other => 18,
        _ => 8,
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
    let (mut i, mut j, mut changes) = (0, 0, Vec::<Change>::new());
    while i < old.len() || j < new.len() {
        let word = new.get(j).map(|word| word.key.clone());
        if let Some((a, b)) = old.get(i).zip(new.get(j))
            && costs[i][j] == costs[i + 1][j + 1] + replacing(a, b)
        {
            changes.push(Change { place: i, tag: Tag::of_replacement(model, a, b), word });
            (i, j) = (i + 1, j + 1);
        } else if i < old.len() && costs[i][j] == costs[i + 1][j] + GAP {
            changes.push(Change { place: i, tag: Tag::Delete, word: None });
            i += 1;
        } else {
            // A gap has one tag, that of the first word that is missing there.
            if !changes.last().is_some_and(|last| last.tag.is_of_gap() && last.place == i) {
                changes.push(Change { place: i, tag: Tag::of_insertion(&new[j]), word });
            }
            j += 1;
        }
    }
    changes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::words::parse;

    fn places(old: &str, new: &str) -> Vec<(Range<usize>, Range<usize>)> {
        hunks(&parse(old), &parse(new)).into_iter().map(|it| (it.old, it.new)).collect()
    }

    #[test]
    fn the_second_of_two_equal_words_goes() {
        assert_eq!(places("Open the the file now.", "Open the file now."), [(2..3, 2..2)]);
    }

    #[test]
    fn a_moved_word_is_one_hunk_and_capitals_are_none() {
        assert_eq!(places("i go always home", "I always go home"), [(1..3, 1..3)]);
        assert_eq!(places("Say where is the key.", "Say where the key is."), [(2..5, 2..5)]);
    }
}
