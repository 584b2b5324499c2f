//! Lumps: runs of characters that hang together, such as `it's`, `a.b()`, `1,000` or a URL.

use super::chars::{is_apostrophe, is_hyphen, is_invisible, is_letter};
use crate::scan::{self, byte};

/// How far the arguments of a call such as `max(a, b)` may reach.
const CALL_REACH: usize = 60;
/// The most bytes of punctuation in a row inside a lump.
const MAX_JOINT: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Word,
    /// Single letters with stops: "e.g.", "U.S.".
    Initials,
    /// Words and numbers joined by hyphens, or two words joined by a slash.
    Compound,
    Number,
    Code,
    Url,
}

/// The length and shape of the lump that `text` starts with.
pub fn measure(text: &str) -> (usize, Shape) {
    if let Some(length) = url(text) {
        return (length, Shape::Url);
    }
    let length = extent(text);
    let lump = &text[..length];
    match shape(lump) {
        Shape::Initials if byte(text, length) == b'.' => (length + 1, Shape::Initials),
        // Without its last stop, `a.b` is more likely a field than an abbreviation.
        Shape::Initials if !matches!(lump, "e.g" | "i.e" | "E.g" | "I.e") => (length, Shape::Code),
        shape => (length, shape),
    }
}

fn url(text: &str) -> Option<usize> {
    let scheme =
        text.bytes().take(16).take_while(|&b| b.is_ascii_alphabetic() || b == b'+').count();
    let rest = &text[scheme..];
    let is_url = rest.starts_with("://")
        || (matches!(&text[..scheme], "www" | "mailto")
            && matches!(byte(rest, 0), b'.' | b':')
            && byte(rest, 1).is_ascii_alphanumeric());
    if !is_url {
        return None;
    }
    let (mut depth, mut end) = (0, scheme + 1);
    for (at, c) in text.char_indices().skip(scheme) {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' if depth > 0 => depth -= 1,
            ')' | ']' | '<' | '>' | '"' | '`' => break,
            _ if !c.is_ascii_graphic() && !is_letter(c) => break,
            _ => {}
        }
        if !".,;:!?'*".contains(c) {
            end = at + c.len_utf8();
        }
    }
    Some(end)
}

/// Where the lump ends: before white space, and before any punctuation of the sentence.
fn extent(text: &str) -> usize {
    let (mut at, mut end) = (0, 0);
    while let Some(c) = text[at..].chars().next().filter(|_| at - end <= MAX_JOINT) {
        let mut next = at + c.len_utf8();
        let is_part = match c {
            _ if c.is_ascii_alphanumeric() => true,
            // In "<5 or >9", it compares.
            '<' if at == 0 && byte(text, next).is_ascii_digit() => false,
            '(' | '[' | '{' | '<' => match scan::past_brackets(text, at, CALL_REACH) {
                Some(closed) => {
                    next = closed;
                    true
                }
                None if c == '<' || c == '{' => false,
                None => break,
            },
            ',' | '–' if end == at && digits_around(text, at, next) => false,
            '.' if at > 0 && text[at..].starts_with("...") => break,
            '-' if at > 0 && byte(text, next) == b'-' && byte(text, at - 1) != b'-' => break,
            ')' | ']' | ',' | ';' | '"' | '`' => break,
            '.' | ':' | '!' | '?' | '\'' | '-' | '*' | '>' | '}' => false,
            _ if c.is_ascii_graphic() || is_letter(c) => true,
            '€' | '£' | '¥' | '°' | '²' | '³' => true,
            _ if is_apostrophe(c) || is_hyphen(c) || is_invisible(c) => false,
            _ => break,
        };
        at = next;
        if is_part {
            end = at;
        }
    }
    end
}

fn digits_around(text: &str, start: usize, end: usize) -> bool {
    byte(text, start.wrapping_sub(1)).is_ascii_digit() && byte(text, end).is_ascii_digit()
}

fn shape(lump: &str) -> Shape {
    if is_word(lump) {
        Shape::Word
    } else if is_number(lump) {
        Shape::Number
    } else if is_initials(lump) {
        Shape::Initials
    } else if is_compound(lump) {
        Shape::Compound
    } else if lump.split_once('@').is_some_and(|(user, host)| {
        !user.is_empty() && host.contains('.') && host.ends_with(char::is_alphabetic)
    }) {
        Shape::Url
    } else {
        Shape::Code
    }
}

pub fn is_word(text: &str) -> bool {
    text.starts_with(is_letter)
        && !text.ends_with(is_apostrophe)
        && text.chars().all(|c| is_letter(c) || is_apostrophe(c) || is_invisible(c))
}

/// Amounts, dates, times and versions, with a sign or a short unit: -1, $5, 1.2.3, 21st, 10ms.
pub fn is_number(text: &str) -> bool {
    let digits = text.trim_start_matches(['-', '+', '~', '#', '$', '€', '£', '¥', '.']);
    let unit = digits.trim_start_matches(|c: char| c.is_ascii_digit() || ".,:/-–".contains(c));
    let is_unit = |c: char| c.is_ascii_alphabetic() || is_apostrophe(c) || "%+°€".contains(c);
    digits.starts_with(|c: char| c.is_ascii_digit())
        && digits[..digits.len() - unit.len()].ends_with(|c: char| c.is_ascii_digit())
        && unit.chars().count() <= 3
        && unit.chars().all(is_unit)
}

fn is_initials(lump: &str) -> bool {
    lump.len() <= 9
        && lump.split('.').all(|part| matches!(part.as_bytes(), [c] if c.is_ascii_alphabetic()))
}

fn is_compound(lump: &str) -> bool {
    if let Some((left, right)) = lump.split_once('/') {
        let is_plain = |word: &str| is_word(word) && word.chars().skip(1).any(char::is_lowercase);
        return is_plain(left) && is_plain(right);
    }
    lump.split(is_hyphen).all(|part| is_word(part) || is_number(part))
}
