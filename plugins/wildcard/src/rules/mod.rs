//! The `phrases` check: the rules in which a user bans a phrase, or wants it written otherwise.

mod book;
pub mod replacement;

use std::ops::Range;

use gramd_plugin::{
    Edit, Edits, Failure, Passage, PassageCheck, Sentence, Setup, Stage, Token, TokenKind,
};

use self::book::{Book, Match, Rule};
use self::replacement::Part;
use crate::syntax::fold;

pub struct Rules;

impl PassageCheck for Rules {
    const NAME: &str = "phrases";
    const STAGE: Stage = Stage::AnyProse;

    fn prepare(&self, setup: &Setup) -> Result<bool, Failure> {
        let settings = setup.settings();
        let names =
            settings.items("rules").filter_map(|item| settings.option(&format!("{item}.name")));
        names.for_each(|name| setup.declare_kind(name));
        Ok(settings.items("rules").next().is_some())
    }

    fn check_passage(&self, passage: &Passage) -> Result<(), Failure> {
        let Some(book) = Book::in_force(passage.settings(), passage.model())? else {
            return Ok(());
        };
        for (sentence, mut edits) in passage.sentences() {
            for found in book.matches(&sentence) {
                report(&sentence, &found, &mut edits);
            }
        }
        Ok(())
    }
}

fn report(sentence: &Sentence, found: &Match, edits: &mut Edits) {
    let rule = found.rule;
    let message = |usual: String| rule.message.clone().unwrap_or(usual);
    let Some(parts) = &rule.replacement else {
        let message = message(format!("Avoid “{}”.", written(sentence, found.tokens.clone())));
        return edits.report(labelled(Edit::remark(found.tokens.clone()), rule, &message), 1.0);
    };

    let (tokens, parts) = without_context(found, parts);
    let mut text = String::new();
    for part in parts {
        match part {
            Part::Text(literal) => text.push_str(literal),
            Part::Choice(choice) => text.push_str(&written(sentence, found.choice(*choice))),
        }
    }
    // An optional word that is absent leaves two spaces.
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let old = written(sentence, tokens.clone());
    let sets_capitals = rule.is_case_sensitive
        || parts
            .iter()
            .any(|part| matches!(part, Part::Text(text) if text.contains(char::is_uppercase)));
    if old == text || (!sets_capitals && fold(&old) == fold(&text)) {
        return;
    }

    let message = message(match (old.as_str(), text.as_str()) {
        ("", _) => format!("Add “{text}”."),
        (_, "") => format!("Leave out “{old}”."),
        _ => format!("Write “{text}”, not “{old}”."),
    });
    let edit = labelled(Edit::splice(tokens.clone(), &text), rule, &message);
    let edit = if sets_capitals { edit.exact_case() } else { edit };
    if rule.judge {
        edits.propose(edit);
    } else if holds_markup(sentence, tokens.clone()) {
        edits.report(labelled(Edit::remark(tokens), rule, &message), 1.0);
    } else {
        edits.report(edit, 1.0);
    }
}

fn labelled<'a>(edit: Edit<'a>, rule: &'a Rule, message: &'a str) -> Edit<'a> {
    let edit = edit.message(message).kind(&rule.name).link(&rule.link);
    rule.severity.into_iter().fold(edit, Edit::severity)
}

/// Leaves out of the edit the choices at either end that the replacement puts back where they were.
fn without_context<'a>(found: &Match, mut parts: &'a [Part]) -> (Range<usize>, &'a [Part]) {
    let mut tokens = found.tokens.clone();
    if let [Part::Choice(choice), Part::Text(next), ..] = parts
        && next.starts_with(' ')
        && found.choice(*choice).start == tokens.start
    {
        tokens.start = found.choice(*choice).end;
        parts = &parts[1..];
    }
    if let [.., Part::Text(previous), Part::Choice(choice)] = parts
        && previous.ends_with(' ')
        && found.choice(*choice).end == tokens.end
    {
        tokens.end = found.choice(*choice).start.max(tokens.start);
        parts = &parts[..parts.len() - 1];
    }
    (tokens, parts)
}

fn written(sentence: &Sentence, tokens: Range<usize>) -> String {
    let mut text = String::new();
    for token in tokens.filter_map(|index| sentence.token(index)) {
        if token.has_space_before() && !text.is_empty() {
            text.push(' ');
        }
        text.push_str(token.text());
    }
    text
}

/// Whether the token is marked up as code, unlike a name such as Node.js that merely looks like code.
fn is_marked_up_code(token: Token) -> bool {
    token.kind() == TokenKind::Code && token.span().len() != token.text().len()
}

/// Whether replacing these tokens would destroy markup.
fn holds_markup(sentence: &Sentence, tokens: Range<usize>) -> bool {
    let mut tokens = tokens.filter_map(|index| sentence.token(index)).enumerate();
    tokens
        .any(|(place, token)| is_marked_up_code(token) || (place > 0 && token.has_markup_before()))
}
