//! A reported question that keeps the order of a direct one: `I don't know where is he`.

use gramd_plugin::{Edit, Edits, LogProb, Relation, Sentence, Tags, Token, TokenKind};

const MAX_SUBJECT_WORDS: usize = 4;
/// With a word that can only be a subject, such as "he", the slip is all but certain. The judge
/// would miss it, since the direct question is so common.
const CONFIDENCE: f32 = 0.85;
/// Other words may be no subject, as in "know who did it last", so the judge decides.
const LIKELIHOOD: LogProb = -2.0;
const MESSAGE: &str = "In a reported question, the subject comes before the verb.";

pub fn propose(sentence: &Sentence, edits: &mut Edits) {
    for word in sentence.words().filter(|word| is_question_word(word.key())) {
        if is_reported(sentence, word)
            && let Some(auxiliary) = auxiliary_after(sentence, word)
        {
            propose_at(sentence, auxiliary, edits);
        }
    }
}

fn is_question_word(key: &str) -> bool {
    matches!(key, "what" | "where" | "when" | "why" | "how" | "who" | "which")
}

/// Whether a word that takes a question as its object stands before: "wonder why", "tell me why".
fn is_reported(sentence: &Sentence, question: Token) -> bool {
    const STEMS: &[&str] = &[
        "ask",
        "check",
        "choose",
        "clear",
        "decide",
        "describe",
        "determine",
        "explain",
        "forget",
        "forgot",
        "guess",
        "idea",
        "imagine",
        "knew",
        "know",
        "learn",
        "out",
        "remember",
        "see",
        "show",
        "specify",
        "sure",
        "tell",
        "told",
        "understand",
        "understood",
        "wonder",
    ];
    let is_object =
        |word: Token| matches!(word.key(), "me" | "you" | "him" | "her" | "us" | "them");
    let mut before = sentence.before(question);
    if let Some(object) = before.filter(|&word| is_object(word)) {
        before = sentence.before(object);
    }
    let Some(verb) = before.filter(|_| !question.has_markup_before()) else { return false };
    let model = sentence.model();
    // A capital marks a title or a quotation: "see How do I start".
    question.text() == question.key()
        && (STEMS.contains(&verb.key())
            || model
                .related(verb.id(), Relation::Forms)
                .any(|(form, _)| STEMS.contains(&model.key(form))))
}

/// The auxiliary right after the question word, or after its phrase: "how long", "what time".
fn auxiliary_after<'a>(sentence: &Sentence<'a>, question: Token) -> Option<Token<'a>> {
    let reach = if matches!(question.key(), "how" | "what" | "which") { 2 } else { 1 };
    let following = (1..=reach).map_while(|step| sentence.token(question.index() + step));
    following
        .take_while(|word| {
            word.is_word() && !word.tags().any(Tags::PRONOUN) || word.key() == "much"
        })
        .find(|word| is_finite_auxiliary(word.key()))
}

fn is_finite_auxiliary(key: &str) -> bool {
    matches!(key, "am" | "is" | "are" | "was" | "were" | "do" | "does" | "did" | "has" | "have")
        || matches!(key, "can" | "could" | "will" | "would" | "should")
}

fn propose_at(sentence: &Sentence, auxiliary: Token, edits: &mut Edits) {
    let start = auxiliary.index() + 1;
    let Some(first) = sentence.token(start) else { return };
    let is_pronoun = matches!(first.key(), "i" | "you" | "he" | "she" | "it" | "we" | "they");
    let is_determined = matches!(
        first.key(),
        "the"
            | "this"
            | "that"
            | "these"
            | "those"
            | "my"
            | "your"
            | "his"
            | "her"
            | "our"
            | "their"
    );
    let longest = if is_pronoun {
        1
    } else if is_determined {
        MAX_SUBJECT_WORDS
    } else {
        return;
    };
    let is_certain = match first.key() {
        "it" => false,
        "you" => !matches!(auxiliary.key(), "has" | "have" | "is" | "was"),
        _ => is_pronoun,
    };

    let mut subject = String::new();
    for word in (start..start + longest).map_while(|index| sentence.token(index)) {
        if !word.is_word() || word.has_markup_before() {
            return;
        }
        subject.extend([word.text(), " "]);
        let can_end =
            word.tags().any(Tags::NOUN | Tags::NOUN_PLURAL | Tags::PROPER_NOUN | Tags::PRONOUN);
        if can_end && let Some((verb, end)) = verb_after(sentence, auxiliary, word, is_pronoun) {
            let text = format!("{subject}{verb}");
            let edit = Edit::splice(auxiliary.index()..end, &text).exact_case();
            let edit = edit.kind("question-order").message(MESSAGE);
            if is_certain {
                edits.report(edit, CONFIDENCE);
            } else {
                edits.propose(edit.likelihood(LIKELIHOOD));
            }
        }
    }
}

/// The verb that goes after the subject's last word, and where the tokens that it replaces end.
fn verb_after<'a>(
    sentence: &Sentence<'a>,
    auxiliary: Token<'a>,
    last: Token,
    is_pronoun: bool,
) -> Option<(&'a str, usize)> {
    let next = sentence.after(last);
    let is_next = |tags: Tags| next.is_some_and(|word| word.tags().any(tags));
    let fits = match auxiliary.key() {
        "do" | "does" | "did" => {
            let verb = next.filter(|verb| is_next(Tags::VERB) && !verb.has_markup_before())?;
            return Some((without_do(sentence, auxiliary, verb)?, verb.index() + 1));
        }
        "has" | "have" => is_next(Tags::VERB_PARTICIPLE),
        "am" | "is" | "are" | "was" | "were" => {
            let ends_clause = next.is_none_or(|token| {
                token.kind() == TokenKind::Punctuation && !matches!(token.key(), "-" | "/" | "\"")
            });
            is_pronoun || ends_clause || is_next(Tags::VERB_ING | Tags::VERB_PARTICIPLE)
        }
        _ => is_next(Tags::VERB | Tags::ADVERB),
    };
    fits.then_some((auxiliary.text(), last.index() + 1))
}

/// The verb with the tense and person that "do" carried.
fn without_do<'a>(sentence: &Sentence<'a>, auxiliary: Token, verb: Token<'a>) -> Option<&'a str> {
    let wanted = match auxiliary.key() {
        "does" => Tags::VERB_S,
        "did" => Tags::VERB_PAST,
        _ => return Some(verb.text()),
    };
    let model = sentence.model();
    let inflected = model.related(verb.id(), Relation::Forms).find(|(_, tags)| tags.any(wanted));
    inflected.map(|(form, _)| model.key(form)).or(verb.tags().any(wanted).then_some(verb.text()))
}
