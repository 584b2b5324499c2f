//! Messages of a program: strings with escapes, and with placeholders for what is filled in.

use std::ops::Range;

use super::html::elements::{Element, element};
use super::{guess, html};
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

/// Reads a message of a locale file as a block of its own, or as one for each of its plural forms.
pub fn read_forms(source: &str, content: Range<usize>, quoting: Quoting, out: &mut Builder) {
    let text = &source[..content.end];
    let read_form = |form: Range<usize>, out: &mut Builder| {
        read(source, form, quoting, out);
        out.end_block();
    };
    let (mut start, mut at) = (content.start, content.start);
    // For each brace that is open in a choice of ICU, whether it is the choice's own and not a form's.
    let mut open: Vec<bool> = Vec::new();
    out.end_block();
    while at < text.len() {
        let in_choice = open.last() == Some(&true);
        match byte(text, at) {
            b'\\' => at += 1,
            b'{' if in_choice => {
                open.push(false);
                start = at + 1;
            }
            b'{' if opens_choice(text, at) => {
                read_form(start..at, out);
                open.push(true);
            }
            b'{' => at = placeholder(text, at).map_or(at, |end| end - 1),
            b'}' if open.pop().is_some() => {
                if !in_choice {
                    read_form(start..at, out);
                }
                start = at + 1;
            }
            // vue-i18n and Symfony put a bar between the forms.
            b'|' if open.is_empty() => {
                read_form(start..at, out);
                start = at + 1;
            }
            _ => {}
        }
        at += 1;
    }
    if open.last() != Some(&true) {
        read_form(start..text.len(), out);
    }
}

/// Whether `{count, plural, one {…} other {…}}` or its kin starts at `at`, with sentences as its
/// forms. One with a word or two in each is a placeholder in the sentence around it.
fn opens_choice(text: &str, at: usize) -> bool {
    let near = &text[at + 1..text.floor_char_boundary(at + PLACEHOLDER_REACH)];
    let name = scan::run(near, 0, |byte| byte.is_ascii_alphanumeric() || b"_ ".contains(&byte));
    let kind = near[name..].strip_prefix(',').and_then(|rest| rest.split(',').next());
    matches!(kind.map(str::trim), Some("plural" | "select" | "selectordinal"))
        && placeholder(text, at).is_none_or(|end| text[at..end].split('{').skip(2).any(is_clause))
}

/// Whether a plural form has enough words to be checked without the sentence around it.
pub fn is_clause(form: &str) -> bool {
    let words = form.split('}').next().unwrap_or_default().split_ascii_whitespace();
    words.filter_map(guess::plain_word).count() >= 3
}

/// Whether the value in a locale file is meant for people, and is no key, style or command.
pub fn is_for_people(key: &str, value: &str) -> bool {
    const DATA_KEYS: &[&str] =
        &["accesskey", "class", "classname", "commandkey", "href", "icon", "keycode", "style"];
    let key = key.rsplit('.').next().unwrap_or(key);
    (value.contains(' ') || value.starts_with(char::is_uppercase))
        && !DATA_KEYS.iter().any(|known| known.eq_ignore_ascii_case(key))
        && (value.contains(['{', '\\']) || !guess::is_command(value, false))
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
            None if let Some((element, end)) = tag(text, at) => {
                out.text(text, start..at);
                match element {
                    Element::Block(_) => out.end_block(),
                    Element::LineBreak => out.line_break(),
                    Element::Code | Element::Object => out.code(text, at..end),
                    // A tag such as `<b>` leaves the words inside it to be read.
                    _ => {}
                }
                (start, at) = (end, end);
            }
            None if let Some((decoded, end)) = html::entity(text, at) => {
                out.text(text, start..at);
                out.decoded(&decoded, at..end);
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

/// The tag at `at`, and its end. Code is taken together with its content and its end tag.
fn tag(text: &str, at: usize) -> Option<(Element, usize)> {
    (byte(text, at) == b'<').then_some(())?;
    let end = scan::past_brackets(text, at, PLACEHOLDER_REACH)?;
    let is_closing = byte(text, at + 1) == b'/';
    let name = at + 1 + usize::from(is_closing);
    let name = &text[name..name + scan::run(text, name, |byte| byte.is_ascii_alphanumeric())];
    let closer = || {
        let closer = format!("</{name}>");
        scan::find_near(text, end, &closer).map(|close| close + closer.len())
    };
    match element(name) {
        _ if name.is_empty() => None,
        Element::Code | Element::Skipped if !is_closing => Some((Element::Code, closer()?)),
        known @ (Element::Link | Element::Emphasis | Element::LineBreak) => Some((known, end)),
        // What is never closed stands for a value, as `<file>` does in a command's usage.
        known => (is_closing || closer().is_some() || name == "span").then_some((known, end)),
    }
}
