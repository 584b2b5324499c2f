//! Words a finding, and finds the counts that speak for it.

use gramd_lookup::{END, Model, WordId};
use gramd_plugin::abi;
use gramd_prose::TokenKind;
use gramd_protocol::PhraseCount;

use super::analysis::Suggestion;
use super::paragraph::Piece;

/// How many tokens to the left and right of an edit a phrase may take in.
const WINDOWS: [(usize, usize); 7] = [(1, 1), (1, 0), (0, 1), (2, 0), (0, 2), (2, 1), (1, 2)];

/// The counts of the phrase as written and as corrected, in the window where they differ most. Empty if they
/// do not speak for the edit.
pub(super) fn evidence(
    model: &Model,
    pieces: &[Piece],
    suggestion: &Suggestion,
) -> Vec<PhraseCount> {
    let tokens = &suggestion.tokens;
    let is_one_sided = |left: usize, right: usize| {
        (tokens.is_empty() || suggestion.words.is_empty()) && left.min(right) == 0
    };
    let compare = |&(left, right): &(usize, usize)| {
        let before = pieces.get(tokens.start.checked_sub(left)?..tokens.start)?;
        let after = pieces.get(tokens.end..tokens.end + right)?;
        if is_one_sided(left, right)
            || before.iter().chain(after).any(|piece| piece.token.kind != TokenKind::Word)
        {
            return None;
        }
        let keys = |pieces: &[Piece<'_>]| {
            pieces.iter().map(|piece| piece.key.to_owned()).collect::<Vec<_>>()
        };
        let new = suggestion
            .words
            .iter()
            .map(|&word| (word > END).then(|| model.key(word).to_owned()))
            .collect::<Option<_>>()?;
        Some([keys(&pieces[tokens.clone()]), new].map(|own| {
            let keys = [keys(before), own, keys(after)].concat();
            let ids: Vec<WordId> = keys.iter().map(|key| model.id(key)).collect();
            PhraseCount {
                phrase: keys.join(" ").replace(" - ", "-").replace(" ,", ","),
                count: model.count(&ids),
            }
        }))
    };
    let ratio = |[old, new]: &[PhraseCount; 2]| new.count as f64 / (old.count as f64 + 1.0);
    let best = WINDOWS
        .iter()
        .filter_map(compare)
        .rev()
        .max_by(|first, second| ratio(first).total_cmp(&ratio(second)));
    best.filter(|counts| ratio(counts) >= 2.0).map(Vec::from).unwrap_or_default()
}

/// `new` is the replacement's words.
pub(super) fn compose(
    pieces: &[Piece],
    suggestion: &Suggestion,
    new: &str,
    is_unknown_word: bool,
    evidence: &[PhraseCount],
) -> String {
    let old: String = pieces[suggestion.tokens.clone()]
        .iter()
        .flat_map(|piece| [if piece.token.space_before { " " } else { "" }, piece.text])
        .collect();
    let old = old.trim_start();
    let lead = if !suggestion.message.is_empty() {
        suggestion.message.to_string()
    } else if suggestion.flags & abi::EDIT_NO_REPLACEMENT != 0 {
        format!("Look again at “{old}”.")
    } else if old.is_empty() {
        let before = suggestion.tokens.start.checked_sub(1).map(|place| &pieces[place]);
        match (pieces.get(suggestion.tokens.start), before) {
            (Some(next), _) if next.token.kind == TokenKind::Word => {
                format!("“{new}” seems to be missing before “{}”.", next.text)
            }
            (_, Some(before)) => format!("“{new}” seems to be missing after “{}”.", before.text),
            _ => format!("“{new}” seems to be missing."),
        }
    } else if new.is_empty() {
        format!(
            "“{old}” seems to be one {} too many.",
            if &*suggestion.kind == "punctuation" { "mark" } else { "word" }
        )
    } else if is_unknown_word {
        return format!("“{old}” looks misspelled. Did you mean “{new}”?");
    } else {
        format!("Did you mean “{new}” rather than “{old}”?")
    };
    match evidence {
        [old, new] if old.count == 0 => {
            format!(
                "{lead} The index has “{}” {} times, and “{}” not at all.",
                new.phrase,
                grouped(new.count),
                old.phrase
            )
        }
        [old, new] => format!(
            "{lead} “{}” is {} times more common than “{}”.",
            new.phrase,
            grouped(new.count / old.count),
            old.phrase
        ),
        _ => lead,
    }
}

/// With commas between thousands.
fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}
