//! Turns markup into sentences of tokens with exact source spans.
//!
//! A reader in `formats` finds the prose of one format and hands it to the `builder`, block by
//! block. The `tokenizer` cuts each block into tokens and `sentences` groups them. The index
//! builder and the checker both go through [`parse`], so they agree on every key.
//!
//! ```
//! use gramd_prose::{Format, parse};
//!
//! let document = parse("It’s **in** `main`.", Format::Markdown);
//! let keys: Vec<_> = document.tokens.iter().map(|token| document.key(token)).collect();
//! assert_eq!(keys, ["it's", "in", "<code>", "."]);
//! ```

mod block_text;
mod builder;
mod detect;
mod directive;
mod document;
mod escapes;
mod excerpt;
mod format;
mod formats;
mod guard;
mod ignore;
mod keys;
mod locale;
mod mentions;
mod part;
mod place;
mod quoting;
mod scan;
mod sentences;
mod tokenizer;

use std::borrow::Cow;
use std::ops::Range;

pub use block_text::BlockText;
pub use detect::{is_generated, is_licence};
pub use directive::idle_switches;
pub use document::{Case, Document, Role, Sentence, Span, Token, TokenKind};
pub use format::Format;
pub use formats::code::Language;
pub use guard::{Edit, Protection};
pub use ignore::ignore_edit;
pub use keys::{CODE_KEY, NUMBER_KEY, URL_KEY, is_pronoun_i, key};
pub use place::Place;
pub use sentences::MAX_SENTENCE_TOKENS;
pub use tokenizer::chars::case_of;

/// The most bytes of one text that [`parse`] reads. Callers refuse or split longer texts.
pub const MAX_TEXT_BYTES: usize = 1 << 30;

/// Finds the prose in `text`. Any text is accepted, and time and memory are linear in its length.
pub fn parse(text: &str, format: Format) -> Document {
    parse_part(text, format, 0..usize::MAX).0
}

/// The same in parts, each with the tokens of about `bytes` of prose, which bounds the memory that they take.
///
/// Each part reads all the markup again. Parts meet between paragraphs, unless one is very long.
pub fn parse_in_parts(text: &str, format: Format, bytes: usize) -> impl Iterator<Item = Document> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let part = next.map(|start| start..start + bytes.max(1))?;
        let (document, length) = parse_part(text, format, part.clone());
        next = (part.end < length).then_some(part.end);
        Some(document)
    })
}

/// The tokens of one part of the prose, and the length of all prose.
fn parse_part(text: &str, format: Format, part: Range<usize>) -> (Document, usize) {
    let text = &text[..text.floor_char_boundary(MAX_TEXT_BYTES)];
    let body = text.strip_prefix('\u{feff}').unwrap_or(text);
    let source = with_line_feeds(body);
    let mut builder = builder::Builder::new(source.len(), part::Part(part));
    formats::read(&source, format, &mut builder);
    let document = builder.finish(&source, (text.len() - body.len()) as u32);
    let length = document.texts.len();
    (document, length)
}

/// Turns each lone carriage return into a line feed, which keeps every offset.
fn with_line_feeds(text: &str) -> Cow<'_, str> {
    let mut masked = scan::Masked::new(text);
    for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
        if text.as_bytes().get(at + 1) != Some(&b'\n') {
            masked.replace(at..at + 1, '\n');
        }
    }
    masked.finish()
}
