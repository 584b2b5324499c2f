//! `gramd plugin`.

mod build;
mod cases;
mod install;
mod list;
mod scaffold;
mod test;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
pub use list::summary;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List the plugins with their versions, origins, checks and commands
    List(list::Args),
    /// Write a working plugin to start from
    New(scaffold::Args),
    /// Build a plugin and install it, or install a built library
    Install {
        /// A plugin's folder or library
        #[arg(default_value = ".")]
        path: PathBuf,
    },
    /// Remove an installed plugin
    Remove { name: String },
    /// Check that a plugin, or a folder of style rules, makes the findings that a file expects
    Test(test::Args),
    /// Load a library and say what it registers
    #[command(hide = true)]
    Probe { library: PathBuf },
}

pub fn run(args: Args) -> Result<ExitCode> {
    match args.command {
        Command::List(args) => list::run(args)?,
        Command::New(args) => scaffold::run(args)?,
        Command::Install { path } => install::install(&path)?,
        Command::Remove { name } => install::remove(&name)?,
        Command::Test(args) => return test::run(args),
        Command::Probe { library } => match gramd_daemon::probe(&library)? {},
    }
    Ok(ExitCode::SUCCESS)
}
