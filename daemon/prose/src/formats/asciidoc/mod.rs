//! AsciiDoc, read line by line.

mod inline;
mod table;

use std::ops::Range;

use crate::builder::Builder;
use crate::scan::{self, Line, byte};
use crate::{Role, locale};

/// Block styles that make the next paragraph or open block code. Most are those of diagrams.
const CODE_STYLES: &str = "source literal listing stem latexmath asciimath pass comment verse \
    synopsis a2s actdiag barcode blockdiag bpmn bytefield c4plantuml d2 dbml diagrams ditaa dpic erd \
    excalidraw gnuplot graphviz lilypond mermaid msc mscgen nomnoml nwdiag packetdiag pikchr plantuml \
    rackdiag salt seqdiag shaape smcat structurizr svgbob symbolator syntrax tikz umlet vega \
    vegalite wavedrom";

const ADMONITIONS: &[&str] = &["NOTE: ", "TIP: ", "IMPORTANT: ", "WARNING: ", "CAUTION: "];

pub fn read(source: &str, out: &mut Builder) {
    read_blocks(source, 0, 0, out);
}

/// Reads from `start` on. `tables` is the number of tables that this is a cell of.
fn read_blocks(source: &str, start: usize, tables: usize, out: &mut Builder) {
    let mut lines = scan::lines(source, start).map(without_condition).peekable();
    // The lines of the open paragraph that are still to be read.
    let mut pending: Option<(usize, usize)> = None;
    // The lines in brackets above the next block, and what their style says about it.
    let (mut attributes, mut is_code): (Option<Range<usize>>, _) = (None, false);
    // Whether the next indented paragraph is prose, as is that below a term without a description.
    let mut takes_indented = false;
    let plain_role = if tables > 0 { Role::Cell } else { Role::Paragraph };
    out.start_block(plain_role);
    while let Some(line) = lines.next() {
        let is_open = pending.is_some() || !out.block_text().is_empty();
        let underline = lines.peek().filter(|next| !is_open && is_underline(&line, next));
        let kind = match classify(&line, is_open, tables) {
            _ if underline.is_some() => Kind::Title(0),
            Kind::Literal if takes_indented || tables > 0 => Kind::Text,
            // A cell such as `|.profile` starts with no title.
            Kind::Title(_) if tables > 0 && line.start == start => Kind::Text,
            Kind::Item(_) | Kind::Term(_) | Kind::Admonition(_) if is_code && !is_open => {
                Kind::Text
            }
            kind => kind,
        };
        takes_indented &= line.is_blank() || kind == Kind::Comment;
        if kind == Kind::Text && (is_open || !is_code) {
            // The text of a condition has markup before or after it.
            let is_apart = |end: usize| !source[end..line.at].trim_start().is_empty();
            if let Some((start, end)) = pending.take_if(|(_, end)| is_apart(*end)) {
                inline::read(source, start..end, out);
                out.line_break();
            }
            pending = Some((pending.map_or(line.at, |(start, _)| start), line.end()));
            (attributes, is_code) = (None, false);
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
        out.start_block(plain_role);
        match kind {
            Kind::Attributes => {
                let style =
                    line.text[1..].split([',', '#', '.', '%', ']']).next().unwrap_or_default();
                let style = style.trim_matches([' ', '"']);
                is_code |=
                    line.text.starts_with("[,") || CODE_STYLES.split(' ').any(|it| it == style);
                takes_indented = style == "normal";
                attributes = Some(attributes.map_or(line.at, |above| above.start)..line.end());
                continue;
            }
            Kind::Setting => {
                setting(source, line, out);
                let mut last = line;
                while let Some(next) = lines.next_if(|_| last.text.ends_with(" \\")) {
                    last = next;
                }
                continue;
            }
            Kind::Title(marker) => {
                let level = underlined_level.unwrap_or(marker);
                out.outline.heading(if line.text.starts_with('.') { 0 } else { level });
                out.role = Role::Heading;
                inline::read(source, line.skip(marker).range(), out);
                out.start_block(plain_role);
                // The lines of the author and revision follow the document's title.
                if line.text.starts_with("= ") {
                    let is_header =
                        |line: &Line| !line.is_blank() && !line.text.starts_with(['/', ':']);
                    while lines.next_if(is_header).is_some() {}
                }
                lines.next_if(|_| is_underlined);
                if line.text.starts_with('.') {
                    continue;
                }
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
            Kind::Table => {
                let last = lines.find(|next| next.text == line.text);
                let content = line.next..last.map_or(source.len(), |last| last.start);
                // One that is never closed has no columns of code to hide the rest of the file in.
                let above = attributes.filter(|_| last.is_some()).map_or("", |it| &source[it]);
                let is_data = line.text.starts_with([',', ':'])
                    || above.contains("sv]")
                    || above.contains("sv,");
                let own = above
                    .split_once("separator=")
                    .map(|(_, it)| byte(it.trim_start_matches('"'), 0));
                let bar = own.filter(u8::is_ascii_punctuation).unwrap_or(byte(line.text, 0));
                if !is_data {
                    table::each_cell(source, content, above, bar, |cell| {
                        read_blocks(&source[..cell.end], cell.start, tables + 1, out);
                    });
                }
                out.start_block(plain_role);
            }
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
                let description = line.skip(length + colons);
                takes_indented = description.is_blank();
                pending = Some((description.at, line.end()));
            }
            Kind::Break => {
                if let Some(words) = description(line) {
                    inline::read(source, words, out);
                    out.end_block();
                }
            }
            Kind::Comment => {}
        }
        (attributes, is_code) = (None, false);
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
    /// A blank line, an attribute of the document or a condition, which may stand between a block and
    /// its attributes.
    Setting,
    /// Opens or closes a block of prose.
    Delimiter,
    /// Opens a block of code or a comment.
    Verbatim,
    /// Starts an indented paragraph, which is shown as it is.
    Literal,
    Table,
    // These hold the length of what comes before the prose.
    Title(usize),
    Item(usize),
    Admonition(usize),
    Term(usize),
}

fn classify(line: &Line, in_paragraph: bool, tables: usize) -> Kind {
    let text = line.text;
    let first = byte(text, 0);
    let marks = scan::run(text, 0, |byte| byte == first);
    let is_marker = byte(text, marks) == b' ';
    let name = scan::run(text, 0, |byte| byte.is_ascii_alphanumeric() || byte == b'-');
    match first {
        _ if text.is_empty() || is_condition(text) => Kind::Setting,
        _ if matches!(text, "+" | "'''" | "<<<") => Kind::Break,
        b'-' | b'.' | b'+' | b'/' if line.is_rule(4) => Kind::Verbatim,
        b'`' if text.starts_with("```") => Kind::Verbatim,
        _ if line.is_rule(4) || text == "--" => Kind::Delimiter,
        b'/' if text.starts_with("//") && line.indent == 0 => Kind::Comment,
        b'[' if text.ends_with(']') && !in_paragraph => Kind::Attributes,
        b'[' if text.ends_with(']') && !text.contains(' ') => Kind::Attributes,
        b'|' | b'!' | b',' | b':' if tables < 2 && text[1..].starts_with("===") => Kind::Table,
        b':' if text[1..].split_once(':').is_some_and(|(name, _)| !name.contains(' ')) => {
            Kind::Setting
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
        _ if line.indent > 0 && !in_paragraph => Kind::Literal,
        _ => match ADMONITIONS.iter().find(|label| text.starts_with(**label)) {
            Some(label) => Kind::Admonition(label.len()),
            None => Kind::Text,
        },
    }
}

fn is_condition(text: &str) -> bool {
    let starts = ["ifdef::", "ifndef::", "ifeval::", "endif::"];
    text.ends_with(']') && starts.iter().any(|start| text.starts_with(start))
}

/// The line that `ifdef::name[line]` stands for, or else the line itself.
fn without_condition(line: Line) -> Line {
    let is_short = line.text.starts_with("if") && !line.text.starts_with("ifeval");
    match line.text.split_once('[').filter(|_| is_short && is_condition(line.text)) {
        Some((start, rest)) if rest.len() > 1 => {
            Line { at: line.at + start.len() + 1, text: rest[..rest.len() - 1].trim_end(), ..line }
        }
        _ => line,
    }
}

/// Reads the document's description, and takes note of its language.
fn setting(source: &str, line: Line, out: &mut Builder) {
    if line.text.starts_with(":description:") {
        let words = line.skip(":description:".len());
        inline::read(source, words.at..words.at + words.text.trim_end_matches('\\').len(), out);
        out.end_block();
    } else if let Some(is_foreign) =
        line.text.strip_prefix(":lang:").and_then(locale::is_surely_foreign)
    {
        out.switch_language(line.range(), is_foreign);
    }
}

/// The prose in `image::file[words,width=100]`.
fn description(line: Line) -> Option<Range<usize>> {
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
