//! Decides which tracked files are read, and counts their words.
//!
//! What a file adds depends only on its path, its content and the sampling rate. So it can be
//! subtracted again, and an updated table equals a fresh one.

use std::os::unix::ffi::OsStrExt;

use anyhow::Result;
use gramd_terms::{Counts, Table};
use xxhash_rust::xxh3::xxh3_64;

use crate::format::has_words;
use crate::git::{Entry, Repository};

/// A word in a path counts as this many uses. That makes a term of it even after the daemon has
/// subtracted the uses in a new document.
pub const NAME_WEIGHT: i64 = 20;
const LARGEST_FILE: u64 = 1 << 20;

#[derive(Clone, Copy)]
pub struct Limits {
    /// The most bytes that a fresh count reads.
    pub scan: u64,
    /// The most bytes that an update reads.
    pub update: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { scan: 128 << 20, update: 32 << 20 }
    }
}

pub struct Counted {
    pub table: Vec<u8>,
    /// The content of one file in this many was read. The names of all were.
    pub one_in: u64,
}

/// A file whose content may be read.
struct File<'a> {
    blob: &'a str,
    size: u64,
    path_hash: u64,
    sign: i64,
}

pub fn afresh(repository: &Repository, entries: &[Entry], limits: Limits) -> Result<Counted> {
    let entries: Vec<_> = entries.iter().map(|entry| (entry, 1)).collect();
    let files = readable(repository, &entries)?;
    let fits = |&one_in: &u64| bytes_in_sample(&files, one_in) <= limits.scan;
    let one_in = (1..=files.len() as u64).find(fits).unwrap_or(files.len() as u64 + 1);
    let table = count(repository, &entries, &files, one_in)?.added_to(Table::default());
    Ok(Counted { table, one_in })
}

/// None if the difference is too large.
pub fn updated(
    repository: &Repository,
    table: Table,
    one_in: u64,
    [removed, added]: &[Vec<Entry>; 2],
    limits: Limits,
) -> Result<Option<Counted>> {
    let removed = removed.iter().map(|entry| (entry, -1));
    let entries: Vec<_> = removed.chain(added.iter().map(|entry| (entry, 1))).collect();
    let files = readable(repository, &entries)?;
    // The files outside the sample count too, since a large change may call for another rate.
    if bytes_in_sample(&files, 1) > limits.update {
        return Ok(None);
    }
    let table = count(repository, &entries, &files, one_in)?.added_to(table);
    Ok(Some(Counted { table, one_in }))
}

fn readable<'a>(repository: &Repository, entries: &[(&'a Entry, i64)]) -> Result<Vec<File<'a>>> {
    let file = |&(entry, sign): &(&'a Entry, i64)| {
        let blob = entry.blob.as_deref().filter(|_| has_words(&entry.path))?;
        Some(File { blob, size: 0, path_hash: xxh3_64(entry.path.as_os_str().as_bytes()), sign })
    };
    let files: Vec<_> = entries.iter().filter_map(file).collect();
    let sizes = repository.blob_sizes(&Vec::from_iter(files.iter().map(|file| file.blob)))?;
    let sized =
        files.into_iter().zip(sizes).filter_map(|(file, it)| Some(File { size: it?, ..file }));
    Ok(sized.filter(|file| file.size <= LARGEST_FILE).collect())
}

fn sample<'a>(files: &'a [File<'a>], one_in: u64) -> impl Iterator<Item = &'a File<'a>> {
    files.iter().filter(move |file| file.path_hash.is_multiple_of(one_in))
}

fn bytes_in_sample(files: &[File], one_in: u64) -> u64 {
    sample(files, one_in).map(|file| file.size).sum()
}

fn count(
    repository: &Repository,
    entries: &[(&Entry, i64)],
    files: &[File],
    one_in: u64,
) -> Result<Counts> {
    let mut counts = Counts::default();
    for (entry, sign) in entries {
        counts.add(&entry.path.to_string_lossy(), sign * NAME_WEIGHT);
    }
    let (blobs, signs): (Vec<_>, Vec<_>) =
        sample(files, one_in).map(|it| (it.blob, it.sign)).unzip();
    repository.read_blobs(&blobs, |place, bytes| {
        let Some(content) = gramd_files::decode(bytes) else { return };
        for line in content.text.lines().filter(|line| !is_minified(line)) {
            counts.add(line, signs[place]);
        }
    })?;
    Ok(counts)
}

/// A paragraph on one line is long too, but has a space after every few letters.
fn is_minified(line: &str) -> bool {
    line.len() > 400 && line.bytes().filter(|&byte| byte == b' ').count() * 16 < line.len()
}
