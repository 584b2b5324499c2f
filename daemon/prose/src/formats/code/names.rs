//! The names that the code of a file uses, whose spelling its comments have to follow.

use std::collections::HashSet;
use std::iter::once;

use super::Language;
use super::lexer::Lexeme;
use crate::scan;

pub struct Names<'a>(HashSet<&'a str>);

impl<'a> Names<'a> {
    /// The names between the `lexemes`, which are the file's comments and literals.
    pub fn of(
        source: &'a str,
        lexemes: impl Iterator<Item = Lexeme>,
        language: Language,
    ) -> Names<'a> {
        let ends = lexemes.map(|lexeme| lexeme.whole).chain(once(source.len()..source.len()));
        let mut start = 0;
        let code = ends.map(|next| &source[std::mem::replace(&mut start, next.end)..next.start]);
        let mut names = HashSet::new();
        for line in code.flat_map(str::lines) {
            match language {
                // Only the keys of YAML are names. Its values may be sentences.
                Language::Yaml => {
                    names.extend(identifiers(line.split_once(':').map_or("", |it| it.0)))
                }
                Language::Shell | Language::Make | Language::PowerShell => {
                    names.extend(shell_names(line))
                }
                _ => names.extend(identifiers(line)),
            }
        }
        Names(names)
    }

    /// A name may get a capital at the start of a sentence, or lose it in the middle of one.
    pub fn contains(&self, word: &str) -> bool {
        let word = word.trim_end_matches("'s");
        let Some((first, rest)) = word.split_at_checked(1) else { return self.0.contains(word) };
        let other = if first.starts_with(char::is_lowercase) {
            first.to_uppercase()
        } else {
            first.to_lowercase()
        };
        self.0.contains(word) || self.0.contains((other + rest).as_str())
    }
}

fn identifiers(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|name| name.len() > 1)
}

/// The variables, functions and targets in a line. Other words are arguments, such as those of `echo`.
fn shell_names(line: &str) -> impl Iterator<Item = &str> {
    const DECLARERS: &[&str] = &["function", "local", "export", "readonly", "for", "ARG", "ENV"];
    let chunks = || line.split_ascii_whitespace();
    let previous = [""].into_iter().chain(chunks());
    let next = chunks().skip(1).chain([""]);
    let named = chunks().zip(previous.zip(next)).filter(|(chunk, (previous, next))| {
        chunk.contains(['$', '=', '(', ':'])
            || DECLARERS.contains(previous)
            || matches!(*next, "=" | ":=" | "?=" | "()")
    });
    named.flat_map(|(chunk, _)| identifiers(chunk))
}

/// Whether the line of code that follows the comment which ends at `end` has this very name. Go's
/// doc comments start with it: "Do does the work".
pub fn is_declared_next(source: &str, end: usize, name: &str) -> bool {
    let near = &source[..source.floor_char_boundary(end + 200)];
    scan::lines(near, end).nth(1).is_some_and(|line| identifiers(line.text).any(|it| it == name))
}
