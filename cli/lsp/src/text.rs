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

/// What a carriage return is to the editor where no line feed follows it.
///
/// The protocol says that it ends a line. Neovim and Emacs send it as part of one all the same.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LoneCr {
    EndsLine,
    InLine,
    /// Places are named as the protocol says, but beyond the first one they may be misunderstood.
    Unknown,
}

pub struct Text {
    content: String,
    /// Where each line begins.
    lines: Vec<usize>,
    encoding: Encoding,
    lone_cr: LoneCr,
    /// An edit came for a place that could be read in two ways, so `content` may not be the editor's.
    may_differ: bool,
}

/// The starts of the lines that follow a line ending within `span`.
fn line_starts(content: &str, span: Span<usize>, lone_cr: LoneCr) -> impl Iterator<Item = usize> {
    let bytes = content.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', &bytes[span.clone()])
        .map(move |at| span.start + at + 1)
        .filter(move |&next| {
            bytes[next - 1] == b'\n'
                || (lone_cr != LoneCr::InLine && bytes.get(next) != Some(&b'\n'))
        })
}

fn first_lone_cr(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    memchr::memchr_iter(b'\r', bytes).find(|&at| bytes.get(at + 1) != Some(&b'\n'))
}

impl Text {
    pub fn new(content: String, encoding: Encoding, lone_cr: LoneCr) -> Text {
        let lines =
            std::iter::once(0).chain(line_starts(&content, 0..content.len(), lone_cr)).collect();
        Text { content, lines, encoding, lone_cr, may_differ: false }
    }

    pub fn as_str(&self) -> &str {
        &self.content
    }

    /// Whether the editor's text may be another than this, until it sends all of it again.
    pub fn may_differ(&self) -> bool {
        self.may_differ
    }

    /// The last offset at which the editor is sure to understand a place as it is meant.
    pub fn certain_until(&self) -> usize {
        match self.lone_cr {
            _ if self.may_differ => 0,
            LoneCr::Unknown => first_lone_cr(&self.content).unwrap_or(self.content.len()),
            LoneCr::EndsLine | LoneCr::InLine => self.content.len(),
        }
    }

    /// Whether the editor would put this in as it is. Neovim turns a lone CR into a line break.
    pub fn can_insert(&self, new: &str) -> bool {
        self.lone_cr == LoneCr::EndsLine || first_lone_cr(new).is_none()
    }

    /// Replaces `range`, or everything if there is none.
    pub fn edit(&mut self, range: Option<Range>, new: &str) {
        self.may_differ = range.is_some_and(|range| {
            self.may_differ || self.is_ambiguous(range.start) || self.is_ambiguous(range.end)
        });
        let span = range.map_or(0..self.content.len(), |range| self.span(range));
        self.content.replace_range(span.clone(), new);
        // From the byte before the edit, which may be half of a CRLF that is now made or broken.
        let from = span.start.saturating_sub(1);
        let first = self.lines.partition_point(|&start| start <= from);
        let end = self.lines.partition_point(|&start| start <= span.end);
        for start in &mut self.lines[end..] {
            *start = *start - span.len() + new.len();
        }
        self.lines.splice(
            first..end,
            line_starts(&self.content, from..span.start + new.len(), self.lone_cr),
        );
    }

    /// A place beyond the end of a line or of the text means that end.
    pub fn offset(&self, position: Position) -> usize {
        let start = self.lines.get(position.line as usize);
        start
            .map_or(self.content.len(), |&start| self.walk(start, position.character, self.lone_cr))
    }

    /// The offset of a column in the line that begins at `start`.
    fn walk(&self, start: usize, wanted: u32, lone_cr: LoneCr) -> usize {
        let mut column = 0;
        for (at, character) in self.content[start..].char_indices() {
            let width = self.encoding.width(character);
            if width > wanted - column || (character == '\r' && lone_cr != LoneCr::InLine) {
                return start + at;
            }
            if character == '\n' {
                // Where only some lines end in CRLF, the editor shows the CR and has a column after
                // it. Only a column beyond that one means the end of the line.
                return start + at - usize::from(self.content[start..start + at].ends_with('\r'));
            }
            column += width;
        }
        self.content.len()
    }

