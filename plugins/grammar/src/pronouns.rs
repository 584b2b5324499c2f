//! The case of a pronoun that is joined to another noun: `him and his wife are`, `between you and I`.

use gramd_plugin::{Edit, Edits, LogProb, Sentence, Tags, Token};

use crate::words::{NOUN, ids, opens_clause};

const LIKELIHOOD: LogProb = -1.2;

/// Each subject with its object.
const CASES: [(&str, &str); 5] =
    [("i", "me"), ("he", "him"), ("she", "her"), ("we", "us"), ("they", "them")];

/// How many tokens the other noun phrase may have.
const LONGEST: usize = 3;

pub fn propose(sentence: &Sentence, pronoun: Token, edits: &mut Edits) {
    let key = pronoun.key();
    let Some(&(subject, object)) =
        CASES.iter().find(|(subject, object)| key == *subject || key == *object)
    else {
        return;
    };
    let is_joiner = |token: &Token| matches!(token.key(), "and" | "or");
    let joiner_after = sentence.after(pronoun).filter(is_joiner);
    // The token before the whole pair.
    let before = match sentence.before(pronoun).filter(is_joiner) {
        Some(joiner) => {
            let earlier = (0..joiner.index()).rev().filter_map(|place| sentence.token(place));
            earlier.take(LONGEST + 1).find(|&token| !is_nominal(token))
        }
        None if joiner_after.is_some() => sentence.before(pronoun),
        None => return,
    };
    let mut offer = |edit: Edit| edits.propose(edit.kind("pronoun").likelihood(LIKELIHOOD));
    if key == subject {
        // Mostly, "and I" opens a new clause.
        let has_verb = sentence
            .after(pronoun)
            .is_some_and(|next| is_verb(next) || next.tags() == Tags::ADVERB);
        if !opens_clause(before) && !has_verb {
            offer(Edit::replace(pronoun, object));
        }
        return;
    }
    if !opens_clause(before) {
        return;
    }
    if let Some(joiner) = joiner_after.filter(|_| key == "me") {
        // The speaker comes last.
        let start = joiner.index() + 1;
        let other = (start..=start + LONGEST).map_while(|place| sentence.token(place));
        let mut ends = other.take_while(|&token| is_nominal(token)).map(|token| token.index() + 1);
        let is_end = |&end: &usize| {
            sentence
                .token(end)
                .is_some_and(|next| !is_nominal(next) || is_verb(next) && end > start + 1)
        };
        if let Some(end) = ends.find(is_end)
            && let Some((mut words, speaker)) =
                ids(sentence, start..end).zip(sentence.model().id(subject))
        {
            words.extend([joiner.id(), speaker]);
            offer(Edit::splice_words(pronoun.index()..end, &words));
        }
    } else {
        offer(Edit::replace(pronoun, if subject == "i" { "I" } else { subject }));
    }
}

fn is_verb(token: Token) -> bool {
    token.tags().any(Tags::VERB | Tags::VERB_S | Tags::VERB_PAST | Tags::MODAL | Tags::CONTRACTION)
}

fn is_nominal(token: Token) -> bool {
    let parts = NOUN | Tags::PROPER_NOUN | Tags::ADJECTIVE | Tags::DETERMINER | Tags::PRONOUN;
    token.is_word()
        && (token.tags().any(parts) || !token.is_known())
        && !token.tags().any(Tags::PREPOSITION | Tags::CONJUNCTION)
}
