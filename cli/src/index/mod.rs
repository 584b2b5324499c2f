//! `gramd index`: builds and inspects n-gram indexes.

mod build;
mod counts;
mod inspect;
pub mod progress;
pub mod text;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use indicatif::ProgressBar;

use crate::terminal;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Build an index from text or from count files
    Build(build::Args),
    /// Say what an index holds
    Info(inspect::InfoArgs),
    /// Read a whole index and compare it with its checksum
    Verify(inspect::VerifyArgs),
    /// Print text as an index counts it: a sentence a line, with spaces between tokens
    Tokenize(TokenizeArgs),
}

#[derive(clap::Args)]
struct TokenizeArgs {
    /// Files and folders, or - for standard input
    #[arg(value_name = "PATH", default_value = "-")]
    paths: Vec<PathBuf>,
    /// Only name the files that would be read, each as a JSON string
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    text: text::TextArgs,
}

pub fn run(args: Args) -> Result<ExitCode> {
    match args.command {
        Command::Build(args) => build::run(&args),
        Command::Info(args) => inspect::info(&args),
        Command::Verify(args) => inspect::verify(&args),
        Command::Tokenize(args) => tokenize(&args),
    }?;
    Ok(ExitCode::SUCCESS)
}

fn tokenize(args: &TokenizeArgs) -> Result<()> {
    let mut out = terminal::stdout();
    for source in args.text.sources(&args.paths)? {
        if args.list {
            if source.is_wanted()? {
                terminal::write_json(&mut out, &source.path.to_string_lossy())?;
            }
            continue;
        }
        for piece in source.pieces(&ProgressBar::hidden())? {
            for sentence in piece?.parse()?.sentences() {
                writeln!(out, "{}", terminal::printable(&sentence.join(" ")))?;
            }
        }
    }
    Ok(out.flush()?)
}