    /// Whether a position means another place if only line feeds end lines, and may be meant so.
    fn is_ambiguous(&self, position: Position) -> bool {
        let bytes = self.content.as_bytes();
        self.lone_cr == LoneCr::Unknown && bytes.contains(&b'\r') && {
            let later_starts = memchr::memchr_iter(b'\n', bytes).map(|at| at + 1);
            let start = std::iter::once(0).chain(later_starts).nth(position.line as usize);
            let other = start.map(|start| self.walk(start, position.character, LoneCr::InLine));
            other.unwrap_or(bytes.len()) != self.offset(position)
        }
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
    const READINGS: [LoneCr; 3] = [LoneCr::EndsLine, LoneCr::InLine, LoneCr::Unknown];
    const SCRAPS: &str = "[aé🦊\r\n]{0,12}";

    #[test]
    fn columns_are_counted_in_the_agreed_unit() {
        for (encoding, column) in ENCODINGS.into_iter().zip([7, 4, 3]) {
            let text = Text::new("a\r\nb\r🦊é z".into(), encoding, LoneCr::EndsLine);
            assert_eq!(text.range(12..13).start, Position::new(2, column));
            assert_eq!(text.offset(Position::new(2, column)), 12);
        }
    }

    #[test]
    fn a_place_that_does_not_exist_is_the_nearest_before_it() {
        let text = Text::new("ab\r\n🦊".into(), Encoding::Utf16, LoneCr::EndsLine);
        assert_eq!(text.offset(Position::new(0, u32::MAX)), 2);
        assert_eq!(text.offset(Position::new(1, 1)), 4);
        assert_eq!(text.offset(Position::new(9, 0)), 8);
    }

    #[test]
    fn a_carriage_return_may_be_part_of_a_line() {
        let text = Text::new("a\rb\r\nc".into(), Encoding::Utf16, LoneCr::InLine);
        assert_eq!(text.range(2..5), Range::new(Position::new(0, 2), Position::new(1, 0)));
        let offsets = [2, 3, 4, 5, u32::MAX].map(|column| text.offset(Position::new(0, column)));
        assert_eq!(offsets, [2, 3, 4, 3, 3]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn edits_keep_the_lines_right(
            start in SCRAPS,
            encoding in prop::sample::select(&ENCODINGS[..]),
            lone_cr in prop::sample::select(&READINGS[..]),
            edits in prop::collection::vec((prop::array::uniform4(0..5u32), SCRAPS), 1..8),
        ) {
            let mut text = Text::new(start, encoding, lone_cr);
            for ([a, b, c, d], new) in edits {
                text.edit(Some(Range::new(Position::new(a, b), Position::new(c, d))), &new);
                prop_assert_eq!(&text.lines, &Text::new(text.content.clone(), encoding, lone_cr).lines);
            }
        }

        #[test]
        fn what_is_certain_holds_for_both_kinds_of_editor(
            start in SCRAPS,
            edits in prop::collection::vec((prop::array::uniform4(0..4u32), SCRAPS), 0..4),
        ) {
            let mut texts = READINGS.map(|it| Text::new(start.clone(), Encoding::Utf16, it));
            for ([a, b, c, d], new) in edits {
                let range = Range::new(Position::new(a, b), Position::new(c, d));
                texts.iter_mut().for_each(|text| text.edit(Some(range), &new));
            }
            let [editors @ .., server] = &texts;
            for editor in editors.iter().filter(|_| !server.may_differ()) {
                prop_assert_eq!(editor.as_str(), server.as_str());
                let places = server.as_str().char_indices().map(|(at, _)| at);
                for at in places.filter(|&at| at <= server.certain_until()) {
                    prop_assert_eq!(editor.range(at..at), server.range(at..at));
                }
            }
        }
    }
}
