//! Builds gramd's default model. `model/build.py` runs these steps in order.

mod confusions;
mod errors;
mod extract;
mod lessons;
mod models;
mod random;
mod rare;
mod study;
mod texts;

use clap::Parser;

/// The steps of the default model's recipe that are written in Rust.
#[derive(Parser)]
enum Step {
    /// Train the weights that tell the commonest confusions apart.
    Confusions(confusions::Args),
    /// Turn documents into sentences of tokens, and count their words.
    Extract(extract::Args),
    /// Count the corpus into the packed n-gram models.
    Models(models::Args),
    /// Pack the list of rare words.
    RareWords(rare::Args),
    /// Measure a choice of sources and of pruning.
    Trial(models::TrialArgs),
    /// Write the tagged sentences that the tagger learns from.
    Lessons(lessons::Args),
    /// Write the rows that the judge learns from.
    Study(study::Args),
}

fn main() -> anyhow::Result<()> {
    match Step::parse() {
        Step::Confusions(args) => confusions::run(&args),
        Step::Extract(args) => extract::run(&args),
        Step::Models(args) => models::run(&args),
        Step::RareWords(args) => rare::run(&args),
        Step::Trial(args) => models::run_trial(&args),
        Step::Lessons(args) => lessons::run(&args),
        Step::Study(args) => study::run(&args),
    }
}
