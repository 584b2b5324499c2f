//! Puts words in order: the `reorder` command for whole sentences, and a check for local slips.

mod beam;
mod coefficients;
mod command;
mod fluency;
mod guided;
mod question;
mod rerank;
mod swap;
mod trigrams;
mod word;

use gramd_plugin::{Check, Edits, Sentence};

/// Proposes repairs for two swapped words, and for a reported question worded like a direct one.
struct WordOrder;

impl Check for WordOrder {
    const NAME: &str = "word-order";

    fn check(&self, sentence: &Sentence, edits: &mut Edits) {
        swap::propose(sentence, edits);
        question::propose(sentence, edits);
    }
}

gramd_plugin::plugin! { name: "reorder", checks: [WordOrder], commands: [command::Reorder] }
gramd_plugin::about! { kinds: "question-order word-order" }
