//! The part of a long text's prose that is cut into tokens. Offsets are those of [`Document::texts`](crate::Document).

use std::ops::Range;

use crate::scan;

/// How far the end of a part moves on to reach the end of a block, or else that of a sentence.
const SLACK: usize = 32 << 10;

pub struct Part(pub Range<usize>);

impl Part {
    /// Whether some of this range may belong to the part.
    pub fn is_near(&self, range: Range<usize>) -> bool {
        range.end > self.0.start && range.start <= self.0.end.saturating_add(SLACK)
    }

    /// The part's share of the block that runs from `start` to the end of `texts`.
    /// `past_placeholder` moves an offset out of a placeholder.
    pub fn of_block(
        &self,
        texts: &str,
        start: usize,
        past_placeholder: impl Fn(usize) -> usize,
    ) -> Range<usize> {
        let cut = |at: usize| {
            if at <= start {
                return start;
            }
            if at.saturating_add(SLACK) >= texts.len() {
                return texts.len();
            }
            let near = texts.ceil_char_boundary(at)..texts.floor_char_boundary(at + SLACK);
            let after = |end: &str| Some(scan::find_in(texts, near.clone(), end)? + end.len());
            let end = [". ", ".\n", "\n", " "].into_iter().find_map(after);
            past_placeholder(end.unwrap_or(near.start))
        };
        cut(self.0.start)..cut(self.0.end)
    }
}
