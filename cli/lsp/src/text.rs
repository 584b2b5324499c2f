//! A document's text, and the editor's way of naming places in it.

use std::ops::Range as Span;

use lsp_types::{Position, Range};

/// The unit in which an editor counts columns.
#[derive(Clone, Copy, Debug)]
pub enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn from_name(name: &str) -> Option<Encoding> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|it| it.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn width(self, character: char) -> u32 {
        match self {
            Self::Utf8 => character.len_utf8() as u32,
            Self::Utf16 => character.len_utf16() as u32,
            Self::Utf32 => 1,
        }
    }
}

pub struct Text {
    content: String,
    /// Where each line begins.
    lines: Vec<usize>,
    encoding: Encoding,
}

/// The starts of the lines that follow a line ending within `span`.
fn line_starts(content: &str, span: Span<usize>) -> impl Iterator<Item = usize> {
    let bytes = content.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', &bytes[span.clone()])
        .map(move |at| span.start + at + 1)
        .filter(|&next| !bytes[next - 1..].starts_with(b"\r\n"))
}

impl Text {
    pub fn new(content: String, encoding: Encoding) -> Text {
        let lines = std::iter::once(0).chain(line_starts(&content, 0..content.len())).collect();
        Text { content, lines, encoding }
    }

    pub fn as_str(&self) -> &str {
        &self.content
    }

    /// Replaces `range`, or everything if there is none.
    pub fn edit(&mut self, range: Option<Range>, new: &str) {
        let span = range.map_or(0..self.content.len(), |range| self.span(range));
        self.content.replace_range(span.clone(), new);
        // From the byte before the edit, which may be half of a CRLF that is now made or broken.
        let from = span.start.saturating_sub(1);
        let first = self.lines.partition_point(|&start| start <= from);
        let end = self.lines.partition_point(|&start| start <= span.end);
        for start in &mut self.lines[end..] {
            *start = *start - span.len() + new.len();
        }
        self.lines.splice(first..end, line_starts(&self.content, from..span.start + new.len()));
    }

    /// A place beyond the end of a line or of the text means that end.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.lines.get(position.line as usize) else {
            return self.content.len();
        };
        let mut column = 0;
        let stop = self.content[start..].find(|character| {
            column += self.encoding.width(character);
            column > position.character || matches!(character, '\n' | '\r')
        });
        stop.map_or(self.content.len(), |at| start + at)
    }

    pub fn span(&self, range: Range) -> Span<usize> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    pub fn range(&self, span: Span<usize>) -> Range {
        self.ranger()(span)
    }

    /// Turns spans into ranges. Given in order, they take linear time even on one endless line.
    pub fn ranger(&self) -> impl FnMut(Span<usize>) -> Range {
        let (mut known, mut column) = (0, 0);
        let mut position = move |offset: usize| {
            let line = self.lines.partition_point(|&start| start <= offset) - 1;
            if !(self.lines[line]..=offset).contains(&known) {
                (known, column) = (self.lines[line], 0);
            }
            let passed = self.content[known..offset].chars();
            column += passed.map(|character| self.encoding.width(character)).sum::<u32>();
            known = offset;
            Position::new(line as u32, column)
        };
        move |span| Range::new(position(span.start), position(span.end))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const ENCODINGS: [Encoding; 3] = [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32];
    const SCRAPS: &str = "[aé🦊\r\n]{0,12}";

    #[test]
    fn columns_are_counted_in_the_agreed_unit() {
        for (encoding, column) in ENCODINGS.into_iter().zip([7, 4, 3]) {
            let text = Text::new("a\r\nb\r🦊é z".into(), encoding);
            assert_eq!(text.range(12..13).start, Position::new(2, column));
            assert_eq!(text.offset(Position::new(2, column)), 12);
        }
    }

    #[test]
    fn a_place_that_does_not_exist_is_the_nearest_before_it() {
        let text = Text::new("ab\r\n🦊".into(), Encoding::Utf16);
        assert_eq!(text.offset(Position::new(0, u32::MAX)), 2);
        assert_eq!(text.offset(Position::new(1, 1)), 4);
        assert_eq!(text.offset(Position::new(9, 0)), 8);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn edits_keep_the_lines_right(
            start in SCRAPS,
            encoding in prop::sample::select(&ENCODINGS[..]),
            edits in prop::collection::vec((prop::array::uniform4(0..5u32), SCRAPS), 1..8),
        ) {
            let mut text = Text::new(start, encoding);
            for ([a, b, c, d], new) in edits {
                text.edit(Some(Range::new(Position::new(a, b), Position::new(c, d))), &new);
                prop_assert_eq!(&text.lines, &Text::new(text.content.clone(), encoding).lines);
            }
        }
    }
}
