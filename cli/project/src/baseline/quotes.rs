//! Finds quotes in a text.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::entry::{self, Entry};
use crate::words::{MOST_MARKED, Words};

/// For each quote that a text has, its places in order.
pub type Places = BTreeMap<String, Vec<Range<usize>>>;

/// Entries by their quotes.
#[derive(Default)]
pub struct Quotes {
    entries: HashMap<String, Vec<usize>>,
    /// By the first marked word: whether any quote marks one word from there, two, and so on.
    lengths: HashMap<String, [bool; MOST_MARKED]>,
}

impl Quotes {
    pub fn new(entries: &[Entry]) -> Self {
        let mut quotes = Self::default();
        for (number, entry) in entries.iter().enumerate() {
            let [_, marked, _] = entry.parts();
            quotes.lengths.entry(marked[0].to_owned()).or_default()[marked.len() - 1] = true;
            quotes.entries.entry(entry.quote.clone()).or_default().push(number);
        }
        quotes
    }

    /// The numbers of the entries that have this quote.
    pub fn entries(&self, quote: &str) -> &[usize] {
        self.entries.get(quote).map_or(&[], Vec::as_slice)
    }

    pub fn places(&self, words: &Words) -> Places {
        let mut places = Places::new();
        for start in words.all() {
            let Some(lengths) = self.lengths.get(words.word(start)) else { continue };
            let ends = (start + 1..=words.sentence_of(start).1.end).zip(lengths);
            for (end, _) in ends.filter(|(_, is_wanted)| **is_wanted) {
                let quote = entry::quote(words, &(start..end));
                if self.entries.contains_key(&quote) {
                    places.entry(quote).or_default().push(start..end);
                }
            }
        }
        places
    }
}

/// An entry for each place, with whether it is dismissed.
pub fn entries_at(path: &str, words: &Words, chosen: &[(Range<usize>, bool)]) -> Vec<Entry> {
    let entry = |(place, is_dismissed): &(Range<usize>, bool)| {
        let (path, quote) = (path.to_owned(), entry::quote(words, place));
        Entry { path, quote, nth: 1, of: 1, is_dismissed: *is_dismissed }
    };
    let mut entries: Vec<_> = chosen.iter().map(entry).collect();
    let places = Quotes::new(&entries).places(words);
    for (entry, (place, _)) in entries.iter_mut().zip(chosen) {
        if let Some(alike) = places.get(&entry.quote) {
            entry.nth = alike.partition_point(|it| it.start < place.start) + 1;
            entry.of = alike.len();
        }
    }
    entries
}
