//! Verb phrases: the form that an auxiliary calls for, a missing or extra `be`, and gerund against infinitive.

use gramd_plugin::{Edit, Edits, LogProb, Sentence, Tags, Token};

use crate::Context;
use crate::words::{
    CLOSED, NOUN, after_adverbs, before_adverbs, form, is_subject_pronoun, opens_clause,
};

/// How likely a slip is that breaks a rule of grammar, if the words are what they seem to be.
const AGAINST_RULE: LogProb = -1.0;
/// How likely one is that only usage speaks against.
const AGAINST_USAGE: LogProb = -2.3;

const FINITE: Tags = Tags::VERB.or(Tags::VERB_S).or(Tags::VERB_PAST);

pub fn propose(context: &Context, sentence: &Sentence, token: Token, edits: &mut Edits) {
    if token.tags().any(FINITE) && !token.tags().any(CLOSED) {
        propose_governed_form(context, sentence, token, edits);
    }
    if token.tags().any(Tags::VERB | Tags::VERB_ING) {
        propose_complement(context, sentence, token, edits);
    }
    if is_subject_pronoun(token.key()) {
        propose_missing_be(sentence, token, edits);
    }
    if matches!(token.key(), "am" | "is" | "are" | "was" | "were") {
        propose_extra_be(sentence, token, edits);
    }
}

/// `have wrote`, `does it works`, `can goes`.
fn propose_governed_form(context: &Context, sentence: &Sentence, verb: Token, edits: &mut Edits) {
    let Some(mut governor) = before_adverbs(sentence, verb) else { return };
    // In a question, the subject stands between the two.
    if is_subject_pronoun(governor.key()) || matches!(governor.key(), "this" | "anyone" | "anybody")
    {
        governor = sentence.before(governor).unwrap_or(governor);
    }
    let key = governor.key();
    let wanted = match key.strip_suffix("n't").unwrap_or(key) {
        "have" | "has" | "had" if !verb.tags().any(NOUN) || verb.tags().any(Tags::VERB_PAST) => {
            Tags::VERB_PARTICIPLE
        }
        _ if key.ends_with("'ve") => Tags::VERB_PARTICIPLE,
        "do" | "does" | "did" | "ca" | "wo" | "could" | "would" | "should" => Tags::VERB,
        _ if governor.tags().any(Tags::MODAL) || key.ends_with("'ll") => Tags::VERB,
        _ => return,
    };
    if !verb.tags().any(wanted)
        && let Some(right) = form(context.model, verb.id(), wanted)
    {
        edits.propose(Edit::replace_word(verb, &right).kind("verb-form").likelihood(AGAINST_RULE));
    }
}

/// `enjoy to read`, `decided selling`, `came for help her`, `forward to hear`.
fn propose_complement(context: &Context, sentence: &Sentence, verb: Token, edits: &mut Edits) {
    let model = context.model;
    let Some(before) = sentence.before(verb).filter(|before| before.is_word()) else { return };
    let Some(to) = model.id("to") else { return };
    let is_suspected = !verb.is_attested() || !before.is_attested() || !verb.is_gap_attested();
    let mut offer = |first: Token, words: &[_]| {
        let edit = Edit::splice_words(first.index()..verb.index() + 1, words);
        edits.propose(edit.kind("verb-form").likelihood(AGAINST_USAGE));
    };
    if before.id() == to && verb.tags().any(Tags::VERB) {
        let governor = sentence
            .before(before)
            .filter(|it| it.tags().any(FINITE | Tags::PREPOSITION | Tags::ADJECTIVE));
        // Most verbs that take an infinitive do so all the time.
        let is_unusual = |governor: Token| is_suspected && model.bigram(governor.id(), to) < -0.9;
        if governor.is_some_and(is_unusual)
            && let Some(gerund) = form(model, verb.id(), Tags::VERB_ING)
        {
            offer(before, &[gerund]);
        }
    } else if is_suspected && before.key() == "for" {
        let plain = form(model, verb.id(), Tags::VERB).filter(|_| verb.tags().any(Tags::VERB_ING));
        offer(before, &[to, plain.unwrap_or(verb.id())]);
    } else if is_suspected
        && verb.tags().any(Tags::VERB_ING)
        && model.bigram(before.id(), to) > -0.9
        && let Some(plain) = form(model, verb.id(), Tags::VERB)
    {
        offer(verb, &[to, plain]);
    }
}

/// `I very happy`, `she a nurse`, `we going`.
fn propose_missing_be(sentence: &Sentence, subject: Token, edits: &mut Edits) {
    let Some(next) = after_adverbs(sentence, subject) else { return };
    let is_graded =
        sentence.before(next).is_some_and(|it| matches!(it.key(), "very" | "too" | "extremely"));
    let is_predicate =
        next.tags().any(Tags::ADJECTIVE | Tags::VERB_ING | Tags::DETERMINER | Tags::PREPOSITION)
            && !next.tags().any(Tags::VERB | Tags::VERB_S | Tags::MODAL | Tags::ADVERB)
            && !matches!(next.key(), "all" | "both" | "each")
            && (!next.tags().any(Tags::VERB_PAST)
                || is_graded
                || next.tags().any(Tags::ADJECTIVE) && !next.is_gap_attested());
    if is_predicate && opens_clause(sentence.before(subject)) {
        let be = match subject.key() {
            "i" => "am",
            "he" | "she" | "it" => "is",
            _ => "are",
        };
        let place = subject.index() + 1;
        edits.propose(Edit::splice(place..place, be).kind("missing-word").likelihood(AGAINST_RULE));
    }
}

/// `I am agree`, `it is belongs`, `it's is`.
fn propose_extra_be(sentence: &Sentence, be: Token, edits: &mut Edits) {
    let holds_be = |before: Token| {
        before.tags().any(Tags::CONTRACTION)
            && ["'s", "'re", "'m"].iter().any(|it| before.key().ends_with(it))
    };
    let is_only_finite = |next: Token| {
        next.tags().any(Tags::VERB | Tags::VERB_S | Tags::MODAL)
            && !next.tags().any(NOUN | Tags::ADJECTIVE | Tags::VERB_PARTICIPLE | Tags::PREPOSITION)
    };
    if let Some(before) = sentence.before(be).filter(|&before| holds_be(before)) {
        let subject = before.text().split(['\'', '’']).next().unwrap_or_default();
        edits.propose(Edit::replace(before, subject).kind("extra-word").likelihood(AGAINST_RULE));
    } else if after_adverbs(sentence, be).is_some_and(is_only_finite) {
        edits.propose(Edit::delete(be).kind("extra-word").likelihood(AGAINST_USAGE));
    }
}
