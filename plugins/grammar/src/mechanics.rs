//! Capitals and the spacing of punctuation. These need no judge, and are only for proofreading.

use gramd_plugin::{Case, Edit, Edits, Role, Sentence, Tags, Token, TokenKind, WordFlags};

use crate::Context;

const CONFIDENCE: f32 = 0.8;

pub fn report(context: &Context, sentence: &Sentence, edits: &mut Edits) {
    for token in sentence.tokens() {
        if let Some((capitalized, message)) = capital(context, sentence, token) {
            edits.report(
                Edit::replace(token, &capitalized)
                    .kind("capital")
                    .message(message)
                    .exact_case()
                    .picky(),
                CONFIDENCE,
            );
        }
        if let Some((before, (text, message))) = sentence
            .before(token)
            .and_then(|before| Some((before, spacing(sentence, before, token)?)))
        {
            let edit = Edit::splice(before.index()..token.index() + 1, &text);
            edits
                .report(edit.kind("punctuation").message(message).exact_case().picky(), CONFIDENCE);
        }
    }
}

fn capital(context: &Context, sentence: &Sentence, token: Token) -> Option<(String, &'static str)> {
    if !token.is_word() || token.case() != Case::Lower || token.is_accepted() {
        return None;
    }

    let flags = token.word_flags();
    // In "(i)" and "i/o", the letter is no pronoun.
    let stands_free = sentence
        .after(token)
        .is_none_or(|next| next.has_space_before() || matches!(next.key(), "." | "," | "?" | "!"));
    let is_whole_sentence = sentence.role() == Role::Paragraph
        && sentence.token_count() > 3
        && sentence.tokens().next_back().is_some_and(|last| matches!(last.key(), "." | "?" | "!"));
    let spelling = context.model.spelling(token.id());
    let is_name = token.tags().any(Tags::PROPER_NOUN)
        && spelling.starts_with(char::is_uppercase)
        && !flags.any(WordFlags::TERM | WordFlags::ABBREVIATION)
        && token.rarity() <= 50;
    let message = if token.key().split('\'').next() == Some("i") && stands_free {
        "The pronoun “I” is written with a capital."
    } else if token.index() == 0 && is_whole_sentence && flags.any(WordFlags::DICTIONARY) {
        "A sentence begins with a capital."
    } else if is_name && stands_free && token.key().len() > 3 {
        return Some((spelling.to_owned(), "A name is written with a capital."));
    } else {
        return None;
    };
    let mut letters = token.text().chars();
    Some((letters.next()?.to_uppercase().chain(letters).collect(), message))
}

/// What two tokens in a row should be, if a space between them is missing or too many.
fn spacing(sentence: &Sentence, first: Token, second: Token) -> Option<(String, &'static str)> {
    let is_stop = |token: Token| matches!(token.key(), "," | "." | ";" | ":" | "?" | "!");
    let ends_there = sentence.after(second).is_none_or(Token::has_space_before);
    let (old, new) = (first.text(), second.text());
    if second.has_markup_before() {
        None
    } else if first.is_word() && is_stop(second) && second.has_space_before() && ends_there {
        Some((format!("{old}{new}"), "No space goes before this mark."))
    } else if matches!(first.key(), "," | ";")
        && second.kind() == TokenKind::Word
        && !second.has_space_before()
    {
        Some((format!("{old} {new}"), "A space goes after this mark."))
    } else if first.key() == "," && matches!(second.key(), "," | ".") && ends_there {
        Some((new.to_owned(), "One mark is enough here."))
    } else {
        None
    }
}
