//! The word order of a question within a statement: `I don't know where is the bank`.

use gramd_plugin::{Edit, Edits, LogProb, Sentence, Tags, Token};

use crate::words::{CLOSED, NOUN, form, ids, is_subject_pronoun};

const LIKELIHOOD: LogProb = -1.5;

/// How many tokens a subject may have.
const LONGEST: usize = 5;

pub fn propose(sentence: &Sentence, opener: Token, edits: &mut Edits) {
    let is_embedded = || {
        sentence.before(opener).is_some_and(|it| it.is_word() && !it.tags().any(Tags::CONJUNCTION))
    };
    if !matches!(opener.key(), "what" | "where" | "when" | "why" | "how" | "who" | "which")
        || !is_embedded()
    {
        return;
    }
    // "How many people", "what time" and "which bus" are one opener.
    let reach = if matches!(opener.key(), "how" | "what" | "which") { 3 } else { 1 };
    let after = (opener.index() + 1..).map_while(|place| sentence.token(place)).take(reach);
    let verb = after
        .take_while(|token| token.is_word())
        .find(|it| it.tags().any(Tags::AUXILIARY | Tags::MODAL));
    let Some(auxiliary) =
        verb.filter(|verb| opener.key() != "which" || verb.index() > opener.index() + 1)
    else {
        return;
    };
    let start = auxiliary.index() + 1;
    for end in ends_of_subject(sentence, start) {
        let Some(mut words) = ids(sentence, start..end) else { return };
        let verb = sentence.token(end).filter(|verb| verb.tags().any(Tags::VERB));
        let inflected =
            |tags| verb.map(|verb| form(sentence.model(), verb.id(), tags).unwrap_or(verb.id()));
        let (last, end) = match auxiliary.key() {
            "do" => (verb.map(Token::id), end + 1),
            "does" => (inflected(Tags::VERB_S), end + 1),
            "did" => (inflected(Tags::VERB_PAST), end + 1),
            _ => (Some(auxiliary.id()), end),
        };
        if let Some(last) = last {
            words.push(last);
            let edit = Edit::splice_words(auxiliary.index()..end, &words).kind("question-order");
            let message = "Within a sentence, a question has the word order of a statement.";
            edits.propose(edit.message(message).likelihood(LIKELIHOOD));
        }
    }
}

/// The places at which a subject that starts here could end.
fn ends_of_subject(sentence: &Sentence, start: usize) -> Vec<usize> {
    let Some(first) = sentence.token(start) else { return Vec::new() };
    if is_subject_pronoun(first.key()) {
        return vec![start + 1];
    }
    if !first.tags().any(Tags::DETERMINER | Tags::PROPER_NOUN | Tags::POSSESSIVE) {
        return Vec::new();
    }
    let is_noun =
        |token: &Token| token.tags().any(NOUN | Tags::PROPER_NOUN) && !token.tags().any(CLOSED);
    let is_part = |token: &Token| {
        token.index() == start
            || is_noun(token)
            || token.tags().any(Tags::ADJECTIVE | Tags::SUPERLATIVE)
    };
    let tokens = (start..start + LONGEST).map_while(|place| sentence.token(place));
    tokens.take_while(is_part).filter(is_noun).map(|noun| noun.index() + 1).collect()
}
