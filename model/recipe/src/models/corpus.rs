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
    /// The kinds of text, each with the end of its tokens.
    pub kinds: Vec<(String, usize)>,
}

impl Corpus {
    /// Reads the kinds of text that are wanted. The vocabulary does not depend on which those are.
    pub fn read(work: &Path, lexicon: &str, is_wanted: impl Fn(&str) -> bool) -> Result<Self> {
        let vocabulary = vocabulary(&read(&work.join("words.tsv"))?, lexicon);
        let ids = vocabulary.iter().cloned().zip(0..).collect();
        let mut corpus = Self { vocabulary, ids, tokens: Vec::new(), kinds: Vec::new() };
        for folder in entries(&work.join("text"))? {
            let kind = folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if is_wanted(&kind) {
                corpus.tokens.append(&mut corpus.tokens_of(work, &kind)?);
                corpus.kinds.push((kind, corpus.tokens.len()));
            }
        }
        Ok(corpus)
    }

    pub fn tokens_of(&self, work: &Path, kind: &str) -> Result<Vec<u32>> {
        let files = entries(&work.join("text").join(kind))?;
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

    /// Writes each kind's tokens as little-endian ids, for training the cloze network.
    pub fn write_streams(&self, folder: &Path) -> Result<()> {
        std::fs::create_dir_all(folder)?;
        let mut start = 0;
        for (kind, end) in &self.kinds {
            let bytes: Vec<u8> =
                self.tokens[start..*end].iter().flat_map(|id| id.to_le_bytes()).collect();
            std::fs::write(folder.join(format!("{kind}.u32")), bytes)?;
            start = *end;
        }
        Ok(())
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
