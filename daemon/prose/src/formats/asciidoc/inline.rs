//! Inline markup of AsciiDoc: monospace, passthroughs, macros, cross references and emphasis.

use std::ops::Range;

use crate::TokenKind;
use crate::builder::Builder;
use crate::scan::{self, byte};

enum Markup {
    Placeholder(TokenKind, Range<usize>),
    Link(Range<usize>),
    Footnote(Range<usize>),
    /// Opens emphasis, which the marks at this range close.
    Emphasis(Range<usize>),
    Nothing,
}

pub fn read(source: &str, range: Range<usize>, out: &mut Builder) {
    let text = &source[..range.end];
    let (mut start, mut at) = (range.start, range.start);
    // The marks that will close what is open, innermost last, and whether each ends a footnote.
    let mut closers: Vec<(Range<usize>, bool)> = Vec::new();
    while at < text.len() {
        if let Some((closer, is_footnote)) = closers.pop_if(|(closer, _)| closer.start <= at) {
            out.text(text, start..at.min(closer.start).max(start));
            if is_footnote && closer.start == at {
                out.decoded(")", closer.clone());
            }
            out.emphasized = closers.iter().any(|(_, is_footnote)| !is_footnote);
            at = at.max(closer.end);
            start = at;
            continue;
        }
        let starts_word = at == range.start || !byte(text, at - 1).is_ascii_alphanumeric();
        let found = match byte(text, at) {
            b'`' => backticks(text, at),
            b'+' => plus(text, at, starts_word),
            b'*' | b'_' | b'#' if closers.len() < 8 => emphasis(text, at, starts_word),
            b'<' if byte(text, at + 1) == b'<' => cross_reference(text, at),
            b'[' => attributes(text, at),
            b'{' => link_by_attribute(text, at),
            b'$' if byte(text, at + 1) == b'$' => {
                enclosed(text, at, 2).map(|(content, end)| code(content, end))
            }
            b'(' if text[at..].starts_with("(((") => {
                scan::find_near(text, at, ")))").map(|close| (Markup::Nothing, close + 3))
            }
            b'f' if text[at..].starts_with("footnote:") && closers.len() < 8 => {
                inline_macro(text, at)
            }
            b'a'..=b'z' if starts_word && closers.len() < 8 => inline_macro(text, at),
            _ => None,
        };
        let Some((markup, end)) = found else {
            at += 1;
            continue;
        };
        out.text(text, start..at);
        match markup {
            Markup::Placeholder(..) if text[at..end].starts_with("pass:[<!--") => {
                out.comment(text, at..end)
            }
            Markup::Placeholder(kind, content) => out.placeholder(kind, &text[content], at..end),
            Markup::Link(words) => {
                out.in_link = true;
                out.text(text, words);
                out.in_link = false;
            }
            Markup::Footnote(closer) => {
                out.line_break();
                out.decoded("(", at..end);
                closers.push((closer, true));
            }
            Markup::Emphasis(closer) => {
                out.emphasized = true;
                closers.push((closer, false));
            }
            Markup::Nothing => {}
        }
        (start, at) = (end, end);
    }
    out.text(text, start..range.end);
    out.emphasized = false;
}

fn code(content: Range<usize>, end: usize) -> (Markup, usize) {
    (Markup::Placeholder(TokenKind::Code, content), end)
}

/// The content and end of what the run of marks at `at` encloses.
fn enclosed(text: &str, at: usize, most: usize) -> Option<(Range<usize>, usize)> {
    let marks = text[at..].bytes().take(most).take_while(|&mark| mark == byte(text, at)).count();
    let close = scan::find_near(text, at + marks + 1, &text[at..at + marks])?;
    let is_tight = byte(text, at + marks) > b' '
        && byte(text, close - 1) > b' '
        && !byte(text, close + 1).is_ascii_alphanumeric();
    (marks > 1 || is_tight).then_some((at + marks..close, close + marks))
}

