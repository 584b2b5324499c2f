//! The inline switches of cspell, codespell, typos and Vale, which a project may already have.

use std::ops::Range;

use super::{ALL, Action, Directive, Tool, word_check};
use crate::scan::{self, Line, byte};

/// What may stand between the start of a comment and a switch that has to come first in it.
const OPENERS: &[&str] =
    &["<!--", "/*", "//", "#", "..", "%", "--", ";", "(*", "<> \"", "<> (", "# (", "# \""];

pub(super) fn is_first(text: &str, comment_start: usize, at: usize) -> bool {
    let before = text[comment_start..at].trim_ascii_end();
    before.is_empty() || OPENERS.iter().any(|open| before.ends_with(open))
}

/// Adds the switches in a comment to `found`.
pub fn find_all(source: &str, comment: Range<usize>, found: &mut Vec<Directive>) {
    let text = &source[..comment.end];
    let mut from = comment.start;
    while let Some(colon) = scan::find(text, from, ":") {
        let before = text.as_bytes()[from..colon].iter().rev();
        let name = before.take_while(|&&byte| byte.is_ascii_alphabetic() || byte == b'-').count();
        let start = colon - text[colon - name..colon].trim_start_matches('-').len();
        let directive = speller(text, start, colon);
        from = directive.as_ref().map_or(colon + 1, |directive| directive.span.end as usize);
        found.extend(directive);
    }
    from = comment.start;
    while let Some(at) = scan::find(text, from, "vale ") {
        let directive = is_first(text, comment.start, at).then(|| vale(text, at)).flatten();
        from = directive.as_ref().map_or(at + 1, |directive| directive.span.end as usize);
        found.extend(directive);
    }
}

/// `cspell:disable-line`, `codespell:ignore word` and their kin. There are no such switches in `typos`,
/// so these are the ones that its manual tells projects to set up.
fn speller(text: &str, start: usize, colon: usize) -> Option<Directive> {
    const TOOLS: &[&str] =
        &["cspell", "spell-checker", "spellchecker", "codespell", "typos", "localwords"];
    let tool = *TOOLS.iter().find(|tool| tool.eq_ignore_ascii_case(&text[start..colon]))?;
    // After a quote, a switch is being talked about, not given.
    if b"`\"'".contains(&byte(text, start.wrapping_sub(1))) {
        return None;
    }
    let at = colon + 1 + scan::run(text, colon + 1, |byte| byte == b' ' || byte == b':');
    let length = scan::run(text, at, |byte| byte.is_ascii_alphabetic() || byte == b'-');
    let verb = text[at..at + length].trim_end_matches('-');
    let mut end = at + verb.len();
    let (action, takes_words) = match (tool, verb.to_ascii_lowercase().as_str()) {
        ("localwords", _) => {
            end = colon + 1;
            (Action::File, true)
        }
        ("codespell", "ignore") => (Action::Line, true),
        ("codespell", "ignore-next-line") => (Action::NextLine, true),
        ("typos" | "spellchecker", "ignore") if is_last(text, end) => (Action::Line, false),
        ("typos", _) if !is_last(text, end) && !verb.contains('-') => return None,
        (_, "ignore" | "ignoreword" | "ignorewords" | "ignore-words" | "word" | "words") => {
            (Action::File, true)
        }
        (_, "disable-line" | "ignore-line") => (Action::Line, false),
        (_, "disable-next" | "disable-next-line" | "ignore-next-line") => (Action::NextLine, false),
        (_, "disable" | "off" | "ignore-begin" | "ignore-start") => (Action::Disable, false),
        (_, "enable" | "on" | "ignore-end") => (Action::Enable, false),
        _ => return None,
    };
    let mut checks = Vec::new();
    if takes_words {
        let list = &text[end..end + scan::run(text, end, |byte| !b"\n<>*]})#".contains(&byte))];
        let list = list.trim_end_matches([' ', '\t', '\r', '-']);
        checks.extend(word_checks(list));
        end += list.len();
    }
    if checks.is_empty() && action != Action::File {
        checks.push(ALL.to_owned());
    }
    Some(Directive { span: (start..end).into(), tool: Tool::Speller, action, checks })
}

/// Whether no word follows `at`, as one would in a sentence such as "Fix typos: ignore case".
fn is_last(text: &str, at: usize) -> bool {
    !byte(text, at + scan::run(text, at, |byte| byte == b' ')).is_ascii_alphanumeric()
}

/// `vale off`, `vale Vale.Spelling = NO` or `vale Style.Rule["match"] = NO`.
fn vale(text: &str, start: usize) -> Option<Directive> {
    let near = &text[..text.floor_char_boundary(start + scan::REACH)];
    let line = Line::starting_at(near, start + "vale".len());
    let setting = line.text.split("-->").next()?.split("*/").next()?.trim_end();
    let (rule, value) = setting.rsplit_once('=').unwrap_or(("", setting));
    let action = match (rule, value.trim()) {
        ("", "off") | (_, "NO") => Action::Disable,
        ("", "on") | (_, "YES") => Action::Enable,
        _ => return None,
    };
    // Two of gramd's own checks stand in for rules of Vale's.
    let mut checks: Vec<_> = match rule.trim().split_once('[') {
        Some((rule, matches)) => {
            let own = matches.split('"').skip(1).step_by(2).map(|text| format!("{rule}[{text}]"));
            word_checks(matches).chain(own).collect()
        }
        None => match rule.trim().to_ascii_lowercase().as_str() {
            "" => vec![ALL.to_owned()],
            "vale" => vec!["spell".to_owned(), "doubled-word".to_owned()],
            rule if rule.contains(".spell") => vec!["spell".to_owned()],
            rule if rule.contains(".repet") => vec!["doubled-word".to_owned()],
            _ => Vec::new(),
        },
    };
    checks.extend(Some(rule.trim().to_owned()).filter(|rule| !rule.is_empty()));
    let span = (start..line.at + setting.len()).into();
    Some(Directive { span, tool: Tool::Vale, action, checks })
}

pub(super) fn word_checks(list: &str) -> impl Iterator<Item = String> {
    let words = list.split(|c: char| !c.is_alphanumeric() && !matches!(c, '\'' | '’'));
    let words = words.map(|word| word.trim_matches('\'')).filter(|word| !word.is_empty());
    words.map(|word| word_check(&crate::key(word)))
}
