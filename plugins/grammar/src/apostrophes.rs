//! An apostrophe too many or too few: `it's` and `its`, `lets` and `let's`, `users` and `user's`.

use gramd_plugin::{Edit, Edits, Sentence, Tags, Token, TokenKind, WordFlags};

use crate::Context;

pub fn propose(context: &Context, sentence: &Sentence, token: Token, edits: &mut Edits) {
    let (key, model) = (token.key(), context.model);
    if !token.is_known() {
        return;
    }
    let is_plural_before_noun = || {
        token.tags().any(Tags::NOUN_PLURAL)
            && sentence.after(token).is_some_and(|next| {
                next.tags().any(Tags::NOUN | Tags::NOUN_PLURAL | Tags::ADJECTIVE)
            })
    };
    // "The default is the level's." leaves out a noun, and is no plural.
    let ends_phrase =
        sentence.after(token).is_none_or(|next| next.kind() == TokenKind::Punctuation);
    let other = if ends_phrase
        && token.tags().any(Tags::POSSESSIVE)
        && !token.tags().any(Tags::CONTRACTION)
    {
        None
    } else if key.contains('\'') {
        model.id(&key.replace('\'', ""))
    } else if matches!(key, "its" | "lets") || is_plural_before_noun() {
        key.strip_suffix('s').and_then(|stem| model.id(&format!("{stem}'s")))
    } else {
        None
    };
    if let Some(other) = other.filter(|&other| model.info(other).flags.any(WordFlags::KNOWN)) {
        let is_contraction = (token.tags() | model.info(other).tags).any(Tags::CONTRACTION);
        edits.propose(
            Edit::replace_word(token, &other).kind("apostrophe").likelihood(if is_contraction {
                -1.3
            } else {
                -2.0
            }),
        );
    }
}
