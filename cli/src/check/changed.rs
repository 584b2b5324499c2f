//! Which lines of a text are newly written, and which have new neighbours.
//!
//! Git's own diff will not do: it takes UTF-16 for binary, a file with carriage returns for one
//! line, and a line that was only moved, indented or given another ending for a new one.

use std::borrow::Cow;
use std::hash::{BuildHasher, RandomState};
use std::ops::Range;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};

use super::place::lines;

/// After this the diff turns coarse. Matching the lines by content then makes up for it.
const DIFF_LIMIT: Duration = Duration::from_secs(1);

/// With more lines than this in both versions together, the diff would take too much memory. They are then matched
/// by content alone.
const MOST_DIFFED_LINES: usize = 1 << 20;

/// Byte ranges of the text, in order.
pub struct ChangedLines {
    written: Vec<Range<usize>>,
    seams: Vec<Range<usize>>,
}

impl ChangedLines {
    /// The lines of `text` that are new to every one of the `earlier` versions.
    pub fn new(earlier: &[String], text: &str) -> Self {
        let hasher = RandomState::new();
        let hashes = |text: &str| -> Vec<u64> {
            let mut hashes = Vec::with_capacity(written_lines(text).count());
            hashes.extend(
                written_lines(text).map(|span| hasher.hash_one(comparable(&text[span])) | FREE),
            );
            hashes
        };
        let new = hashes(text);
        let mut is_new = vec![true; new.len()];
        let mut old_joints = Vec::new();
        for version in earlier {
            let old = hashes(version);
            old_joints.extend(joints(version, &old).map(|joint| joint.hash));
            old_joints.sort_unstable();
            old_joints.dedup();
            mark_old(old, &new, &mut is_new);
        }
        let is_seam = |joint: &Joint| {
            !is_new[joint.lines.clone()].contains(&true)
                && old_joints.binary_search(&joint.hash).is_err()
        };
        let seams = joints(text, &new).filter(is_seam).map(|joint| joint.span).collect();
        drop((new, old_joints));
        let mut spans = Vec::<Range<usize>>::new();
        for (line, _) in written_lines(text).zip(is_new).filter(|(_, is_new)| *is_new) {
            match spans.last_mut() {
                Some(last) if text[last.end..line.start].trim().is_empty() => last.end = line.end,
                _ => spans.push(line),
            }
        }
        Self { written: spans, seams }
    }

    pub fn spans(&self) -> &[Range<usize>] {
        &self.written
    }

    /// The old lines that deleting or moving others has brought together, or left at the edge of a paragraph.
    pub fn seams(&self) -> &[Range<usize>] {
        &self.seams
    }

    pub fn touch(&self, span: Range<usize>) -> bool {
        let first = self.written.partition_point(|line| line.end <= span.start);
        self.written.get(first).is_some_and(|line| line.start < span.end)
    }
}

/// Two lines that follow one another, or one that starts or ends a paragraph.
struct Joint {
    /// Their numbers among the written lines.
    lines: Range<usize>,
    span: Range<usize>,
    hash: u32,
}

/// `hashes` are those of the written lines.
fn joints<'a>(text: &'a str, hashes: &'a [u64]) -> impl Iterator<Item = Joint> {
    let joint = |lines, span, first: u64, second: u64| Joint {
        lines,
        span,
        hash: ((first >> 32) ^ (second >> 1)) as u32,
    };
    let mut lines = written_lines(text).enumerate().peekable();
    let mut previous_end = None;
    let of_next_line = move || {
        let (number, line) = lines.next()?;
        let (own, hash) = (number..number + 1, hashes[number]);
        let opens = previous_end.replace(line.end) != Some(line.start);
        let opening = opens.then(|| joint(own.clone(), line.clone(), 0, hash));
        let onward = match lines.peek().filter(|(_, next)| next.start == line.end) {
            Some((_, next)) => {
                joint(number..number + 2, line.start..next.end, hash, hashes[number + 1])
            }
            None => joint(own, line, hash, 0),
        };
        Some(opening.into_iter().chain([onward]))
    };
    std::iter::from_fn(of_next_line).flatten()
}

/// A blank line has no finding, and its hash would take eight times its own memory.
fn written_lines(text: &str) -> impl Iterator<Item = Range<usize>> {
    lines(text).filter(|line| !text[line.clone()].trim().is_empty())
}

/// The line without its indent and ending, and with `$Id$` as git stores it.
fn comparable(line: &str) -> Cow<'_, str> {
    let line = line.trim();
    let around =
        line.split_once("$Id:").and_then(|(before, id)| Some((before, id.split_once('$')?.1)));
    around.map_or(line.into(), |(before, after)| format!("{before}$Id${after}").into())
}

/// The lowest bit of a line's hash. An old line loses it once a new one is matched with it.
const FREE: u64 = 1;

/// Clears `is_new` for the lines that the old version has too, in place or moved.
fn mark_old(mut old: Vec<u64>, new: &[u64], is_new: &mut [bool]) {
    let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
    let end = ends.take_while(|(old, new)| old == new).count();
    let (old_rest, new_rest) = (start..old.len() - end, start..new.len() - end);
    let (old, new) = (&mut old[old_rest], &new[new_rest.clone()]);
    is_new[..start].fill(false);
    is_new[new_rest.end..].fill(false);

    let mut is_matched = vec![false; new.len()];
    if old.len() + new.len() <= MOST_DIFFED_LINES {
        let deadline = Some(Instant::now() + DIFF_LIMIT);
        for step in capture_diff_slices_deadline(Algorithm::Myers, old, new, deadline) {
            if step.tag() == DiffTag::Equal {
                old[step.old_range()].fill(0);
                is_matched[step.new_range()].fill(true);
            }
        }
    }
    old.sort_unstable();
    for ((&line, is_matched), is_new) in new.iter().zip(is_matched).zip(&mut is_new[new_rest]) {
        let place = old.partition_point(|&other| other < line);
        if is_matched {
            *is_new = false;
        } else if let Some(moved) = old.get_mut(place).filter(|other| **other == line) {
            *moved &= !FREE;
            *is_new = false;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn changed<'a>(old: &str, new: &'a str) -> Vec<&'a str> {
        ChangedLines::new(&[old.into()], new).spans().iter().map(|it| &new[it.clone()]).collect()
    }

    #[test]
    fn blank_lines_are_new_only_between_new_lines() {
        assert_eq!(changed("a\nb\n", "\na\n \nc\n\nd\n\nb\n\n"), ["c\n\nd\n"]);
    }

    #[test]
    fn old_lines_meet_at_a_seam_and_a_new_paragraph_makes_none() {
        let seams = |new: &'static str| {
            let changed = ChangedLines::new(&["a\nb\nc\n\nd\n".into()], new);
            Vec::from_iter(changed.seams().iter().map(|it| &new[it.clone()]))
        };
        assert_eq!(seams("a\nc\n\nd\n"), ["a\nc\n"]);
        assert_eq!(seams("b\nc\nd\n"), ["b\n", "c\nd\n"]);
        assert!(seams("d\n\nnew\n\na\nb\nnew\nc").is_empty());
    }

    #[test]
    fn moved_lines_are_old_and_further_copies_new_with_or_without_a_diff() {
        for filler in ["x\n".to_owned(), "x\n".repeat(MOST_DIFFED_LINES / 2)] {
            let (old, new) = (format!("a\n{filler}b\n"), format!("b\n{filler}a\na\nc\n"));
            assert_eq!(changed(&old, &new).concat(), "a\nc\n");
        }
    }
}
