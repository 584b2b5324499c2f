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

mod builder;
mod detect;
mod directive;
mod document;
mod escapes;
mod excerpt;
mod format;
mod formats;
mod ignore;
mod keys;
mod mentions;
mod quoting;
mod scan;
mod sentences;
mod tokenizer;

use std::borrow::Cow;

pub use detect::{is_generated, is_licence};
pub use document::{Case, Document, Role, Sentence, Span, Token, TokenKind};
pub use format::Format;
pub use formats::code::Language;
pub use ignore::ignore_edit;
pub use keys::{CODE_KEY, NUMBER_KEY, URL_KEY, is_pronoun_i, key};
pub use sentences::MAX_SENTENCE_TOKENS;
pub use tokenizer::chars::case_of;

/// The most bytes of one text that [`parse`] reads. Callers refuse or split longer texts.
pub const MAX_TEXT_BYTES: usize = 1 << 30;

/// Finds the prose in `text`. Any text is accepted, and time and memory are linear in its length.
pub fn parse(text: &str, format: Format) -> Document {
    let text = &text[..text.floor_char_boundary(MAX_TEXT_BYTES)];
    let body = text.strip_prefix('\u{feff}').unwrap_or(text);
    let source = with_line_feeds(body);
    let mut builder = builder::Builder::new(source.len());
    formats::read(&source, format, &mut builder);
    builder.finish(&source, (text.len() - body.len()) as u32)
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
