//! The trigrams of everyday English, in the corpus's word ids.

use anyhow::{Context, Result};
use gramd_index::{Counts, Gram, WordId};

use super::corpus::Corpus;

/// Their counts are scaled down by this, as small numbers pack better.
const SCALE: u64 = 32;

pub fn counts(lines: &str, corpus: &Corpus) -> Result<Counts> {
    let mut grams = Vec::new();
    for line in lines.lines() {
        let (phrase, count) = line
            .split_once('\t')
            .with_context(|| format!("general.tsv has a line with no count: {line}"))?;
        let gram: Option<Gram> =
            phrase.split(' ').map(|word| corpus.ids.get(word).map(|&id| WordId(id))).collect();
        let count = (count.parse::<u64>()? + SCALE / 2) / SCALE;
        grams.extend(gram.map(|gram| (gram, count.max(u64::from(gram.len() == 1)))));
    }
    Ok(Counts::from_grams(corpus.vocabulary.clone(), grams)?)
}
