//! Lines, columns and stored offsets for the findings of a text, in one pass over it.

use std::iter;
use std::ops::Range;

use gramd_files::Decoded;
use gramd_protocol::Finding;

/// The span of each line with its ending, which is LF, CRLF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = Range<usize>> + Clone {
    let mut start = 0;
    iter::from_fn(move || {
        let rest = &text.as_bytes()[start..];
        let length = match memchr::memchr2(b'\n', b'\r', rest) {
            Some(at) if rest[at..].starts_with(b"\r\n") => at + 2,
            Some(at) => at + 1,
            None => rest.len(),
        };
        start += length;
        (length > 0).then_some(start - length..start)
    })
}

#[derive(Clone, Copy)]
pub struct Position {
    /// Bytes into the file as stored.
    pub stored: usize,
    /// From 1.
    pub line: usize,
    /// From 1, in Unicode scalar values.
    pub column: usize,
}

pub struct Placed<'a> {
    pub finding: &'a Finding,
    pub start: Position,
    pub end: Position,
}

/// The findings must be in order of their starts.
pub fn place<'a>(
    content: &'a Decoded,
    findings: &'a [Finding],
) -> impl Iterator<Item = Placed<'a>> {
    let text = content.text.as_str();
    let mut stored = content.stored_offsets();
    let mut lines = lines(text).peekable();
    let (mut line, mut column, mut counted_to) = (1, 1, 0);
    let mut position = move |offset: usize| {
        let has_ending = |span: &Range<usize>| text[..span.end].ends_with(['\n', '\r']);
        while let Some(passed) = lines.next_if(|span| span.end <= offset && has_ending(span)) {
            (line, column, counted_to) = (line + 1, 1, passed.end);
        }
        column += text[counted_to..offset].chars().count();
        counted_to = offset;
        Position { stored: stored.at(offset), line, column }
    };
    // The next finding may start before this one ends, so a copy goes on to the end.
    findings.iter().map(move |finding| Placed {
        finding,
        start: position(finding.start),
        end: position.clone()(finding.end),
    })
}
