//! The baseline: Cavnar and Trenkle's "out of place" distance between rankings of n-grams
//! (N-Gram-Based Text Categorization, 1994).

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::profiles::{Language, MAX_LANGUAGES, RANKS, Table, look_up};
use crate::words::for_each_word;

/// The languages that share any n-gram with the text, nearest first, with their distances.
pub fn ranking(text: &str) -> Vec<(Language, u32)> {
    let mut counts = BTreeMap::<Vec<char>, u32>::new();
    for_each_word(text, |word| {
        word.grams().for_each(|gram| *counts.entry(gram.to_vec()).or_default() += 1);
    });
    let mut profile = Vec::from_iter(counts);
    profile.sort_by_key(|&(_, count)| Reverse(count));
    profile.truncate(RANKS as usize);

    // An n-gram that a language lacks is as far out of place as any can be.
    let farthest = RANKS * profile.len() as u32;
    let mut distances = [farthest; MAX_LANGUAGES];
    for (rank, (gram, _)) in (0_u32..).zip(&profile) {
        for (language, expected) in look_up(Table::GramRank, gram) {
            let distance = &mut distances[language.index()];
            *distance = distance.saturating_sub(RANKS.saturating_sub(rank.abs_diff(expected)));
        }
    }
    let all = Language::all().map(|language| (language, distances[language.index()]));
    let mut ranking: Vec<_> = all.filter(|&(_, distance)| distance < farthest).collect();
    ranking.sort_by_key(|&(_, distance)| distance);
    ranking
}
