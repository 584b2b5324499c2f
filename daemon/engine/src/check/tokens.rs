//! Looks tokens up, for the judge and for plugins.

use gramd_judge::{Reading, Token};
use gramd_lookup::Model;
use gramd_plugin::abi;
use gramd_prose::{Case, TokenKind};

use super::paragraph::Piece;
use super::request::Request;
use crate::host;

/// A sentence's tokens for the judge, and for plugins.
type Tokens<'a> = (Vec<Token<'a>>, Vec<abi::Token>);

pub(super) fn look_up<'a>(request: &Request, model: &Model, pieces: &[Piece<'a>]) -> Tokens<'a> {
    let phrases = request.accepted.phrases(pieces);
    let tokens = pieces.iter().enumerate().map(|(place, piece)| {
        let Piece { text, key, token: written, .. } = *piece;
        let is_word = written.kind == TokenKind::Word;
        let id = model.id(key);
        let mut entry = model.entry(id);
        // An index that was built from published counts has numbers as they are written.
        let as_written =
            (written.kind == TokenKind::Number).then(|| model.main().id(text)).flatten();
        let id = as_written.unwrap_or(id);
        let is_accepted = is_word
            && (request.accepted.has_word(text, key, entry.tags)
                || phrases.iter().any(|phrase| phrase.contains(&place)));
        let is_listed = model.is_known(id, entry);
        let mut is_known = is_listed || is_accepted;
        if !is_listed && let Some(owner) = key.strip_suffix("'s").map(|owner| model.id(owner)) {
            is_known |= entry.flags & abi::WORD_MISSPELLING == 0
                && model.is_known(owner, model.entry(owner));
            entry.tags |= abi::TAG_POSSESSIVE;
        }
        is_known = is_known
            || is_word
                && entry.flags & abi::WORD_MISSPELLING == 0
                && (is_british(model, key)
                    || model.english_parts().is_some()
                        && request.engine.rare_words.contains(key, written.case != Case::Lower));
        let token = Token {
            text,
            key,
            id,
            entry,
            kind: written.kind,
            case: written.case,
            space_before: written.space_before,
            is_marked_up: written.in_link || written.emphasized,
            is_unknown: is_word && !is_known,
            is_accepted,
        };
        let flags = markup_flags(piece)
            | bit(is_accepted, abi::TOKEN_ACCEPTED)
            | bit(is_word && is_known, abi::TOKEN_KNOWN);
        (token, host::token(&token, written.span, flags, is_listed))
    });
    tokens.unzip()
}

/// Whether this is a known word in -ize, spelled with -ise. Dictionaries lack those of many technical terms.
fn is_british(model: &Model, key: &str) -> bool {
    let Some((stem, ending)) = key.rsplit_once("is") else { return false };
    matches!(ending, "e" | "es" | "ed" | "er" | "ers" | "ing" | "able" | "ation" | "ations")
        && model.entry(model.id(&format!("{stem}iz{ending}"))).is_known()
}

/// Tells the plugins which tokens and gaps the judge does not doubt.
pub(super) fn mark_attested(raw: &mut [abi::Token], reading: &Reading) {
    for (raw, &[token, gap]) in raw.iter_mut().zip(&reading.attested) {
        raw.flags &= !(abi::TOKEN_ATTESTED | abi::TOKEN_GAP_ATTESTED);
        raw.flags |= bit(token, abi::TOKEN_ATTESTED) | bit(gap, abi::TOKEN_GAP_ATTESTED);
    }
}

pub(super) fn markup_flags(Piece { token, .. }: &Piece) -> u32 {
    bit(token.space_before, abi::TOKEN_SPACE_BEFORE)
        | bit(token.markup_before, abi::TOKEN_MARKUP_BEFORE)
        | bit(token.in_link, abi::TOKEN_IN_LINK)
        | bit(token.emphasized, abi::TOKEN_EMPHASIZED)
}

#[inline]
fn bit(condition: bool, bit: u32) -> u32 {
    if condition { bit } else { 0 }
}
