//! Marks the prose that is checked, but that a fix has to leave alone: see [`Protection`].
//!
//! These passes go over a format's source apart from its reader. A mark on what the reader leaves
//! out does nothing, and one that is too wide only leaves a fix to the writer, so they can be rough.

mod asciidoc;
mod comments;
mod latex;
mod markdown;
mod org;
mod rst;
mod tags;
mod text;

pub use self::comments::comment;
pub use self::markdown::{markdown, markdown_event};
pub use self::rst::rst;
pub use self::tags::tags;
use crate::builder::Builder;
use crate::scan::{self, Line};
use crate::{Format, Protection};

/// Marks a whole file. The formats that also stand inside others are marked wherever they are read.
pub fn file(source: &str, format: Format, out: &mut Builder) {
    match format {
        Format::Text | Format::Commit | Format::CommitVerbatim => text::mark(source, out),
        Format::AsciiDoc => asciidoc::mark(source, out),
        Format::Latex => latex::mark(source, out),
        Format::Org => org::mark(source, out),
        Format::Man => roff(source, out),
        Format::Gettext => gettext(source, out),
        _ => {}
    }
}

/// What the name of an element, a component, a function or a container says about its content.
pub fn by_name(name: &str) -> Option<Protection> {
    const QUOTING: &[&str] = &["quot", "epigraph", "testimonial"];
    const CODE: &[&str] =
        &["code", "syntax", "terminal", "console", "snippet", "mermaid", "math", "katex", "output"];
    let name = name.to_ascii_lowercase();
    let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    match name.as_str() {
        "q" | "cite" => Some(Protection::Quotation),
        "lq" | "verse" | "poem" | "highlights" => Some(Protection::BlockQuote),
        "highlight" => Some(Protection::MaybeCode),
        _ if has(QUOTING) => Some(Protection::BlockQuote),
        _ => has(CODE).then_some(Protection::MaybeCode),
    }
}

/// The name that a text starts with.
fn leading_name(text: &str) -> &str {
    &text[..scan::run(text, 0, |byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))]
}

/// Formatters make anchors of headings, and mdoc's `.Sx` refers to a section by its title.
fn roff(source: &str, out: &mut Builder) {
    let mut quotation = None;
    for line in scan::lines(source, 0).filter(|line| line.text.starts_with('.')) {
        let name = leading_name(line.skip(1).text);
        let closes = matches!(name, "Dc" | "Qc" | "Sc" | "QE" | "PP" | "LP" | "P" | "SH" | "Sh");
        if let Some(start) = quotation.take_if(|_| closes) {
            out.protect(start..line.start, Protection::Quotation);
        }
        match name {
            "SH" | "SS" | "Sh" | "Ss" => {
                let is_on_next_line = line.skip(1).skip(name.len()).is_blank();
                let last =
                    if is_on_next_line { Line::starting_at(source, line.next) } else { line };
                out.protect(line.at..last.next, Protection::Anchor);
            }
            "Sx" => out.protect(line.range(), Protection::Name),
            "Dq" | "Qq" | "Sq" | "Ql" => out.protect(line.range(), Protection::Quotation),
            "Do" | "Qo" | "So" | "QS" | "QP" => quotation = quotation.or(Some(line.start)),
            _ => {}
        }
    }
    quotation.inspect(|&start| out.protect(start..source.len(), Protection::Quotation));
}

/// A program looks its translations up by their `msgid`.
fn gettext(source: &str, out: &mut Builder) {
    let mut is_key = false;
    for line in scan::lines(source, 0) {
        is_key = line.text.starts_with("msgid") || (is_key && line.text.starts_with('"'));
        if is_key {
            out.protect(line.range(), Protection::Name);
        }
    }
}
