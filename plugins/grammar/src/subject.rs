//! The number of a verb's subject, where a plain noun phrase makes it clear.
//!
//! N-grams see "of the files is" and stop. This reads back to "the list", or gives up.

use gramd_plugin::{Dialect, Sentence, Tags, Token, TokenKind};

use crate::words::before_adverbs;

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

/// The same negated verb in the other number. The lexicon has no forms of contractions.
pub fn other_negation(key: &str) -> Option<&'static str> {
    const PAIRS: [[&str; 2]; 4] =
        [["doesn't", "don't"], ["isn't", "aren't"], ["hasn't", "haven't"], ["wasn't", "weren't"]];
    let pair = PAIRS.iter().find(|pair| key.ends_with("n't") && pair.contains(&key))?;
    Some(pair[usize::from(pair[0] == key)])
}

/// The number of this verb's subject.
pub fn number(sentence: &Sentence, verb: Token) -> Option<Number> {
    match sentence.before(verb) {
        Some(there)
            if matches!(there.key(), "there" | "here")
                && verb.tags().any(Tags::AUXILIARY | Tags::CONTRACTION) =>
        {
            number_after(sentence, verb)
        }
        _ => number_before(sentence, verb),
    }
}

/// In "there are two", by the word after the verb.
fn number_after(sentence: &Sentence, verb: Token) -> Option<Number> {
    let mut after =
        (verb.index() + 1..).map_while(|place| sentence.token(place)).skip_while(|token| {
            token.tags() == Tags::ADVERB
                || matches!(token.key(), "no" | "some" | "any" | "so" | "been")
        });
    let first = after.next()?;
    match first.key() {
        "a" | "an" | "one" => {
            let is_group =
                after.take(2).any(|it| matches!(it.key(), "few" | "dozen" | "of" | "hundred"));
            (!is_group).then_some(Number::Singular)
        }
        "many" | "several" | "few" => Some(Number::Plural),
        _ if first.tags().any(Tags::NUMERAL) => Some(Number::Plural),
        _ if after.next().is_some_and(is_noun) => None,
        _ => number_of_noun(first).filter(|_| is_noun(first)),
    }
}

fn number_before(sentence: &Sentence, verb: Token) -> Option<Number> {
    let mut before = (verb.index().saturating_sub(LONGEST)..verb.index())
        .rev()
        .filter_map(|place| sentence.token(place))
        .peekable();
    while before.next_if(|&token| token.tags() == Tags::ADVERB && token.key() != "not").is_some() {}
    let pronoun = match before.peek()?.key() {
        "he" | "she" | "it" => Some(Number::Singular),
        "everyone" | "everybody" | "everything" | "nobody" | "someone" | "somebody" => {
            Some(Number::Singular)
        }
        "we" | "they" | "you" => Some(Number::Plural),
        "i" if !matches!(verb.key(), "was" | "wasn't" | "were" | "is") => Some(Number::Plural),
        _ => None,
    };
    if pronoun.is_some() {
        before.next();
        return pronoun.filter(|_| before.next().is_none_or(precedes_subject));
    }
    // After a noun, a word that can be one too most likely is.
    let takes_object =
        sentence.after(verb).is_some_and(|next| matches!(next.key(), "the" | "a" | "an"));
    if verb.tags().any(Tags::NOUN | Tags::NOUN_PLURAL | Tags::ADJECTIVE | Tags::VERB_PAST)
        && !verb.tags().any(Tags::AUXILIARY)
        && !verb.tags().any(Tags::CONTRACTION)
        && !takes_object
    {
        return None;
    }

    // Noun phrases joined by prepositions. The first one is the subject.
    loop {
        let head = before.next()?;
        if matches!(head.key(), "one" | "each" | "neither") && head.index() + 1 < verb.index() {
            return before.next().is_none_or(precedes_subject).then_some(Number::Singular);
        }
        is_noun(head).then_some(())?;
        while before.next_if(|&token| is_modifier(token)).is_some() {}
        let determiner = before.next_if(|token| is_determiner(token.key()));
        match before.next() {
            Some(token)
                if matches!(
                    token.key(),
                    "of" | "in"
                        | "on"
                        | "for"
                        | "from"
                        | "with"
                        | "between"
                        | "about"
                        | "within"
                        | "at"
                        | "near"
                ) => {}
            // Without a determiner, the first word of "Open files are" could as well be a verb.
            next if next.is_none_or(precedes_subject)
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

/// Whether a subject is all but sure to come next. "And" and "that" may have an object after them.
fn precedes_subject(token: Token) -> bool {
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
            | "his"
            | "her"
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

fn is_collective(noun: Token) -> bool {
    #[rustfmt::skip]
    const BODIES: [&str; 24] = [
        "army", "audience", "band", "board", "cabinet", "choir", "club", "committee", "company", "council", "crew", "crowd",
        "family", "firm", "government", "jury", "management", "orchestra", "panel", "party", "police", "public", "staff", "team",
    ];
    BODIES.contains(&noun.key())
}

/// Whether this is a plural verb after a noun for a body of people, which British English allows.
pub fn is_collective_plural(sentence: &Sentence, verb: Token) -> bool {
    number_of_verb(verb) == Some(Number::Plural)
        && before_adverbs(sentence, verb).is_some_and(is_collective)
        && sentence.settings().dialect() != Dialect::Us
}

/// None for nouns that take either verb, as in "a number of files are" and the British "the team are".
fn number_of_noun(noun: Token) -> Option<Number> {
    #[rustfmt::skip]
    const EITHER: [&str; 18] = [
        "number", "lot", "lots", "couple", "majority", "minority", "rest", "half", "variety", "handful", "range", "series",
        "data", "following", "pair", "bunch", "set", "group",
    ];
    match (noun.tags().any(Tags::NOUN), noun.tags().any(Tags::NOUN_PLURAL)) {
        _ if EITHER.contains(&noun.key())
            || is_collective(noun)
            || noun.tags().any(Tags::ADJECTIVE | Tags::VERB_ING) =>
        {
            None
        }
        (true, false) => Some(Number::Singular),
        (false, true) => Some(Number::Plural),
        _ => None,
    }
}
