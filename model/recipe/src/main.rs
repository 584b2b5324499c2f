//! Builds gramd's default model. `model/build.py` runs these steps in order.

use clap::Parser;

/// The steps of the default model's recipe that are written in Rust.
#[derive(Parser)]
enum Step {}

fn main() -> anyhow::Result<()> {
    match Step::parse() {}
}
