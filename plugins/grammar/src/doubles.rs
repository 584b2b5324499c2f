//! A word, or a pair of words, written twice in a row.

use gramd_plugin::{Edit, Edits, Model, Sentence, Tags, Token, WordId};

/// Whether people double this word on purpose, as in "had had": more often than slips alone would explain.
fn is_usual(model: Model, word: WordId) -> bool {
    let doubled = model.count(&[word, word]);
    doubled >= 10 && doubled * 700 > model.count(&[word])
}

/// A conjunction can meet itself as a determiner or pronoun, unless another of those follows: `so that that file`.
fn may_be_two_words(sentence: &Sentence, first: Token, second: Token) -> bool {
    let opening = Tags::DETERMINER | Tags::PRONOUN;
    first.id() == second.id()
        && first.tags().any(Tags::CONJUNCTION)
        && first.tags().any(opening)
        && sentence.after(second).is_some_and(|next| !next.tags().any(opening))
}

pub fn propose(sentence: &Sentence, edits: &mut Edits) {
    let is_same = |first: Token, second: Token| {
        first.id() == second.id() && first.key() == second.key() && first.is_word()
    };
    for (first, second) in sentence.word_pairs() {
        let place = second.index();
        let repeat = if is_same(first, second) && is_usual(sentence.model(), first.id()) {
            None
        } else if is_same(first, second) {
            // "The The" and "the THE" are more often meant than a plain repeat.
            Some((
                place..place + 1,
                if first.text() == second.text() || first.index() == 0 { -1.0 } else { -2.5 },
            ))
        } else {
            let next = sentence.token(place + 1).zip(sentence.token(place + 2));
            next.filter(|&(third, fourth)| is_same(first, third) && is_same(second, fourth))
                .map(|_| (place + 1..place + 3, -1.2))
        };
        if let Some((tokens, likelihood)) = repeat {
            let words: Vec<_> =
                tokens.clone().filter_map(|place| sentence.token(place)).map(Token::text).collect();
            let message = format!("“{}” is written twice.", words.join(" "));
            // If the repeat opens a link or emphasis, it is the first that can go without harm.
            let opens_markup = sentence.token(tokens.start).is_some_and(Token::has_markup_before);
            let tokens =
                if opens_markup { tokens.start - tokens.len()..tokens.start } else { tokens };
            let edit = Edit::splice(tokens, "")
                .kind("doubled-word")
                .message(&message)
                .likelihood(likelihood);
            edits.propose(if may_be_two_words(sentence, first, second) {
                edit.picky()
            } else {
                edit
            });
        }
    }
}
