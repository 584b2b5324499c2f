//! `gramd lsp`.

use std::process::ExitCode;

use anyhow::Result;
use gramd_config::Paths;
use gramd_protocol::Level;

use crate::settings::{IndexArgs, level_parser};

#[derive(clap::Args)]
pub struct Args {
    /// How much to report, whatever the settings say
    #[arg(long, value_parser = level_parser())]
    level: Option<Level>,
    #[command(flatten)]
    index: IndexArgs,
    /// Do not learn the project's own words from the files that git tracks
    #[arg(long)]
    no_project_words: bool,
    /// Does nothing: some editors always pass it
    #[arg(long)]
    stdio: bool,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let in_order = gramd_lsp::run(gramd_lsp::Options {
        paths: Paths::from_env()?,
        project_words: !args.no_project_words,
        adjust: Box::new(move |settings| {
            settings.level = args.level.unwrap_or(settings.level);
            args.index.apply(settings)
        }),
    })?;
    // The protocol asks for 1 where the editor left without a shutdown.
    Ok(if in_order { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
