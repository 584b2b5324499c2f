//! What a hook does, and what it says when it stops a commit.

use std::env;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use gramd_prose::Format;

use super::{message, shell_word};
use crate::check::{self, Selection, Session, Summary};
use crate::terminal::{self, note};
use crate::{FAILURE, settings};

#[derive(clap::Subcommand)]
pub enum Hook {
    /// Check the staged changes
    PreCommit,
    /// Check a commit message
    CommitMsg {
        /// The file that holds the message
        file: PathBuf,
    },
    /// Check the files that a hook manager names: their changed lines during a commit, and all
    /// of their lines otherwise
    Files {
        /// Those of an unknown format are passed over
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
    },
}

pub fn run(hook: Hook) -> Result<ExitCode> {
    let mut args = check::Args { in_hook: true, ..Default::default() };
    match &hook {
        Hook::PreCommit => args.staged = true,
        Hook::CommitMsg { .. } => {}
        Hook::Files { files } => {
            let is_prose = |file: &&PathBuf| Format::from_path(file).is_some();
            args.paths = files.iter().filter(is_prose).cloned().collect();
            if args.paths.is_empty() {
                return Ok(ExitCode::SUCCESS);
            }
            // Git sets the first for the hooks of a commit, and pre-commit the second for a range.
            args.staged = env::var_os("GIT_INDEX_FILE").is_some();
            args.since = env::var("PRE_COMMIT_FROM_REF").ok().filter(|_| !args.staged);
        }
    }
    let summary = match check(&hook, &args) {
        Ok(summary) => summary,
        Err(error) => {
            terminal::error(format_args!("{error:#}"));
            advise_bypass();
            return Ok(ExitCode::from(FAILURE));
        }
    };
    let is_refused = summary.findings > 0 || !summary.failures.is_empty();
    if is_refused || summary.foreign_passages + summary.unknown_format > 0 {
        note(format_args!("gramd: {}", summary.line(&args)));
    }
    if is_refused {
        advise(&hook, &args, &summary);
    }
    Ok(summary.status())
}

fn check(hook: &Hook, args: &check::Args) -> Result<Summary> {
    let resolver = settings::resolver()?;
    let selection = match hook {
        Hook::CommitMsg { file } => message::selection(file, &resolver)?,
        _ => Selection::from_args(args, &resolver)?,
    };
    Session::run(args, &resolver, selection)
}

fn advise(hook: &Hook, args: &check::Args, summary: &Summary) {
    let advice = |purpose: &str, how: &str| note(format_args!("  {purpose:<22}{how}"));
    if let Hook::CommitMsg { file } = hook {
        let file = std::path::absolute(file).unwrap_or_else(|_| file.clone());
        let file = shell_word(&file.to_string_lossy());
        advice("To edit the message:", &format!("git commit --edit --file {file}"));
    } else if summary.findings > 0 {
        let check = if args.staged { "gramd check --staged" } else { "gramd check" };
        if summary.fixable > 0 {
            advice("To fix:", &format!("{check} --fix"));
        }
        advice("To fix one by one:", &format!("{check} --interactive"));
        advice("To accept a line:", "put the comment `gramd: disable-next-line` above it");
    }
    if summary.findings > 0 {
        let words = summary.unknown_words.iter().take(5).map(|word| shell_word(word));
        let words = words.reduce(|all, word| all + " " + &word).unwrap_or("WORD".into());
        advice("To accept a word:", &format!("gramd words add {words}"));
    }
    advise_bypass();
}

fn advise_bypass() {
    note("  To commit anyway:     git commit --no-verify");
}
