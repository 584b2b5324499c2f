//! Turns the sources' documents into the model's text: one sentence a line, tokens apart.

mod filter;
mod repeats;
mod words;

use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use gramd_prose::Format;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use filter::Line;
use repeats::Repeats;
use words::Words;

/// A larger document is cut at empty lines, so that a source's share can be met evenly.
const PIECE_BYTES: usize = 1 << 20;
const DOCUMENTS_AT_ONCE: usize = 32;

/// The kind of text that is there for its fragments, so that all of them are kept.
pub const TERSE: &str = "terse";

#[derive(clap::Args)]
pub struct Args {
    /// A line for each source: kind, name, most tokens to take, and its file of documents.
    manifest: PathBuf,
    /// The folder for `text/<kind>/<name>.txt`, the same under `prose`, `words.tsv` and `sources.tsv`.
    output: PathBuf,
}

struct Source<'a> {
    kind: &'a str,
    name: &'a str,
    max_tokens: usize,
    documents: &'a Path,
}

impl<'a> Source<'a> {
    fn parse(row: &'a str) -> Result<Self> {
        let [kind, name, max_tokens, documents] = row.split('\t').collect::<Vec<_>>()[..] else {
            bail!("the manifest's line {row:?} does not have four fields");
        };
        Ok(Source { kind, name, max_tokens: max_tokens.parse()?, documents: Path::new(documents) })
    }
}

pub fn run(args: &Args) -> Result<()> {
    let manifest = read(&args.manifest)?;
    let mut repeats = Repeats::new();
    let mut words = Words::default();
    let mut summary = String::new();
    for row in manifest.lines() {
        let source = Source::parse(row)?;
        repeats.start_source();
        words.start_source();
        let counted = is_counted(source.kind).then_some(&mut words);
        let tokens = extract(&source, &args.output, &mut repeats, counted)
            .with_context(|| format!("cannot extract the text of {}", source.name))?;
        writeln!(summary, "{}\t{}\t{tokens}", source.kind, source.name)?;
    }
    words.write(&args.output.join("words.tsv"))?;
    Ok(fs::write(args.output.join("sources.tsv"), summary)?)
}

/// Whether a kind of text goes into the n-grams.
pub fn is_counted(kind: &str) -> bool {
    kind != TERSE && !kind.starts_with("heldout")
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

/// Writes one source's text, and returns the number of its tokens.
fn extract(
    source: &Source,
    output: &Path,
    repeats: &mut Repeats,
    mut words: Option<&mut Words>,
) -> Result<usize> {
    let bundle = read(source.documents)?;
    let mut documents = split_bundle(&bundle)?;
    // A source that is cut short should give a sample of itself, not its first chapters.
    documents.sort_by_cached_key(|(_, text)| xxh3_64(text.as_bytes()));

    let create = |form: &str| {
        let folder = output.join(form).join(source.kind);
        fs::create_dir_all(&folder)?;
        File::create(folder.join(format!("{}.txt", source.name))).map(BufWriter::new)
    };
    let (mut file, mut prose) = (create("text")?, create("prose")?);
    let mut tokens = 0;
    for batch in documents.chunks(DOCUMENTS_AT_ONCE) {
        let parsed: Vec<Vec<Line>> = batch
            .par_iter()
            .map(|&(format, text)| {
                filter::prose_lines(&gramd_prose::parse(text, format), source.kind == TERSE)
            })
            .collect();
        for lines in parsed {
            let before = tokens;
            for line in lines.iter().filter(|line| repeats.admit(line)) {
                writeln!(file, "{}", line.text)?;
                writeln!(prose, "{}", line.prose)?;
                tokens += line.tokens;
                if let Some(words) = &mut words {
                    words.count(line);
                }
            }
            if tokens > before {
                writeln!(file)?;
                writeln!(prose)?;
            }
            if tokens >= source.max_tokens {
                break;
            }
        }
        if tokens >= source.max_tokens {
            break;
        }
    }
    file.flush()?;
    prose.flush()?;
    Ok(tokens)
}

/// Each document in a bundle follows a line with its format and its size in bytes.
fn split_bundle(mut bundle: &str) -> Result<Vec<(Format, &str)>> {
    let mut documents = Vec::new();
    while let Some((head, rest)) = bundle.split_once('\n') {
        let (format, size) = head.split_once(' ').context("a document has no size")?;
        let format = Format::from_name(format).with_context(|| format!("no format {format}"))?;
        let mut text;
        (text, bundle) = rest.split_at_checked(size.parse()?).context("a document is cut off")?;
        while let Some(end) = end_of_piece(text, format) {
            documents.push((format, &text[..end]));
            text = &text[end..];
        }
        documents.push((format, text));
    }
    Ok(documents)
}

fn end_of_piece(text: &str, format: Format) -> Option<usize> {
    let from = text.ceil_char_boundary(PIECE_BYTES);
    let boundary = if format == Format::Html { "<p>" } else { "\n\n" };
    Some(from + text[from..].find(boundary)?)
}
