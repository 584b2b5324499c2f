//! What the rules ask of a token's neighbours.

use gramd_plugin::{Model, Relation, Sentence, Tags, Token, WordId};

pub const NOUN: Tags = Tags::NOUN.or(Tags::NOUN_PLURAL);
pub const CLOSED: Tags =
    Tags::PREPOSITION.or(Tags::CONJUNCTION).or(Tags::DETERMINER).or(Tags::PRONOUN).or(Tags::MODAL);

pub fn is_subject_pronoun(key: &str) -> bool {
    matches!(key, "i" | "you" | "he" | "she" | "it" | "we" | "they")
}

/// Whether a clause can begin after this token, or after none.
pub fn opens_clause(token: Option<Token>) -> bool {
    token.is_none_or(|token| {
        matches!(token.key(), "," | ";" | ":" | "\"" | "(")
            || token.tags().any(Tags::CONJUNCTION) && !token.tags().any(Tags::PREPOSITION)
    })
}

/// The nearest token before this one that is no adverb.
pub fn before_adverbs<'a>(sentence: &Sentence<'a>, token: Token) -> Option<Token<'a>> {
    (0..token.index()).rev().filter_map(|place| sentence.token(place)).find(|&it| !is_adverb(it))
}

/// The same after it.
pub fn after_adverbs<'a>(sentence: &Sentence<'a>, token: Token) -> Option<Token<'a>> {
    (token.index() + 1..).map_while(|place| sentence.token(place)).find(|&it| !is_adverb(it))
}

fn is_adverb(token: Token) -> bool {
    token.tags() == Tags::ADVERB
}

/// The word's other inflection that has one of these tags.
pub fn form(model: Model, word: WordId, tags: Tags) -> Option<WordId> {
    model.related(word, Relation::Forms).find(|(_, own)| own.any(tags)).map(|(form, _)| form)
}

/// The ids of the tokens at these places, unless the model lacks one.
pub fn ids(sentence: &Sentence, places: std::ops::Range<usize>) -> Option<Vec<WordId>> {
    let known =
        |token: Token| (token.is_word() && token.id() != WordId::UNKNOWN).then(|| token.id());
    places.map(|place| known(sentence.token(place)?)).collect()
}
