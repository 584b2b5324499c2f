//! The text between tags: words, entities, and the places where code was overwritten.

use std::borrow::Cow;
use std::ops::Range;

use html5gum::Tokenizer;
use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};

use crate::TokenKind;
use crate::builder::Builder;
use crate::formats::code;
use crate::scan::{self, byte};

/// Overwrites code that stands for a word of its sentence.
pub const VALUE: char = '\u{1}';
/// Overwrites code that ends the block.
pub const BREAK: char = '\u{2}';
/// Overwrites code such as `{% if a %}`, which is no part of a word that it touches on one side.
pub const STATEMENT: char = '\u{3}';

/// Adds text. `code` reads any comments where code was overwritten.
pub fn read_text(
    source: &str,
    range: Range<usize>,
    mut code: Option<&mut code::Reader>,
    out: &mut Builder,
) {
    let text = &source[..range.end];
    let (mut start, mut from) = (range.start, range.start);
    let is_special = |&byte: &u8| byte == b'&' || (VALUE..=STATEMENT).contains(&char::from(byte));
    while let Some(n) = text.as_bytes()[from..].iter().position(is_special) {
        let (at, mark) = (from + n, byte(text, from + n));
        from = at + 1;
        let end = match mark {
            b'&' => entity_end(text, at),
            _ => Some(at + scan::run(text, at, |byte| byte == mark)),
        };
        let Some(end) = end else { continue };
        out.text(source, start..at);
        (start, from) = (end, end);
        match entity(text, at) {
            Some((decoded, _)) => out.decoded(&decoded, at..end),
            // An entity that the document defines.
            None if mark == b'&' => out.code(text, at..end),
            None if code.as_mut().is_some_and(|code| code.read(at..end, out)) => {}
            None if mark == BREAK as u8 => out.end_block(),
            None => {
                let [follows, leads] =
                    [at.wrapping_sub(1), end].map(|at| byte(text, at).is_ascii_alphabetic());
                let is_apart = mark == STATEMENT as u8 && follows != leads;
                if is_apart && follows {
                    out.line_break();
                }
                out.placeholder(TokenKind::Code, "_", at..end);
                if is_apart && leads {
                    out.line_break();
                }
            }
        }
    }
    out.text(source, start..range.end);
}

fn entity_end(text: &str, at: usize) -> Option<usize> {
    (byte(text, at) == b'&').then_some(())?;
    let name =
        scan::run(text, at + 1, |byte| byte.is_ascii_alphanumeric() || b"#-._".contains(&byte));
    (name > 0 && byte(text, at + 1 + name) == b';').then_some(at + name + 2)
}

/// What the entity of HTML at `at` stands for, and its end.
pub fn entity(text: &str, at: usize) -> Option<(Cow<'static, str>, usize)> {
    let end = entity_end(text, at)?;
    let decoded: Cow<str> = match &text[at..end] {
        "&nbsp;" => " ".into(),
        "&lt;" => "<".into(),
        "&gt;" => ">".into(),
        "&quot;" => "\"".into(),
        entity => decode(entity).into(),
    };
    // Of a name that it does not know, HTML decodes any start that it does.
    (decoded.len() == 1 || !decoded.ends_with(';')).then_some((decoded, end))
}

fn decode(entity: &str) -> String {
    let emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, _: html5gum::Span<()>| {
        let CallbackEvent::String { value } = event else { return None };
        Some(String::from_utf8_lossy(value).into_owned())
    });
    Tokenizer::new_with_emitter(entity, emitter).flatten().collect()
}
