//! Which accepted entries cover a place in text that was not cut into tokens, such as code.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;

use super::accepted::stems;

/// How many bytes on each side of a place a phrase may reach.
const REACH: usize = 300;

/// The entries as rows of words. Marks do not count, so `post-commit` also covers `post_commit`.
pub(super) struct Covering {
    entries: Vec<(String, Vec<String>)>,
    /// For each word, the numbers of the entries that have it, each with its place there.
    places: HashMap<String, Vec<(usize, usize)>>,
}

impl Covering {
    pub fn new(entries: &[String]) -> Self {
        let row = |entry: &String| {
            (entry.clone(), words(entry).map(|(_, key)| key.into_owned()).collect())
        };
        let entries: Vec<(_, Vec<_>)> = entries.iter().map(row).collect();
        let mut places = HashMap::<_, Vec<_>>::default();
        for (number, (_, row)) in entries.iter().enumerate() {
            for (place, word) in row.iter().enumerate() {
                places.entry(word.clone()).or_default().push((number, place));
            }
        }
        Self { entries, places }
    }

    /// The entries that `span` overlaps, or that it is, as a word in camel case may be.
    pub fn at(&self, text: &str, span: Range<usize>) -> Vec<&str> {
        if self.entries.is_empty() {
            return Vec::new();
        }
        let start = text.floor_char_boundary(span.start.saturating_sub(REACH));
        let near = Vec::from_iter(words(&text[start..text.floor_char_boundary(span.end + REACH)]));
        let is_in_span =
            |word: &Range<usize>| start + word.start < span.end && span.start < start + word.end;
        let alone = Vec::from_iter(words(&text[span.clone()]));
        let in_near = (0..near.len()).filter(|&at| is_in_span(&near[at].0)).map(|at| (&near, at));
        let mut found = Vec::new();
        for (row, at) in in_near.chain((0..alone.len()).map(|at| (&alone, at))) {
            for &(number, place) in
                stems(&row[at].1).filter_map(|stem| self.places.get(&*stem)).flatten()
            {
                let (entry, wanted) = &self.entries[number];
                let written =
                    at.checked_sub(place).and_then(|first| row.get(first..first + wanted.len()));
                let is_same = |((_, word), wanted): (&(_, Cow<str>), &String)| {
                    stems(word).any(|stem| stem == **wanted)
                };
                found.extend(
                    written
                        .is_some_and(|it| it.iter().zip(wanted).all(is_same))
                        .then_some(entry.as_str()),
                );
            }
        }
        found
    }
}

/// The runs of letters and digits, each with its key.
fn words(text: &str) -> impl Iterator<Item = (Range<usize>, Cow<'_, str>)> {
    let runs = text.split(|mark: char| !mark.is_alphanumeric()).filter(|run| !run.is_empty());
    runs.map(move |run| {
        let start = run.as_ptr().addr() - text.as_ptr().addr();
        (start..start + run.len(), gramd_prose::key(run))
    })
}
