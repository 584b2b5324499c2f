//! The extracted text as word ids.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use anyhow::Result;
use foldhash::HashMap;
use gramd_index::{RESERVED_WORDS, WordId};
use rayon::prelude::*;

use super::read;

/// A word that the lexicon lacks gets an id if it has this count in this many sources. The rest are unknown words.
const LEAST_COUNTS: [(u64, u64); 2] = [(6, 3), (40, 1)];

pub struct Corpus {
    pub vocabulary: Vec<String>,
    pub ids: HashMap<String, u32>,
    /// Sentences, each between its boundaries.
    pub tokens: Vec<u32>,
}

impl Corpus {
    /// Reads the kinds of text that are wanted. The vocabulary does not depend on which those are.
    pub fn read(work: &Path, lexicon: &str, is_wanted: impl Fn(&str) -> bool) -> Result<Self> {
        let vocabulary = vocabulary(&read(&work.join("words.tsv"))?, lexicon);
        let ids = vocabulary.iter().cloned().zip(0..).collect();
        let mut corpus = Self { vocabulary, ids, tokens: Vec::new() };
        corpus.tokens = corpus.tokens_of(work, is_wanted)?;
        Ok(corpus)
    }

    pub fn tokens_of(&self, work: &Path, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<u32>> {
        let kinds = entries(&work.join("text"))?
            .into_iter()
            .filter(|kind| kind.file_name().and_then(|name| name.to_str()).is_some_and(&is_wanted));
        let files = kinds.map(|kind| entries(&kind)).collect::<Result<Vec<_>>>()?.concat();
        let texts = files.par_iter().map(|file| {
            let mut tokens = Vec::new();
            for line in read(file)?.to_lowercase().lines().filter(|line| !line.is_empty()) {
                tokens.push(WordId::START.0);
                tokens.extend(
                    line.split(' ')
                        .map(|word| self.ids.get(word).copied().unwrap_or(WordId::UNKNOWN.0)),
                );
                tokens.push(WordId::END.0);
            }
            Ok(tokens)
        });
        Ok(texts.collect::<Result<Vec<_>>>()?.concat())
    }
}

/// What is in a folder, in order.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths =
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// By falling count. Rare words go in alphabetical order, which packs better.
fn vocabulary(counted: &str, lexicon: &str) -> Vec<String> {
    let mut counts: HashMap<&str, u64> =
        gramd_lexicon::words(lexicon).map(|word| (word, 0)).collect();
    for line in counted.lines() {
        let mut fields = line.split('\t');
        let word = fields.next().unwrap_or_default();
        let [count, sources] =
            [(); 2].map(|()| fields.next().and_then(|field| field.parse().ok()).unwrap_or(0));
        if counts.contains_key(word)
            || LEAST_COUNTS.iter().any(|&least| count >= least.0 && sources >= least.1)
        {
            counts.insert(word, count);
        }
    }
    let mut words: Vec<_> =
        counts.into_iter().filter(|(word, _)| !RESERVED_WORDS.contains(word)).collect();
    words.sort_unstable_by_key(|&(word, count)| {
        (Reverse(if count < 256 { count.next_power_of_two() / 2 } else { count }), word)
    });
    RESERVED_WORDS
        .into_iter()
        .chain(words.into_iter().map(|(word, _)| word))
        .map(String::from)
        .collect()
}
