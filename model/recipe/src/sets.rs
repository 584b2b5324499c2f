//! Lists the confusion sets from which the questions for `gramd choose` are made.

use std::fs;
use std::path::PathBuf;

use anyhow::{Error, Result};
use serde_json::json;

use crate::confusions::SETS;

#[derive(clap::Args)]
pub struct Args {
    /// Where they go, as JSON: `cued` for the sets with a classifier, and `other` for the bundled ones without.
    output: PathBuf,
}

pub fn run(args: &Args) -> Result<()> {
    let cued: Vec<Vec<&str>> = SETS.split(", ").map(|set| set.split(' ').collect()).collect();
    let has_classifier = |set: &[&str]| {
        cued.iter().any(|own| set.iter().all(|word| own.contains(&word.to_lowercase().as_str())))
    };
    let other: Vec<Vec<&str>> = gramd_confusion_shared::sets::bundled()
        .map_err(Error::msg)?
        .into_iter()
        .filter(|set| set.written == set.meant && !has_classifier(&set.meant))
        .map(|set| set.meant)
        .collect();
    Ok(fs::write(&args.output, json!({ "cued": cued, "other": other }).to_string())?)
}
