//! What a document's own definitions say about its macros and environments. None is expanded.

use std::borrow::Cow;
use std::collections::HashMap;

use super::arguments::Cursor;
use super::commands::{Command, command};
use super::environments::{Environment, environment};
use crate::{TokenKind, scan};

/// What shows that a definition sets its text as code.
const CODE_SIGNS: &[&str] =
    &["\\tt", "\\texttt", "\\verb", "\\Verb", "\\lst", "\\mint", "\\alltt", "\\url", "\\comment"];

#[derive(Default)]
pub struct Definitions<'a> {
    commands: HashMap<Cow<'a, str>, Command>,
    environments: HashMap<Cow<'a, str>, Environment>,
    /// The characters that stand on both sides of code, as `|` does after `\MakeShortVerb`.
    pub short_verbs: Vec<u8>,
    /// The macros that stand for the start of a formula, such as `\be`, and for its end.
    formula_edges: HashMap<&'a str, bool>,
}

impl<'a> Definitions<'a> {
    pub fn command(&self, name: &str) -> Command {
        match command(name) {
            Command::Unknown => self.commands.get(name).copied().unwrap_or(Command::Unknown),
            known => known,
        }
    }

    pub fn environment(&self, name: &str) -> Environment {
        let own = self.environments.get(name.trim_end_matches('*'));
        own.copied().unwrap_or_else(|| environment(name))
    }

    /// Whether the macro starts a formula. False if it ends one, and None if it does neither.
    pub fn opens_formula(&self, name: &str) -> Option<bool> {
        self.formula_edges.get(name).copied().or(match name {
            "be" | "beq" | "bea" => Some(true),
            "ee" | "eeq" | "eea" => Some(false),
            _ => None,
        })
    }

    /// If the command `definer`, which the cursor is just after, defines something, takes note of that
    /// and moves past it.
    pub fn read(&mut self, definer: &str, cursor: &mut Cursor<'a>) -> bool {
        match definer {
            "newcommand"
            | "renewcommand"
            | "providecommand"
            | "DeclareRobustCommand"
            | "DeclareMathOperator"
            | "newrobustcmd" => {
                let name = macro_name(cursor);
                let count = cursor.option().and_then(|it| cursor.source[it].parse().ok());
                self.define(name, count.unwrap_or(0), cursor.word());
            }
            "NewDocumentCommand"
            | "RenewDocumentCommand"
            | "ProvideDocumentCommand"
            | "DeclareDocumentCommand" => {
                let (name, specification) = (macro_name(cursor), cursor.word());
                self.define(name, specification.matches(['m', 'v']).count(), cursor.word());
            }
            "def" | "gdef" | "edef" | "xdef" => {
                let name = macro_name(cursor);
                let length = scan::run(cursor.source, cursor.at, |byte| !b"{\n".contains(&byte));
                let count = cursor.source[cursor.at..cursor.at + length].matches('#').count();
                cursor.at += length;
                self.define(name, count, cursor.word());
            }
            "let" => {
                let (name, meaning) = (macro_name(cursor), macro_name(cursor));
                if self.environment(meaning) == Environment::Code {
                    self.environments.insert(name.into(), Environment::Code);
                }
            }
            "newenvironment" | "renewenvironment" => {
                self.define_environment(cursor.word(), cursor.word());
                cursor.argument();
            }
            "NewDocumentEnvironment" | "RenewDocumentEnvironment" => {
                let (name, _) = (cursor.word(), cursor.word());
                self.define_environment(name, cursor.word());
                cursor.argument();
            }
            "lstnewenvironment"
            | "DefineVerbatimEnvironment"
            | "CustomVerbatimEnvironment"
            | "RecustomVerbatimEnvironment"
            | "RenewTCBListing"
            | "NewTCBListing"
            | "DeclareTCBListing" => self.define_code(cursor, 2),
            "newtcblisting" | "renewtcblisting" => self.define_code(cursor, 1),
            "excludecomment" => self.define_code(cursor, 0),
            "newminted" | "newmint" | "newmintinline" => {
                let own = cursor.option().map(|name| Cow::Borrowed(&cursor.source[name]));
                let (language, _) = (cursor.word(), cursor.word());
                if definer == "newminted" {
                    self.environments.extend(own.map(|name| (name, Environment::Code)));
                } else {
                    let name =
                        own.unwrap_or([language, &definer["newmint".len()..]].concat().into());
                    self.commands.insert(name, Command::Verbatim(0));
                }
            }
            "MakeShortVerb"
            | "DefineShortVerb"
            | "lstMakeShortInline"
            | "DeleteShortVerb"
            | "UndefineShortVerb"
            | "lstDeleteShortInline" => {
                cursor.skip_options();
                let braces = usize::from(cursor.byte() == b'{');
                cursor.at += braces;
                cursor.at += usize::from(cursor.byte() == b'\\');
                let mark = cursor.byte();
                if mark.is_ascii_punctuation() {
                    cursor.at += 1;
                    cursor.at += usize::from(braces > 0 && cursor.byte() == b'}');
                    self.short_verbs.retain(|&known| known != mark);
                    let is_made = !definer.contains("Delete") && !definer.contains("Undefine");
                    self.short_verbs.extend(is_made.then_some(mark));
                }
            }
            _ => return false,
        }
        true
    }

    fn define(&mut self, name: &'a str, count: usize, body: &str) {
        let edge = |start: &str| {
            let name = body.strip_prefix(start)?.strip_suffix('}')?;
            (environment(name) == Environment::Maths).then_some(start == "\\begin{")
        };
        if let Some(opens) = edge("\\begin{").or_else(|| edge("\\end{")) {
            self.formula_edges.insert(name, opens);
            return;
        }
        let shows_argument = body.contains('#') && !body.contains(['$']) && !body.contains("math");
        let command = match count {
            0 if ["\\verb", "\\lstinline", "\\mintinline"]
                .iter()
                .any(|it| body.starts_with(it)) =>
            {
                Command::Verbatim(0)
            }
            // It may stand for a macro that takes arguments.
            0 => return,
            _ if shows_argument && !CODE_SIGNS.iter().any(|sign| body.contains(sign)) => return,
            _ => Command::Placeholder(TokenKind::Code, count.min(9)),
        };
        self.commands.insert(name.into(), command);
    }

    fn define_environment(&mut self, name: &'a str, opening: &str) {
        let inner = opening.split("\\begin{").skip(1).filter_map(|it| it.split('}').next());
        let mut kinds = inner.map(|name| self.environment(name));
        let kind = kinds.find(|kind| matches!(kind, Environment::Code | Environment::Maths));
        let is_code = CODE_SIGNS.iter().any(|sign| opening.contains(sign) && *sign != "\\texttt");
        let kind = kind.or(is_code.then_some(Environment::Code));
        self.environments.extend(kind.map(|kind| (name.into(), kind)));
    }

    /// Takes note of an environment of code, whose name is followed by `more` arguments.
    fn define_code(&mut self, cursor: &mut Cursor<'a>, more: usize) {
        self.environments.insert(cursor.word().into(), Environment::Code);
        cursor.skip_arguments(more);
    }
}

/// Moves past `\name` or `{\name}`.
fn macro_name<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    cursor.at += scan::run(cursor.source, cursor.at, |byte| matches!(byte, b' ' | b'='));
    if cursor.byte() != b'\\' {
        return cursor.word().trim_start_matches('\\');
    }
    cursor.at += 1;
    let name = cursor.name();
    cursor.at +=
        scan::run(cursor.source, cursor.at, |byte| byte.is_ascii_alphabetic() || byte == b'@');
    name
}
