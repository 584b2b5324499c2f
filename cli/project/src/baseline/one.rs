//! One baseline: what it hides, and the changes that wait to be saved.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use gramd_protocol::Finding;

use super::file::Stored;
use super::matching::{Matching, Tie};
use super::quotes::{self, Quotes};
use super::{Entry, FILE_NAME, Saved, departures};
use crate::git::Repository;
use crate::words::Words;

pub struct Baseline {
    pub file: PathBuf,
    pub root: PathBuf,
    /// Sorted.
    entries: Vec<Entry>,
    lines: Vec<usize>,
    conflict: Option<usize>,
    quotes: Quotes,
    /// For each entry, the path in which it has hidden a finding. It cannot serve another.
    hid_in: Vec<Option<String>>,
    /// The paths that were checked.
    pub checked: BTreeSet<String>,
    /// By path, for each of its entries.
    departed: HashMap<String, Vec<bool>>,
    removed: BTreeSet<Entry>,
    added: BTreeSet<Entry>,
}

impl Baseline {
    pub fn open(root: &Path) -> Result<Self> {
        let file = root.join(FILE_NAME);
        let Stored { entries, conflict, .. } = Stored::read(&file)?;
        let (entries, lines): (Vec<_>, _) = entries.into_iter().unzip();
        Ok(Self {
            file,
            root: root.to_owned(),
            quotes: Quotes::new(&entries),
            hid_in: vec![None; entries.len()],
            entries,
            lines,
            conflict,
            checked: BTreeSet::new(),
            departed: HashMap::new(),
            removed: BTreeSet::new(),
            added: BTreeSet::new(),
        })
    }

    /// Whether it has anything to hide. Only a command that rewrites it gets past a conflict.
    pub fn is_in_use(&self) -> Result<bool> {
        if let Some(line) = self.conflict {
            bail!(
                "{}:{line}: has a merge conflict; `gramd check --update-baseline` resolves it",
                self.file.display()
            );
        }
        Ok(!self.entries.is_empty())
    }

    /// For each finding, whether it is accepted. A text without a path may be any file's.
    pub fn hides(
        &mut self,
        path: Option<&str>,
        words: &Words,
        findings: &[Finding],
        is_partial: bool,
    ) -> Vec<bool> {
        self.compare(path, words, findings, is_partial).0
    }

    /// Makes a file's entries those of its findings. An entry that still hides one keeps its words.
    pub fn renew(&mut self, path: &str, words: &Words, findings: &[Finding]) {
        self.removed.extend(self.entries[self.numbers_of(path)].iter().cloned());
        let (_, ties, shown) = self.compare(Some(path), words, findings, false);
        let mut chosen: Vec<_> = shown.into_iter().map(|place| (place, false)).collect();
        for Tie { entry, place, hides } in ties {
            let entry = &self.entries[entry];
            if hides || entry.is_dismissed && entry.path == path {
                self.removed.insert(entry.clone());
                chosen.push((place, entry.is_dismissed));
            }
        }
        self.added.extend(quotes::entries_at(path, words, &chosen));
    }

    pub fn has_entries_for(&self, path: &str) -> bool {
        !self.numbers_of(path).is_empty()
    }

    pub fn dismiss(&mut self, path: &str, words: &Words, findings: &[Finding]) {
        let places = findings.iter().filter_map(|finding| Some((words.place_of(finding)?, true)));
        for entry in quotes::entries_at(path, words, &Vec::from_iter(places)) {
            self.removed.insert(Entry { is_dismissed: false, ..entry.clone() });
            self.added.insert(entry);
        }
    }

    /// The numbers of the entries whose files were in one of these folders, and exist no more.
    fn orphans(&self, folders: &[PathBuf]) -> Result<Vec<usize>> {
        let is_missing = |&number: &usize| {
            let path = self.root.join(&self.entries[number].path);
            folders.iter().any(|it| path.starts_with(it)) && matches!(path.try_exists(), Ok(false))
        };
        let mut orphans: Vec<_> = (0..self.entries.len()).filter(is_missing).collect();
        if !orphans.is_empty()
            && let Some(repository) = self.root.ancestors().find_map(Repository::at)
        {
            let absent = repository.files_outside_checkout()?;
            orphans.retain(|&it| !absent.contains(&self.root.join(&self.entries[it].path)));
        }
        Ok(orphans)
    }

    pub fn drop_orphans(&mut self, folders: &[PathBuf]) -> Result<()> {
        let orphans = self.orphans(folders)?;
        self.removed.extend(orphans.into_iter().map(|number| self.entries[number].clone()));
        Ok(())
    }

    /// The entries of checked and of missing files that have hidden nothing, each after its line.
    pub fn stale(&self, folders: &[PathBuf]) -> Result<Vec<(usize, Entry)>> {
        let mut numbers = BTreeSet::from_iter(self.orphans(folders)?);
        numbers.extend(self.checked.iter().flat_map(|path| self.numbers_of(path)));
        numbers.retain(|&number| self.hid_in[number].is_none());
        Ok(numbers.into_iter().map(|it| (self.lines[it], self.entries[it].clone())).collect())
    }

    /// Makes the changes to the file as it is now, since an editor may have added to it meanwhile.
    pub fn save(self) -> Result<Saved> {
        let _turn = gramd_config::lock_folder(&self.file)?;
        let mut stored = Stored::read(&self.file)?;
        let before = stored.entries.len();
        stored.entries.retain(|it, _| !self.removed.contains(it) || self.added.contains(it));
        let kept = stored.entries.len();
        stored.entries.extend(self.added.into_iter().map(|entry| (entry, 0)));
        stored.write(&self.file)?;
        let entries = stored.entries.len();
        Ok(Saved { file: self.file, entries, added: entries - kept, dropped: before - kept })
    }

    /// Whether each finding is hidden, the entries that have a place, and the places of the other findings.
    fn compare(
        &mut self,
        path: Option<&str>,
        words: &Words,
        findings: &[Finding],
        is_partial: bool,
    ) -> (Vec<bool>, Vec<Tie>, Vec<Range<usize>>) {
        let places = self.quotes.places(words);
        let own = path.map_or(0..0, |path| self.numbers_of(path));
        let mut matching = Matching::new(&self.entries, words, &places, findings, is_partial);
        matching.add_exact(own.clone());
        matching.add_edited(own.clone());

        let open = places.iter().filter(|(_, alike)| alike.iter().any(|it| matching.is_open(it)));
        let mut others: Vec<_> =
            open.flat_map(|(quote, _)| self.quotes.entries(quote)).copied().collect();
        if let Some(path) = path {
            others.retain(|&number| {
                let source = &self.entries[number].path;
                let siblings = numbers_of(&self.entries, source);
                let ask = || {
                    departures::of_file(&self.root.join(source), &self.entries[siblings.clone()])
                };
                !own.contains(&number)
                    && self.hid_in[number].as_ref().is_none_or(|it| it == path)
                    && self.departed.entry(source.clone()).or_insert_with(ask)
                        [number - siblings.start]
            });
        }
        matching.add_exact(others);

        for tie in matching.ties.iter().filter(|tie| tie.hides) {
            self.hid_in[tie.entry] = path.map(str::to_owned);
        }
        let shown = matching.shown().collect();
        (matching.is_hidden, matching.ties, shown)
    }

    fn numbers_of(&self, path: &str) -> Range<usize> {
        numbers_of(&self.entries, path)
    }
}

fn numbers_of(entries: &[Entry], path: &str) -> Range<usize> {
    entries.partition_point(|it| *it.path < *path)..entries.partition_point(|it| *it.path <= *path)
}
