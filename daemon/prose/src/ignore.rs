//! Writes the inline comment that switches a check off at one place.

use crate::scan::{self, Line};
use crate::{Document, Format, Span, parse};

/// The byte offset and text of an insertion that switches `check` off at `span`.
///
/// The insertion is tried out: it leaves the prose as it was, and so breaks no paragraph, table or
/// link. Where no place allows that, there is none.
pub fn ignore_edit(text: &str, format: Format, span: Span, check: &str) -> Option<(usize, String)> {
    text.get(span.range())?;
    let body = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mark = text.len() - body.len();
    let source = crate::with_line_feeds(body);
    let start = (span.start as usize).checked_sub(mark)?;
    let line = Line::starting_at(&source, scan::line_start(&source, start));
    let newline = ["\r\n", "\r"].into_iter().find(|ending| text.contains(ending)).unwrap_or("\n");
    let document = parse(text, format);

    let before = |line: Line, comment: String| vec![(mark + line.start, comment + newline)];
    let paragraph_start = || {
        let blank = scan::lines(&source[..line.start], 0).filter(Line::is_blank).last();
        Line::starting_at(&source, blank.map_or(0, |blank| blank.next))
    };
    let within = |open: &str, close: &str| {
        let on_line =
            document.tokens.iter().take_while(|t| t.span.end as usize <= mark + line.end());
        let last = on_line.last().map(|token| token.span.end as usize);
        let places = [Some(mark + line.end()), last, Some(span.end as usize)].into_iter().flatten();
        places.map(|at| (at, format!(" {open}gramd: disable-line {check}{close}"))).collect()
    };
    let candidates = match format {
        // Front matter has the comments of YAML and TOML.
        Format::Markdown | Format::Mdx | Format::Html
            if document.is_quoted(span.start as usize) =>
        {
            [before(line, format!("# gramd: disable-next-line {check}")), within("<!-- ", " -->")]
                .concat()
        }
        Format::Markdown | Format::Html | Format::Notebook | Format::Dita | Format::DocBook => {
            within("<!-- ", " -->")
        }
        Format::Razor => [within("(", ")"), within("@* ", " *@")].concat(),
        Format::Subtitles if body.starts_with("WEBVTT") => before(
            paragraph_start(),
            format!("NOTE gramd: disable-next-paragraph {check}{newline}"),
        ),
        Format::Fluent | Format::Properties => {
            let starts = scan::lines(&source[..line.next], 0).filter(|it| it.indent == 0);
            let first = starts.filter(|it| !it.is_blank() && it.text != "}").last().unwrap_or(line);
            let reach = if first.start == line.start { "line" } else { "paragraph" };
            before(first, format!("# gramd: disable-next-{reach} {check}"))
        }
        Format::Vue | Format::Svelte | Format::Astro => {
            [within("(", ")"), within("<!-- ", " -->")].concat()
        }
        Format::Typst => within("/* ", " */"),
        Format::Man => before(line, format!(".\\\" gramd: disable-next-line {check}")),
        Format::Org if line.text.starts_with(['*', '-', '+']) => {
            before(line, format!("# gramd: disable-next-line {check}"))
        }
        // A comment would cut a paragraph of Org in two, and may not stand inside a message.
        Format::Org | Format::Gettext | Format::GettextTranslation => {
            before(paragraph_start(), format!("# gramd: disable-next-paragraph {check}"))
        }
        // They have no comments, or none that is known.
        Format::Json | Format::JsonMessages | Format::Subtitles | Format::Opaque => Vec::new(),
        Format::Mdx => within("{/* ", " */}"),
        Format::Latex => within("% ", ""),
        Format::Text | Format::CommitVerbatim => within("[", "]"),
        Format::Code(language) | Format::CodeAndStrings(language)
            if document.is_quoted(span.start as usize) =>
        {
            let (open, close) = language.comment_marks();
            let comment = format!("{open} gramd: disable-next-line {check}{close}");
            before(line, [&source[line.start..line.at], &comment].concat())
        }
        // The last two are for the text of JSX, and for the HTML around PHP.
        Format::Code(_) | Format::CodeAndStrings(_) => {
            [within("(", ")"), within("{/* ", " */}"), within("<!-- ", " -->")].concat()
        }
        Format::AsciiDoc => before(line, format!("// gramd: disable-next-line {check}")),
        Format::Commit => before(line, format!("# gramd: disable-next-line {check}")),
        Format::Rst => {
            let first = paragraph_start();
            let indent = &source[first.start..first.at];
            before(first, format!("{indent}.. gramd: disable-next-paragraph {check}{newline}"))
        }
    };
    candidates.into_iter().find(|(at, comment)| {
        let edited = parse(&[&text[..*at], comment, &text[*at..]].concat(), format);
        let shift = if *at <= span.start as usize { comment.len() as u32 } else { 0 };
        let moved = Span { start: span.start + shift, end: span.end + shift };
        // Inside a string, the comment would become part of the value.
        let is_in_value = format != Format::Notebook && edited.is_quoted(at + 1);
        !is_in_value && edited.is_suppressed(moved, check) && keys(&edited).eq(keys(&document))
    })
}

fn keys(document: &Document) -> impl Iterator<Item = &str> {
    document.tokens.iter().map(|token| document.key(token))
}
