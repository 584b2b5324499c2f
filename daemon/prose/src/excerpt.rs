//! Lines cut out of a source, such as a comment without its markers, to be read on their own.

use std::ops::Range;

use crate::Span;
use crate::scan::Line;

#[derive(Default)]
pub struct Excerpt {
    pub text: String,
    /// For each stretch that was copied, its start here and in the source.
    origins: Vec<(u32, u32)>,
}

impl Excerpt {
    pub fn clear(&mut self) {
        self.text.clear();
        self.origins.clear();
    }

    /// Appends `range` of the source. Ranges must come in order.
    pub fn push(&mut self, source: &str, range: Range<usize>) {
        self.origins.push((self.text.len() as u32, range.start as u32));
        self.text.push_str(&source[range]);
    }

    /// Appends `line`, indented by `indent` spaces.
    pub fn push_line(&mut self, source: &str, line: &Line, indent: usize) {
        if !line.is_blank() {
            self.text.extend(std::iter::repeat_n(' ', indent));
            self.push(source, line.range());
        }
        self.text.push('\n');
    }

    /// Where `span` is in the source. Its first and last bytes must be copied ones.
    pub fn origin(&self, span: Span) -> Span {
        let origin = |at: u32| {
            let stretch = self.origins.partition_point(|&(start, _)| start <= at);
            let (here, there) = self.origins[stretch.saturating_sub(1)];
            there + at.saturating_sub(here)
        };
        Span { start: origin(span.start), end: origin(span.end - 1) + 1 }
    }
}
