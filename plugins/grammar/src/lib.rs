//! Proposes repairs of grammar. Nothing here decides that a sentence is wrong: the host's judge does.
//!
//! Proposals come from the lexicon (a word's other forms), from the index (which small words fit between two others),
//! from the structure of the sentence, and from the host's tagger.

mod apostrophes;
mod articles;
mod compounds;
mod doubles;
mod forms;
mod hints;
mod mechanics;
mod nouns;
mod particles;
mod pronouns;
mod questions;
mod rows;
mod subject;
mod time;
mod verbs;
mod words;

use gramd_plugin::{
    Failure, Level, LogProb, Model, Passage, PassageCheck, Sentence, Token, WordId,
};

use crate::compounds::Compounds;
use crate::particles::Particles;

/// What the parts of the check share.
struct Context<'a> {
    model: Model<'a>,
    is_picky: bool,
}

impl Context<'_> {
    /// An edit is proposed only if its gain by bigrams, with the slip's likelihood, is above this.
    fn least_promise(&self) -> LogProb {
        if self.is_picky { -4.4 } else { -3.8 }
    }
}

/// The words on either side of a token, or the sentence's boundaries.
fn neighbours(sentence: &Sentence, token: Token) -> (WordId, WordId) {
    (
        sentence.before(token).map_or(WordId::START, Token::id),
        sentence.after(token).map_or(WordId::END, Token::id),
    )
}

struct Grammar;

impl PassageCheck for Grammar {
    const NAME: &str = "grammar";

    fn check_passage(&self, passage: &Passage) -> Result<(), Failure> {
        let context = Context {
            model: passage.model(),
            is_picky: passage.settings().level() == Level::Picky,
        };
        let particles = Particles::new(context.model);
        let compounds = Compounds::new(context.model);
        for (sentence, mut edits) in passage.sentences() {
            let edits = &mut edits;
            doubles::propose(&sentence, edits);
            time::propose(&context, &sentence, edits);
            for token in sentence.tokens() {
                if !token.is_gap_attested() {
                    particles.propose_missing(&context, &sentence, token, edits);
                    compounds.propose_join(&sentence, token, edits);
                }
                articles::propose(&sentence, token, edits);
                verbs::propose(&context, &sentence, token, edits);
                nouns::propose(&context, &sentence, token, edits);
                pronouns::propose(&sentence, token, edits);
                questions::propose(&sentence, token, edits);
                if subject::is_collective_plural(&sentence, token) {
                    continue;
                }
                forms::propose(&context, &sentence, token, edits);
                if !token.is_attested() {
                    particles.propose_others(&context, &sentence, token, edits);
                    compounds.propose_split(token, edits);
                    apostrophes::propose(&context, &sentence, token, edits);
                }
            }
            hints::propose(&sentence, edits);
            if context.is_picky {
                mechanics::report(&context, &sentence, edits);
            }
        }
        Ok(())
    }
}

gramd_plugin::plugin! { name: "grammar", checks: [Grammar] }
gramd_plugin::about! {
    kinds: "a-an agreement apostrophe article auxiliary capital confusion conjunction doubled-word extra-word join \
        missing-word noun-number preposition pronoun punctuation question-order split tense verb-form word-class word-order"
}
