//! The bytes of a document that a request wants checked.

use std::ops::Range;

/// Sorted by their starts, and with ends that never fall. None stands for all.
pub(super) struct Selection(Option<Vec<Range<usize>>>);

impl Selection {
    pub fn new(only: Option<&[Range<usize>]>) -> Self {
        Self(only.map(|spans| {
            let mut spans = Vec::from_iter(spans.iter().filter(|span| !span.is_empty()).cloned());
            spans.sort_unstable_by_key(|span| span.start);
            spans.dedup_by(|next, kept| next.end <= kept.end);
            spans
        }))
    }

    pub fn overlaps(&self, span: Range<usize>) -> bool {
        self.0.as_ref().is_none_or(|spans| {
            let first = spans.partition_point(|it| it.end <= span.start);
            spans.get(first).is_some_and(|it| it.start < span.end)
        })
    }
}
