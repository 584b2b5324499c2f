//! Which lines of a text are newly written.
//!
//! Git's own diff will not do: it takes UTF-16 for binary, a file with carriage returns for one
//! line, and a line that was only moved, indented or given another ending for a new one.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};

use super::place::lines;

/// After this the diff turns coarse. Matching the lines by content then makes up for it.
const DIFF_LIMIT: Duration = Duration::from_secs(1);

/// Byte ranges of the text, in order.
pub struct ChangedLines(Vec<Range<usize>>);

impl ChangedLines {
    /// The lines of `text` that are new to every one of the `earlier` versions.
    pub fn new(earlier: &[String], text: &str) -> Self {
        let spans: Vec<_> = lines(text).collect();
        let new: Vec<_> = spans.iter().map(|span| comparable(&text[span.clone()])).collect();
        let mut new_to = vec![0; new.len()];
        for version in earlier {
            let old: Vec<_> = lines(version).map(|span| comparable(&version[span])).collect();
            added(&old, &new).into_iter().for_each(|line| new_to[line] += 1);
        }
        let spans = spans.into_iter().zip(new_to);
        Self(spans.filter(|(_, count)| *count == earlier.len()).map(|(span, _)| span).collect())
    }

    pub fn spans(&self) -> &[Range<usize>] {
        &self.0
    }

    pub fn touch(&self, span: Range<usize>) -> bool {
        let first = self.0.partition_point(|line| line.end <= span.start);
        self.0.get(first).is_some_and(|line| line.start < span.end)
    }
}

/// The line without its indent and ending, and with `$Id$` as git stores it.
fn comparable(line: &str) -> Cow<'_, str> {
    let line = line.trim();
    let around =
        line.split_once("$Id:").and_then(|(before, id)| Some((before, id.split_once('$')?.1)));
    around.map_or(line.into(), |(before, after)| format!("{before}$Id${after}").into())
}

fn added(old: &[Cow<str>], new: &[Cow<str>]) -> Vec<usize> {
    let deadline = Some(Instant::now() + DIFF_LIMIT);
    let mut removed = HashMap::<&str, usize>::new();
    let mut inserted = Vec::new();
    for step in capture_diff_slices_deadline(Algorithm::Myers, old, new, deadline) {
        if step.tag() != DiffTag::Equal {
            old[step.old_range()].iter().for_each(|line| *removed.entry(&**line).or_default() += 1);
            inserted.extend(step.new_range());
        }
    }
    inserted.retain(|&line| match removed.get_mut(&*new[line]) {
        Some(left @ 1..) => {
            *left -= 1;
            false
        }
        _ => true,
    });
    inserted
}
