//! Finds what people set out by hand in comments and plain text: tables in columns, and indented
//! commands.

use super::guess;
use crate::scan::{self, Line};

/// No table that people draw has longer lines.
const MAX_ROW_BYTES: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Text,
    /// A row of a table, or a command.
    NotProse,
    /// A term and its description, which starts at this byte of the line's text.
    Described(usize),
}

/// Each line with what it is. `has_sections` says that an indented line after a colon is usually
/// prose, as under `Returns:` in a docstring.
pub fn parts<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    has_sections: bool,
) -> impl Iterator<Item = (Line<'a>, Part)> {
    let mut lines = lines.map(|line| (line, columns(&line))).peekable();
    let mut previous: Option<(Line, Vec<Column>)> = None;
    // Where the last line of prose has its text, and whether it ends with a colon.
    let (mut margin, mut announces) = (None, false);
    let mut may_start = true;
    std::iter::from_fn(move || {
        let current = lines.next()?;
        let (line, own) = (&current.0, &current.1);
        let neighbours = previous.iter().chain(lines.peek());
        let is_row = own.iter().filter(|column| column.is_wide).count() >= 2
            || neighbours.clone().any(|(_, columns)| are_aligned(own, columns))
            || (has_bar(line) && neighbours.clone().any(|(it, _)| has_bar(it) || is_crossed(it)));
        let is_command = may_start
            && margin.map_or(!has_sections && line.indent > 1, |margin| line.indent > margin)
            && scan::list_marker(line.text).is_none()
            && guess::is_command(line.text, announces && !has_sections);
        let part = match own[..] {
            _ if is_command => Part::NotProse,
            _ if !is_row => Part::Text,
            [Column { at, .. }] if !has_bar(line) && guess::is_prose(&line.text[at..]) => {
                Part::Described(at)
            }
            _ => Part::NotProse,
        };
        if part == Part::Text && !line.is_blank() {
            margin =
                Some(scan::list_marker(line.text).map_or(*line, |marker| line.skip(marker)).indent);
            announces = line.text.ends_with(':');
        }
        may_start = is_command || line.is_blank() || line.text.ends_with(':');
        Some((previous.insert(current).0, part))
    })
}

/// Where text starts again after a gap in a line.
#[derive(Clone, Copy)]
struct Column {
    /// The byte in the line's text.
    at: usize,
    /// The column on the screen.
    position: usize,
    /// The gap is a tab, or has more than two spaces.
    is_wide: bool,
}

fn columns(line: &Line) -> Vec<Column> {
    let mut columns = Vec::new();
    let text = line.text;
    // Doc tags are often lined up, and so are the marks of a list.
    let has_gap = text.contains("  ") || text.contains('\t');
    if !has_gap || text.len() > MAX_ROW_BYTES || text.starts_with(['@', '\\', ':']) {
        return columns;
    }
    let first = scan::list_marker(text).map_or(0, |marker| line.skip(marker).at - line.at);
    let (mut position, mut gap, mut previous) = (line.indent, 0, ' ');
    for (at, c) in text.char_indices() {
        match c {
            ' ' => (position, gap) = (position + 1, gap + 1),
            '\t' => (position, gap) = (position + 8 - position % 8, gap + 3),
            _ => {
                // Many put two spaces after a sentence.
                if at > first && (gap > 2 || (gap == 2 && !".?!:)\"".contains(previous))) {
                    columns.push(Column { at, position, is_wide: gap > 2 });
                }
                (position, gap, previous) = (position + 1, 0, c);
            }
        }
    }
    columns
}

/// Whether the columns of two lines agree more than those of justified text do by chance.
fn are_aligned(own: &[Column], other: &[Column]) -> bool {
    let shared = own.iter().filter_map(|column| {
        let twin = other.iter().find(|twin| twin.position == column.position)?;
        Some(column.is_wide || twin.is_wide)
    });
    let count = shared.clone().count();
    count == own.len().min(other.len()) && (count >= 2 || shared.clone().any(|is_wide| is_wide))
}

/// Whether a bar stands between words, outside backticks.
fn has_bar(line: &Line) -> bool {
    line.text.split('`').step_by(2).any(|part| part.contains(" | ") || part.contains(" │ "))
}

/// Whether the line is a rule that the bars of a table cross.
fn is_crossed(line: &Line) -> bool {
    guess::is_drawing(line.text) && line.text.contains(['+', '|', '┼'])
}
