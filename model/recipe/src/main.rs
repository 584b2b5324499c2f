//! Builds gramd's default model. `model/build.py` runs these steps in order.

mod extract;

use clap::Parser;

/// The steps of the default model's recipe that are written in Rust.
#[derive(Parser)]
enum Step {
    /// Turn documents into sentences of tokens, and count their words.
    Extract(extract::Args),
}

fn main() -> anyhow::Result<()> {
    match Step::parse() {
        Step::Extract(args) => extract::run(&args),
    }
}
