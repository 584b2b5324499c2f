//! The number of a verb's subject, where a plain noun phrase makes it clear.
//!
//! N-grams see "of the files is" and stop. This reads back to "the list", or gives up.

use gramd_plugin::{Sentence, Tags, Token, TokenKind};

/// How many tokens a subject may have.
const LONGEST: usize = 12;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Number {
    Singular,
    Plural,
}

/// The number that a verb shows, if it does.
pub fn number_of_verb(token: Token) -> Option<Number> {
    number_of_form(token.key(), token.tags())
}

pub fn number_of_form(key: &str, tags: Tags) -> Option<Number> {
    match key {
        "was" | "doesn't" | "isn't" | "hasn't" | "wasn't" => Some(Number::Singular),
        "were" | "don't" | "aren't" | "haven't" | "weren't" => Some(Number::Plural),
        "be" | "am" => None,
        _ if tags.any(Tags::VERB_S) => Some(Number::Singular),
        _ => tags.any(Tags::VERB).then_some(Number::Plural),
    }
}

/// The number of the subject that stands before this verb.
pub fn number_before(sentence: &Sentence, verb: Token) -> Option<Number> {
    let mut before = (verb.index().saturating_sub(LONGEST)..verb.index())
        .rev()
        .filter_map(|place| sentence.token(place))
        .peekable();
    while before.next_if(|&token| token.tags() == Tags::ADVERB && token.key() != "not").is_some() {}
    let pronoun = match before.peek()?.key() {
        "he" | "she" | "it" => Some(Number::Singular),
        "we" | "they" => Some(Number::Plural),
        _ => None,
    };
    if pronoun.is_some() {
        before.next();
        return pronoun.filter(|_| before.next().is_none_or(opens_clause));
    }
    // After a noun, a word that can be one too most likely is.
    let takes_object =
        sentence.after(verb).is_some_and(|next| matches!(next.key(), "the" | "a" | "an"));
    if verb.tags().any(Tags::NOUN | Tags::NOUN_PLURAL | Tags::ADJECTIVE | Tags::VERB_PAST)
        && !verb.tags().any(Tags::AUXILIARY)
        && !takes_object
    {
        return None;
    }

    // Noun phrases joined by prepositions. The first one is the subject.
    loop {
        let head = before.next().filter(|&token| is_noun(token))?;
        while before.next_if(|&token| is_modifier(token)).is_some() {}
        let determiner = before.next_if(|token| is_determiner(token.key()));
        match before.next() {
            Some(token)
                if matches!(
                    token.key(),
                    "of" | "in" | "on" | "for" | "from" | "with" | "between" | "about" | "within"
                ) => {}
            // Without a determiner, the first word of "Open files are" could as well be a verb.
            next if next.is_none_or(opens_clause)
                && (next.is_some() || verb.index() <= LONGEST) =>
            {
                return number_of_noun(head).filter(|&number| {
                    determiner.is_some()
                        || number == Number::Plural && is_bare_plural(sentence, head, next)
                });
            }
            _ => return None,
        }
    }
}

fn is_bare_plural(sentence: &Sentence, head: Token, opener: Option<Token>) -> bool {
    let first = sentence.token(opener.map_or(0, |opener| opener.index() + 1));
    first.is_some_and(|first| {
        first.index() == head.index()
            || !first.tags().any(Tags::VERB | Tags::VERB_ING | Tags::VERB_S)
    })
}

fn opens_clause(token: Token) -> bool {
    matches!(
        token.key(),
        "," | ";"
            | ":"
            | "if"
            | "when"
            | "because"
            | "since"
            | "while"
            | "although"
            | "unless"
            | "whether"
            | "where"
            | "but"
            | "so"
            | "then"
    )
}

fn is_determiner(key: &str) -> bool {
    matches!(
        key,
        "the"
            | "a"
            | "an"
            | "this"
            | "these"
            | "those"
            | "each"
            | "every"
            | "its"
            | "their"
            | "your"
            | "our"
            | "my"
            | "some"
            | "any"
            | "all"
            | "no"
            | "many"
    )
}

fn is_open_word(token: Token) -> bool {
    !token.tags().any(
        Tags::DETERMINER
            | Tags::PRONOUN
            | Tags::PREPOSITION
            | Tags::CONJUNCTION
            | Tags::AUXILIARY
            | Tags::MODAL
            | Tags::CONTRACTION,
    )
}

fn is_noun(token: Token) -> bool {
    token.kind() == TokenKind::Code
        || token.tags().any(Tags::NOUN | Tags::NOUN_PLURAL | Tags::PROPER_NOUN)
            && is_open_word(token)
}

fn is_modifier(token: Token) -> bool {
    let is_describing = token.tags().any(
        Tags::NOUN | Tags::ADJECTIVE | Tags::PROPER_NOUN | Tags::VERB_PARTICIPLE | Tags::POSSESSIVE,
    );
    token.kind() == TokenKind::Code
        || token.key() == "-"
        || is_describing && is_open_word(token) && !token.tags().any(Tags::VERB_ING)
}

/// None for nouns that take either verb, as in "a number of files are".
fn number_of_noun(noun: Token) -> Option<Number> {
    const EITHER: [&str; 20] = [
        "number",
        "lot",
        "lots",
        "couple",
        "majority",
        "minority",
        "rest",
        "half",
        "variety",
        "handful",
        "range",
        "series",
        "data",
        "following",
        "team",
        "staff",
        "pair",
        "bunch",
        "set",
        "group",
    ];
    match (noun.tags().any(Tags::NOUN), noun.tags().any(Tags::NOUN_PLURAL)) {
        _ if EITHER.contains(&noun.key()) || noun.tags().any(Tags::ADJECTIVE | Tags::VERB_ING) => {
            None
        }
        (true, false) => Some(Number::Singular),
        (false, true) => Some(Number::Plural),
        _ => None,
    }
}
