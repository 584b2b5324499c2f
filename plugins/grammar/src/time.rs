//! A tense that a word of time speaks against, and `since` before a length of time.

use gramd_plugin::{Edit, Edits, LogProb, Sentence, Tags, Token, TokenKind};

use crate::Context;
use crate::words::{after_adverbs, before_adverbs, form, is_subject_pronoun};

const LIKELIHOOD: LogProb = -1.2;

pub fn propose(context: &Context, sentence: &Sentence, edits: &mut Edits) {
    let mut is_in_past = false;
    for word in sentence.words() {
        let before = || sentence.before(word).map(Token::key);
        match word.key() {
            "since" | "during" | "from" => propose_for(sentence, word, edits),
            "ago" => is_in_past = true,
            "yesterday" => is_in_past |= !matches!(before(), Some("since" | "than" | "from")),
            "last" if !matches!(before(), Some("the" | "since" | "than" | "from")) => {
                is_in_past |= sentence.after(word).is_some_and(is_time);
            }
            _ => {}
        }
    }
    if is_in_past {
        sentence.words().for_each(|word| propose_past(context, sentence, word, edits));
    }
}

fn is_unit(token: Token) -> bool {
    let key = token.key();
    let singular = key.strip_suffix('s').unwrap_or(key);
    matches!(
        singular,
        "second"
            | "minute"
            | "hour"
            | "day"
            | "week"
            | "month"
            | "year"
            | "decade"
            | "age"
            | "while"
            | "time"
    )
}

fn is_time(token: Token) -> bool {
    let key = token.key();
    is_unit(token) && key != "time"
        || key.ends_with("day")
        || matches!(
            key,
            "night" | "weekend" | "spring" | "summer" | "autumn" | "fall" | "winter" | "term"
        )
}

/// `since ten years`, but not `since ten years ago`.
fn propose_for(sentence: &Sentence, preposition: Token, edits: &mut Edits) {
    let is_amount = |token: &Token| {
        token.kind() == TokenKind::Number
            || token.tags().any(Tags::NUMERAL)
            || matches!(
                token.key(),
                "a" | "an"
                    | "few"
                    | "many"
                    | "several"
                    | "some"
                    | "long"
                    | "couple"
                    | "of"
                    | "about"
                    | "over"
                    | "almost"
                    | "nearly"
                    | "more"
                    | "than"
                    | "half"
            )
    };
    let mut after = (preposition.index() + 1..).map_while(|place| sentence.token(place)).peekable();
    let has_amount = std::iter::from_fn(|| after.next_if(is_amount)).count() > 0;
    if after
        .next()
        .is_some_and(|unit| is_unit(unit) && (has_amount || unit.tags().any(Tags::NOUN_PLURAL)))
        && after
            .next()
            .is_none_or(|next| !matches!(next.key(), "ago" | "before" | "after" | "to" | "of"))
    {
        let likelihood = if preposition.key() == "since" { LIKELIHOOD } else { 2.0 * LIKELIHOOD };
        edits.propose(Edit::replace(preposition, "for").kind("preposition").likelihood(likelihood));
    }
}

/// The simple past for a present or a perfect tense.
fn propose_past(context: &Context, sentence: &Sentence, verb: Token, edits: &mut Edits) {
    let model = context.model;
    let follows_subject = |subject: Token| {
        is_subject_pronoun(subject.key())
            || subject.tags().any(Tags::NOUN | Tags::NOUN_PLURAL | Tags::PROPER_NOUN)
    };
    if !verb.tags().any(Tags::VERB | Tags::VERB_S)
        || !before_adverbs(sentence, verb).is_some_and(follows_subject)
    {
        return;
    }
    let participle = after_adverbs(sentence, verb).filter(|next| {
        matches!(verb.key(), "have" | "has")
            && next.index() == verb.index() + 1
            && next.tags().any(Tags::VERB_PARTICIPLE)
    });
    let last = participle.unwrap_or(verb);
    let past = match (verb.key(), last.key()) {
        ("has", "been") | ("is" | "am", _) => model.id("was"),
        ("have", "been") if sentence.before(verb).is_some_and(|it| it.key() == "i") => {
            model.id("was")
        }
        ("have", "been") | ("are", _) => model.id("were"),
        _ if last.tags().any(Tags::VERB_PAST) => participle.map(Token::id),
        _ => form(model, last.id(), Tags::VERB_PAST),
    };
    if let Some(past) = past {
        let words = [past];
        let edit = Edit::splice_words(verb.index()..last.index() + 1, &words);
        edits.propose(edit.kind("tense").likelihood(LIKELIHOOD));
    }
}
