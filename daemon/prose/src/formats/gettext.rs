//! The catalogues of gettext. In a translation into another language, the `msgid`s are keys that
//! have to match the program, so nothing is read there.

use std::ops::Range;

use super::message;
use crate::Role;
use crate::builder::Builder;
use crate::quoting::Quoting;
use crate::scan::{self, Line};

pub fn read(source: &str, out: &mut Builder) {
    let language = language(source);
    let is_english = language.split(['_', '-', '@']).next() == Some("en");
    if !is_english && !language.is_empty() {
        return;
    }
    // The header is the translation of the empty message.
    let (mut keyword, mut is_header) = ("", true);
    for line in scan::lines(source, 0) {
        if line.text.starts_with('#') {
            out.comment(source, line.range());
            continue;
        }
        if !line.text.starts_with('"') {
            keyword = line.text.split([' ', '\t', '[', '"']).next().unwrap_or_default();
            is_header |= keyword == "msgid";
            out.start_block(Role::Paragraph);
        }
        let Some(content) = string(source, &line) else { continue };
        is_header &= keyword != "msgid" || content.is_empty();
        if keyword.starts_with("msgid") || (keyword == "msgstr" && is_english && !is_header) {
            message::read(source, content, Quoting::Backslash(b'"'), out);
        }
    }
    out.end_block();
}

/// The language that the header names; empty in a template.
fn language(source: &str) -> &str {
    let field = scan::lines(source, 0).find_map(|line| line.text.strip_prefix("\"Language:"));
    field.and_then(|field| field.split(['\\', '"']).next()).unwrap_or_default().trim()
}

/// The content of the string on the line.
fn string(source: &str, line: &Line) -> Option<Range<usize>> {
    let start = line.at + line.text.find('"')? + 1;
    Some(start..scan::closing_quote(source, start))
}
