//! Where correct text is less regular than the documents that the judge learned from, it needs more to speak up.
//!
//! The amounts are estimates, from reading findings on READMEs and on source code.

use gramd_model::lexicon::WORD_MISSPELLING;
use gramd_prose::{Case, Role, TokenKind};

use crate::{Edit, Reading, Token};

/// For a speculative edit in a comment or a commit's subject, which are terse.
const TERSE: f32 = 1.0;
/// For an unknown word that looks like part of a name: `Raph Levien`, `Martín`.
const NAME: f32 = 1.5;
/// For a short unknown word after a number, where a wrong fix would change the figure: `20 µs`.
const UNIT: f32 = 4.0;

/// How much less likely an edit is than the trees say, in log-odds.
pub(crate) fn penalty(reading: &Reading, edit: Edit) -> f32 {
    match &reading.tokens[edit.first..edit.first + edit.count] {
        [word] if word.is_unknown && is_unit(reading, edit.first, word) => UNIT,
        [word] if word.is_unknown && is_name(reading, edit.first, word) => NAME,
        tokens if tokens.iter().any(|token| token.is_unknown) || edit.kind.is_by_rule() => 0.0,
        _ if matches!(reading.role, Role::Comment | Role::Subject) => TERSE,
        _ => 0.0,
    }
}

fn is_unit(reading: &Reading, place: usize, word: &Token) -> bool {
    let follows_number =
        reading.tokens[..place].last().is_some_and(|token| token.kind == TokenKind::Number);
    follows_number && word.key.chars().count() <= 3 && word.entry.flags & WORD_MISSPELLING == 0
}

fn is_name(reading: &Reading, place: usize, word: &Token) -> bool {
    // Any word may have a capital at the start of a sentence, or in a heading.
    let has_capital = |place: usize| {
        place > 0 && reading.tokens.get(place).is_some_and(|token| token.case == Case::Title)
    };
    let is_in_name = reading.role != Role::Heading
        && (has_capital(place.saturating_sub(1)) || has_capital(place + 1));
    word.case == Case::Title
        && word.entry.flags & WORD_MISSPELLING == 0
        && (is_in_name || !word.key.is_ascii())
}
