//! `gramd index build`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use gramd_index::{Builder, Index, MAX_ORDER, Options, Plan, WordId};
use indicatif::HumanBytes;
use rayon::prelude::*;

use super::text::{Source, TextArgs};
use super::{counts, progress};
use crate::terminal::{self, counted};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("input").required(true).args(["text", "counts"]))]
pub struct Args {
    /// Files and folders of text and markup, or - for standard input
    #[arg(long, value_name = "PATH", num_args = 1..)]
    text: Vec<PathBuf>,
    /// Files and folders of phrases with their counts, or - for standard input
    #[arg(long, value_name = "PATH", num_args = 1.., conflicts_with = "input_format")]
    counts: Vec<PathBuf>,
    /// The index to write; one that exists is replaced once the new one is whole
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The most words in a phrase
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..=5))]
    order: u8,
    /// Leave out what occurs fewer times. In a list such as 1,1,2 the first is for single words,
    /// and the last for all longer phrases
    #[arg(long, value_name = "N,…", default_value = "1", value_parser = min_counts)]
    min_count: [u64; MAX_ORDER],
    /// The memory to stay within, such as 500M; what does not fit goes to temporary files
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = size)]
    memory: usize,
    /// Where temporary files go [default: the output's folder]
    #[arg(long, value_name = "DIR")]
    temp_dir: Option<PathBuf>,
    /// Make the index a third smaller, and wildcard search in it slow
    #[arg(long)]
    no_search: bool,
    /// The columns of the count files [default: as each file's first lines show]
    #[arg(long, value_name = "FORMAT", conflicts_with = "text")]
    counts_format: Option<counts::Layout>,
    /// Count every number in the count files as `<num>`, as --text does
    #[arg(long, conflicts_with = "text")]
    fold_numbers: bool,
    #[command(flatten)]
    reading: TextArgs,
}

fn min_counts(list: &str) -> Result<[u64; MAX_ORDER]> {
    let counts = list.split(',').map(|count| count.trim().parse()).collect::<Result<Vec<u64>, _>>();
    let counts = counts.context("expected whole numbers with commas between them")?;
    ensure!(counts.len() <= MAX_ORDER, "phrases have at most {MAX_ORDER} words");
    ensure!(counts.is_sorted(), "a longer phrase cannot have a lower limit than a shorter one");
    Ok(std::array::from_fn(|i| counts[i.min(counts.len() - 1)]))
}

fn size(text: &str) -> Result<usize> {
    let text = text.to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == unit);
    let parts = number.trim().parse::<f64>().ok().zip(power);
    let (number, power) = parts.context("expected a size such as 500M or 2G")?;
    let bytes = (number * 1024f64.powi(power as i32)) as usize;
    ensure!(bytes >= 1 << 20, "the least is 1M; give a size with its unit, such as 500M or 2G");
    Ok(bytes)
}

pub fn run(args: &Args) -> Result<()> {
    let folder = gramd_index::check_destination(&args.output)?;
    let builder = Builder::new(Plan {
        order: args.order.into(),
        min_counts: args.min_count,
        memory: args.memory,
        temporary_folder: args.temp_dir.clone().unwrap_or(folder),
    })?;
    if args.counts.is_empty() {
        let sources = args.reading.sources(&args.text)?;
        spare_inputs(&args.output, sources.iter().map(|source| &*source.path))?;
        read_text(&builder, &sources)?;
    } else {
        let mut files = counts::files(&args.counts)?;
        // An earlier build may have put its index among the counts.
        files.retain(|path| !is_same_file(path, &args.output) || Index::open(path).is_err());
        spare_inputs(&args.output, files.iter().map(PathBuf::as_path))?;
        counts::read(&builder, &files, args.counts_format, args.fold_numbers)?;
    }
    let counts = builder.finish(&progress::stage("Counting"))?;
    counts.write(&args.output, Options { search: !args.no_search }, &progress::stage("Writing"))?;

    let index = Index::open(&args.output)?;
    if !args.counts.is_empty() && keeps_numbers(&index) {
        terminal::note(
            "Numbers are kept as written, which suits search and score. \
             For an index to check with, pass --fold-numbers.",
        );
    }
    let info = index.info();
    let grams = counted(info.grams.iter().sum::<u64>() as usize, "n-gram");
    terminal::note(format_args!(
        "Wrote {}: {grams}, {}",
        args.output.display(),
        HumanBytes(info.bytes)
    ));
    Ok(())
}

fn keeps_numbers(index: &Index) -> bool {
    (0..index.vocabulary_len() as u32).any(|id| counts::is_number(index.word(WordId(id))))
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

fn spare_inputs<'a>(output: &Path, mut inputs: impl Iterator<Item = &'a Path>) -> Result<()> {
    let is_input = output.exists() && inputs.any(|input| is_same_file(input, output));
    ensure!(!is_input, "{} is one of the inputs; give the index another name", output.display());
    Ok(())
}

fn read_text(builder: &Builder, sources: &[Source]) -> Result<()> {
    let bar = progress::reading(sources.iter().map(|source| &*source.path));
    sources.par_iter().try_for_each(|source| {
        let pieces = source.pieces(&bar)?.par_bridge();
        pieces.try_for_each(|piece| Ok(builder.add_sentences(piece?.parse()?.sentences())?))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_read_as_people_write_them() {
        for text in ["1536M", "1.5G", "1.5 GiB", "1536mb", "1610612736"] {
            assert_eq!(size(text).unwrap(), 1536 << 20, "{text}");
        }
        for text in ["", "2", "-1G", "2X", "nan", "G"] {
            assert!(size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn the_last_limit_holds_for_all_longer_phrases() {
        assert_eq!(min_counts("1,1,2").unwrap(), [1, 1, 2, 2, 2]);
        assert!(min_counts("2,1").is_err() && min_counts("").is_err());
    }
}
