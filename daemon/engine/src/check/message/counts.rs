//! Finds the counts that speak for an edit.

use gramd_lookup::{END, Model, WordId};
use gramd_prose::TokenKind;
use gramd_protocol::PhraseCount;

use crate::check::analysis::Suggestion;
use crate::check::paragraph::Piece;

/// Two words are common or rare for too many reasons.
const LEAST_WORDS: usize = 3;
/// A phrase that is rarer than this says nothing.
const LEAST_COUNT: u64 = 8;
/// How many times more common the corrected phrase has to be.
const LEAST_RATIO: u64 = 5;

/// The counts of the phrase as written and as corrected, for the longest phrase that has them. Empty
/// if those do not speak for the edit, even where a shorter phrase's would.
pub fn evidence(model: &Model, pieces: &[Piece], suggestion: &Suggestion) -> Vec<PhraseCount> {
    let tokens = &suggestion.tokens;
    if suggestion.words.iter().any(|&word| word <= END) {
        return Vec::new();
    }
    let old: Vec<_> = pieces[tokens.clone()].iter().map(|piece| piece.key).collect();
    let new: Vec<_> = suggestion.words.iter().map(|&word| model.key(word)).collect();
    let (shorter, longer) = (old.len().min(new.len()), old.len().max(new.len()));

    let compare = |left: usize, right: usize| {
        let before = pieces.get(tokens.start.checked_sub(left)?..tokens.start)?;
        let after = pieces.get(tokens.end..tokens.end + right)?;
        let is_word = |piece: &Piece| piece.token.kind == TokenKind::Word;
        // A phrase that stops at the edit may leave out what makes it wrong, or right. With an insertion
        // or a deletion, the shorter phrase would also be part of the longer, and never the rarer.
        let must_go_on = |place: Option<usize>| {
            shorter == 0 || place.and_then(|place| pieces.get(place)).is_some_and(is_word)
        };
        if left == 0 && must_go_on(tokens.start.checked_sub(1))
            || right == 0 && must_go_on(Some(tokens.end))
            || !before.iter().chain(after).all(is_word)
        {
            return None;
        }
        let counts = [&old, &new].map(|own| {
            let keys = before.iter().map(|it| it.key).chain(own.iter().copied());
            let keys: Vec<_> = keys.chain(after.iter().map(|it| it.key)).collect();
            let ids: Vec<WordId> = keys.iter().map(|key| model.id(key)).collect();
            let phrase = keys.join(" ").replace(" - ", "-").replace(" ,", ",");
            PhraseCount { phrase, count: model.count(&ids) }
        });
        counts.iter().any(|it| it.count >= LEAST_COUNT).then_some(counts)
    };
    let least = LEAST_WORDS.saturating_sub(shorter).max(1);
    let longest = (least..=model.main().order().saturating_sub(longer)).rev().find_map(|context| {
        let windows = (0..=context).filter_map(|left| compare(left, context - left));
        Some(windows.collect::<Vec<_>>()).filter(|it| !it.is_empty())
    });
    let windows = longest.unwrap_or_default();
    if windows.iter().any(|[old, new]| new.count < old.count.saturating_mul(LEAST_RATIO)) {
        return Vec::new();
    }
    windows.into_iter().max_by_key(|[_, new]| new.count).map(Vec::from).unwrap_or_default()
}

/// The counts as a sentence.
pub(super) fn cite(evidence: &[PhraseCount]) -> Option<String> {
    let [old, new] = evidence else { return None };
    Some(match new.count.checked_div(old.count) {
        Some(ratio) => {
            format!(
                "“{}” is {} times more common than “{}”.",
                new.phrase,
                grouped(ratio),
                old.phrase
            )
        }
        None => format!(
            "The index has “{}” {} times, and “{}” not at all.",
            new.phrase,
            grouped(new.count),
            old.phrase
        ),
    })
}

/// With commas between thousands.
fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}
