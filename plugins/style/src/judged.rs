//! Substitutions that are only proposed, for the judge to weigh in context.

use std::ops::Range;

use gramd_plugin::{Edit, Passage, Sentence, Stage};

use crate::book::Book;
use crate::kinds::{Memory, Text};
use crate::scope::sections_of;

pub fn propose(book: &Book, passage: &Passage) {
    let mut sentences: Vec<_> =
        passage.sentences().map(|(it, edits)| (it.role(), written(&it), edits)).collect();
    for rule in book.rules_at(Stage::Prose) {
        let taken =
            sentences.iter_mut().filter(|(role, ..)| rule.scope.takes(sections_of(*role), ""));
        rule.guarded(passage, taken, |(_, (text, tokens), edits)| {
            let seen = Text { text, sentence: None, blocks: &[], passage };
            for alert in rule.kind.alerts(&seen, &mut Memory::default())? {
                let (message, offer) = rule.explain(&alert, text)?;
                let first = tokens.iter().position(|token| token.start == offer.range.start);
                let last = tokens.iter().position(|token| token.end == offer.range.end);
                // The judge weighs only whole words.
                let Some((first, last)) = first.zip(last) else { continue };
                for new in &offer.texts {
                    let edit = Edit::splice(first..last + 1, new).message(&message).exact_case();
                    let edit = edit.kind(&rule.name).severity(rule.severity).link(&rule.link);
                    edits.propose(if offer.is_automatic { edit } else { edit.manual() });
                }
            }
            Ok(())
        });
    }
}

/// The sentence as text, and the bytes of each token there. Code is an asterisk.
fn written(sentence: &Sentence) -> (String, Vec<Range<usize>>) {
    let mut text = String::new();
    let tokens = sentence.tokens().map(|token| {
        if token.has_space_before() && !text.is_empty() {
            text.push(' ');
        }
        let start = text.len();
        text.push_str(if token.kind() == gramd_plugin::TokenKind::Code {
            "*"
        } else {
            token.text()
        });
        start..text.len()
    });
    let tokens = tokens.collect();
    (text, tokens)
}
