//! `gramd words`.

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use gramd_config::Scope;

use crate::settings;
use crate::terminal::{self, printable};

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Accept words or phrases, with their plurals and possessives
    Add {
        /// Names, jargon and the like; put a phrase in quotes
        #[arg(required = true, value_name = "WORD")]
        words: Vec<String>,
        /// Accept them in all of your projects, not in this one for everybody
        #[arg(long)]
        user: bool,
    },
    /// Print the words that are accepted in this folder
    List,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let (resolver, here) = (settings::resolver()?, Path::new("."));
    match args.action {
        Action::Add { words, user } => {
            for word in words {
                let scope = if user { Scope::User } else { Scope::Project };
                let file = resolver.add_word(scope, here, &word)?;
                terminal::note(format_args!("Accepted \"{word}\" in {}.", file.display()));
            }
        }
        Action::List => {
            resolver.warnings(&here.join("document")).into_iter().for_each(terminal::warning);
            let mut out = terminal::stdout();
            for word in &resolver.settings_in(here)?.words {
                writeln!(out, "{}", printable(word))?;
            }
            out.flush()?;
        }
    }
    Ok(ExitCode::SUCCESS)
}
