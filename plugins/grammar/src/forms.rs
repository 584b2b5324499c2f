//! The wrong form of the right word: agreement, number, verb form and tense, and an adjective for an adverb.

use gramd_plugin::{Edit, Edits, LogProb, Relation, Sentence, Tags, Token, WordFlags, WordId};

use crate::subject;
use crate::words::{CLOSED, NOUN};
use crate::{Context, neighbours};

const PRESENT: Tags = Tags::VERB.or(Tags::VERB_S);

/// How likely a verb is to have the wrong number: where its subject calls for it, and where the subject speaks against.
const CALLED_FOR: LogProb = -0.8;
const UNCALLED_FOR: LogProb = -3.6;

pub fn propose(context: &Context, sentence: &Sentence, token: Token, edits: &mut Edits) {
    if !token.is_word() {
        return;
    }
    // A verb can suit the word before it and still not agree with its subject, so an attested one gets a look too.
    let verb_number = subject::number_of_verb(token);
    let subject_number = verb_number.and_then(|_| subject::number(sentence, token));
    let disagrees = subject_number.is_some() && subject_number != verb_number;
    if token.is_attested() && !disagrees {
        return;
    }
    let model = context.model;
    let (left, right) = neighbours(sentence, token);
    let score = |word| model.bigram(left, word) + model.bigram(word, right);
    let mut written = None;
    let mut offer = |word: WordId, kind: &str, likelihood: LogProb| {
        if likelihood == CALLED_FOR
            || score(word) - *written.get_or_insert_with(|| score(token.id())) + likelihood
                > context.least_promise()
        {
            edits.propose(Edit::replace_word(token, &word).kind(kind).likelihood(likelihood));
        }
    };

    if let Some(other) = subject::other_negation(token.key()).and_then(|key| model.id(key)) {
        offer(other, "agreement", if disagrees { CALLED_FOR } else { -2.0 });
    }
    let mut forms = model.related(token.id(), Relation::Forms).peekable();
    while let Some((form, mut tags)) = forms.next() {
        while let Some((_, more)) = forms.next_if(|&(next, _)| next == form) {
            tags = tags | more;
        }
        let form_number = || subject::number_of_form(model.key(form), tags);
        let is_past = |key: &str| matches!(key, "was" | "were");
        if verb_number.is_some()
            && form_number().is_some_and(|number| Some(number) != verb_number)
            && is_past(token.key()) == is_past(model.key(form))
        {
            let is_noun = token.tags().any(NOUN)
                && subject_number.is_none()
                && !follows_subject(sentence, token);
            let likelihood =
                subject_number.map_or(-2.0, |_| if disagrees { CALLED_FOR } else { UNCALLED_FOR });
            offer(form, if is_noun { "noun-number" } else { "agreement" }, likelihood);
        } else if !token.is_attested() {
            let (kind, likelihood) = slip(token.tags(), tags);
            offer(form, kind, likelihood);
        }
    }
    if !token.is_attested() && !token.tags().any(CLOSED) {
        for (word, tags) in model.related(token.id(), Relation::Derived) {
            if !model.info(word).flags.any(WordFlags::OFFENSIVE) {
                offer(
                    word,
                    "word-class",
                    if (tags | token.tags()).any(Tags::ADVERB) { -2.4 } else { -3.1 },
                );
            }
        }
    }
}

/// The kind and likelihood of writing one inflection for another.
pub fn slip(written: Tags, meant: Tags) -> (&'static str, LogProb) {
    if written.any(NOUN) && meant.any(NOUN) {
        ("noun-number", -2.0)
    } else if meant.any(Tags::PRONOUN) {
        ("pronoun", -2.6)
    } else if meant.any(Tags::ADJECTIVE | Tags::COMPARATIVE | Tags::SUPERLATIVE | Tags::ADVERB) {
        ("word-class", -3.0)
    } else if written.any(PRESENT) && meant == Tags::VERB_PAST
        || written == Tags::VERB_PAST && meant.any(PRESENT)
    {
        ("tense", -2.8)
    } else if (written | meant).any(Tags::VERB_ING) {
        ("verb-form", -2.6)
    } else {
        ("verb-form", -2.3)
    }
}

/// Whether a word that could be a noun or a verb stands where a verb is likelier.
pub fn follows_subject(sentence: &Sentence, token: Token) -> bool {
    let is_object_next = sentence.after(token).is_some_and(|next| {
        matches!(next.key(), "the" | "a" | "an" | "its" | "their" | "it" | "them")
    });
    is_object_next
        || sentence.before(token).is_some_and(|before| {
            before.tags().any(Tags::MODAL)
                || matches!(before.key(), "to" | "which" | "who" | "also" | "not")
        })
}
