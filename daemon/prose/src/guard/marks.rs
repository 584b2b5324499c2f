//! The places that readers mark as protected, and how they are looked up.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Protection;
use crate::Span;

/// How much of a protected stretch a mark is.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Extent {
    Whole,
    /// A start tag. It protects nothing unless an end tag follows.
    Start,
    /// A start tag that protects all the rest unless an end tag follows.
    Opening,
    End,
}

/// In any order. They may overlap, and be given twice.
pub type Marks = Vec<(Span, Extent, Protection)>;

/// For each protection, the stretches that have it, in order and apart.
#[derive(Clone, Debug, Default)]
pub struct Protected(BTreeMap<Protection, Vec<Span>>);

impl Protected {
    pub fn new(mut marks: Marks) -> Protected {
        marks.sort_by_key(|&(span, extent, why)| (span.start, extent, why, span.end));
        marks.dedup();
        let mut open = BTreeMap::<Protection, Vec<(u32, Extent)>>::new();
        let mut stretches = BTreeMap::<Protection, Vec<Span>>::new();
        for (span, extent, why) in marks {
            let start = match extent {
                Extent::Whole => Some(span.start),
                Extent::Start | Extent::Opening => {
                    open.entry(why).or_default().push((span.start, extent));
                    None
                }
                Extent::End => open.get_mut(&why).and_then(Vec::pop).map(|(start, _)| start),
            };
            stretches.entry(why).or_default().extend(start.map(|start| Span { start, ..span }));
        }
        for (why, starts) in open {
            let first = starts.into_iter().find(|&(_, extent)| extent == Extent::Opening);
            let rest = first.map(|(start, _)| Span { start, end: u32::MAX });
            stretches.entry(why).or_default().extend(rest);
        }
        for spans in stretches.values_mut() {
            spans.sort();
            spans.dedup_by(|next, last| {
                let overlaps = next.start <= last.end;
                last.end = if overlaps { last.end.max(next.end) } else { last.end };
                overlaps
            });
        }
        Protected(stretches)
    }

    pub fn stretches(&self, why: Protection) -> &[Span] {
        self.0.get(&why).map_or(&[], Vec::as_slice)
    }

    /// The protections of any byte in the span.
    pub fn at(&self, span: &Range<usize>) -> impl Iterator<Item = Protection> {
        self.0.iter().filter_map(|(&why, spans)| {
            let first = spans.partition_point(|it| it.end as usize <= span.start);
            spans.get(first).is_some_and(|it| (it.start as usize) < span.end).then_some(why)
        })
    }
}
