//! A finding as annotated source.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use gramd_config::Severity;

use super::sureness;
use crate::check::input::Source;
use crate::check::place::Placed;
use crate::terminal::printable;

/// The most characters shown on either side of a finding, since a line can be endless.
const CONTEXT: usize = 72;

pub fn write(out: &mut dyn Write, source: &Source, placed: &Placed) -> io::Result<()> {
    let Placed { finding, start, .. } = placed;
    let text = &source.content.text;
    let (mut before, cut_before) = rest_of_line(text[..finding.start].chars().rev());
    before = cut_before.chars().chain(before.chars().rev()).collect();
    let (after, cut_after) = rest_of_line(text[finding.end..].chars());
    let marked = text[finding.start..finding.end].replace("\r\n", "\n");
    let marked = marked.split(['\n', '\r']).map(printable).collect::<Vec<_>>().join("\n");
    let before = printable(&before);
    let excerpt = format!("{before}{marked}{}{cut_after}", printable(&after));

    let fixes: Vec<_> = finding.replacements.iter().take(3).map(|fix| quoted(fix)).collect();
    let doubt =
        if finding.is_by_rule() { String::new() } else { format!(" ({})", sureness(finding)) };
    let label = fixes.join(" or ") + &doubt;
    let span = before.len()..before.len() + marked.len();
    let annotation = AnnotationKind::Primary.span(span).label(label.trim_start());
    let path = source.path.to_string_lossy();
    let path = printable(&path);
    let snippet = Snippet::source(excerpt).path(&*path).line_start(start.line);
    let level = match source.severity(finding) {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Advice => Level::HELP.with_name("advice"),
    };
    let title = level.primary_title(printable(&finding.message));
    let group = title.id(printable(finding.name())).element(snippet.annotation(annotation));
    let group = group.elements(finding.fix_note().map(|note| Level::NOTE.message(note)));
    let group = group.elements(
        finding.link.as_ref().map(|link| Level::HELP.with_name("see").message(printable(link))),
    );
    let shown = Renderer::styled().term_width(4 * CONTEXT).render(&[group]);

    // The renderer counts the column in the excerpt, which may lack the start of the line.
    let place = |column| format!("{path}:{}:{column}", start.line);
    let shown = shown.replacen(&place(before.chars().count() + 1), &place(start.column), 1);
    // The stream drops the colours where they are not wanted.
    writeln!(out, "{shown}\n")
}

/// A replacement, as it is offered to a reader.
pub fn quoted(replacement: &str) -> String {
    match replacement.split_whitespace().collect::<Vec<_>>().join(" ") {
        words if words.is_empty() => "remove this".to_owned(),
        words => format!("\"{}\"", printable(&words)),
    }
}

/// The characters up to the line's end, and an ellipsis if that is too far.
fn rest_of_line(characters: impl Iterator<Item = char>) -> (String, &'static str) {
    let mut line = characters.take_while(|c| !matches!(c, '\n' | '\r'));
    let shown = line.by_ref().take(CONTEXT).collect();
    (shown, if line.next().is_some() { "..." } else { "" })
}
