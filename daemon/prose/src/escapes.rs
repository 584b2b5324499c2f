//! Decodes the content of a string, piece by piece, so that each piece keeps its place in the source.

use std::ops::Range;

use crate::quoting::Quoting;
use crate::scan::{self, byte};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    /// Stands for itself.
    Text,
    /// An escape of this character.
    Char(char),
    /// An escape that is not known, or an expression that the language puts into the string.
    Code,
}

/// Hands the pieces of the content at `range` to `take`, in order. The indentation of further lines
/// is left out, and so is an escaped line ending.
pub fn decode(
    source: &str,
    range: Range<usize>,
    quoting: Quoting,
    mut take: impl FnMut(Piece, Range<usize>),
) {
    let text = &source[..range.end];
    let (escape, doubled) = match quoting {
        Quoting::Backslash(_) => (Some(b'\\'), None),
        Quoting::Properties { is_pattern } => (Some(b'\\'), is_pattern.then_some(b'\'')),
        Quoting::PowerShell(b'"') => (Some(b'`'), Some(b'"')),
        Quoting::Doubled(quote) | Quoting::PowerShell(quote) => (None, Some(quote)),
        _ => (None, None),
    };
    let past_indent = |at: usize| at + scan::run(text, at, |byte| matches!(byte, b' ' | b'\t'));
    let mut at = range.start;
    while at < text.len() {
        let is_plain = |byte| byte != b'\n' && Some(byte) != escape && Some(byte) != doubled;
        let (first, second) = (byte(text, at), byte(text, at + 1));
        let (piece, end) = if is_plain(first) {
            (Piece::Text, at + scan::run(text, at, is_plain))
        } else if first == b'\n' {
            take(Piece::Text, at..at + 1);
            at = past_indent(at + 1);
            continue;
        } else if Some(first) == doubled {
            (Piece::Char(char::from(first)), at + 1 + usize::from(second == first))
        } else if matches!(second, b'\n' | b'\r') {
            at = past_indent(scan::past(text, at, "\n"));
            continue;
        } else {
            escaped(text, at)
        };
        take(piece, at..end);
        at = end;
    }
}

/// The meaning and the end of the escape at `at`.
fn escaped(text: &str, at: usize) -> (Piece, usize) {
    let short = |c: char| (Piece::Char(c), at + 2);
    let number = |digits: Range<usize>| u32::from_str_radix(text.get(digits)?, 16).ok();
    let (value, end) = match byte(text, at + 1) {
        b'n' => return short('\n'),
        b'r' | b'f' | b'v' => return short(' '),
        b't' => return short('\t'),
        // Swift's `\(name)`.
        b'(' if let Some(end) = scan::past_brackets(text, at + 1, 200) => {
            return (Piece::Code, end);
        }
        mark if mark.is_ascii_punctuation() || mark == b' ' => return short(char::from(mark)),
        b'u' | b'N' if byte(text, at + 2) == b'{' => {
            let end = scan::past_brackets(text, at + 2, 80).unwrap_or(at + 3);
            (number(at + 3..end - 1), end)
        }
        b'u' => match number(at + 2..at + 6) {
            Some(high @ 0xd800..0xdc00)
                if text[at + 6..].starts_with("\\u")
                    && let Some(low @ 0xdc00..0xe000) = number(at + 8..at + 12) =>
            {
                (Some(0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00)), at + 12)
            }
            Some(value) => (Some(value), at + 6),
            None => (None, at + 2),
        },
        b'U' if let Some(value) = number(at + 2..at + 10) => (Some(value), at + 10),
        // Above ASCII, languages differ on whether this is a byte or a character.
        b'x' if let Some(value) = number(at + 2..at + 4) => {
            (Some(value).filter(|&v| v < 0x80), at + 4)
        }
        _ => (None, text.ceil_char_boundary(at + 2)),
    };
    let c = value.and_then(char::from_u32).filter(|&c| !c.is_control() || c == '\n');
    (c.map_or(Piece::Code, Piece::Char), end)
}
