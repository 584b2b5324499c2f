//! Noun phrases: number against the determiner, mass nouns, and a comparative that is marked twice.

use gramd_plugin::{Edit, Edits, LogProb, Model, Sentence, Tags, Token, WordId};

use crate::Context;
use crate::words::{CLOSED, NOUN, form};

const AGAINST_RULE: LogProb = -1.0;
const AGAINST_USAGE: LogProb = -2.0;

/// A noun is taken for a mass noun if its plural is this much rarer. log10.
const RARE_PLURAL: LogProb = 1.8;

pub fn propose(context: &Context, sentence: &Sentence, token: Token, edits: &mut Edits) {
    match token.key() {
        "more" | "most" => propose_comparative(context.model, sentence, token, edits),
        "a" | "an" | "many" | "few" | "several" | "these" | "those" | "both" => {
            propose_number(context.model, sentence, token, edits);
        }
        "one" | "zero" => {}
        _ if token.tags().any(Tags::NUMERAL) => {
            propose_number(context.model, sentence, token, edits)
        }
        _ => {}
    }
}

/// `more easier`, `more easy`.
fn propose_comparative(model: Model, sentence: &Sentence, more: Token, edits: &mut Edits) {
    let Some(adjective) = sentence.after(more).filter(|it| !it.tags().any(CLOSED)) else { return };
    let degree = if more.key() == "more" { Tags::COMPARATIVE } else { Tags::SUPERLATIVE };
    if adjective.tags().any(degree) {
        let message = format!("“{}” needs no “{}” before it.", adjective.text(), more.key());
        edits.propose(
            Edit::delete(more).kind("extra-word").message(&message).likelihood(AGAINST_RULE),
        );
    } else if let Some(inflected) = form(model, adjective.id(), degree)
        && model.count(&[inflected]) > 20 * model.count(&[more.id(), adjective.id()])
    {
        let words = [inflected];
        let edit = Edit::splice_words(more.index()..more.index() + 2, &words);
        edits.propose(edit.kind("word-class").likelihood(AGAINST_USAGE));
    }
}

/// The last noun of the few adjectives and nouns after a determiner.
fn head<'a>(sentence: &Sentence<'a>, determiner: Token) -> Option<Token<'a>> {
    let is_part = |token: &Token| {
        token.is_word()
            && !token.tags().any(CLOSED | Tags::AUXILIARY)
            && (token.tags().any(NOUN | Tags::ADJECTIVE) || !token.is_known())
    };
    let parts = (determiner.index() + 1..)
        .map_while(|place| sentence.token(place))
        .take(4)
        .take_while(is_part);
    let goes_on = |head: &Token| {
        sentence.after(*head).is_some_and(|next| next.key() == "-" || is_part(&next))
    };
    parts.last().filter(|head| !goes_on(head))
}

fn is_mass_noun(model: Model, word: WordId) -> bool {
    let info = model.info(word);
    let is_rare =
        |plural| model.info(plural).general_frequency < info.general_frequency - RARE_PLURAL;
    info.tags.any(Tags::NOUN)
        && !info.tags.any(Tags::NOUN_PLURAL | Tags::ADJECTIVE)
        && form(model, word, Tags::NOUN_PLURAL).is_none_or(is_rare)
}

/// `two brother`, `these jacket`, `an advice`, `many homeworks`.
fn propose_number(model: Model, sentence: &Sentence, determiner: Token, edits: &mut Edits) {
    let Some(noun) = head(sentence, determiner) else { return };
    let mut offer =
        |edit: Edit, likelihood| edits.propose(edit.kind("noun-number").likelihood(likelihood));
    let is_singular = noun.tags().any(Tags::NOUN) && !noun.tags().any(Tags::NOUN_PLURAL);
    let for_mass = match determiner.key() {
        "a" | "an" => "some",
        "many" => "much",
        "few" => "little",
        "these" => "this",
        "those" => "that",
        _ => "",
    };
    let is_article = for_mass == "some";
    if is_singular && is_mass_noun(model, noun.id()) {
        // With an adjective, many take an article: "a good knowledge".
        if !for_mass.is_empty() && (noun.index() == determiner.index() + 1 || !is_article) {
            offer(Edit::replace(determiner, for_mass), AGAINST_USAGE);
        }
    } else if is_singular && !is_article {
        if let Some(plural) = form(model, noun.id(), Tags::NOUN_PLURAL) {
            offer(Edit::replace_word(noun, &plural), AGAINST_RULE);
        }
        if matches!(for_mass, "this" | "that") {
            offer(Edit::replace(determiner, for_mass), AGAINST_RULE);
        }
    } else if let Some(singular) = noun.key().strip_suffix('s').and_then(|stem| model.id(stem))
        && !for_mass.is_empty()
        && noun.index() == determiner.index() + 1
        && is_mass_noun(model, singular)
    {
        let text = format!("{for_mass} {}", model.key(singular));
        offer(Edit::splice(determiner.index()..noun.index() + 1, &text), AGAINST_RULE);
    }
}
