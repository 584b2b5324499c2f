//! Packs the list of rare words.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use crate::models::read;

#[derive(clap::Args)]
pub struct Args {
    /// The work folder, with `rare-words.txt` in order.
    work: PathBuf,
}

pub fn run(Args { work }: &Args) -> Result<()> {
    let set = fst::Set::from_iter(read(&work.join("rare-words.txt"))?.lines())?;
    fs::create_dir_all(work.join("packed"))?;
    Ok(fs::write(work.join("packed/rare-words.fst"), set.as_fst().as_bytes())?)
}
