//! Evidence from phrases that differ in one neighbour: "looks good to me" speaks for "looks fine to me".
//!
//! Where the n-grams have not seen two words together they forget the farther one, which is often the one
//! that governs the choice.

use std::ops::ControlFlow::{Break, Continue};

use gramd_plugin::{LogProb, Model, WordId};

/// With more phrases than this, the farther word is too common to say anything.
const MOST_PHRASES: usize = 48;
/// How many occurrences the evidence of the other neighbour alone is worth.
const PRIOR: f32 = 5.0;
/// No word counts as more of a surprise than one with this share.
const LEAST_SHARE: f32 = 0.02;
const WEIGHT: f32 = 0.5;

/// The words that such phrases have between `before` and `after`, each with what it adds to its score.
/// A word may come twice, once for each side.
pub fn favoured(model: Model, before: &[WordId], after: &[WordId]) -> Vec<(WordId, LogProb)> {
    const ANY: WordId = WordId::ANY;
    let mut found = Vec::new();
    if let (&[.., far, near], &[right, ..]) = (before, after)
        && !is_counted(model, &[far, near, ANY])
    {
        let tally = tally(model, [far, ANY, ANY, right], 2).into_iter();
        found.extend(tally.map(|(id, count)| (id, bonus(count, share(model, [id, right], right)))));
    }
    if let (&[.., left], &[near, far, ..]) = (before, after)
        && !is_counted(model, &[ANY, near, far])
    {
        let tally = tally(model, [left, ANY, ANY, far], 1).into_iter();
        found.extend(tally.map(|(id, count)| (id, bonus(count, share(model, [left, id], left)))));
    }
    found
}

fn is_counted(model: Model, pattern: &[WordId]) -> bool {
    let mut found = false;
    model.matches(pattern, |_, _| {
        found = true;
        Break(())
    });
    found
}

/// How much likelier the farther word makes a word than its usual share beside the neighbour.
fn bonus(count: f32, share: f32) -> LogProb {
    WEIGHT * (1.0 + count / (PRIOR * share.max(LEAST_SHARE))).log10()
}

fn share(model: Model, pair: [WordId; 2], neighbour: WordId) -> f32 {
    model.count(&pair) as f32 / model.count(&[neighbour]).max(1) as f32
}

/// How often each word stands at a place in the phrases that fit a pattern whose ends are given.
fn tally(model: Model, pattern: [WordId; 4], place: usize) -> Vec<(WordId, f32)> {
    if [pattern[0], pattern[3]].iter().any(|id| [WordId::ANY, WordId::UNKNOWN].contains(id)) {
        return Vec::new();
    }
    let mut seen = Vec::new();
    model.matches(&pattern, |phrase, count| {
        seen.push((phrase[place], count as f32));
        if seen.len() > MOST_PHRASES { Break(()) } else { Continue(()) }
    });
    if seen.len() > MOST_PHRASES {
        return Vec::new();
    }
    seen.sort_by_key(|&(id, _)| id);
    let sum = |same: &[(WordId, f32)]| (same[0].0, same.iter().map(|&(_, count)| count).sum());
    seen.chunk_by(|a, b| a.0 == b.0).map(sum).collect()
}
