//! Measures what a choice of sources and of pruning buys: perplexity on the held-out text, and packed size.

use std::path::PathBuf;

use anyhow::{Context, Result};
use gramd_index::{Counts, Index, MAX_ORDER, Options, WordId};

use super::{Corpus, WORD_CUTS, read};

#[derive(clap::Args)]
pub struct Args {
    /// The work folder.
    work: PathBuf,
    /// A kind of text to leave out.
    #[arg(long)]
    without: Option<String>,
    /// The least count of an n-gram of each length.
    #[arg(long, value_delimiter = ',', default_values_t = WORD_CUTS)]
    cuts: Vec<u64>,
}

pub fn run(Args { work, without, cuts }: &Args) -> Result<()> {
    let is_wanted =
        |kind: &str| crate::extract::is_counted(kind) && Some(kind) != without.as_deref();
    let corpus = Corpus::read(work, &read(&work.join("lexicon.tsv"))?, is_wanted)?;
    let cuts = cuts[..].try_into().context("--cuts takes five numbers")?;
    let counts = Counts::from_ids(corpus.vocabulary.clone(), &corpus.tokens, MAX_ORDER, cuts)?;
    let path = work.join("perplexity.gramd");
    counts.write(&path, Options { search: false }, &|_| {})?;
    let index = Index::open(&path)?;
    let millions = |count: usize| count as f64 / 1e6;
    print!(
        "{:.0}M tokens, {:.1}M n-grams, {:.1} MB",
        millions(corpus.tokens.len()),
        millions(counts.sizes().iter().sum()),
        millions(counts.pack()?.len())
    );
    for kind in ["heldout-technical", "heldout-general"] {
        print!(", {kind} {:.1}", perplexity(&index, &corpus.tokens_of(work, kind)?));
    }
    println!();
    Ok(std::fs::remove_file(path)?)
}

fn perplexity(index: &Index, tokens: &[u32]) -> f64 {
    let (mut state, mut sum, mut count) = (index.start(), 0.0, 0.0);
    for word in tokens.iter().map(|&id| WordId(id)) {
        if word == WordId::START {
            state = index.start();
        } else {
            let step = index.advance(&state, word);
            (state, sum, count) = (step.state, sum + f64::from(step.log_prob), count + 1.0);
        }
    }
    10f64.powf(-sum / count)
}
