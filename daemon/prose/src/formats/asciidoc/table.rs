//! The cells of a table, and which of them are code.

use std::ops::Range;

use crate::scan::{self, byte};

/// No table has more columns, and no cell spans more.
const MAX_COLUMNS: usize = 200;

/// What stands before a cell's bar or in `cols`, such as `2+`, `3*^m` or `.2+l`.
#[derive(Clone, Copy)]
struct Specifier {
    columns: usize,
    rows: usize,
    /// None if it names no style.
    is_code: Option<bool>,
}

impl Specifier {
    fn of(text: &str) -> Option<Specifier> {
        let rest = text.strip_suffix(['a', 'd', 'e', 'h', 'l', 'm', 's', 'v']).unwrap_or(text);
        rest.bytes().all(|byte| b"0123456789.+*<^>%~".contains(&byte)).then_some(())?;
        let factor = rest.split_once(['+', '*']).map_or("", |(factor, _)| factor);
        let (columns, rows) = factor.split_once('.').unwrap_or((factor, ""));
        let number = |digits: &str| digits.parse().unwrap_or(1).clamp(1, MAX_COLUMNS);
        let is_code = (rest.len() < text.len()).then(|| text.ends_with(['l', 'm']));
        Some(Specifier { columns: number(columns), rows: number(rows), is_code })
    }
}

/// Whether each column that `cols` names is code.
fn columns(attributes: &str) -> Vec<bool> {
    let value = attributes.split_once("cols=").map_or("", |(_, value)| value);
    let list = match value.strip_prefix(['"', '\'']) {
        Some(quoted) => quoted.split(['"', '\'']).next(),
        None => value.split([',', ']']).next(),
    };
    let specifiers = list.unwrap_or_default().split([',', ';']).map(|it| Specifier::of(it.trim()));
    let each = |it: Specifier| std::iter::repeat_n(it.is_code == Some(true), it.columns);
    specifiers.flatten().flat_map(each).take(MAX_COLUMNS).collect()
}

/// Gives `read` each cell in `content` that is prose. `attributes` are the lines in brackets above
/// the table, and `bar` is what stands before each cell.
pub fn each_cell(
    source: &str,
    content: Range<usize>,
    attributes: &str,
    bar: u8,
    mut read: impl FnMut(Range<usize>),
) {
    let text = &source[..content.end];
    let columns = columns(attributes);
    // A header has no style. Without an option, it is a first line that a blank line follows.
    let mut lines = scan::lines(text, content.start);
    let has_lone_line = lines.next().is_some_and(|line| !line.is_blank())
        && lines.next().is_some_and(|line| line.is_blank())
        && lines
            .find(|line| !line.is_blank())
            .is_none_or(|line| line.text.contains(char::from(bar)));
    let mut in_header =
        !attributes.contains("noheader") && (has_lone_line || attributes.contains("header"));
    // For each column, how many more rows a cell above it takes.
    let mut taken = vec![0_usize; columns.len()];
    let (mut start, mut column, mut is_code) = (content.start, 0, false);
    for line in scan::lines(text, content.start).filter(|line| !line.text.starts_with("//")) {
        for at in memchr::memchr_iter(bar, line.text.as_bytes()).map(|at| line.at + at) {
            if byte(text, at - 1) == b'\\' {
                continue;
            }
            let last = text[start..at].rsplit([' ', '\t', '\n']).next().unwrap_or_default();
            // In `|a|b`, the letter is a cell and not the style of the next.
            let is_apart = last.len() < at - start || start == content.start;
            let specifier = Specifier::of(last).filter(|_| is_apart);
            if !is_code {
                read(start..at - specifier.map_or(0, |_| last.len()));
            }
            let own = specifier.unwrap_or(Specifier { columns: 1, rows: 1, is_code: None });
            while column >= columns.len() || taken[column] > 0 {
                if column >= columns.len() {
                    taken.iter_mut().for_each(|rows| *rows = rows.saturating_sub(1));
                    (column, in_header) = (0, false);
                    if columns.is_empty() {
                        break;
                    }
                } else {
                    column += 1;
                }
            }
            is_code = own.is_code.unwrap_or(!in_header && columns.get(column) == Some(&true));
            taken.iter_mut().skip(column).take(own.columns).for_each(|rows| *rows = own.rows);
            (start, column) = (at + 1, column + own.columns);
        }
    }
    if !is_code {
        read(start..content.end);
    }
}
