//! Counts input of any size, on all cores, within a memory budget.
//!
//! Input is first stored with provisional word ids. Once all of it is known, words are ranked by
//! frequency, and the input is renumbered, sorted in runs and merged into a trie.

mod count_file;
mod input;
mod lines;
mod words;

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::counts::sort::{self, Record};
use crate::counts::{Assembler, BLOCK, Tally, sorted_windows};
use crate::scratch::{Pile, Scratch};
use crate::{Counts, Error, MAX_ORDER, RESERVED_WORDS, Result, WordId};
pub use count_file::CountFile;
pub use input::{Blocks, decompressed};
pub use lines::CountFormat;
use words::{BlockWords, Words};

/// What a [`Builder`] keeps, and what it may use.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The most words in an n-gram.
    pub order: usize,
    /// The least count of an n-gram of each length. Words below theirs become `<unk>`.
    pub min_counts: [u64; MAX_ORDER],
    /// The bytes that the process should stay within.
    pub memory: usize,
    /// Where to put what does not fit.
    pub temporary_folder: PathBuf,
}

impl Default for Plan {
    fn default() -> Self {
        let temporary_folder = std::env::temp_dir();
        Self { order: MAX_ORDER, min_counts: [1; MAX_ORDER], memory: 2 << 30, temporary_folder }
    }
}

/// Collects either sentences or count files, from any number of threads and in any order.
pub struct Builder {
    plan: Plan,
    scratch: Scratch,
    words: Words,
    tokens: Mutex<Pile<u32>>,
    records: Mutex<Pile<Record>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The share of the work done so far.
type Progress<'a> = &'a (dyn Fn(f32) + Sync);

impl Builder {
    pub fn new(plan: Plan) -> Result<Self> {
        if !(1..=MAX_ORDER).contains(&plan.order) {
            return Err(Error::Invalid(format!("the order must be from 1 to {MAX_ORDER}")));
        }
        let scratch = Scratch::on_disk(&plan.temporary_folder, plan.memory.max(1 << 12))?;
        let (tokens, records) = (Mutex::new(scratch.pile()), Mutex::new(scratch.pile()));
        Ok(Self { plan, scratch, words: Words::new(), tokens, records })
    }

    /// Adds sentences of keys, without `<s>` and `</s>`. Pass many at a time.
    pub fn add_sentences<'a>(
        &self,
        sentences: impl IntoIterator<Item = impl IntoIterator<Item = &'a str>>,
    ) -> Result<()> {
        let (mut words, mut tokens) = (BlockWords::default(), Vec::new());
        let [_, start, end] = RESERVED_WORDS.map(|word| words.number(word));
        for sentence in sentences {
            tokens.push(start);
            let numbers = sentence.into_iter().map(|word| words.number(word));
            tokens.extend(numbers.filter(|&number| number != start && number != end));
            if tokens.pop_if(|last| *last == start).is_none() {
                tokens.push(end);
            }
        }
        let ids = self.words.ids(&words.words.into_iter().map(Cow::from).collect::<Vec<_>>());
        tokens.iter_mut().for_each(|token| *token = ids[*token as usize]);
        lock(&self.tokens).extend(&tokens)
    }

    /// Sorts and counts. `progress` is told the share done so far.
    pub fn finish(self, progress: Progress) -> Result<Counts> {
        let Self { plan, scratch, words, tokens, records } = self;
        let tokens = tokens.into_inner().unwrap_or_else(PoisonError::into_inner);
        let records = records.into_inner().unwrap_or_else(PoisonError::into_inner);
        let job = Job { plan, scratch, progress };
        // The input's files are gone by the time that the trie is linked.
        let assembler = match (tokens.len(), records.len()) {
            (0, 0) => Err(Error::Invalid("the input has no words to count".into())),
            (_, 0) => job.count_text(words, &mut tokens.finish()?),
            (0, _) => job.sum_records(words, &mut records.finish()?),
            _ => Err(Error::Invalid("an index is built from text or from counts, not both".into())),
        };
        assembler?.finish()
    }
}

struct Job<'a> {
    plan: Plan,
    scratch: Scratch,
    progress: Progress<'a>,
}

