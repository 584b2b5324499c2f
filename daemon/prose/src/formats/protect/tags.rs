//! The elements of HTML and XML, and the components that are written like them.

use super::{by_name, leading_name};
use crate::Protection;
use crate::builder::Builder;
use crate::formats::html::tag_end;
use crate::guard::Extent;
use crate::scan::{self, byte};

pub fn tags(source: &str, out: &mut Builder) {
    mark(source, 0, false, out);
}

/// Marks the tags from `start` on. `has_anchors` says that headings get anchors without an `id`.
pub fn mark(source: &str, start: usize, has_anchors: bool, out: &mut Builder) {
    for at in memchr::memchr_iter(b'<', &source.as_bytes()[start..]).map(|at| start + at) {
        let is_end = byte(source, at + 1) == b'/';
        let name = leading_name(&source[at + 1 + usize::from(is_end)..]);
        let why = match name.as_bytes() {
            _ if byte(source, at.wrapping_sub(1)) == b'`' => None,
            [b'h' | b'H', b'1'..=b'6'] | b"Heading" => has_anchors.then_some(Protection::Anchor),
            // Without a value, a form sends the words themselves.
            b"option" if !is_end => {
                let end = scan::find_near(source, at + 1, "<").unwrap_or(at);
                if !source[at..end].contains("value") {
                    out.protect(at..end, Protection::Name);
                }
                None
            }
            _ => by_name(name),
        };
        let is_empty = || tag_end(source, at).is_some_and(|end| source[..end].ends_with("/>"));
        if let Some(why) = why.filter(|_| is_end || !is_empty()) {
            // Other names may be those of types, as in `Vec<Quote>`.
            let is_sure = name.eq_ignore_ascii_case("blockquote");
            let start = if is_sure { Extent::Opening } else { Extent::Start };
            out.protect_part(at..at + 1, if is_end { Extent::End } else { start }, why);
        }
    }
}
