//! The parts of the default model's recipe that use gramd's own crates. The steps in `model/steps` run them.

mod ask;
mod confusions;
mod corpus;
mod errors;
mod examples;
mod extract;
mod lessons;
mod mined;
mod models;
mod pos;
mod random;
mod rare;
mod sets;
mod study;
mod texts;
mod words;

use clap::Parser;

/// The parts of the default model's recipe that use gramd's own crates.
#[derive(Parser)]
enum Step {
    /// Answer queries with the work folder's model, and give the evidence for each result.
    Ask(ask::Args),
    /// Write the confusion sets that `gramd choose` has classifiers for, and the other bundled ones.
    Sets(sets::Args),
    /// Train the weights that tell the commonest confusions apart.
    Confusions(confusions::Args),
    /// Turn documents into sentences of tokens, and count their words.
    Extract(extract::Args),
    /// Count the corpus into the packed n-gram models.
    Models(models::Args),
    /// Pack the list of rare words.
    RareWords(rare::Args),
    /// Train the model of the parts of speech, and measure it.
    Pos(pos::Args),
    /// Measure a choice of sources and of pruning.
    Perplexity(models::PerplexityArgs),
    /// Write the tagged sentences that the tagger learns from.
    Lessons(lessons::Args),
    /// Write the training examples of the tagger on distilroberta.
    Examples(examples::Args),
    /// Write the rows that the judge learns from.
    Study(study::Args),
    /// List the findings in the corpus that have no label yet.
    Mine(mined::Args),
}

fn main() -> anyhow::Result<()> {
    match Step::parse() {
        Step::Ask(args) => ask::run(&args),
        Step::Sets(args) => sets::run(&args),
        Step::Confusions(args) => confusions::run(&args),
        Step::Extract(args) => extract::run(&args),
        Step::Models(args) => models::run(&args),
        Step::RareWords(args) => rare::run(&args),
        Step::Pos(args) => pos::run(&args),
        Step::Perplexity(args) => models::run_perplexity(&args),
        Step::Lessons(args) => lessons::run(&args),
        Step::Examples(args) => examples::run(&args),
        Step::Study(args) => study::run(&args),
        Step::Mine(args) => mined::run(&args),
    }
}
