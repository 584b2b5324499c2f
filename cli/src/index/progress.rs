//! The bars that a build or a download shows on a terminal.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const STEPS: f32 = 1000.0;

fn bar(title: &'static str, len: Option<u64>, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("a valid template");
    let bar = len.map_or_else(ProgressBar::no_length, ProgressBar::new);
    bar.with_style(style).with_message(title).with_finish(ProgressFinish::AndClear)
}

/// Counts the bytes that are read from these files, as stored.
pub fn reading<'a>(paths: impl Iterator<Item = &'a Path>) -> ProgressBar {
    let len = |path| fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|file| file.len());
    match paths.map(len).sum() {
        Some(len) => bar("Reading", Some(len), "{msg:8} {bar:24} {percent}% of {total_bytes}"),
        None => bar("Reading", None, "{msg:8} {bytes}"),
    }
}

pub fn download(bytes: u64) -> ProgressBar {
    bar("", Some(bytes), "{bar:24} {decimal_bytes} of {decimal_total_bytes}, {eta} left")
}

/// Shows the share that a stage has done, until it is dropped.
pub fn stage(title: &'static str) -> impl Fn(f32) + Sync {
    let bar = bar(title, Some(STEPS as u64), "{msg:8} {bar:24} {percent}%");
    bar.tick();
    move |share| bar.set_position((share * STEPS) as u64)
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A file, or standard input for `-`, which moves `bar` on as it is read.
pub fn open(path: &Path, bar: &ProgressBar) -> Result<Box<dyn Read + Send>> {
    if is_stdin(path) {
        return Ok(Box::new(bar.wrap_read(io::stdin())));
    }
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(Box::new(bar.wrap_read(file)))
}
