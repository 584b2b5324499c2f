//! Traces the words of findings back to the sentences that they were edited from.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use gramd_project::words::{Sentence, Words, shared};

/// How many words on each side tell whether a place is the one that an earlier version had.
const REACH: usize = 6;
/// With this many the same on one side, the other side may have been rewritten.
const INTACT_SIDE: usize = 3;
/// Among very many like places, one is compared with only this many.
const MOST_COMPARED: usize = 64;
/// Only the best few of those are held, since a text may be full of one mistake.
const MOST_PAIRED: usize = 4;

/// A finding that may be new.
pub struct Suspect {
    pub number: usize,
    pub place: Range<usize>,
}

struct Origin {
    place: Range<usize>,
    /// How many of the words around it are around the finding too.
    kept: usize,
}

/// By the number of a finding, the place where its words stood. `is_gone` tells the old sentences
/// that the new text lacks, and `is_fresh` the new ones that the old text lacked.
pub fn find(
    words: &Words,
    suspects: &[Suspect],
    old: &Words,
    is_gone: impl Fn(&Sentence) -> bool,
    is_fresh: impl Fn(&Sentence) -> bool,
) -> HashMap<usize, Range<usize>> {
    let mut pairs = candidates(words, suspects, old, is_gone);
    pairs.sort_unstable_by_key(|(number, it)| (Reverse(it.kept), *number, it.place.start));
    let (mut origins, mut taken) = (HashMap::new(), HashSet::new());
    for (number, origin) in pairs {
        if !origins.contains_key(&number) && taken.insert(origin.place.start) {
            origins.insert(number, origin);
        }
    }
    let mended = mended(words, &origins, old, is_fresh);
    let open = origins.into_iter().filter(|(number, _)| !mended.contains(number));
    open.map(|(number, origin)| (number, origin.place)).collect()
}

/// Pairs each suspect with the old places that have its words, one of its neighbours, and enough else.
fn candidates<'a>(
    words: &Words<'a>,
    suspects: &[Suspect],
    old: &Words<'a>,
    is_gone: impl Fn(&Sentence) -> bool,
) -> Vec<(usize, Origin)> {
    let keys = |words: &Words<'a>, start: usize| {
        let ([left, right], word) = (neighbours(words, &(start..start + 1)), words.word(start));
        [(Some(left), word, None), (None, word, Some(right))]
    };
    let mut groups = HashMap::<_, (Vec<&Suspect>, Vec<usize>)>::new();
    for suspect in suspects {
        for key in keys(words, suspect.place.start) {
            groups.entry(key).or_default().0.push(suspect);
        }
    }
    let wanted: HashSet<_> = groups.keys().map(|(_, word, _)| *word).collect();
    let starts = old.all().filter(|&start| wanted.contains(old.word(start)));
    for start in starts.filter(|&start| is_gone(old.sentence_of(start).0)) {
        for key in keys(old, start) {
            groups.entry(key).and_modify(|group| group.1.push(start));
        }
    }

    let mut pairs = Vec::new();
    for (alike, starts) in groups.values() {
        for (index, Suspect { number, place }) in alike.iter().enumerate() {
            let turn = index * starts.len() / alike.len();
            let near = starts.iter().enumerate().skip(turn.saturating_sub(MOST_COMPARED / 2));
            let origin = |(at, &start): (usize, &usize)| {
                Some((at.abs_diff(turn), origin_at(words, place, old, start)?))
            };
            let mut origins: Vec<_> = near.take(MOST_COMPARED).filter_map(origin).collect();
            origins.sort_by_key(|(distance, it)| (Reverse(it.kept), *distance));
            pairs
                .extend(origins.into_iter().take(MOST_PAIRED).map(|(_, origin)| (*number, origin)));
        }
    }
    pairs
}

/// None unless the old words from `start` on are those of the place, in much the same company.
fn origin_at(words: &Words, place: &Range<usize>, old: &Words, start: usize) -> Option<Origin> {
    let origin = start..start + place.len();
    let fits = origin.end <= old.sentence_of(start).1.end;
    if !fits || words.at(place.clone()) != old.at(origin.clone()) {
        return None;
    }
    let (kept, all) =
        (kept_words(words, place, old, &origin), old.beside(&origin, REACH).concat().len());
    let mut sides =
        words.around(place, INTACT_SIDE).into_iter().zip(old.around(&origin, INTACT_SIDE));
    let has_intact_side = sides.any(|(now, then)| !now.is_empty() && now == then);
    (has_intact_side || 2 * kept > all || all - kept <= 1).then_some(Origin { place: origin, kept })
}

/// The findings whose origin lives on elsewhere with other words in its place. The old mistake was
/// mended then, and they are the same one made anew.
fn mended<'a>(
    words: &Words<'a>,
    origins: &HashMap<usize, Origin>,
    old: &Words<'a>,
    is_fresh: impl Fn(&Sentence) -> bool,
) -> HashSet<usize> {
    let (mut by_neighbours, mut mended) = (HashMap::<_, Vec<_>>::new(), HashSet::new());
    for (number, origin) in origins {
        by_neighbours.entry(neighbours(old, &origin.place)).or_default().push((*number, origin));
    }
    let mut next = 0;
    while next < words.all().end && !origins.is_empty() {
        let (sentence, own) = words.sentence_of(next);
        next = own.end;
        let places = own.flat_map(|start| [start..start + 1, start..start + 2]);
        for place in places.take_while(|_| is_fresh(sentence)).filter(|it| it.end <= next) {
            let alike = by_neighbours.get(&neighbours(words, &place)).into_iter().flatten();
            let outdone = alike.take(MOST_COMPARED).filter(|(_, origin)| {
                words.word(place.start) != old.word(origin.place.start)
                    && kept_words(words, &place, old, &origin.place) > origin.kept
            });
            mended.extend(outdone.map(|(number, _)| *number));
        }
    }
    mended
}

/// The word on each side of a place, which is empty where the sentence ends.
fn neighbours<'a>(words: &Words<'a>, place: &Range<usize>) -> [&'a str; 2] {
    words.beside(place, 1).map(|side| side.first().copied().unwrap_or_default())
}

fn kept_words(words: &Words, place: &Range<usize>, old: &Words, origin: &Range<usize>) -> usize {
    let sides = words.beside(place, REACH).into_iter().zip(old.beside(origin, REACH));
    sides.map(|(now, then)| shared(&now, &then)).sum()
}
