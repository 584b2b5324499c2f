//! Trains the model of the parts of speech on a treebank, and measures it on the treebank's held-out text.

mod train;
mod treebank;

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Result, anyhow, ensure};
use gramd_index::RESERVED_WORDS;
use gramd_lookup::lexicon::{WORD_ABBREVIATION, WORD_DICTIONARY, WORD_NAME, WORD_TERM};
use gramd_lookup::{Model, WordId};
use gramd_pos::{Profile, Tagger, word_hash};

use crate::models;

/// The model gets a profile of each word that is counted this often, or that is no rarer than this in a dictionary.
const LEAST_COUNT: u64 = 25;
const MOST_RARITY: u8 = 50;

/// Smaller weights make the file larger, and the tags no better.
const LEAST_WEIGHT: f32 = 0.1;

#[derive(clap::Args)]
pub struct Args {
    /// The work folder, with `treebank/{train,dev,test}.conllu`.
    work: PathBuf,
    /// Fail if fewer of the held-out words get their tags, in percent.
    #[arg(long)]
    least: f64,
}

pub fn run(args: &Args) -> Result<()> {
    let model = Model::english(&Arc::new(models::open(&args.work)?.0), None, Vec::new())?;
    let text = |part: &str| models::read(&args.work.join(format!("treebank/{part}.conllu")));
    let unknown = |tag: &str| anyhow!("the treebank has the unknown tag {tag}");
    let training = text("train")?;
    let bytes = train::fit(&treebank::read(&training).map_err(unknown)?, profiles(&model))
        .to_bytes(LEAST_WEIGHT);
    let tagger = Tagger::new(&bytes)?;
    for part in ["dev", "test"] {
        let (text, mut right, mut all) = (text(part)?, 0, 0);
        for sentence in treebank::read(&text).map_err(unknown)? {
            right += tagger
                .tag(&sentence.words)
                .iter()
                .zip(&sentence.tags)
                .filter(|(got, given)| got == given)
                .count();
            all += sentence.tags.len();
        }
        let percent = 100.0 * right as f64 / all as f64;
        println!("{part}: {percent:.2}% of {all} words have the right tag");
        ensure!(percent >= args.least, "that is under {}%", args.least);
    }
    Ok(fs::write(args.work.join("packed/pos.bin"), &bytes)?)
}

/// Copies what the lexicon and the clusters say of the commoner words, so that the model needs neither later.
fn profiles(model: &Model) -> BTreeMap<u32, Profile> {
    let (mut profiles, mut classes) = (BTreeMap::new(), HashMap::new());
    for word in (RESERVED_WORDS.len()..model.vocabulary_len()).map(|id| WordId(id as u32)) {
        let (entry, count, key) = (model.entry(word), model.count(&[word]), model.key(word));
        let is_name = entry.flags & WORD_NAME != 0 && count > 0;
        if count >= LEAST_COUNT || (1..=MOST_RARITY).contains(&entry.rarity) || is_name {
            let kind = entry.flags & (WORD_DICTIONARY | WORD_TERM | WORD_NAME | WORD_ABBREVIATION);
            let has_capital = model.spelling(word).starts_with(char::is_uppercase);
            let unused = classes.len() as u16 + 1;
            let class = *classes.entry((entry.tags, kind, has_capital)).or_insert(unused);
            profiles
                .entry(word_hash(key))
                .or_insert(Profile { class, cluster: model.classes(word).cluster + 1 });
        }
    }
    profiles
}
