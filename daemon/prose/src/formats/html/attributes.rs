//! The attributes of a tag, of which `alt` and a few others hold prose.

use std::ops::Range;

use crate::Role;
use crate::builder::Builder;
use crate::place::Container;
use crate::quoting::Quoting;
use crate::scan::{self, byte};

/// How long a tag may be, attributes included.
pub const TAG_REACH: usize = 4000;

/// The fewest words of a description for which the sentence around its image is cut in two.
const MIN_WORDS: usize = 3;

/// The end of the tag at `start`, whose attributes may hold quoted text and expressions.
pub fn tag_end(source: &str, start: usize) -> Option<usize> {
    let text = &source[..source.floor_char_boundary(start + TAG_REACH)];
    let mut at = start + 1;
    while at < text.len() {
        at = match byte(text, at) {
            b'>' => return Some(at + 1),
            b'<' => return None,
            b'{' => scan::past_brackets(text, at, TAG_REACH)?,
            b'"' => scan::find(text, at + 1, "\"")? + 1,
            b'\'' => scan::find(text, at + 1, "'")? + 1,
            _ => at + 1,
        };
    }
    None
}

/// Whether the text of an image is read as a block of its own. In a sentence, a short one is that
/// of an icon, which stands for a word.
pub fn is_description(text: &str, out: &Builder) -> bool {
    out.block_text().is_empty() || text.split_ascii_whitespace().count() >= MIN_WORDS
}

/// Reads the description in the tag of an image, and says whether there was one.
pub fn read_image(source: &str, tag: Range<usize>, out: &mut Builder) -> bool {
    read_descriptions(source, tag, "img", out)
}

/// Reads those attributes of the tag that hold prose, and says whether there were any.
pub fn read_descriptions(
    source: &str,
    tag: Range<usize>,
    element: &str,
    out: &mut Builder,
) -> bool {
    let names_description = |(name, value): (&str, Range<usize>)| {
        matches!(name, "name" | "property") && source[value].ends_with("description")
    };
    let describes_page = element == "meta" && quoted(source, tag.clone()).any(names_description);
    let mut has_read = false;
    for (name, value) in quoted(source, tag) {
        let text = &source[value.clone()];
        let is_prose = match name {
            "alt" | "ALT" => is_description(text, out),
            "content" => describes_page,
            "title" | "aria-label" | "placeholder" => {
                out.block_text().is_empty() && text.contains(' ')
            }
            _ => false,
        };
        if is_prose && !text.is_empty() {
            let role = out.role;
            out.start_block(Role::Paragraph);
            out.outline.open(Container::Attribute);
            out.quoted(value.clone(), Quoting::Attribute(byte(source, value.end)));
            super::read_text(source, value, out);
            out.start_block(role);
            out.outline.close(Container::Attribute);
            has_read = true;
        }
    }
    has_read
}

/// The names and values of the tag's attributes that have quotation marks.
fn quoted(source: &str, tag: Range<usize>) -> impl Iterator<Item = (&str, Range<usize>)> {
    let text = &source[..tag.end];
    let mut from = tag.start;
    std::iter::from_fn(move || {
        let open = from + memchr::memchr2(b'"', b'\'', &text.as_bytes()[from..])?;
        let close = scan::find(text, open + 1, &text[open..open + 1])?;
        let before = text[from..open].trim_end().strip_suffix('=').unwrap_or_default();
        from = close + 1;
        Some((before.split_ascii_whitespace().next_back().unwrap_or_default(), open + 1..close))
    })
}
