//! Plain text: paragraphs, with the lists, titles, quotations and code samples that people lay out
//! by hand.

use std::borrow::Cow;

use super::guess;
use super::layout::{self, Part};
use crate::Role;
use crate::builder::Builder;
use crate::directive::Directive;
use crate::scan::{self, Line, Lookahead, Masked};

pub fn read(source: &str, out: &mut Builder) {
    let source = take_directives(source, out);
    read_lines(&source, scan::lines(&source, 0), out);
}

/// Obeys the directives in a text that has no comments to put them in, and blanks them out together
/// with any brackets around them.
pub fn take_directives<'a>(source: &'a str, out: &mut Builder) -> Cow<'a, str> {
    let mut masked = Masked::new(source);
    for directive in Directive::find_all(source, 0..source.len()) {
        let range = directive.span.range();
        let before = source[..range.start].trim_end_matches(' ');
        let after = source[range.end..].trim_start_matches(' ');
        let brackets = [("[", "]"), ("(", ")"), ("<!--", "-->")]
            .into_iter()
            .find(|(open, close)| before.ends_with(open) && after.starts_with(close));
        let range = brackets.map_or(range, |(open, close)| {
            before.len() - open.len()..source.len() - after.len() + close.len()
        });
        masked.replace(range, ' ');
        out.directive(directive);
    }
    masked.finish()
}

pub fn read_lines<'a>(source: &str, lines: impl Iterator<Item = Line<'a>>, out: &mut Builder) {
    let (mut fence_end, mut lookahead) = (0, Lookahead::default());
    // The indentation of the last line of prose; code samples stand further in.
    let mut margin = 0;
    // Whether the current run of lines is a code sample.
    let mut in_sample = false;
    let mut lines = layout::parts(lines, false).peekable();
    // The hyphen at the end of the last line, which is not yet read, if it may break a word.
    let mut hyphen: Option<usize> = None;
    out.start_block(Role::Paragraph);
    while let Some((mut line, part)) = lines.next() {
        let broken_at = hyphen.take();
        if let Part::Described(description) = part {
            out.start_block(Role::ListItem);
            line = line.skip(description);
        }
        while line.text.starts_with("> ") || line.text == ">" {
            line = Line { indent: line.indent, ..line.skip(1) };
        }
        if line.start >= fence_end {
            fence_end = past_fence(source, line, out.block_text(), &mut lookahead).unwrap_or(0);
        }
        let in_fence = line.start < fence_end;
        let is_open = !out.block_text().is_empty();
        let is_set_off = line.indent >= margin + 4;
        in_sample = is_set_off
            && !line.is_blank()
            && (in_sample || (!is_open && !guess::is_prose(line.text)))
            && scan::list_marker(line.text).is_none();
        if is_open && line.is_rule(3) && !in_fence && out.block_text().lines().nth(1).is_none() {
            out.role = Role::Heading;
            out.outline.heading(1 + usize::from(!line.text.starts_with('=')));
        }
        // In the middle of a sentence, a line that looks like code is part of that sentence.
        let may_be_code = !is_open || is_set_off || out.block_text().ends_with([':', '.']);
        if in_fence
            || in_sample
            || part == Part::NotProse
            || line.is_blank()
            || guess::is_drawing(line.text)
            || (may_be_code && guess::is_code(line.text))
        {
            out.start_block(Role::Paragraph);
            continue;
        }
        let hashes = scan::run(line.text, 0, |byte| byte == b'#');
        if hashes > 0 && scan::byte(line.text, hashes) == b' ' {
            out.start_block(Role::Heading);
            out.outline.heading(hashes);
            out.text(source, line.skip(hashes).range());
            out.start_block(Role::Paragraph);
            continue;
        }
        if let Some(marker) = scan::list_marker(line.text) {
            out.start_block(Role::ListItem);
            line = line.skip(marker);
        }
        margin = line.indent;
        match broken_at.filter(|_| !out.block_text().is_empty()) {
            Some(hyphen) => out.decoded("\u{ad}", hyphen..line.at),
            None => out.line_break(),
        }
        let is_broken = lines.peek().is_some_and(|(next, _)| breaks_word(&line, next));
        hyphen = is_broken.then(|| line.end() - 1);
        out.text(source, line.at..hyphen.unwrap_or(line.end()));
    }
    out.end_block();
}

/// The end of the fenced code that `line` opens below the text `above`. If nothing closes it,
/// backticks hide one paragraph and tildes none.
fn past_fence(source: &str, line: Line, above: &str, lookahead: &mut Lookahead) -> Option<usize> {
    let mark = line.text.chars().next().filter(|mark| matches!(mark, '`' | '~'))?;
    let info = line.text.trim_start_matches(mark);
    let marks = &line.text[..line.text.len() - info.len()];
    let is_underline = info.is_empty()
        && !above.is_empty()
        && !above.ends_with([':', '.'])
        && (mark == '~' || marks.len() > 3);
    let is_ornament = mark == '~'
        && (marks.len() > 4
            || info.trim().contains(' ')
            || scan::lines(source, line.next).next().is_none_or(|next| next.is_blank()));
    (marks.len() >= 3 && !info.contains(mark) && !is_underline && !is_ornament).then_some(())?;
    let closes = |it: &Line| it.text.trim_start_matches(['>', ' ']).starts_with(marks);
    let end = lookahead.line(source, line.next, closes).map(|last| last.next);
    end.or_else(|| (mark == '`').then(|| scan::paragraph_end(source, line.at)))
}

/// Whether the line ends with the first part of a word and a hyphen, and `next` has the rest.
fn breaks_word(line: &Line, next: &Line) -> bool {
    let Some(before) = line.text.strip_suffix('-') else { return false };
    let first = before.rsplit([' ', '\t', '(', '"', '“']).next().unwrap_or_default();
    let second = next.text.trim_start_matches(['>', ' ']).split([' ', '\t']).next();
    let second = second.and_then(|chunk| {
        guess::plain_word(chunk).filter(|_| chunk.starts_with(char::is_lowercase))
    });
    let is_part = |part: &str| part.len() > 1 && part.chars().skip(1).all(char::is_lowercase);
    // In "pre- and post-war", the hyphen stands for a word that comes later.
    next.start == line.next
        && first.starts_with(char::is_alphabetic)
        && is_part(first)
        && second.is_some_and(|it| {
            is_part(it.trim_end_matches("'s")) && !matches!(it, "and" | "or" | "to" | "nor")
        })
}
