//! Comments and docstrings in source code. Python's docstrings are read as reStructuredText, and
//! everything else as Markdown, which most doc comments are and plain prose passes for.

mod lexer;
mod literals;
mod sift;
mod syntax;

use std::ops::Range;

use self::lexer::{Comment, Comments, Kind};
pub use self::syntax::Language;
use super::{markdown, rst, text};
use crate::Role;
use crate::builder::Builder;
use crate::excerpt::Excerpt;
use crate::scan::{self, Line, byte};

pub fn read(source: &str, language: Language, out: &mut Builder) {
    out.outer_role = Some(Role::Comment);
    let mut comments = Comments::new(source, language).peekable();
    let (mut lines, mut excerpt) = (Vec::new(), Excerpt::default());
    while let Some(mut comment) = comments.next() {
        lines.clear();
        if comment.kind == Kind::Line {
            lines.push(first_line(source, &comment));
            while let Some(next) = comments.next_if(|next| continues(source, &comment, next)) {
                lines.push(first_line(source, &next));
                comment = next;
            }
        } else {
            block_lines(source, &comment, &mut lines);
        }
        let is_rst = comment.kind == Kind::Docstring && language == Language::Python;
        excerpt.clear();
        sift::sift(source, &lines, is_rst, &mut excerpt);
        if excerpt.text.trim_start().is_empty() {
            continue;
        }
        out.nested(&excerpt, |prose, out| {
            let prose = text::take_directives(prose, out);
            if is_rst {
                rst::read(&prose, out);
            } else {
                markdown::read(&prose, markdown::Dialect::Gfm, out);
            }
        });
    }
}

/// What follows the marker to make a doc comment or a heavier one: `///`, `//!`, `/**`, `#'`, `-- |`.
fn decoration(source: &str, comment: &Comment) -> Range<usize> {
    let (text, start) = (&source[..comment.content.end], comment.content.start);
    let marker = byte(source, start - 1);
    let mut end = start + scan::run(text, start, |byte| byte == marker);
    end += match (marker, &text.as_bytes()[end..]) {
        (b'#', [b'\'' | b':', b' ', ..] | [b'\'' | b':']) => 1,
        (b'/' | b'*', [b'!', b'<', ..]) | (b'-', [b' ', b'|' | b'^', ..]) => 2,
        (b'/' | b'*', [b'!', ..] | [b'<', b' ', ..]) | (b'-', [b'|', ..]) => 1,
        _ => 0,
    };
    start..if comment.kind == Kind::Docstring { start } else { end }
}

fn first_line<'a>(source: &'a str, comment: &Comment) -> Line<'a> {
    Line::starting_at(&source[..comment.content.end], decoration(source, comment).end)
}

/// Whether `next` is a line comment of the same sort on the line below, with no code between.
fn continues(source: &str, comment: &Comment, next: &Comment) -> bool {
    let between = &source[comment.whole.end..next.whole.start];
    let sort = |comment: &Comment| source[decoration(source, comment)].split(' ').next();
    next.kind == Kind::Line
        && between
            .strip_prefix('\n')
            .is_some_and(|indent| indent.bytes().all(|b| b" \t".contains(&b)))
        && sort(comment) == sort(next)
}

/// The lines of a block comment or docstring, without any stars down the side.
fn block_lines<'a>(source: &'a str, comment: &Comment, lines: &mut Vec<Line<'a>>) {
    let start = decoration(source, comment).end;
    let mut content = &source[start..comment.content.end];
    if comment.kind == Kind::Block {
        content = content.trim_end_matches('*');
    }
    let text = &source[..start + content.len()];
    lines.extend(scan::lines(text, start));
    let Some((first, rest)) = lines.split_first_mut() else { return };
    let has_stars = comment.kind == Kind::Block
        && rest.iter().find(|line| !line.is_blank()).is_some_and(|line| line.text.starts_with('*'));
    for line in rest.iter_mut().filter(|line| has_stars && line.text.starts_with('*')) {
        let stars = if line.text == "**" || line.text.starts_with("** ") { 2 } else { 1 };
        *line = Line::starting_at(text, line.at + stars);
    }
    first.indent = rest.iter().filter(|l| !l.is_blank()).map(|l| l.indent).min().unwrap_or(0);
}
