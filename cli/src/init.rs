//! `gramd init`.

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use gramd_config::{FILE_NAME, Paths, TEMPLATE};

use crate::terminal;

#[derive(clap::Args)]
pub struct Args {
    /// Write your own settings, which hold in all of your projects
    #[arg(long)]
    user: bool,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let path = if args.user { Paths::from_env()?.user_config() } else { PathBuf::from(FILE_NAME) };
    let name = path.display();
    ensure!(path.symlink_metadata().is_err(), "{name} already exists, and was left as it is");
    (path.parent().map_or(Ok(()), fs::create_dir_all))
        .and_then(|()| gramd_files::replace(&path, None, TEMPLATE.as_bytes()))
        .with_context(|| format!("cannot write {name}"))?;
    terminal::note(format_args!("Wrote {name}."));
    Ok(ExitCode::SUCCESS)
}
