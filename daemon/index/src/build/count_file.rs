//! Reads a count file into a [`Builder`], a block of lines on each core.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::words::BlockWords;
use super::{Blocks, Builder, CountFormat, decompressed, lock};
use crate::counts::sort::{self, Record};
use crate::{Error, Gram, MAX_ORDER, Result, WordId};

/// What was found in a count file.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct CountFile {
    pub format: CountFormat,
    /// The lines that were used.
    pub used: u64,
    /// The lines left out for having more words than the order.
    pub too_long: u64,
}

/// Turns a word as published into the index's form of it.
type Key = for<'a> fn(&'a str) -> Cow<'a, str>;

struct Reader<'a> {
    builder: &'a Builder,
    path: &'a Path,
    format: CountFormat,
    key: Key,
}

impl Builder {
    /// Adds a count file, which may be compressed. `path` names it in errors.
    /// Without a `format`, its first lines decide.
    pub fn add_counts(
        &self,
        path: &Path,
        stream: impl Read + Send,
        format: Option<CountFormat>,
        key: Key,
    ) -> Result<CountFile> {
        let unreadable = Error::io("read", path);
        let mut blocks = Blocks::new(decompressed(stream).map_err(&unreadable)?);
        let first = blocks.next().transpose().map_err(&unreadable)?.unwrap_or_default();
        let format =
            format.unwrap_or_else(|| CountFormat::detect(&String::from_utf8_lossy(&first)));
        let reader = Reader { builder: self, path, format, key };

        let (failed, mut next_line) = (AtomicBool::new(false), 1);
        let numbered = std::iter::once(Ok(first)).chain(blocks).map(|block| {
            let lines = block.as_ref().map_or(0, |block| memchr::memchr_iter(b'\n', block).count());
            next_line += lines as u64;
            (next_line - lines as u64, block)
        });
        let mut outcomes: Vec<_> = numbered
            .take_while(|_| !failed.load(Ordering::Relaxed))
            .enumerate()
            .par_bridge()
            .map(|(place, (line, block))| {
                let outcome = block.map_err(&unreadable).and_then(|block| reader.add(&block, line));
                (place, outcome.inspect_err(|_| failed.store(true, Ordering::Relaxed)))
            })
            .collect();
        // So that of several bad lines, the first is named.
        outcomes.sort_unstable_by_key(|outcome| outcome.0);
        let mut file = CountFile { format, used: 0, too_long: 0 };
        for (_, outcome) in outcomes {
            let (used, too_long) = outcome?;
            (file.used, file.too_long) = (file.used + used, file.too_long + too_long);
        }
        Ok(file)
    }
}

impl Reader<'_> {
    fn bad_line(&self, line: u64, problem: impl Into<String>) -> Error {
        Error::BadLine { path: self.path.to_owned(), line, problem: problem.into() }
    }

    /// Returns how many lines were used, and how many were too long.
    fn add(&self, block: &[u8], first_line: u64) -> Result<(u64, u64)> {
        let (mut words, mut records) = (BlockWords::default(), Vec::<Record>::new());
        let (mut used, mut too_long, mut previous) = (0, 0, "");
        for (line, number) in self.text(block, first_line)?.lines().zip(first_line..) {
            // Files that were joined have a byte order mark in the middle.
            let line = line.trim_start_matches('\u{feff}');
            if line.trim_ascii().is_empty() {
                continue;
            }
            let (phrase, count) =
                self.format.parse(line).map_err(|problem| self.bad_line(number, problem))?;
            // Google Books version 2 has a line for each year of a phrase.
            if phrase == previous
                && let Some(last) = records.last_mut()
                && let Some(sum) = sort::count(last).checked_add(count)
            {
                *last = sort::record(&sort::words(last).collect::<Gram>(), sum);
                used += 1;
                continue;
            }
            let published = || phrase.split_ascii_whitespace().map(|word| self.format.word(word));
            let (mut found, mut len) = ([""; MAX_ORDER], 0);
            for word in published().map_while(|word| word) {
                found[len.min(MAX_ORDER - 1)] = word;
                len += 1;
            }
            if count == 0 || (self.format != CountFormat::Plain && published().count() > len) {
                continue;
            }
            if len > self.builder.plan.order {
                too_long += 1;
                continue;
            }
            let gram: Gram = found[..len].iter().map(|word| WordId(words.number(word))).collect();
            records.push(sort::record(&gram, count));
            (used, previous) = (used + 1, phrase);
        }

        let keys: Vec<_> = words.words.iter().map(|word| (self.key)(word)).collect();
        let ids = self.builder.words.ids(&keys);
        records.iter_mut().for_each(|record| sort::renumber(record, &ids));
        lock(&self.builder.records).extend(&records)?;
        Ok((used, too_long))
    }

    fn text<'a>(&self, block: &'a [u8], first_line: u64) -> Result<&'a str> {
        let line_at =
            |at: usize| first_line + memchr::memchr_iter(b'\n', &block[..at]).count() as u64;
        if let Some(at) = memchr::memchr(0, block) {
            return Err(self.bad_line(line_at(at), "this is UTF-16 or not text; save it as UTF-8"));
        }
        let text = str::from_utf8(block).map_err(|error| {
            self.bad_line(line_at(error.valid_up_to()), "this is not UTF-8; save it as UTF-8")
        })?;
        if !text.contains('\n') && text.len() > 1 << 16 {
            return Err(
                self.bad_line(first_line, "the line is too long to be a phrase and its count")
            );
        }
        if let Some(at) = memchr::memchr_iter(b'\r', block)
            .find(|&at| block.get(at + 1).is_some_and(|next| !matches!(next, b'\n' | b'\r')))
        {
            return Err(self.bad_line(line_at(at), "lines must end in LF or CRLF, not in CR alone"));
        }
        Ok(text)
    }
}
