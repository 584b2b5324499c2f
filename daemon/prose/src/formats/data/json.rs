//! JSON, with the comments and stray commas that settings files have. serde_json gives no places of
//! values, and stops at the first fault.

use std::ops::Range;

use super::{Path, Value};
use crate::Role;
use crate::builder::Builder;
use crate::formats::message;
use crate::quoting::Quoting;
use crate::scan::{self, byte};

pub const QUOTING: Quoting = Quoting::Backslash(b'"');

pub enum Item {
    /// The content of a string that is not a key.
    String(Range<usize>),
    Comment(Range<usize>),
}

pub fn read(source: &str, out: &mut Builder) {
    walk(source, |path, item| match item {
        Item::String(content) if path.leads_to_prose() => {
            Value { content, quoting: QUOTING }.read(source, Role::Paragraph, out);
        }
        Item::String(_) => {}
        Item::Comment(range) => out.comment(source, range),
    });
}

/// Reads a locale file, in which every value is a message.
pub fn read_messages(source: &str, out: &mut Builder) {
    walk(source, |path, item| match item {
        Item::String(content) => {
            // Browser extensions and Flutter give samples of what fills a placeholder.
            let is_sample = path.key(2) == "placeholders" && path.key(0) != "description";
            if !is_sample && message::is_for_people(path.key(0), &source[content.clone()]) {
                message::read_forms(source, content, QUOTING, out);
            }
        }
        Item::Comment(range) => out.comment(source, range),
    });
}

/// Hands each string and comment to `visit`, with the way to it.
pub fn walk<'a>(source: &'a str, mut visit: impl FnMut(&Path<'a>, Item)) {
    let mut path = Path::default();
    let mut at = 0;
    while at < source.len() {
        let start = at;
        at += 1;
        match (byte(source, start), byte(source, at)) {
            (b'{' | b'[', _) => path.open(start),
            (b'}' | b']', _) => path.close(),
            (b'/', second @ (b'/' | b'*')) => {
                at = scan::past(source, at + 1, if second == b'/' { "\n" } else { "*/" });
                visit(&path, Item::Comment(start..at));
            }
            (b'"', _) => {
                let content = at..scan::closing_quote(source, at);
                at = content.end + 1;
                let next = at + scan::run(source, at, |byte| byte.is_ascii_whitespace());
                if byte(source, next) == b':' {
                    path.set_key(&source[content]);
                } else {
                    visit(&path, Item::String(content));
                }
            }
            _ => {}
        }
    }
}
