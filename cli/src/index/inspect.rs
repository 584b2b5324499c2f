//! `gramd index info` and `gramd index verify`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use gramd_config::Paths;
use gramd_engine::Engine;
use gramd_index::Index;
use indicatif::{HumanBytes, HumanCount};
use serde_json::json;

use crate::query::Style;
use crate::terminal::{self, printable};

#[derive(clap::Args)]
pub struct InfoArgs {
    /// The index
    file: PathBuf,
    /// How to print the facts
    #[arg(long, value_enum, default_value_t)]
    format: Style,
}

#[derive(clap::Args)]
pub struct VerifyArgs {
    /// The index
    file: PathBuf,
}

pub fn info(args: &InfoArgs) -> Result<()> {
    let (info, mut out) = (Index::open(&args.file)?.info(), terminal::stdout());
    let (grams, checksum) = (info.grams.iter().sum::<u64>(), format!("{:016x}", info.checksum));
    let is_default = is_default_index(&args.file);
    if args.format == Style::Json {
        let facts = json!({
            "path": args.file.to_string_lossy(),
            "version": info.version,
            "bytes": info.bytes,
            "checksum": checksum,
            "order": info.grams.len(),
            "ngrams": grams,
            "ngrams_by_order": info.grams,
            "tokens": info.tokens,
            "sentences": info.sentences,
            "search": info.search || is_default,
        });
        terminal::write_json(&mut out, &facts)?;
        return Ok(out.flush()?);
    }
    let mut line = |name: &str, value: &dyn std::fmt::Display| writeln!(out, "{name:<10} {value}");
    let each = info.bytes as f64 / grams as f64;
    line("format", &format_args!("version {}", info.version))?;
    line("size", &format_args!("{}, {each:.1} bytes an n-gram", HumanBytes(info.bytes)))?;
    line("checksum", &checksum)?;
    let search = match (info.search, is_default) {
        (true, _) => "indexed",
        (false, true) => "indexed on first use, in a file of its own",
        (false, false) => "not indexed",
    };
    line("search", &search)?;
    line("tokens", &HumanCount(info.tokens))?;
    line("sentences", &HumanCount(info.sentences))?;
    line("n-grams", &HumanCount(grams))?;
    for (&count, order) in info.grams.iter().zip(1..) {
        line(&format!("  {order}-grams"), &HumanCount(count))?;
    }
    Ok(out.flush()?)
}

fn is_default_index(file: &Path) -> bool {
    let Ok(paths) = Paths::from_env() else { return false };
    let default = Engine::default_index(&paths.cache).canonicalize();
    default.is_ok_and(|default| file.canonicalize().is_ok_and(|file| file == default))
}

pub fn verify(args: &VerifyArgs) -> Result<()> {
    Index::open(&args.file)?.verify()?;
    Ok(writeln!(anstream::stdout(), "{} is intact", printable(&args.file.to_string_lossy()))?)
}
