//! Proposes the other members of a set wherever one is written.

use gramd_confusion_shared::sets::SPECULATIVE;
use gramd_plugin::{Edit, Failure, Passage, PassageCheck, Stage, Token};

use crate::options;
use crate::sets::{self, BUNDLED};

pub struct ConfusionCheck;

impl PassageCheck for ConfusionCheck {
    const NAME: &str = "confusion";
    const STAGE: Stage = Stage::AnyProse;

    fn check_passage(&self, passage: &Passage) -> Result<(), Failure> {
        let own = options::user_sets(passage.settings())?;
        let bundled = BUNDLED.as_ref().map_err(String::as_str)?;
        let in_force =
            if passage.model().language() == "en" { &[&own, bundled][..] } else { &[&own] };
        for (sentence, mut edits) in passage.sentences() {
            for word in sentence.words().filter(|word| !word.is_accepted()) {
                for (confusion, end) in in_force.iter().flat_map(|sets| sets.at(&sentence, word)) {
                    let handling = &confusion.handling;
                    if handling.likelihood <= SPECULATIVE && word.is_attested() {
                        continue;
                    }
                    for meant in &confusion.meant {
                        let edit = narrowed(word, end, meant).message(&handling.message);
                        if handling.judged {
                            edits.propose(edit.likelihood(handling.likelihood));
                        } else if sets::key(meant) != word.key() {
                            edits.report(edit, 1.0);
                        } else if meant != word.text() {
                            edits.report(edit.exact_case(), 1.0);
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

/// Leaves out a first word that stays, so that a fix of "could **of**" need not cross the markup.
fn narrowed<'a>(first: Token, end: usize, meant: &'a str) -> Edit<'a> {
    let start = first.index();
    match meant.split_once(' ') {
        Some((kept, rest)) if kept == first.key() && start + 1 < end => {
            Edit::splice(start + 1..end, rest)
        }
        _ => Edit::splice(start..end, meant),
    }
}
