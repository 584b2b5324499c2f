//! Two neighbours that were typed in the wrong order.

use gramd_plugin::{Case, Edit, Edits, LogProb, Sentence, Token, WordId};

/// The judge is costly, so it only sees swaps that bigrams favour by this much.
const MIN_GAIN: LogProb = 1.5;
const LIKELIHOOD: LogProb = -4.0;

pub fn propose(sentence: &Sentence, edits: &mut Edits) {
    let model = sentence.model();
    for (first, second) in sentence.word_pairs() {
        if first.is_attested() && second.is_attested() || !can_swap(sentence, first, second) {
            continue;
        }
        let (a, b) = (first.id(), second.id());
        if model.count(&[b, a]) == 0 {
            continue;
        }
        let before = sentence.before(first).map_or(WordId::START, Token::id);
        let after = sentence.after(second).map_or(WordId::END, Token::id);
        let fit = |a, b| model.bigram(before, a) + model.bigram(a, b) + model.bigram(b, after);
        if fit(b, a) - fit(a, b) >= MIN_GAIN {
            let swapped = [b, a];
            let edit = Edit::splice_words(first.index()..second.index() + 1, &swapped);
            edits.propose(edit.kind("word-order").likelihood(LIKELIHOOD));
        }
    }
}

/// Names, parts of compounds and words with markup between them stay where they are.
fn can_swap(sentence: &Sentence, first: Token, second: Token) -> bool {
    let is_plain = |word: Token| {
        word.is_known() && (word.case() == Case::Lower || word.index() == 0 || word.key() == "i")
    };
    let is_joiner = |token: Token| matches!(token.key(), "-" | "/");
    first.id() != second.id()
        && is_plain(first)
        && is_plain(second)
        && !second.has_markup_before()
        && !sentence.before(first).is_some_and(is_joiner)
        && !sentence.after(second).is_some_and(is_joiner)
}
