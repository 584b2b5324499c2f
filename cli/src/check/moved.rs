//! The sentences that a change takes out of some files, and may have put into others.

use std::collections::HashMap;
use std::path::PathBuf;

use gramd_project::git::{Blobs, Change, Repository, Version};
use gramd_project::words::{Sentence, Words};
use gramd_prose::Format;
use gramd_protocol::MAX_DOCUMENT_BYTES;

use super::input::Source;
use super::old_findings::count;

#[derive(Default)]
pub struct Moved {
    repository: Option<Repository>,
    donors: Vec<Donor>,
    /// How many copies of each sentence are left to account for. They are read only once a finding seems new.
    lost: Option<HashMap<u64, usize>>,
    /// Where they have turned up.
    found: HashMap<(PathBuf, u32), bool>,
}

/// A file that was edited or deleted.
struct Donor {
    /// From the working directory.
    path: PathBuf,
    format: Format,
    before: String,
    now: Version,
}

impl Moved {
    pub fn new(repository: &Repository, changes: &[Change]) -> Self {
        let donor = |Change { path, before, now, .. }: &Change| {
            let (format, before) = Format::from_path(path).zip(before.first().cloned())?;
            Some(Donor { path: repository.relative(path), format, before, now: now.clone() })
        };
        let donors = changes.iter().filter_map(donor).collect();
        Self { repository: Some(repository.clone()), donors, ..Self::default() }
    }

    /// Whether any other file has changed.
    pub fn may_feed(&self, source: &Source) -> bool {
        self.donors.iter().any(|donor| donor.path != source.path)
    }

    /// Whether a sentence came from another file. Each one that was lost there accounts for one copy.
    pub fn take(&mut self, source: &Source, sentence: &Sentence) -> bool {
        if self.lost.is_none() && self.may_feed(source) {
            self.lost = Some(self.read().unwrap_or_default());
        }
        let Some(left) = self.lost.as_mut().and_then(|it| it.get_mut(&sentence.hash)) else {
            return false;
        };
        let place = (source.path.clone(), sentence.span.start);
        *self
            .found
            .entry(place)
            .or_insert_with(|| std::mem::replace(left, left.saturating_sub(1)) > 0)
    }

    /// What cannot be read has lost nothing, so that more is reported and not less.
    fn read(&self) -> Option<HashMap<u64, usize>> {
        let mut blobs = Blobs::open(self.repository.as_ref()?).ok()?;
        let mut sentences = |donor: &Donor, version: &Version| {
            let bytes = match version {
                Version::Staged(id) | Version::Committed(id) => {
                    blobs.read(id, MAX_DOCUMENT_BYTES).ok()?
                }
                Version::WorkTree => {
                    gramd_files::read_regular(&donor.path, MAX_DOCUMENT_BYTES).ok()?
                }
                Version::Deleted => Vec::new(),
                Version::Unmerged => return None,
            };
            let text = gramd_files::decode(bytes)?.text;
            Some(count(Words::new(&text, donor.format).sentences()))
        };
        let mut lost = HashMap::new();
        for donor in &self.donors {
            let then = sentences(donor, &Version::Committed(donor.before.clone()));
            let Some((then, now)) = then.zip(sentences(donor, &donor.now)) else { continue };
            for (hash, copies) in then {
                let left = now.get(&hash).copied().unwrap_or(0);
                if copies > left {
                    *lost.entry(hash).or_default() += copies - left;
                }
            }
        }
        Some(lost)
    }
}
