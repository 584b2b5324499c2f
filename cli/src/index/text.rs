//! Turns files of text and markup, of any size, into sentences of the tokens that an index counts.

use std::fmt::Display;
use std::io::{self, Read};
use std::iter;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use gramd_index::{Blocks, decompressed};
use gramd_prose::{Document, Format};
use indicatif::ProgressBar;

use super::progress;
use crate::walk::{self, WalkArgs};
use crate::{settings, terminal};

/// Markup and UTF-16 cannot be read a block at a time, so there is a limit to one such file.
const MAX_WHOLE_BYTES: usize = 256 << 20;

/// How much of a file tells whether it is text, and in which encoding.
const SAMPLE_BYTES: u64 = 8192;

#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Format(Format),
    /// Plain text in which no sentence runs on to the next line.
    Lines,
    /// A sentence a line, already cut into tokens that are taken as they are.
    Tokens,
}

fn reading(name: &str) -> Result<Reading> {
    Ok(match name {
        "lines" => Reading::Lines,
        "tokens" => Reading::Tokens,
        _ => Reading::Format(Format::from_name(name).with_context(|| {
            let formats: Vec<_> = Format::all().map(Format::name).collect();
            format!("the formats are lines, tokens, {}", formats.join(", "))
        })?),
    })
}

#[derive(clap::Args)]
pub struct TextArgs {
    /// Read all text in this format, whatever the files' names: text, markdown, html and so on;
    /// lines if no sentence runs on to the next line; tokens for what `index tokenize` prints
    #[arg(long, value_name = "FORMAT", value_parser = reading)]
    pub input_format: Option<Reading>,
    #[command(flatten)]
    walk: WalkArgs,
}

/// The format that a name implies, not counting `.gz` or `.zst`.
fn format_of(path: &Path) -> Option<Format> {
    let is_compressed = path.extension().is_some_and(|end| end == "gz" || end == "zst");
    Format::from_path(&if is_compressed { path.with_extension("") } else { path.to_owned() })
}

impl TextArgs {
    /// The files to read. A path that cannot be read is an error, never a smaller corpus.
    pub fn sources(&self, paths: &[PathBuf]) -> Result<Vec<Source>> {
        let (stdin, paths): (Vec<_>, Vec<_>) =
            paths.iter().cloned().partition(|path| progress::is_stdin(path));
        let takes_all = matches!(self.input_format, Some(Reading::Lines | Reading::Tokens));
        let wanted = |path: &Path| takes_all || format_of(path).is_some();
        let walk = walk::matching(&paths, &settings::resolver()?, self.walk, &wanted);
        if !walk.errors.is_empty() {
            bail!("cannot read {}", walk.errors.join("\n"));
        }
        if walk.excluded > 0 {
            let excluded = terminal::counted(walk.excluded, "named path");
            terminal::warning(format_args!("left out {excluded} that the settings exclude"));
        }
        let folders: Vec<_> = paths.iter().filter(|path| path.is_dir()).collect();
        let source = |path: PathBuf| {
            let by_name = Reading::Format(format_of(&path).unwrap_or(Format::Text));
            let is_named = folders.is_empty() || paths.iter().any(|named| named.ends_with(&path));
            Source { reading: self.input_format.unwrap_or(by_name), is_named, path }
        };
        let sources: Vec<_> = stdin.into_iter().take(1).chain(walk.files).map(source).collect();
        if sources.is_empty() {
            bail!(
                "found no text; in a folder, only files of a known format that are not ignored count"
            );
        }
        Ok(sources)
    }
}

pub struct Source {
    pub path: PathBuf,
    reading: Reading,
    is_named: bool,
}

type Pieces<'a> = Box<dyn Iterator<Item = Result<Piece<'a>>> + Send + 'a>;

impl Source {
    /// Whether the file is text, or was named and so must be.
    pub fn is_wanted(&self) -> Result<bool> {
        Ok(self.is_named || self.open(&ProgressBar::hidden())?.is_some())
    }

    /// Parts of the file that can be parsed each on its own.
    pub fn pieces(&self, bar: &ProgressBar) -> Result<Pieces<'_>> {
        let Some((start, rest)) = self.open(bar)? else { return Ok(Box::new(iter::empty())) };
        let is_utf16 =
            start.contains(&0) || matches!(start[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
        let is_markup = matches!(self.reading, Reading::Format(format) if format != Format::Text);
        let stream = io::Cursor::new(start).chain(rest);
        let piece = |bytes: io::Result<_>| {
            Ok(Piece { source: self, bytes: bytes.map_err(|error| self.unreadable(error))? })
        };
        Ok(if is_utf16 || is_markup {
            Box::new(iter::once(piece(gramd_files::read_limited(stream, MAX_WHOLE_BYTES))))
        } else {
            Box::new(Blocks::new(stream).map(piece))
        })
    }

    /// The file's first bytes and the rest, unless it is a binary file that was only come across.
    fn open(&self, bar: &ProgressBar) -> Result<Option<(Vec<u8>, impl Read + Send + use<>)>> {
        let stream = decompressed(progress::open(&self.path, bar)?);
        let (mut stream, mut start) = (stream.map_err(|error| self.unreadable(error))?, Vec::new());
        let sampled = stream.by_ref().take(SAMPLE_BYTES).read_to_end(&mut start);
        sampled.map_err(|error| self.unreadable(error))?;
        if gramd_files::is_binary(&start) && !self.is_named {
            let path = self.path.display();
            bar.suspend(|| terminal::warning(format_args!("left out {path}, which is not text")));
            return Ok(None);
        }
        Ok(Some((start, stream)))
    }

    fn unreadable(&self, cause: impl Display) -> anyhow::Error {
        anyhow!("cannot read {}: {cause}", self.path.display())
    }
}

pub struct Piece<'a> {
    source: &'a Source,
    bytes: Vec<u8>,
}

impl Piece<'_> {
    pub fn parse(self) -> Result<Parsed> {
        let decoded = gramd_files::decode(self.bytes);
        let text = decoded.ok_or_else(|| self.source.unreadable("it is not text"))?.text;
        let (documents, tokens) = match self.source.reading {
            Reading::Format(format) => (vec![gramd_prose::parse(&text, format)], String::new()),
            Reading::Lines => {
                let parse = |line| gramd_prose::parse(line, Format::Text);
                (lines(&text).map(parse).collect(), String::new())
            }
            Reading::Tokens => (Vec::new(), text),
        };
        Ok(Parsed { documents, tokens })
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\n', '\r']).filter(|line| !line.trim_ascii().is_empty())
}

pub struct Parsed {
    documents: Vec<Document>,
    tokens: String,
}

impl Parsed {
    pub fn sentences(&self) -> impl Iterator<Item = Vec<&str>> {
        let parsed = self.documents.iter().flat_map(|document| {
            let keys = |sentence| document.tokens_of(sentence).iter().map(|t| document.key(t));
            document.sentences.iter().map(move |sentence| keys(sentence).collect())
        });
        parsed.chain(lines(&self.tokens).map(|line| line.split_ascii_whitespace().collect()))
    }
}
