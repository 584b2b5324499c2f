//! What a line of Markdown has after the marks of the quotations and lists that it stands in.

use crate::scan::{self, Line, byte};

#[derive(Clone, Copy)]
pub struct Inner<'a> {
    pub line: Line<'a>,
    /// How many quotations it is in.
    pub quotes: usize,
    /// A list item or a definition starts on it.
    pub starts_item: bool,
}

impl<'a> Inner<'a> {
    pub fn of(line: Line<'a>) -> Inner<'a> {
        let mut inner = Inner { line, quotes: 0, starts_item: false };
        loop {
            let text = inner.line.text;
            let item = scan::list_marker(text).or(is_definition(text).then_some(1));
            let Some(marker) = item.or(text.starts_with('>').then_some(1)) else { return inner };
            inner.line = inner.line.skip(marker);
            inner.quotes += usize::from(item.is_none());
            inner.starts_item |= item.is_some();
        }
    }

    /// A later line of the block that starts here. None if it is outside this line's quotations.
    pub fn later<'b>(&self, line: Line<'b>) -> Option<Line<'b>> {
        (0..self.quotes).try_fold(line, |line, _| line.text.starts_with('>').then(|| line.skip(1)))
    }

    /// The backticks or tildes with which the line opens fenced code.
    pub fn opening_fence(&self) -> Option<&'a str> {
        let text = self.line.text;
        let mark = Some(byte(text, 0)).filter(|mark| matches!(mark, b'`' | b'~'))?;
        let (fence, info) = text.split_at(scan::run(text, 0, |byte| byte == mark));
        (fence.len() >= 3 && !info.contains('`')).then_some(fence)
    }
}

/// Whether the line starts the definition of the term above it.
pub fn is_definition(line: &str) -> bool {
    line.starts_with(": ") || line.starts_with(":\t")
}

pub fn closes(line: &Line, fence: &str) -> bool {
    line.text.starts_with(fence) && line.is_rule(3)
}
