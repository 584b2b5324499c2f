//! Inline comments that switch checks off and on, such as `gramd: disable-line spell`.

mod idle;
mod linters;
mod peers;
mod suppressions;

use std::ops::Range;

pub use self::idle::idle_switches;
pub use self::suppressions::{Spared, Suppressions};
use crate::{Span, scan};

/// Whose directive it is.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Tool {
    Gramd,
    /// cspell, codespell or typos.
    Speller,
    Vale,
    Ltex,
    Textlint,
    /// Markup that says what language the text is in. It switches off what is meant for English.
    Language,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Action {
    Disable,
    Enable,
    Line,
    NextLine,
    NextParagraph,
    File,
}

/// Stands for every check, where a directive names none.
const ALL: &str = "";

/// No name of a check starts with this.
const WORD_MARK: char = '=';

/// Stands for every check of the word with this key, which can be switched like one check.
fn word_check(key: &str) -> String {
    format!("{WORD_MARK}{key}")
}

#[derive(Clone, Debug)]
pub struct Directive {
    pub span: Span,
    tool: Tool,
    action: Action,
    checks: Vec<String>,
}

impl Directive {
    /// The directives in a comment, in order.
    pub fn find_all(source: &str, comment: Range<usize>) -> Vec<Directive> {
        let text = &source[..comment.end];
        let mut directives = Directive::of_peers(source, comment.clone());
        let mut from = comment.start;
        while let Some(at) = scan::find(text, from, "gramd") {
            let directive = Directive::parse(text, at);
            from = directive.as_ref().map_or(at + 1, |directive| directive.span.end as usize);
            directives.extend(directive);
        }
        directives.sort_by_key(|directive| directive.span.start);
        directives
    }

    /// The switches of other checkers in a comment.
    pub fn of_peers(source: &str, comment: Range<usize>) -> Vec<Directive> {
        let mut directives = Vec::new();
        peers::find_all(source, comment.clone(), &mut directives);
        linters::find_all(source, comment, &mut directives);
        directives
    }

    /// Says whether the text from `range` on is in another language than English.
    pub fn language(range: Range<usize>, is_foreign: bool) -> Directive {
        let action = if is_foreign { Action::Disable } else { Action::Enable };
        Directive { span: range.into(), tool: Tool::Language, action, checks: vec![ALL.to_owned()] }
    }

    /// Accepts the words at `list` in the whole file.
    pub fn word_list(source: &str, list: Range<usize>) -> Directive {
        let checks = peers::word_checks(&source[list.clone()]).collect();
        Directive { span: list.into(), tool: Tool::Speller, action: Action::File, checks }
    }

    fn parse(text: &str, start: usize) -> Option<Directive> {
        let is_name = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
        // After a quote, a directive is being talked about, not given.
        let before = scan::byte(text, start.wrapping_sub(1));
        let mut at = start + "gramd".len();
        if is_name(before) || b"`\"'".contains(&before) || scan::byte(text, at) != b':' {
            return None;
        }
        at += 1 + scan::run(text, at + 1, |byte| byte == b' ');
        // The name of a style's rule has a dot.
        let name_at = |at: usize| {
            let length = scan::run(text, at, |byte| is_name(byte) || byte == b'.');
            text[at..at + length].trim_end_matches(['-', '.'])
        };
        let action = match name_at(at) {
            "disable" => Action::Disable,
            "enable" => Action::Enable,
            "disable-line" => Action::Line,
            "disable-next-line" => Action::NextLine,
            "disable-next-paragraph" => Action::NextParagraph,
            "disable-file" => Action::File,
            _ => return None,
        };
        at += name_at(at).len();
        let mut checks = Vec::new();
        loop {
            let next = at + scan::run(text, at, |byte| matches!(byte, b' ' | b'\t' | b','));
            if !scan::byte(text, next).is_ascii_alphanumeric() {
                break;
            }
            checks.push(name_at(next).to_owned());
            at = next + name_at(next).len();
        }
        if checks.is_empty() {
            checks.push(ALL.to_owned());
        }
        Some(Directive { span: (start..at).into(), tool: Tool::Gramd, action, checks })
    }
}
