//! The inline switches of LTeX and textlint.

use std::ops::Range;

use super::peers::is_first;
use super::{ALL, Action, Directive, Tool};
use crate::locale;
use crate::scan::{self, Line};

/// Adds the switches in a comment to `found`.
pub fn find_all(source: &str, comment: Range<usize>, found: &mut Vec<Directive>) {
    let text = &source[..comment.end];
    let mut done = comment.start;
    for at in memchr::memchr2_iter(b':', b'-', text[comment.clone()].as_bytes()) {
        let mark = comment.start + at;
        let name = if text.as_bytes()[mark] == b':' { "ltex" } else { "textlint" };
        let Some(start) = mark.checked_sub(name.len()).filter(|&start| start >= done) else {
            continue;
        };
        if !text.as_bytes()[start..mark].eq_ignore_ascii_case(name.as_bytes())
            || !is_first(text, comment.start, start)
        {
            continue;
        }
        let line =
            Line::starting_at(&text[..text.floor_char_boundary(mark + scan::REACH)], mark + 1);
        let ends = ["-->", "*/", "*)", "\"", ")", "]"].iter().filter_map(|end| line.text.find(end));
        let settings = line.text[..ends.min().unwrap_or(line.text.len())].trim_end();
        done = if settings.is_empty() { mark + 1 } else { line.at + settings.len() };
        if name == "ltex" {
            ltex(text, start..done, line.at..done.max(line.at), found);
        } else {
            found.extend(textlint(start..done, settings));
        }
    }
}

/// `LTeX: enabled=false`, `language=de-DE` and `dictionary+=word`, in any number.
fn ltex(text: &str, span: Range<usize>, settings: Range<usize>, found: &mut Vec<Directive>) {
    let mut at = settings.start;
    for setting in text[settings].split([' ', '\t']) {
        let end = at + setting.len();
        at = end + 1;
        let Some((key, value)) = setting.split_once('=') else { continue };
        let directive = match key.to_ascii_lowercase().as_str() {
            "enabled" => {
                let action = if value == "false" { Action::Disable } else { Action::Enable };
                let checks = vec![ALL.to_owned()];
                Directive { span: span.clone().into(), tool: Tool::Ltex, action, checks }
            }
            "language" => {
                Directive::language(span.clone(), locale::is_foreign(value) == Some(true))
            }
            "dictionary+" if !value.is_empty() => Directive {
                span: span.clone().into(),
                ..Directive::word_list(text, end - value.len()..end)
            },
            _ => continue,
        };
        found.push(directive);
    }
}

/// What follows `textlint-`: `disable` or `enable`, and perhaps rules.
fn textlint(span: Range<usize>, words: &str) -> Option<Directive> {
    // A reason may follow two hyphens.
    let mut words = words.split(" -- ").next()?.split([' ', ',']).filter(|word| !word.is_empty());
    let action = match words.next()? {
        "disable" => Action::Disable,
        "enable" => Action::Enable,
        _ => return None,
    };
    let rules: Vec<_> = words.collect();
    // Most of its rules are about style, and have nothing like them here.
    let like = |rule: &&str| match rule {
        _ if rule.contains("spell") => Some("spell"),
        _ if rule.contains("doubled") || rule.contains("successive-word") => Some("doubled-word"),
        _ if ["languagetool", "ginger", "grammar"].iter().any(|it| rule.contains(it)) => Some(ALL),
        _ => None,
    };
    let checks = rules.iter().filter_map(like).chain(rules.is_empty().then_some(ALL));
    let checks = checks.map(str::to_owned).collect();
    Some(Directive { span: span.into(), tool: Tool::Textlint, action, checks })
}
