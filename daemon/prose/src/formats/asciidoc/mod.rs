//! AsciiDoc, read line by line.

mod inline;

use std::ops::Range;

use crate::Role;
use crate::builder::Builder;
use crate::scan::{self, Line, byte};

/// Block styles that make the next paragraph or open block code.
const CODE_STYLES: &[&str] = &[
    "source",
    "literal",
    "listing",
    "stem",
    "latexmath",
    "asciimath",
    "pass",
    "comment",
    "verse",
    "synopsis",
    ",",
];

const ADMONITIONS: &[&str] = &["NOTE: ", "TIP: ", "IMPORTANT: ", "WARNING: ", "CAUTION: "];

pub fn read(source: &str, out: &mut Builder) {
    let mut lines = scan::lines(source, 0).peekable();
    // The lines of the open paragraph that are still to be read.
    let mut pending: Option<(usize, usize)> = None;
    let (mut in_table, mut is_code) = (false, false);
    while let Some(line) = lines.next() {
        let is_open = pending.is_some() || !out.block_text().is_empty();
        let underline = lines.peek().filter(|next| !is_open && is_underline(&line, next));
        let kind =
            if underline.is_some() { Kind::Title(0) } else { classify(&line, is_open, in_table) };
        if kind == Kind::Text && (is_open || !is_code) {
            pending = Some((pending.map_or(line.at, |(start, _)| start), line.end()));
            continue;
        }
        if let Some((start, end)) = pending.take() {
            inline::read(source, start..end, out);
        }
        if kind == Kind::Comment {
            out.comment(source, line.range());
            out.line_break();
            continue;
        }
        let is_underlined = underline.is_some();
        let underlined_level = underline.map(|it| 1 + usize::from(!it.text.starts_with('=')));
        out.start_block(if in_table { Role::Cell } else { Role::Paragraph });
        match kind {
            Kind::Attributes => {
                is_code |= CODE_STYLES.iter().any(|style| line.text[1..].starts_with(style));
                continue;
            }
            Kind::Title(marker) => {
                let level = underlined_level.unwrap_or(marker);
                out.outline.heading(if line.text.starts_with('.') { 0 } else { level });
                out.role = Role::Heading;
                inline::read(source, line.skip(marker).range(), out);
                out.start_block(Role::Paragraph);
                // The lines of the author and revision follow the document's title.
                if line.text.starts_with("= ") {
                    let is_header =
                        |line: &Line| !line.is_blank() && !line.text.starts_with(['/', ':']);
                    while lines.next_if(is_header).is_some() {}
                }
                lines.next_if(|_| is_underlined);
                continue;
            }
            Kind::Delimiter if !is_code => {}
            Kind::Delimiter | Kind::Verbatim => {
                let closer = if line.text.starts_with("```") { "```" } else { line.text };
                let last = lines.find(|next| next.text == closer);
                if line.text.starts_with('/') {
                    out.comment(source, line.at..last.map_or(source.len(), |last| last.at));
                }
            }
            Kind::Text | Kind::Literal => while lines.next_if(|line| !line.is_blank()).is_some() {},
            Kind::Table => in_table = !in_table,
            Kind::Row => pending = Some((row(source, line, out), line.end())),
            Kind::Item(marker) => {
                out.role = Role::ListItem;
                pending = Some((line.skip(marker).at, line.end()));
            }
            Kind::Admonition(label) => pending = Some((line.skip(label).at, line.end())),
            Kind::Term(length) => {
                out.role = Role::Heading;
                inline::read(source, line.at..line.at + length, out);
                out.start_block(Role::ListItem);
                let colons = scan::run(line.text, length, |byte| byte == b':' || byte == b';');
                pending = Some((line.skip(length + colons).at, line.end()));
            }
            Kind::Break => {
                if let Some(words) = description(line) {
                    inline::read(source, words, out);
                    out.end_block();
                }
            }
            Kind::Comment => {}
        }
        is_code = false;
    }
    if let Some((start, end)) = pending {
        inline::read(source, start..end, out);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Text,
    /// A line without prose that ends the paragraph.
    Break,
    Comment,
    Attributes,
    /// Opens or closes a block of prose.
    Delimiter,
    /// Opens a block of code or a comment.
    Verbatim,
    /// Starts an indented paragraph, which is shown as it is.
    Literal,
    Table,
    Row,
    // These hold the length of what comes before the prose.
    Title(usize),
    Item(usize),
    Admonition(usize),
    Term(usize),
}

fn classify(line: &Line, in_paragraph: bool, in_table: bool) -> Kind {
    let text = line.text;
    let first = byte(text, 0);
    let marks = scan::run(text, 0, |byte| byte == first);
    let is_marker = byte(text, marks) == b' ';
    let name = scan::run(text, 0, |byte| byte.is_ascii_alphanumeric() || byte == b'-');
    match first {
        _ if text.is_empty() || matches!(text, "+" | "'''" | "<<<") => Kind::Break,
        b'-' | b'.' | b'+' | b'/' if line.is_rule(4) => Kind::Verbatim,
        b'`' if text.starts_with("```") => Kind::Verbatim,
        _ if line.is_rule(4) || text == "--" => Kind::Delimiter,
        b'/' if text.starts_with("//") && line.indent == 0 => Kind::Comment,
        b'[' if text.ends_with(']') && !in_paragraph => Kind::Attributes,
        b'[' if text.ends_with(']') && !text.contains(' ') => Kind::Attributes,
        b'|' if text.starts_with("|===") => Kind::Table,
        _ if in_table && text.contains('|') => Kind::Row,
        b':' if text[1..].split_once(':').is_some_and(|(name, _)| !name.contains(' ')) => {
            Kind::Break
        }
        b'=' | b'#' if is_marker && !in_paragraph && line.indent == 0 => Kind::Title(marks),
        b'*' | b'.' | b'-' if is_marker => {
            let has_box = ["[ ] ", "[x] ", "[*] "].iter().any(|b| text[marks + 1..].starts_with(b));
            Kind::Item(marks + if has_box { 4 } else { 0 })
        }
        b'.' if marks == 1 && !in_paragraph && line.indent == 0 => Kind::Title(1),
        b'<' if let Some(end) = callout(text) => Kind::Item(end),
        _ if let Some(marker) = scan::list_marker(text) => Kind::Item(marker),
        _ if name > 0
            && text[name..].starts_with("::")
            && text.ends_with(']')
            && byte(text, name + 2) != b' ' =>
        {
            Kind::Break
        }
        _ if let Some(length) = term(text) => Kind::Term(length),
        _ if line.indent > 0 && !in_paragraph && !in_table => Kind::Literal,
        _ => match ADMONITIONS.iter().find(|label| text.starts_with(**label)) {
            Some(label) => Kind::Admonition(label.len()),
            None => Kind::Text,
        },
    }
}

/// The prose in `:description: words` or `image::file[words,width=100]`.
fn description(line: Line) -> Option<Range<usize>> {
    if line.text.starts_with(":description:") {
        return Some(line.skip(":description:".len()).range());
    }
    let open = line.text.strip_prefix("image::").and(line.text.find('['))?;
    let attributes = line.skip(open + 1);
    let attributes = attributes.skip(if attributes.text.starts_with("alt=") { 4 } else { 0 });
    let (start, words) = match attributes.text.strip_prefix('"') {
        Some(quoted) => (attributes.at + 1, quoted.split('"').next()?),
        None => (attributes.at, attributes.text.split([',', ']']).next()?),
    };
    (!words.contains('=')).then_some(start..start + words.len())
}

/// Whether `next` underlines `line`, in the older style of titles.
fn is_underline(line: &Line, next: &Line) -> bool {
    next.is_rule(2)
        && next.text.starts_with(['=', '-', '~', '^'])
        && line.text.starts_with(char::is_alphanumeric)
        && line.text.chars().count().abs_diff(next.text.len()) <= 1
}

/// The length of `<1>` or `<.>`.
fn callout(text: &str) -> Option<usize> {
    let number = scan::run(text, 1, |byte| byte.is_ascii_digit() || byte == b'.');
    (number > 0 && byte(text, number + 1) == b'>').then_some(number + 2)
}

/// The length of the term in `term:: description`.
fn term(text: &str) -> Option<usize> {
    let stripped = text.strip_suffix("::").or_else(|| text.strip_suffix(";;"));
    let term = text
        .split_once(":: ")
        .or_else(|| text.split_once(";; "))
        .map(|(term, _)| term)
        .or(stripped)?;
    (term.matches('`').count() % 2 == 0).then(|| term.trim_end_matches(':').len())
}

/// Reads the cells of a table's line but the last, which may go on, and returns where that starts.
fn row(source: &str, line: Line, out: &mut Builder) -> usize {
    let mut start = line.at;
    for (bar, _) in
        line.text.match_indices('|').filter(|(bar, _)| !line.text[..*bar].ends_with('\\'))
    {
        let cell = &source[start..line.at + bar];
        // A cell's specifier, such as `2+` or `a`, stands right before its bar.
        let last = cell.rsplit(' ').next().unwrap_or(cell);
        let spans = last.strip_suffix(['a', 'd', 'e', 'h', 'l', 'm', 's']).unwrap_or(last);
        let is_specifier = spans.bytes().all(|byte| b"0123456789.+*<^>".contains(&byte));
        inline::read(
            source,
            start..start + cell.len() - if is_specifier { last.len() } else { 0 },
            out,
        );
        out.start_block(Role::Cell);
        start = line.at + bar + 1;
    }
    start
}