impl Job<'_> {
    /// Reports that `done` of `all` is through a stage that spans `shares` of the work.
    fn report(&self, shares: [f32; 2], done: usize, all: usize) {
        (self.progress)(shares[0] + (shares[1] - shares[0]) * done as f32 / all as f32);
        self.scratch.trim();
    }

    fn count_text(&self, words: Words, tokens: &mut [u32]) -> Result<Assembler> {
        let Plan { order, min_counts, .. } = self.plan;
        let mut frequencies = vec![0; words.len()];
        for block in tokens.chunks(BLOCK * 8) {
            block.iter().for_each(|&id| frequencies[id as usize] += 1);
            self.scratch.trim();
        }
        let (vocabulary, ids) = words.rank(&frequencies, min_counts[0]);
        tokens.par_chunks_mut(BLOCK * 8).for_each(|block| {
            block.iter_mut().for_each(|token| *token = ids[*token as usize]);
            self.scratch.trim();
        });
        let tally = Tally::Windows(min_counts);
        let mut assembler = Assembler::new(vocabulary, order, tally, self.scratch.clone())?;

        // A token takes 4 bytes, and a quarter of them at a time take 16 more as windows.
        let slab_len = self.scratch.sort_room() / 8;
        let (batch_len, all, mut done) = (slab_len.min(tokens.len()) / 4, tokens.len(), 0);
        let mut advance = |shares, count: u64| {
            let before = done / BLOCK;
            done += count as usize;
            if done / BLOCK != before {
                self.report(shares, done, all);
            }
        };
        if tokens.len() <= slab_len {
            sorted_windows(tokens, order, batch_len, |gram, count| {
                advance([0.0, 0.9], count);
                assembler.push(&gram, count)
            })?;
            return Ok(assembler);
        }

        let (mut records, mut lens, mut rest) = (self.scratch.pile(), Vec::new(), &*tokens);
        while !rest.is_empty() {
            let end = rest.iter().skip(slab_len).position(|&token| token == WordId::END.0);
            let (slab, start);
            (slab, rest) = rest.split_at(end.map_or(rest.len(), |at| slab_len + at + 1));
            start = records.len();
            self.scratch.release();
            sorted_windows(slab, order, batch_len, |gram, count| {
                advance([0.0, 0.5], count);
                records.push(sort::record(&gram, count))
            })?;
            lens.push(records.len() - start);
        }
        let records = records.finish()?;
        let mut rest = &records[..];
        let runs = lens.into_iter().filter_map(|len| rest.split_off(..len)).collect();
        self.merge(runs, [0; MAX_ORDER], &mut assembler)?;
        Ok(assembler)
    }

    fn sum_records(&self, words: Words, records: &mut [Record]) -> Result<Assembler> {
        // A word's own lines give its frequency. Without any, the phrases that hold it stand in.
        let (mut sums, mut order) = (vec![[0u64; 2]; words.len()], 1);
        for block in records.chunks(BLOCK) {
            for record in block {
                let len = sort::words(record).count();
                order = order.max(len);
                for word in sort::words(record) {
                    let sum = &mut sums[word.0 as usize][usize::from(len > 1)];
                    *sum = sum.saturating_add(sort::count(record));
                }
            }
            self.scratch.trim();
        }
        let frequency = |[own, within]: [u64; 2]| if own > 0 { own } else { within };
        let frequencies: Vec<_> = sums.into_iter().map(frequency).collect();
        let (vocabulary, ids) = words.rank(&frequencies, self.plan.min_counts[0]);

        let (all, mut done) = (records.len(), 0);
        let runs = sort::runs(records, &self.scratch, |run| {
            self.report([0.0, 0.5], done, all);
            done += run.len();
            run.par_iter_mut().for_each(|record| sort::renumber(record, &ids));
        });
        let mut assembler = Assembler::new(vocabulary, order, Tally::Grams, self.scratch.clone())?;
        let mut min_counts = self.plan.min_counts;
        min_counts[0] = 0;
        self.merge(runs, min_counts, &mut assembler)?;
        Ok(assembler)
    }

    fn merge(
        &self,
        runs: Vec<&[Record]>,
        min_counts: [u64; MAX_ORDER],
        assembler: &mut Assembler,
    ) -> Result<()> {
        let all = runs.iter().map(|run| run.len()).sum();
        for (gram, count) in sort::merge(runs, |done| self.report([0.5, 0.9], done, all)) {
            if count >= min_counts[gram.len() - 1].into() {
                assembler.push(&gram, count)?;
            }
        }
        Ok(())
    }
}
