//! Counts the corpus into the packed n-gram models.

mod clusters;
mod corpus;
mod general;
mod perplexity;
mod tags;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use gramd_index::{Counts, MAX_ORDER, RESERVED_WORDS};
use gramd_lookup::{Classes, English, Packed};
use xxhash_rust::xxh3::Xxh3;

use self::corpus::Corpus;
pub use self::corpus::entries;
pub use self::perplexity::{Args as PerplexityArgs, run as run_perplexity};

/// The least count of an n-gram of each length, chosen to keep the packs small and quick to expand.
const WORD_CUTS: [u64; MAX_ORDER] = [1, 2, 2, 2, 3];
const TAG_CUTS: [u64; MAX_ORDER] = [1, 1, 2, 4, 10];
const CLUSTER_CUTS: [u64; MAX_ORDER] = [1, 1, 2, 5, 9];

/// The files of a packed model, in the order of [`Packed`]'s fields.
const FILES: [&str; 6] =
    ["words.pack", "general.pack", "tags.pack", "clusters.pack", "classes.zst", "lexicon.zst"];

#[derive(clap::Args)]
pub struct Args {
    /// The work folder. The packs go to `packed` in it.
    work: PathBuf,
}

pub fn run(Args { work }: &Args) -> Result<()> {
    let lexicon = read(&work.join("lexicon.tsv"))?;
    let general = read(&work.join("general.tsv"))?;
    let mut corpus = Corpus::read(work, &lexicon, crate::extract::is_counted)?;
    eprintln!("{} tokens, {} words", corpus.tokens.len(), corpus.vocabulary.len());

    let general =
        pack("general", &general::counts(&general, &corpus)?, Counts::pack_without_vocabulary)?;
    let counts = Counts::from_ids(corpus.vocabulary.clone(), &corpus.tokens, MAX_ORDER, WORD_CUTS)?;
    let words = pack("words", &counts, Counts::pack)?;
    let (tags, tag_names) = tags::assign(&corpus, &counts, &lexicon)?;
    let clusters = clusters::assign(&counts, &tags);
    drop(counts);
    let classes: Vec<_> =
        tags.iter().zip(&clusters).map(|(&tag, &cluster)| Classes { tag, cluster }).collect();

    let classes: Vec<u8> = classes.into_iter().flat_map(Classes::to_bytes).collect();
    corpus.write_streams(&work.join("streams"))?;
    fs::write(work.join("streams/classes"), &classes)?;

    let tag_tokens: Vec<u32> =
        corpus.tokens.iter().map(|&word| tags[word as usize].into()).collect();
    let tags = pack(
        "tags",
        &Counts::from_ids(tag_names, &tag_tokens, MAX_ORDER, TAG_CUTS)?,
        Counts::pack,
    )?;
    drop(tag_tokens);
    corpus.tokens.iter_mut().for_each(|word| *word = clusters[*word as usize].into());
    let numbered = (RESERVED_WORDS.len()..clusters::COUNT).map(|cluster| cluster.to_string());
    let names = RESERVED_WORDS.map(String::from).into_iter().chain(numbered).collect();
    let clusters = pack(
        "clusters",
        &Counts::from_ids(names, &corpus.tokens, MAX_ORDER, CLUSTER_CUTS)?,
        Counts::pack,
    )?;

    let contents = [
        words,
        general,
        tags,
        clusters,
        zstd::encode_all(&classes[..], 19)?,
        zstd::encode_all(lexicon.as_bytes(), 19)?,
    ];
    let folder = work.join("packed");
    fs::create_dir_all(&folder)?;
    let mut id = Xxh3::new();
    for (name, content) in FILES.iter().zip(&contents) {
        id.update(content);
        fs::write(folder.join(name), content)?;
    }
    Ok(fs::write(folder.join("id"), format!("{:016x}", id.digest()))?)
}

/// Expands the model that [`run`] packed. Returns it with its folder.
pub fn open(work: &Path) -> Result<(English, PathBuf)> {
    let packed = work.join("packed");
    let id = read(&packed.join("id"))?;
    // The model unpacks some parts on first use, so the packs stay until the process ends.
    let contents = FILES
        .iter()
        .map(|name| fs::read(packed.join(name)).map(|bytes| &*bytes.leak()))
        .collect::<Result<Vec<_>, _>>()?;
    let [words, general, tags, clusters, classes, lexicon] =
        std::array::from_fn(|place| contents[place]);
    let folder = work.join("expanded").join(&id);
    Ok((
        gramd_lookup::expand(
            &Packed { id: id.leak(), words, general, tags, clusters, classes, lexicon },
            &folder,
            &|_| {},
        )?,
        folder,
    ))
}

fn pack(
    name: &str,
    counts: &Counts,
    pack: fn(&Counts) -> gramd_index::Result<Vec<u8>>,
) -> Result<Vec<u8>> {
    let bytes = pack(counts)?;
    eprintln!("{name}: {:?} n-grams in {:.2} MB", counts.sizes(), bytes.len() as f64 / 1e6);
    Ok(bytes)
}

pub fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| {
        format!("cannot read {}; has the step that writes it run?", path.display())
    })
}
