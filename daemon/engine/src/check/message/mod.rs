//! Words a finding: what to change, and then why, by a rule or else by counts.

mod contrasts;
mod counts;
mod inflection;
mod rules;
mod word;

use gramd_lookup::Model;
use gramd_plugin::abi;
use gramd_prose::TokenKind;
use gramd_protocol::PhraseCount;

pub(super) use self::counts::evidence;
use super::analysis::Suggestion;
use super::paragraph::Piece;

/// `new` is the replacement's words.
pub(super) fn compose(
    model: &Model,
    pieces: &[Piece],
    suggestion: &Suggestion,
    new: &str,
    is_unknown_word: bool,
    evidence: &[PhraseCount],
) -> String {
    // A check that words its own finding has given its reason.
    if !suggestion.message.is_empty() {
        return suggestion.message.to_string();
    }
    let old: String = pieces[suggestion.tokens.clone()]
        .iter()
        .flat_map(|piece| [if piece.token.space_before { " " } else { "" }, piece.text])
        .collect();
    let old = old.trim_start();
    if suggestion.flags & abi::EDIT_NO_REPLACEMENT != 0 {
        return format!("Look again at “{old}”.");
    }
    let rule = rules::explain(model, pieces, suggestion);
    let lead = if old.is_empty() {
        let before = suggestion.tokens.start.checked_sub(1).map(|place| &pieces[place]);
        match (pieces.get(suggestion.tokens.start), before) {
            (Some(next), _) if next.token.kind == TokenKind::Word => {
                format!("“{new}” seems to be missing before “{}”.", next.text)
            }
            (_, Some(before)) => format!("“{new}” seems to be missing after “{}”.", before.text),
            _ => format!("“{new}” seems to be missing."),
        }
    } else if new.is_empty() {
        let unit = if old.contains(char::is_alphanumeric) { "word" } else { "mark" };
        format!("“{old}” seems to be one {unit} too many.")
    } else if is_unknown_word && rule.is_none() {
        return format!("“{old}” looks misspelled. Did you mean “{new}”?");
    } else {
        format!("Did you mean “{new}” rather than “{old}”?")
    };
    match rule.or_else(|| counts::cite(evidence)) {
        Some(reason) => format!("{lead} {reason}"),
        None => lead,
    }
}
