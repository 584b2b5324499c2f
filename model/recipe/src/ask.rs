//! Has a plugin's command answer queries with the work folder's model, so that its weights can be fitted.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use gramd_protocol::QueryParams;

use crate::{models, study};

#[derive(clap::Args)]
pub struct Args {
    /// The work folder.
    work: PathBuf,
    /// A request to the method `query` of the daemon's protocol: its parameters, as JSON.
    request: PathBuf,
    /// Where the result goes, as JSON.
    result: PathBuf,
    /// The plugins' libraries.
    #[arg(long, num_args = 1.., required = true)]
    plugins: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let params: QueryParams = serde_json::from_str(&models::read(&args.request)?)?;
    let engine = study::engine(&args.work, Some(&args.work.join("packed/judge.bin")), true)?;
    let result = engine.query(&study::load(&args.plugins)?, &params)?;
    Ok(fs::write(&args.result, serde_json::to_vec(&result)?)?)
}