fn backticks(text: &str, at: usize) -> Option<(Markup, usize)> {
    // Backticks inside quotation marks, or before an apostrophe, only curl them.
    let (before, after) = (byte(text, at.wrapping_sub(1)), byte(text, at + 1));
    let is_closed =
        || scan::find_near(text, at + 1, if before == b'"' { "`\"" } else { "`'" }).is_some();
    let starts_quotation =
        b"\"'".contains(&before) && !byte(text, at.wrapping_sub(2)).is_ascii_alphanumeric();
    let ends_quotation = before > b' ' && !b"([".contains(&before) && b"\"'".contains(&after);
    if ends_quotation || (starts_quotation && is_closed()) {
        return Some((Markup::Nothing, at + 1));
    }
    let marks = if after == b'`' { "``" } else { "`" };
    let close = scan::find_near(text, at + marks.len(), marks)?;
    Some(code(at + marks.len()..close, close + marks.len()))
}

fn plus(text: &str, at: usize, starts_word: bool) -> Option<(Markup, usize)> {
    if byte(text, at.wrapping_sub(1)) == b' ' && matches!(byte(text, at + 1), b'\r' | b'\n' | 0) {
        return Some((Markup::Nothing, at + 1));
    }
    let opens = starts_word && byte(text, at.wrapping_sub(1)) != b'+';
    enclosed(text, at, 3).filter(|_| opens).map(|(content, end)| code(content, end))
}

fn emphasis(text: &str, at: usize, starts_word: bool) -> Option<(Markup, usize)> {
    let (content, end) = starts_word.then(|| enclosed(text, at, 2))??;
    Some((Markup::Emphasis(content.end..end), content.start))
}

/// `<<id>>` or `<<id,text>>`.
fn cross_reference(text: &str, at: usize) -> Option<(Markup, usize)> {
    let close = scan::find_near(text, at + 2, ">>")?;
    Some(match scan::find_in(text, at..close, ",") {
        Some(comma) => (Markup::Link(comma + 1..close), close + 2),
        None => code(at + 2..close, close + 2),
    })
}

/// An anchor, `[[id]]`, or the role before emphasis, `[.small]#text#`.
fn attributes(text: &str, at: usize) -> Option<(Markup, usize)> {
    let end = scan::past_brackets(text, at, 100)?;
    (byte(text, at + 1) == b'[' || b"#*_`".contains(&byte(text, end)))
        .then_some((Markup::Nothing, end))
}

/// `name:target[text]`, which includes URLs with a text.
fn inline_macro(text: &str, at: usize) -> Option<(Markup, usize)> {
    let colon = at + text[at..].bytes().take(16).take_while(u8::is_ascii_lowercase).count();
    // A footnote is stuck to the word before it, which is not part of its name.
    let is_stuck = text[at..colon].strip_suffix("footnote").is_some_and(|word| !word.is_empty());
    (byte(text, colon) == b':' && !is_stuck).then_some(())?;
    with_label(text, at, &text[at..colon], colon)
}

/// `{site}/page[text]`, where the attribute is taken to hold the start of a URL.
fn link_by_attribute(text: &str, at: usize) -> Option<(Markup, usize)> {
    let name =
        scan::run(text, at + 1, |byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    (name > 0 && byte(text, at + 1 + name) == b'}').then(|| with_label(text, at, "link", at))?
}

/// The macro at `at` with this name, whose target starts at `target`.
fn with_label(text: &str, at: usize, name: &str, target: usize) -> Option<(Markup, usize)> {
    let is_target = |&byte: &u8| byte > b' ' && byte != b'[';
    let open = target + text[target..].bytes().take(scan::REACH).take_while(is_target).count();
    let end =
        (byte(text, open) == b'[').then(|| scan::past_brackets(text, open, scan::REACH))??;
    let label = &text[open + 1..end - 1];
    // Attributes may follow the words: `[the site,window=_blank]`, `[the site^]`.
    let words = label
        .split_once('=')
        .map_or(label, |(words, _)| words.rsplit_once(',').map_or("", |w| w.0));
    let words = open + 1..open + 1 + words.trim_end_matches('^').len();
    Some(match name {
        "footnote" if !label.is_empty() => (Markup::Footnote(end - 1..end), open + 1),
        "footnote" | "anchor" | "indexterm" => (Markup::Nothing, end),
        "http" | "https" | "ftp" | "mailto" | "link" if words.is_empty() => {
            (Markup::Placeholder(TokenKind::Url, at..open), end)
        }
        "http" | "https" | "ftp" | "mailto" | "link" | "xref" if !words.is_empty() => {
            (Markup::Link(words), end)
        }
        _ => code(at..end, end),
    })
}
