//! A grammar checker for commits and editors that catches real-word errors.

mod manual;
mod terminal;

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
    /// Print a completion script for a shell
    Completions(manual::CompletionArgs),
    /// Print the man page
    Man(manual::ManArgs),
}

impl Command {
    fn run(self) -> anyhow::Result<ExitCode> {
        match self {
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
