//! A grammar checker for commits and editors that catches real-word errors.

mod check;
mod daemon;
mod doctor;
mod hook;
mod ignore;
mod index;
mod init;
mod lsp;
mod manual;
mod model;
mod plugin;
mod query;
mod score;
mod serve;
mod service;
mod settings;
mod terminal;
mod walk;
mod words;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// A grammar checker for commits and editors that catches real-word errors
#[derive(Parser)]
#[command(name = "gramd", version, after_help = "Exit status: 0 clean, 1 findings, 2 failure.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Check files, folders or standard input
    Check(check::Args),
    /// Check each commit before it is made
    Hook(hook::Args),
    /// Accept the findings at a place for good, without touching the text
    Ignore(ignore::Args),
    /// Write a commented gramd.toml
    Init(init::Args),
    /// Accept names and jargon
    Words(words::Args),
    /// Find the phrases that match a pattern, such as "looks good ? me"
    Search(query::SearchArgs),
    /// Suggest corrections for words
    Spell(query::Args),
    /// Pick the option that fits, as in `I don't know [weather whether] to go`
    Choose(query::MethodArgs),
    /// Put words in their most likely order
    Reorder(query::MethodArgs),
    /// Find how people write a doubtful phrase, such as "hop car"
    Idiom(query::MethodArgs),
    /// Name the language of a text
    Lang(query::MethodArgs),
    /// Give the probability and perplexity of sentences or files
    Score(score::Args),
    /// Run any plugin's command
    Query(query::AnyArgs),
    /// Download, check or remove the language model that improves the phrase tools
    Model(model::Args),
    /// Build and inspect n-gram indexes
    Index(index::Args),
    /// Serve an editor: the Language Server Protocol on standard input and output
    Lsp(lsp::Args),
    /// Serve the web page and the LanguageTool API, on loopback
    Serve(serve::Args),
    /// List, write, test and install plugins
    Plugin(plugin::Args),
    /// Start, stop or look at the daemon
    Daemon(daemon::Args),
    /// Show what a check here depends on, and whether it works
    Doctor(doctor::Args),
    /// Print a completion script for a shell
    Completions(manual::CompletionArgs),
    /// Print the man page
    Man(manual::ManArgs),
}

impl Command {
    fn run(self) -> anyhow::Result<ExitCode> {
        match self {
            Self::Check(args) => check::run(args),
            Self::Hook(args) => hook::run(args),
            Self::Ignore(args) => ignore::run(args),
            Self::Init(args) => init::run(args),
            Self::Words(args) => words::run(args),
            Self::Search(args) => query::search(args),
            Self::Spell(args) => query::spell(args),
            Self::Choose(args) => query::with_method("choose", args),
            Self::Reorder(args) => query::with_method("reorder", args),
            Self::Idiom(args) => query::with_method("idiom", args),
            Self::Lang(args) => query::with_method("lang", args),
            Self::Score(args) => score::run(args),
            Self::Query(args) => query::any(args),
            Self::Model(args) => model::run(args),
            Self::Index(args) => index::run(args),
            Self::Lsp(args) => lsp::run(args),
            Self::Serve(args) => serve::run(args),
            Self::Plugin(args) => plugin::run(args),
            Self::Daemon(args) => daemon::run(args),
            Self::Doctor(args) => doctor::run(args),
            Self::Completions(args) => manual::completions(args),
            Self::Man(args) => manual::man(args),
        }
    }
}

/// The exit status of a command that could not do all of its work.
const FAILURE: u8 = 2;

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(status) => status,
        Err(error) if terminal::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::error(format_args!("{error:#}"));
            ExitCode::from(FAILURE)
        }
    }
}
