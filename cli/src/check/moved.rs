//! The sentences that a change takes out of some files, and may have put into others.
//!
//! Nothing is read until a finding seems new, and a file is parsed only if it has lost the right words.
//! What cannot be read has lost nothing, so that more is reported and not less.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use gramd_project::git::{Blobs, Change, Repository, Version};
use gramd_project::words::{self, Words};
use gramd_prose::Format;
use gramd_protocol::MAX_DOCUMENT_BYTES;

use super::changed::ChangedLines;
use super::input::Source;
use super::old_findings::count;

#[derive(Default)]
pub struct Moved {
    repository: Option<Repository>,
    blobs: Option<Blobs>,
    /// Those that have not been parsed.
    donors: Vec<Donor>,
    /// By a sentence's hash, how many copies the others have lost that have not turned up yet.
    lost: HashMap<u64, usize>,
    /// By their files and starts, the sentences that have been asked about.
    answers: HashMap<(PathBuf, u32), bool>,
}

/// A file that was edited or deleted.
struct Donor {
    /// From the working directory.
    path: PathBuf,
    format: Format,
    versions: [Version; 2],
    /// Those on the lines that it has lost, once it has been read.
    lost_words: Option<HashSet<String>>,
}

impl Moved {
    pub fn new(repository: &Repository, changes: &[Change]) -> Self {
        let donor = |Change { path, before, now, .. }: &Change| {
            let (format, before) = Format::from_path(path).zip(before.first().cloned())?;
            let versions = [Version::Committed(before), now.clone()];
            Some(Donor { path: repository.relative(path), format, versions, lost_words: None })
        };
        let donors = changes.iter().filter_map(donor).collect();
        Self { repository: Some(repository.clone()), donors, ..Self::default() }
    }

    /// Whether another file may have lost anything.
    pub fn may_feed(&self, source: &Source) -> bool {
        !self.lost.is_empty() || self.donors.iter().any(|donor| donor.path != source.path)
    }

    /// Whether the sentence with this word came from another file. Each one that was lost there accounts for one copy.
    pub fn take(&mut self, source: &Source, words: &Words, word: usize) -> bool {
        let (sentence, place) = words.sentence_of(word);
        let key = (source.path.clone(), sentence.span.start);
        if let Some(&answer) = self.answers.get(&key) {
            return answer;
        }
        self.parse_donors(source, &words.at(place));
        let left = self.lost.get_mut(&sentence.hash).filter(|left| **left > 0);
        let answer = left.map(|left| *left -= 1).is_some();
        self.answers.insert(key, answer);
        answer
    }

    /// Counts the lost sentences of the other files that have lost most of these words.
    fn parse_donors(&mut self, source: &Source, wanted: &[&str]) {
        if self.blobs.is_none() && self.may_feed(source) {
            self.blobs = self.repository.take().and_then(|it| Blobs::open(&it).ok());
        }
        let Self { blobs: Some(blobs), donors, lost, .. } = self else { return };
        donors.retain_mut(|donor| {
            if donor.path == source.path || !donor.has_lost(wanted, blobs) {
                return true;
            }
            let sentences = |text: String| count(Words::new(&text, donor.format).sentences());
            let [then, now] = donor.texts(blobs).unwrap_or_default().map(sentences);
            for (hash, copies) in then {
                *lost.entry(hash).or_default() +=
                    copies.saturating_sub(*now.get(&hash).unwrap_or(&0));
            }
            false
        });
    }
}

impl Donor {
    fn has_lost(&mut self, wanted: &[&str], blobs: &mut Blobs) -> bool {
        if self.lost_words.is_none() {
            let [then, now] = self.texts(blobs).unwrap_or_default();
            let lines = ChangedLines::new(&[now], &then);
            let words = lines.spans().iter().flat_map(|span| words::split(&then, span.clone()));
            self.lost_words = Some(words.map(|word| then[word.range()].to_owned()).collect());
        }
        // Markup may be glued to a word, as in `_this_`.
        let missing =
            self.lost_words.iter().flat_map(|it| wanted.iter().filter(|word| !it.contains(**word)));
        2 * missing.count() <= wanted.len()
    }

    fn texts(&self, blobs: &mut Blobs) -> Option<[String; 2]> {
        let [then, now] = self.versions.each_ref().map(|version| {
            let bytes = match version {
                Version::Staged(id) | Version::Committed(id) => {
                    blobs.read(id, MAX_DOCUMENT_BYTES).ok()?
                }
                Version::WorkTree => {
                    gramd_files::read_regular(&self.path, MAX_DOCUMENT_BYTES).ok()?
                }
                Version::Deleted => Vec::new(),
                Version::Unmerged => return None,
            };
            Some(gramd_files::decode(bytes)?.text)
        });
        Some([then?, now?])
    }
}
