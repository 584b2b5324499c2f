//! `gramd hook`.

mod manager;
mod message;
mod run;
mod script;

use std::process::ExitCode;

use anyhow::{Context, Result};
use gramd_project::git::Repository;

use crate::terminal;

const HOOKS: [&str; 2] = ["pre-commit", "commit-msg"];

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Check each commit's changes and its message, beside any hooks already there
    Install(Choice),
    /// Take gramd out of the hooks, and leave them as they were
    Uninstall(Choice),
    /// Do a hook's work; this is what the installed hooks and hook managers call
    Run(run::Args),
}

#[derive(clap::Args)]
struct Choice {
    /// Only this hook [default: both]
    #[arg(value_parser = HOOKS)]
    hook: Option<String>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let (choice, installing) = match args.action {
        Action::Run(args) => return run::run(args),
        Action::Install(choice) => (choice, true),
        Action::Uninstall(choice) => (choice, false),
    };
    let repository = Repository::open()?;
    let folder = repository.git_path("hooks")?;
    for name in HOOKS.into_iter().filter(|name| choice.hook.as_ref().is_none_or(|it| it == name)) {
        let hook = script::Script::new(&folder, name);
        let outcome = if installing { hook.install() } else { hook.uninstall() };
        let path = repository.relative(&hook.path);
        let outcome = outcome.with_context(|| format!("cannot change {}", path.display()))?;
        terminal::note(format_args!("{}: {outcome}.", path.display()));
    }
    let is_shared = !folder.starts_with(&repository.top);
    if is_shared && repository.setting("^core.hookspath$").is_some() {
        terminal::note("This holds for every repository whose core.hooksPath names that folder.");
    }
    Ok(ExitCode::SUCCESS)
}

/// The text as one word for a shell.
fn shell_word(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "/._-:".contains(c);
    if text.chars().all(is_plain) {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
