//! reStructuredText, in which indentation makes a block quote, and most links go by their words.

use std::ops::Range;

use super::{by_name, leading_name};
use crate::Protection;
use crate::builder::Builder;
use crate::scan::{self, Line, byte};

pub fn rst(source: &str, out: &mut Builder) {
    blocks(source, out);
    references(source, out);
}

/// What a block that is indented further is.
#[derive(Clone, Copy, PartialEq)]
enum Indented {
    /// The body of a directive, a field, a definition or the like.
    Body,
    /// A block quote, unless it is a list or a directive that was set in for its looks.
    Quote,
    /// The body of a directive such as `epigraph`.
    Protected(Protection),
    Glossary,
}

struct Margin {
    indent: usize,
    is: Indented,
    protection: Option<Protection>,
    next: Indented,
}

fn blocks(source: &str, out: &mut Builder) {
    let (is, next) = (Indented::Body, Indented::Quote);
    let mut margins = vec![Margin { indent: 0, is, protection: None, next }];
    let mut previous: Option<Line> = None;
    // The column from which on the rows of the open table may be of any length.
    let mut table = None;
    for mut line in scan::lines(source, 0) {
        let above = previous.replace(line).filter(|above| !above.is_blank());
        if line.is_blank() {
            // A simple table may have blank lines, but none after a border.
            table = table.filter(|&free| {
                free < usize::MAX && above.is_none_or(|it| !it.text.ends_with("=="))
            });
            continue;
        }
        table = table.or_else(|| free_column(line));
        if let Some(free) = table {
            let row = &source[line.start..line.end()];
            let length = row.char_indices().nth(free).map_or(row.len(), |(at, _)| at);
            out.protect(line.start..line.start + length, Protection::Columns);
        } else if let Some(title) = above.filter(|_| line.is_rule(2) && line.text != "::") {
            out.protect(title.range(), Protection::Anchor);
        }
        while margins.pop_if(|margin| margin.indent > line.indent).is_some() {}
        let mut follows_text = above.is_some();
        // Once for the line, and once more for what follows each bullet.
        while let Some(margin) = margins.last_mut() {
            let marker = scan::list_marker(line.text);
            if line.indent > margin.indent {
                if follows_text && margin.next == Indented::Quote {
                    margin.next = Indented::Body;
                }
                let (is, outer) = (margin.next, margin.protection);
                let is_text = marker.is_none() && !line.text.starts_with(".. ");
                let own = match is {
                    Indented::Quote if is_text => Some(Protection::BlockQuote),
                    Indented::Protected(why) => Some(why),
                    _ => None,
                };
                margins.push(Margin { indent: line.indent, is, protection: outer.or(own), next });
                continue;
            }
            margin.next = indented_after(line);
            let term = (margin.is == Indented::Glossary).then_some(Protection::Name);
            margin.protection.or(term).inspect(|&why| out.protect(line.range(), why));
            let Some(marker) = marker else { break };
            (line, follows_text) = (line.skip(marker), true);
        }
    }
}

/// For the border of a table, where its last column starts, if the rows may run on past it.
fn free_column(line: Line) -> Option<usize> {
    let consists_of = |marks: &[u8]| line.text.bytes().all(|byte| marks.contains(&byte));
    if line.text.starts_with("+-") && consists_of(b"+-") {
        return Some(usize::MAX);
    }
    let is_simple = line.text.starts_with('=') && consists_of(b"= ");
    is_simple.then(|| line.text.rfind(' ').map(|gap| line.indent + gap + 1))?
}

fn indented_after(line: Line) -> Indented {
    let directive = line.text.strip_prefix(".. ").filter(|rest| rest.contains("::"));
    match directive.map(|rest| leading_name(rest.trim_start())) {
        Some("glossary") => Indented::Glossary,
        Some(name) => by_name(name).map_or(Indented::Body, Indented::Protected),
        None if line.text.starts_with(".. ") || line.text.ends_with("::") => Indented::Body,
        // A field, or an option.
        None if line.text.starts_with([':', '-'])
            && !line.text.contains('`')
            && !line.is_rule(2) =>
        {
            Indented::Body
        }
        None => Indented::Quote,
    }
}

/// A reference with one underscore goes by its words, and so do a target and a term of a glossary.
/// One with an address in it is a target too.
fn references(source: &str, out: &mut Builder) {
    let phrase_from = |at: usize| scan::find_near(source, at + 1, "`").map(|close| at..close + 1);
    for at in memchr::memchr_iter(b'_', source.as_bytes()) {
        let (before, after) = (byte(source, at.wrapping_sub(1)), byte(source, at + 1));
        let name = if before == b'_' || after == b'_' || after.is_ascii_alphanumeric() {
            None
        } else if before == b'`' {
            back_to(source, at, |byte| byte == b'`')
        } else if before.is_ascii_alphanumeric() || !before.is_ascii() {
            back_to(source, at, |byte| byte <= b' ')
        } else {
            (after == b'`').then(|| phrase_from(at + 1)).flatten()
        };
        name.into_iter().for_each(|name| out.protect(name, Protection::Name));
    }
    for at in memchr::memmem::find_iter(source.as_bytes(), ":term:`") {
        let term = phrase_from(at + ":term:".len()).filter(|it| !source[..it.end].ends_with(">`"));
        term.into_iter().for_each(|term| out.protect(term, Protection::Name));
    }
}

/// From after the last byte that passes `is_edge`, but for the one just before `end`, up to `end`.
fn back_to(source: &str, end: usize, is_edge: impl Fn(u8) -> bool) -> Option<Range<usize>> {
    let before = source.as_bytes()[..end.checked_sub(1)?].iter().rev().take(scan::REACH);
    Some(end - 1 - before.take_while(|&&byte| !is_edge(byte)).count()..end)
}
