//! The attributes of a tag, of which `alt` and a few others hold prose.

use std::ops::Range;

use crate::builder::Builder;
use crate::formats::code;
use crate::place::Container;
use crate::quoting::Quoting;
use crate::scan::{self, byte};
use crate::{Role, locale};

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
            b'{' => code::past_braces(text, at)?,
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
    let values = descriptions(source, tag, "img", out);
    values.iter().for_each(|value| read_value(source, value.clone(), out));
    !values.is_empty()
}

/// The values of those attributes of the tag that hold prose.
pub fn descriptions(
    source: &str,
    tag: Range<usize>,
    element: &str,
    out: &Builder,
) -> Vec<Range<usize>> {
    let names_description = |(name, value): (&str, Range<usize>)| {
        matches!(name, "name" | "property") && source[value].ends_with("description")
    };
    let describes_page = element == "meta" && quoted(source, tag.clone()).any(names_description);
    let is_prose = |(name, value): &(&str, Range<usize>)| {
        let text = &source[value.clone()];
        match *name {
            _ if text.is_empty() => false,
            "alt" | "ALT" => is_description(text, out),
            "content" => describes_page,
            "title" | "aria-label" | "placeholder" | "label" | "description" | "navtitle" => {
                out.block_text().is_empty() && text.contains(' ')
            }
            _ => false,
        }
    };
    quoted(source, tag).filter(is_prose).map(|(_, value)| value).collect()
}

/// Reads the value of an attribute as a block of its own.
pub fn read_value(source: &str, value: Range<usize>, out: &mut Builder) {
    let role = out.role;
    out.start_block(Role::Paragraph);
    out.outline.open(Container::Attribute);
    out.quoted(value.clone(), Quoting::Attribute(byte(source, value.end)));
    super::read_text(source, value, None, out);
    out.start_block(role);
    out.outline.close(Container::Attribute);
}

/// Whether an attribute such as `lang="fr"` in a tag, or in Pandoc's braces, names another language.
pub fn language(tag: &str) -> Option<bool> {
    let is_named = |(at, _): &(usize, &str)| {
        tag[..*at].trim_end_matches("xml:").ends_with([' ', '\t', '\n', '{'])
    };
    let (at, name) = tag.match_indices("lang=").find(is_named)?;
    let value = tag[at + name.len()..].trim_start_matches(['"', '\'']);
    locale::is_foreign(&value[..scan::run(value, 0, |byte| byte.is_ascii_alphabetic())])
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
