//! Gives each of the tagger's edits its kind, and proposes it.

use gramd_plugin::{Edit, Edits, Hint, LogProb, Relation, Sentence, Tags, Token, WordFlags};

use crate::words::NOUN;
use crate::{forms, subject};

/// Low, so that a check that knows the slip words the finding.
const LIKELIHOOD: LogProb = -3.5;

pub fn propose(sentence: &Sentence, edits: &mut Edits) {
    for hint in edits.hints() {
        if let Some(kind) = kind(sentence, &hint) {
            let edit =
                Edit::splice_words(hint.tokens, hint.words).kind(kind).likelihood(LIKELIHOOD);
            edits.propose(if kind == "punctuation" { edit.picky() } else { edit });
        }
    }
}

/// None for what others see to: misspellings, doubled words, and `a` against `an`.
fn kind(sentence: &Sentence, hint: &Hint) -> Option<&'static str> {
    let model = sentence.model();
    let old: Vec<Token> = hint.tokens.clone().filter_map(|place| sentence.token(place)).collect();
    let new: Vec<&str> = hint.words.iter().map(|&word| model.key(word)).collect();
    let is_doubled = |token| {
        [sentence.before(token), sentence.after(token)]
            .iter()
            .flatten()
            .any(|it| it.id() == token.id())
    };
    let is_plain = |token: &Token| token.is_word() && token.word_flags().any(WordFlags::KNOWN);
    Some(match (&old[..], &new[..]) {
        ([], [","]) => "punctuation",
        ([comma], []) if comma.key() == "," => "punctuation",
        _ if !old.iter().all(is_plain) || new.contains(&",") => return None,
        // Within "well-known" or "and/or", nothing is missing.
        ([], _)
            if sentence.token(hint.tokens.start).is_some_and(|next| {
                next.index() > 0 && next.is_word() && !next.has_space_before()
            }) =>
        {
            return None;
        }
        ([], _) => "missing-word",
        ([word], []) if is_doubled(*word) => return None,
        (_, []) => "extra-word",
        ([word], ["a" | "an"]) if matches!(word.key(), "a" | "an") => return None,
        ([verb], [_]) if subject::is_collective_plural(sentence, *verb) => return None,
        ([word], [_]) => replacement(sentence, *word, hint),
        ([_, _], [_]) => "join",
        _ => "word-order",
    })
}

fn replacement(sentence: &Sentence, old: Token, hint: &Hint) -> &'static str {
    let (model, new) = (sentence.model(), hint.words[0]);
    let (key, tags) = (model.key(new), model.info(new).tags);
    let is_related = |relation| model.related(old.id(), relation).any(|(word, _)| word == new);
    let both = |class: Tags| old.tags().any(class) && tags.any(class);
    let numbers = subject::number_of_verb(old).zip(subject::number_of_form(key, tags));
    let is_noun = both(NOUN) && !forms::follows_subject(sentence, old);
    match () {
        () if key.replace('\'', "") == old.key().replace('\'', "") => "apostrophe",
        () if numbers.is_some_and(|(old, new)| old != new) && !is_noun => "agreement",
        () if is_related(Relation::Forms) => forms::slip(old.tags(), tags).0,
        () if is_related(Relation::Derived) => "word-class",
        () if is_related(Relation::Homophones) => "confusion",
        () if both(Tags::PREPOSITION) => "preposition",
        () if both(Tags::DETERMINER) => "article",
        () if both(Tags::PRONOUN) => "pronoun",
        () if both(Tags::AUXILIARY | Tags::MODAL) => "auxiliary",
        () if both(Tags::CONJUNCTION) => "conjunction",
        () => "confusion",
    }
}
