//! AsciiDoc. A section's title gives it its id, and a cross reference may also name the title itself.

use super::{by_name, leading_name};
use crate::Protection;
use crate::builder::Builder;
use crate::scan::{self, Line, byte};

/// The styles of paragraphs and open blocks that hold the author's prose. Any other may belong to an extension.
#[rustfmt::skip]
const PROSE_STYLES: &[&str] = &[
    "", "NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION", "abstract", "example", "glossary",
    "horizontal", "lead", "normal", "open", "partintro", "qanda", "sidebar",
];

pub fn mark(source: &str, out: &mut Builder) {
    // The delimiters of the open blocks, and what protects the open paragraph or the next block.
    let mut blocks: Vec<(Line, Option<Protection>)> = Vec::new();
    let mut pending = None;
    let mut previous: Option<Line> = None;
    for line in scan::lines(source, 0) {
        let (text, above) = (line.text, previous.replace(line));
        let first = byte(text, 0);
        let is_verbatim =
            |open: &Line| open.is_rule(4) && open.text.starts_with(['-', '.', '+', '/']);
        if let Some((open, why)) = blocks.pop_if(|(open, _)| open.text == text) {
            why.inspect(|&why| out.protect(open.at..line.at, why));
            pending = None;
        } else if blocks.last().is_some_and(|(open, _)| is_verbatim(open)) {
        } else if line.is_blank() {
            pending = pending.filter(|_| above.is_some_and(|above| is_attributes(above.text)));
        } else if is_attributes(text) {
            pending = style(&text[1..]).or(pending);
        } else if let Some(title) = above.filter(|above| is_underlined(above, &line)) {
            out.protect(title.range(), Protection::Anchor);
        } else if line.is_rule(4) || matches!(text, "--" | "|===" | ",===" | ":===" | "!===") {
            let why = match (first, pending.take()) {
                (b'_', _) => Some(Protection::BlockQuote),
                // In these tables a comma or a colon ends a cell.
                (b',' | b':', _) => Some(Protection::MaybeCode),
                (b'=' | b'*', Some(Protection::MaybeCode)) => None,
                (_, why) => why,
            };
            blocks.push((line, why));
        } else if b"=#".contains(&first) && byte(text, scan::run(text, 0, |it| it == first)) == b' '
        {
            out.protect(line.range(), Protection::Anchor);
        } else {
            let is_item = scan::list_marker(text).is_some() || text.starts_with(". ");
            pending = pending.filter(|&why| !is_item || why != Protection::MaybeCode);
            pending = pending.or((first == b'>').then_some(Protection::BlockQuote));
            pending.inspect(|&why| out.protect(line.range(), why));
        }
    }
    for (open, why) in blocks {
        why.inspect(|&why| out.protect(open.at..source.len(), why));
    }
}

fn is_attributes(line: &str) -> bool {
    line.starts_with('[') && line.ends_with(']')
}

fn style(attributes: &str) -> Option<Protection> {
    let name = leading_name(attributes);
    let is_prose = PROSE_STYLES.contains(&name) || byte(attributes, name.len()) == b'=';
    let is_data = attributes.contains("format=") || attributes.contains("separator=");
    by_name(name).or((is_data || !is_prose).then_some(Protection::MaybeCode))
}

fn is_underlined(title: &Line, rule: &Line) -> bool {
    rule.is_rule(2)
        && rule.text.starts_with(['=', '-', '~', '^', '+'])
        && title.text.starts_with(char::is_alphanumeric)
        && title.text.chars().count().abs_diff(rule.text.len()) <= 1
}
