//! Messages of a program: strings with escapes, and with placeholders for what is filled in.

use std::ops::Range;

use crate::builder::Builder;
use crate::escapes::{self, Piece};
use crate::quoting::Quoting;
use crate::scan::{self, byte};

/// How long a placeholder may be.
const PLACEHOLDER_REACH: usize = 200;

/// Adds the content of one string to the open block. A message may consist of several.
pub fn read(source: &str, content: Range<usize>, quoting: Quoting, out: &mut Builder) {
    out.quoted(content.clone(), quoting);
    let text = &source[..content.end];
    // A placeholder may reach over escapes.
    let mut done = content.start;
    escapes::decode(source, content, quoting, |piece, range| {
        let range = range.start.max(done)..range.end;
        match piece {
            _ if range.is_empty() => {}
            Piece::Text if &text[range.clone()] != "\n" => done = read_text(text, range, out),
            Piece::Text | Piece::Char('\n') if ends_paragraph(out.block_text()) => out.end_block(),
            Piece::Text | Piece::Char('\n') => out.line_break(),
            Piece::Char(c) => out.decoded(c.encode_utf8(&mut [0; 4]), range),
            Piece::Code => out.code(text, range),
        }
    });
}

/// Whether a line ending after this text leaves a blank line or follows a label.
fn ends_paragraph(block: &str) -> bool {
    block.trim_end_matches([' ', '\r']).ends_with(['\n', ':'])
}

/// Returns where it stopped, which is after `range` if a placeholder goes on there.
fn read_text(text: &str, range: Range<usize>, out: &mut Builder) -> usize {
    let (mut start, mut at) = (range.start, range.start);
    while at < range.end {
        match placeholder(text, at) {
            Some(end) => {
                out.text(text, start..at);
                out.code(text, at..end);
                (start, at) = (end, end);
            }
            // A tag such as `<b>` leaves the words inside it to be read.
            None if let Some(end) = tag(text, at) => {
                out.text(text, start..at);
                (start, at) = (end, end);
            }
            None => at += 1,
        }
    }
    out.text(text, start..range.end);
    at
}

/// The end of `{name}`, `${name}`, `$(command)`, `#{name}` or `%(name)s`. The tokenizer itself takes
/// `%s` and `$name` for code.
fn placeholder(text: &str, at: usize) -> Option<usize> {
    match (byte(text, at), byte(text, at + 1)) {
        (b'{', _) => scan::past_brackets(text, at, PLACEHOLDER_REACH),
        (b'$', b'{' | b'(') | (b'#' | b'%', b'{') => {
            scan::past_brackets(text, at + 1, PLACEHOLDER_REACH)
        }
        (b'%', b'(') => {
            let end = scan::past_brackets(text, at + 1, PLACEHOLDER_REACH)?;
            let flags =
                scan::run(text, end, |byte| byte.is_ascii_digit() || b".-+#".contains(&byte));
            Some(end + flags + usize::from(byte(text, end + flags).is_ascii_alphabetic()))
        }
        _ => None,
    }
}

fn tag(text: &str, at: usize) -> Option<usize> {
    (byte(text, at) == b'<').then_some(())?;
    let name = at + 1 + usize::from(byte(text, at + 1) == b'/');
    let name = &text[name..name + scan::run(text, name, |byte| byte.is_ascii_lowercase())];
    matches!(name, "a" | "b" | "i" | "u" | "em" | "strong" | "span" | "small")
        .then(|| scan::past_brackets(text, at, PLACEHOLDER_REACH))?
}
