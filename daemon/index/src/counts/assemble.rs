//! Makes the trie from n-grams that arrive in sorted order.

use super::{Counts, Level};
use crate::scratch::{Column, Pile, Scratch};
use crate::{Error, MAX_ORDER, Result, WordId};

/// What the count that comes with an n-gram means.
#[derive(Clone, Copy)]
pub(crate) enum Tally {
    /// It is that n-gram's alone.
    Grams,
    /// So many places in a text begin with it, so it adds to every prefix. Those below the least
    /// count for their length are left out.
    Windows([u64; MAX_ORDER]),
}

struct GrowingLevel {
    words: Pile<u32>,
    counts: Pile<u64>,
    first_child: Pile<u32>,
}

pub(crate) struct Assembler {
    vocabulary: Vec<String>,
    scratch: Scratch,
    cumulative: bool,
    min_counts: [u64; MAX_ORDER],
    levels: Vec<GrowingLevel>,
    /// The last n-gram and its prefixes, whose counts may still grow.
    open: Vec<(WordId, u64)>,
}

impl Assembler {
    pub fn new(
        vocabulary: Vec<String>,
        order: usize,
        tally: Tally,
        scratch: Scratch,
    ) -> Result<Self> {
        if !(1..=MAX_ORDER).contains(&order) {
            return Err(Error::Invalid(format!("the order must be from 1 to {MAX_ORDER}")));
        }
        let mut min_counts = [0; MAX_ORDER];
        if let Tally::Windows(wanted) = tally {
            // A short n-gram is no rarer than a longer one that holds it, so with limits that never
            // fall, whatever is kept has its prefix and suffix kept.
            for depth in 1..order {
                min_counts[depth] = wanted[depth..order].iter().copied().fold(u64::MAX, u64::min);
            }
        }
        let mut levels = Vec::new();
        for _ in 0..order {
            let (words, counts, mut first_child) = (scratch.pile(), scratch.pile(), scratch.pile());
            first_child.push(0)?;
            levels.push(GrowingLevel { words, counts, first_child });
        }
        let cumulative = matches!(tally, Tally::Windows(_));
        Ok(Self { vocabulary, scratch, cumulative, min_counts, levels, open: Vec::new() })
    }

    /// Adds an n-gram that does not sort before the last one, and is no longer than the order.
    #[inline]
    pub fn push(&mut self, gram: &[WordId], count: impl Into<u128>) -> Result<()> {
        let shared = self.open.iter().zip(gram).take_while(|(open, word)| open.0 == **word).count();
        self.close_to(shared)?;
        if shared == 0 {
            self.skip_words_before(gram[0].0 as usize)?;
        }
        self.open.extend(gram[shared..].iter().map(|&word| (word, 0)));
        let total = &mut self.open[gram.len() - 1].1;
        match u64::try_from(u128::from(*total) + count.into()) {
            Ok(sum) => *total = sum,
            Err(_) => return Err(self.overflow(gram)),
        }
        Ok(())
    }

    #[cold]
    fn overflow(&self, gram: &[WordId]) -> Error {
        let words: Vec<_> = gram.iter().map(|id| self.vocabulary[id.0 as usize].as_str()).collect();
        Error::Invalid(format!("the counts of {:?} add up to more than 64 bits", words.join(" ")))
    }

    #[inline]
    fn close_to(&mut self, len: usize) -> Result<()> {
        while self.open.len() > len
            && let Some((word, count)) = self.open.pop()
        {
            if self.cumulative
                && let Some(parent) = self.open.last_mut()
            {
                parent.1 += count;
            }
            if count >= self.min_counts[self.open.len()] {
                self.emit(self.open.len(), word.0, count)?;
            }
        }
        Ok(())
    }

    fn skip_words_before(&mut self, word: usize) -> Result<()> {
        (self.levels[0].words.len()..word).try_for_each(|absent| self.emit(0, absent as u32, 0))
    }

    #[inline]
    fn emit(&mut self, depth: usize, word: u32, count: u64) -> Result<()> {
        let children_end = self.levels.get(depth + 1).map(|next| next.words.len() as u32);
        let level = &mut self.levels[depth];
        if level.words.len() >= u32::MAX as usize - 1 {
            let problem =
                "an index holds at most 4 billion n-grams of one length; raise --min-count";
            return Err(Error::Invalid(problem.into()));
        }
        level.words.push(word)?;
        level.counts.push(count)?;
        children_end.map_or(Ok(()), |end| level.first_child.push(end))
    }

    /// The trie, without its links to suffixes.
    pub(super) fn finish_unlinked(mut self) -> Result<Counts> {
        self.close_to(0)?;
        self.skip_words_before(self.vocabulary.len())?;
        let mut levels = Vec::new();
        for level in self.levels {
            levels.push(Level {
                words: level.words.finish()?,
                counts: level.counts.finish()?,
                first_child: level.first_child.finish()?,
                suffixes: Column::default(),
            });
        }
        if let Some(last) = levels.last_mut() {
            last.first_child = Column::default();
        }
        Ok(Counts { vocabulary: self.vocabulary, levels, scratch: self.scratch })
    }

    pub fn finish(self) -> Result<Counts> {
        self.finish_unlinked()?.linked()
    }
}
