//! Inline markup of reStructuredText: literals, roles, references, emphasis and substitutions.

use std::ops::Range;

use crate::TokenKind;
use crate::builder::Builder;
use crate::directive::Directive;
use crate::formats::sphinx;
use crate::scan::{self, byte};

/// Roles whose content is ordinary words.
const PROSE_ROLES: &[&str] = &["abbr", "dfn", "emphasis", "strong", "term", "title-reference"];

pub fn read(source: &str, range: Range<usize>, out: &mut Builder) {
    let text = &source[..range.end];
    let (mut start, mut at) = (range.start, range.start);
    // Where the asterisks that close the open emphasis are.
    let mut closer = None;
    loop {
        at += scan::run(text, at, |byte| {
            !matches!(byte, b'`' | b':' | b'*' | b'_' | b'[' | b'|' | b'\\')
        });
        if at >= text.len() {
            break;
        }
        let before = if at > range.start { byte(text, at - 1) } else { b' ' };
        let may_open = !before.is_ascii_alphanumeric();
        let markup = match byte(text, at) {
            b'`' => interpreted(text, at, ""),
            b':' if may_open => role(text, at),
            b'[' => footnote(text, at),
            b'|' if may_open => substitution(text, at),
            b'\\' => Some(escape(text, at)),
            b'_' => reference_end(text, range.start, at),
            b'*' if closer.is_some_and(|closer| closer <= at) => {
                closer = None;
                Some((Markup::Emphasis(false), at + scan::run(text, at, |byte| byte == b'*')))
            }
            b'*' if may_open && closer.is_none() => emphasis(text, at).map(|(content, close)| {
                closer = Some(close);
                (Markup::Emphasis(true), content)
            }),
            _ => None,
        };
        let Some((markup, end)) = markup else {
            at += 1;
            continue;
        };
        out.text(text, start..at);
        match markup {
            Markup::Code(content) => {
                if text[at..content.start].trim_matches([':', '`']) == sphinx::WORD_ROLE {
                    out.directive(Directive::word_list(text, content.clone()));
                }
                out.placeholder(TokenKind::Code, &text[content], at..end);
            }
            Markup::Link(content) => {
                out.in_link = true;
                out.text(text, content);
                out.in_link = false;
            }
            Markup::Escape => out.decoded(&text[at + 1..end], at..end),
            Markup::Emphasis(on) => out.emphasized = on,
            Markup::Nothing => {}
        }
        (start, at) = (end, end);
    }
    out.text(text, start..range.end);
    out.emphasized = false;
}

enum Markup {
    Code(Range<usize>),
    Link(Range<usize>),
    Escape,
    Emphasis(bool),
    Nothing,
}

fn is_role_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b":-+._".contains(&byte)
}

fn role(text: &str, at: usize) -> Option<(Markup, usize)> {
    let length = text[at..].bytes().take(40).take_while(|&byte| is_role_name(byte)).count();
    let name = text[at + 1..at + length].strip_suffix(':')?;
    (byte(text, at + length) == b'`').then(|| interpreted(text, at + length, name))?
}

/// A literal, a reference or the text of a role, from the backtick at `at`.
fn interpreted(text: &str, at: usize, role: &str) -> Option<(Markup, usize)> {
    if byte(text, at + 1) == b'`' {
        let close = scan::find_near(text, at + 2, "``")?;
        let end = close + scan::run(text, close, |byte| byte == b'`');
        return Some((Markup::Code(at + 2..end - 2), end));
    }
    let close = scan::find_near(text, at + 1, "`")?;
    let (content, mut end) = (&text[at + 1..close], close + 1);
    let underscores = scan::run(text, end, |byte| byte == b'_');
    end += underscores;
    if byte(text, end) == b':' && byte(text, end + 1).is_ascii_alphabetic() {
        let suffix = &text[end..end + scan::run(text, end, is_role_name)];
        end += suffix.rfind(':').filter(|&colon| colon > 0).map_or(0, |colon| colon + 1);
    }
    let title = content.rsplit_once('<').filter(|_| content.ends_with('>'));
    let title = title.map(|(title, _)| title.trim_end());
    let is_prose = underscores > 0
        || PROSE_ROLES.contains(&role)
        || byte(text, at.wrapping_sub(1)) == b'_'
        || (title.is_some() && sphinx::LINK_ROLES.contains(&role));
    let words = title.unwrap_or(content);
    Some(if is_prose && !words.is_empty() {
        (Markup::Link(at + 1..at + 1 + words.len()), end)
    } else {
        (Markup::Code(at + 1..close), end)
    })
}

/// `[1]_`, `[#note]_` or `[CIT2002]_`.
fn footnote(text: &str, at: usize) -> Option<(Markup, usize)> {
    let label = scan::run(text, at + 1, |byte| is_role_name(byte) || b"#*".contains(&byte));
    let end = at + 1 + label;
    text[end..].starts_with("]_").then_some((Markup::Nothing, end + 2))
}

fn substitution(text: &str, at: usize) -> Option<(Markup, usize)> {
    let close = scan::find_near(text, at + 1, "|")?;
    let end = close + 1 + scan::run(text, close + 1, |byte| byte == b'_');
    let is_tight = close > at + 1 && byte(text, at + 1) > b' ' && byte(text, close - 1) > b' ';
    is_tight.then_some((Markup::Code(at + 1..close), end))
}

fn escape(text: &str, at: usize) -> (Markup, usize) {
    match byte(text, at + 1) {
        b' ' => (Markup::Nothing, at + 2),
        next if next.is_ascii_punctuation() => (Markup::Escape, at + 2),
        next if next.is_ascii_alphanumeric() => {
            let end = at + 1 + scan::run(text, at + 1, |byte| byte.is_ascii_alphanumeric());
            (Markup::Code(at..end), end)
        }
        _ => (Markup::Nothing, at + 1),
    }
}

/// The underscore that makes a word a reference, as in `Python_`.
fn reference_end(text: &str, start: usize, at: usize) -> Option<(Markup, usize)> {
    let end = at + 1 + usize::from(byte(text, at + 1) == b'_');
    let (before, after) = (&text.as_bytes()[start..at], byte(text, end));
    if after == b'`' && !before.last().is_some_and(u8::is_ascii_alphanumeric) {
        return Some((Markup::Nothing, end));
    }
    let name = before.iter().rev().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let is_plain = name > 0 && !before[..before.len() - name].ends_with(b"_");
    (is_plain && (after <= b' ' || b".,;:!?)".contains(&after))).then_some((Markup::Nothing, end))
}

/// The start of the emphasized text and the place of the closing asterisks.
fn emphasis(text: &str, at: usize) -> Option<(usize, usize)> {
    let mark = if byte(text, at + 1) == b'*' { "**" } else { "*" };
    let content = at + mark.len();
    let close = scan::find_near(text, content + 1, mark)?;
    (byte(text, content) > b' ' && byte(text, close - 1) > b' ').then_some((content, close))
}
