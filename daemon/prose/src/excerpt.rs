//! Text cut out of a source, such as a comment without its markers or a string without its escapes,
//! to be read on its own.

use std::ops::Range;

use crate::Span;
use crate::escapes::{self, Piece};
use crate::quoting::Quoting;
use crate::scan::Line;

/// A part of the excerpt, and the source that it stands for. Unless it is one decoded character,
/// the two are of the same length.
struct Stretch {
    here: Span,
    there: Span,
}

#[derive(Default)]
pub struct Excerpt {
    pub text: String,
    stretches: Vec<Stretch>,
}

impl Excerpt {
    pub fn of(source: &str, range: Range<usize>) -> Excerpt {
        let mut excerpt = Excerpt::default();
        excerpt.push(source, range);
        excerpt
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.stretches.clear();
    }

    /// Appends `range` of the source. Ranges must come in order.
    pub fn push(&mut self, source: &str, range: Range<usize>) {
        self.push_for(&source[range.clone()], range);
    }

    /// Appends the content of a string, with its escapes decoded.
    pub fn push_string(&mut self, source: &str, content: Range<usize>, quoting: Quoting) {
        escapes::decode(source, content, quoting, |piece, range| match piece {
            Piece::Char(c) => self.push_for(c.encode_utf8(&mut [0; 4]), range),
            Piece::Text | Piece::Code => self.push(source, range),
        });
    }

    /// Appends `line`, indented by `indent` spaces.
    pub fn push_line(&mut self, source: &str, line: &Line, indent: usize) {
        if !line.is_blank() {
            self.text.extend(std::iter::repeat_n(' ', indent));
            self.push(source, line.range());
        }
        self.text.push('\n');
    }

    fn push_for(&mut self, text: &str, range: Range<usize>) {
        let here = Span::from(self.text.len()..self.text.len() + text.len());
        self.stretches.push(Stretch { here, there: range.into() });
        self.text.push_str(text);
    }

    /// The stretches that `span` starts in, runs through and ends in.
    fn stretches_of(&self, span: Span) -> &[Stretch] {
        let holding = |at: u32| self.stretches.partition_point(|it| it.here.start <= at).max(1) - 1;
        &self.stretches[holding(span.start)..=holding(span.end.max(span.start + 1) - 1)]
    }

    /// Where `span` is in the source. Its first and last bytes must come from there.
    pub fn origin(&self, span: Span) -> Span {
        let place = |stretch: &Stretch, at: u32| {
            if at >= stretch.here.end {
                stretch.there.end
            } else {
                stretch.there.start + at.saturating_sub(stretch.here.start)
            }
        };
        let stretches = self.stretches_of(span);
        let (first, last) = (&stretches[0], &stretches[stretches.len() - 1]);
        Span { start: place(first, span.start), end: place(last, span.end) }
    }

    /// Whether the source has nothing else inside `span`, such as the end of one string and the
    /// start of the next.
    pub fn is_unbroken(&self, span: Span) -> bool {
        self.stretches_of(span).windows(2).all(|pair| pair[0].there.end == pair[1].there.start)
    }
}
