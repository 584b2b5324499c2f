//! Gives words provisional ids as they are met, and final ones once their frequencies are known.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::sync::{PoisonError, RwLock};

use foldhash::HashMap;
use rayon::prelude::*;

use crate::{RESERVED_WORDS, WordId};

/// The words of one block of input, numbered from zero. It spares the shared table most lookups.
#[derive(Default)]
pub(super) struct BlockWords<'a> {
    numbers: HashMap<&'a str, u32>,
    pub words: Vec<&'a str>,
}

impl<'a> BlockWords<'a> {
    #[inline]
    pub fn number(&mut self, word: &'a str) -> u32 {
        *self.numbers.entry(word).or_insert_with(|| {
            self.words.push(word);
            self.words.len() as u32 - 1
        })
    }
}

pub(super) struct Words(RwLock<HashMap<Box<str>, u32>>);

impl Words {
    pub fn new() -> Self {
        Self(RwLock::new(RESERVED_WORDS.into_iter().map(Box::from).zip(0..).collect()))
    }

    pub fn len(&self) -> usize {
        self.0.read().unwrap_or_else(PoisonError::into_inner).len()
    }

    pub fn ids(&self, keys: &[Cow<str>]) -> Vec<u32> {
        let table = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let known: Vec<_> = keys.iter().map(|key| table.get(&**key).copied()).collect();
        drop(table);
        let mut table = self.0.write().unwrap_or_else(PoisonError::into_inner);
        let mut add = |key: &str| {
            let next = table.len() as u32;
            *table.entry(key.into()).or_insert(next)
        };
        keys.iter().zip(known).map(|(key, id)| id.unwrap_or_else(|| add(key))).collect()
    }

    /// The final vocabulary, and the final id of each provisional one.
    ///
    /// Words rarer than `min_count` become `<unk>`. Ties go by spelling, so that the result does
    /// not depend on which thread met a word first.
    pub fn rank(self, frequencies: &[u64], min_count: u64) -> (Vec<String>, Vec<u32>) {
        let table = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut ids = vec![WordId::UNKNOWN.0; table.len()];
        let rank =
            |id: u32| (id.min(RESERVED_WORDS.len() as u32), Reverse(frequencies[id as usize]));
        let kept = |id: usize| id < RESERVED_WORDS.len() || frequencies[id] >= min_count;
        let mut words: Vec<_> = table.into_iter().filter(|&(_, id)| kept(id as usize)).collect();
        words.par_sort_unstable_by(|a, b| (rank(a.1), &a.0).cmp(&(rank(b.1), &b.0)));
        words.iter().zip(0..).for_each(|((_, old), new)| ids[*old as usize] = new);
        (words.into_iter().map(|(word, _)| word.into()).collect(), ids)
    }
}
