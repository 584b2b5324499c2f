//! Markdown, with the containers that MyST, Pandoc and site generators add.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Tag};

use super::{by_name, leading_name, tags};
use crate::Protection;
use crate::builder::Builder;
use crate::formats::sphinx::{self, Content};
use crate::guard::Extent;
use crate::scan::{self, Line, byte};

/// GitHub's alerts are written like block quotes, but are the author's own words.
const ALERTS: &[&str] = &["NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION"];

/// Marks what CommonMark's parser finds.
pub fn markdown_event(source: &str, event: &Event, range: Range<usize>, out: &mut Builder) {
    let why = match event {
        Event::Start(Tag::Heading { .. }) => Protection::Anchor,
        Event::Start(Tag::BlockQuote(_)) => {
            let first = source[range.clone()].trim_start_matches(['>', ' ']);
            let kind = first.strip_prefix("[!").map_or("", leading_name);
            if ALERTS.iter().any(|alert| alert.eq_ignore_ascii_case(kind)) {
                return;
            }
            Protection::BlockQuote
        }
        Event::Start(Tag::Link { link_type, .. } | Tag::Image { link_type, .. }) => match link_type
        {
            LinkType::Shortcut
            | LinkType::ShortcutUnknown
            | LinkType::Collapsed
            | LinkType::CollapsedUnknown => Protection::Name,
            _ => return,
        },
        _ => return,
    };
    out.protect(range, why);
}

struct Fence<'a> {
    marks: &'a str,
    line: Line<'a>,
    name: &'a str,
    why: Option<Protection>,
    holds_code: bool,
}

/// Marks what that parser does not know.
pub fn markdown(source: &str, out: &mut Builder) {
    let mut fences: Vec<Fence> = Vec::new();
    // The indentation of an open `!!! quote`.
    let mut admonition = None;
    for line in scan::lines(source, 0).filter(|line| !line.is_blank()) {
        if let Some(fence) = fences.pop_if(|it| line.text.starts_with(it.marks) && line.is_rule(3))
        {
            fence.why.inspect(|&why| out.protect(fence.line.at..line.at, why));
            continue;
        }
        match fences.last() {
            Some(fence) if fence.holds_code => continue,
            Some(fence) if fence.name == "glossary" && is_term(line, fence) => {
                out.protect(line.range(), Protection::Name);
            }
            _ => {}
        }
        admonition = admonition.filter(|&indent| line.indent > indent);
        if admonition.is_some() {
            out.protect(line.range(), Protection::BlockQuote);
        }
        match byte(line.text, 0) {
            b'!' | b'?' if line.text.starts_with("!!!") || line.text.starts_with("???") => {
                let name = leading_name(line.text.trim_start_matches(['!', '?', '+', ' ']));
                admonition = admonition.or(matches!(name, "quote" | "cite").then_some(line.indent));
            }
            _ => fences.extend(fence(line)),
        }
        shortcodes(line, out);
        tags::mark(&source[..line.end()], line.at, true, out);
    }
    for fence in fences {
        fence.why.inspect(|&why| out.protect(fence.line.at..source.len(), why));
    }
}

fn is_term(line: Line, glossary: &Fence) -> bool {
    line.indent == glossary.line.indent && !line.text.starts_with(':')
}

fn fence(line: Line<'_>) -> Option<Fence<'_>> {
    let line = scan::list_marker(line.text).map_or(line, |marker| line.skip(marker));
    let mark = Some(byte(line.text, 0)).filter(|mark| b"`~:".contains(mark))?;
    let (marks, info) = line.text.split_at(scan::run(line.text, 0, |byte| byte == mark));
    if marks.len() < 3 || (mark == b'`' && info.contains('`')) {
        return None;
    }
    let name = leading_name(info.trim_start_matches([' ', '{', '.']));
    let directive = info.strip_prefix('{').and_then(|info| info.split_once('}'));
    let directive = directive.filter(|_| !info.starts_with("{.") && !info.starts_with("{#"));
    let content = directive.map(|(name, _)| sphinx::content(&name.to_ascii_lowercase()));
    let is_unknown = content == Some(Content::Unknown);
    let holds_code = mark != b':' && content.is_none_or(|it| it == Content::Code || is_unknown);
    let classes = info.split(' ').filter_map(|it| it.trim_start_matches('{').strip_prefix('.'));
    let why = [name]
        .into_iter()
        .chain(classes.map(leading_name))
        .find_map(by_name)
        .or(is_unknown.then_some(Protection::MaybeCode));
    Some(Fence { marks, line, name, why: why.filter(|_| !holds_code), holds_code })
}

/// The tags of Liquid and Hugo, such as `{% endblockquote %}` or `{{< /quote >}}`.
fn shortcodes(line: Line, out: &mut Builder) {
    for at in memchr::memchr_iter(b'{', line.text.as_bytes()) {
        let Some(tag) = ["{%", "{{<"].iter().find_map(|it| line.text[at..].strip_prefix(it)) else {
            continue;
        };
        let tag = tag.trim_start_matches(['-', ' ']);
        let closed = tag.strip_prefix('/').or_else(|| tag.strip_prefix("end"));
        if let Some(why) = by_name(leading_name(closed.unwrap_or(tag).trim_start())) {
            let extent = if closed.is_some() { Extent::End } else { Extent::Start };
            out.protect_part(line.at + at..line.at + at + 1, extent, why);
        }
    }
}
