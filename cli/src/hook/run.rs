//! What a hook does, and what it says when it stops a commit or a push.

use std::env;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use gramd_prose::Format;
use gramd_protocol::Level;

use super::{manager, message, shell_word};
use crate::check::{self, Selection, Session, Summary};
use crate::terminal::{self, note};
use crate::{FAILURE, settings};

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    hook: Hook,
    /// How much to report: default is quiet enough to block a commit, picky is for proofreading
    #[arg(long, global = true, value_parser = settings::level_parser())]
    level: Option<Level>,
    /// Stop only for findings with at least this confidence, and show the others as advice
    #[arg(long, global = true, value_name = "CONFIDENCE", value_parser = settings::confidence)]
    block_from: Option<f32>,
    /// Do not learn the project's own words from the files that git tracks
    #[arg(long, global = true)]
    no_project_words: bool,
}

#[derive(clap::Subcommand)]
enum Hook {
    /// Check the staged changes
    PreCommit,
    /// Check a commit message
    CommitMsg {
        /// The file that holds the message
        file: PathBuf,
    },
    /// Check the files that a hook manager names: their changes during a commit or a push,
    /// and all of their lines otherwise
    Files {
        /// Generated files, licences and files of an unknown format are passed over. Options of
        /// `gramd check` may come first, after `--`
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
    },
}

/// What the hook can stop.
#[derive(Clone, Copy, PartialEq)]
enum Occasion {
    Commit,
    Push,
    /// Someone runs the hook by hand or in CI.
    Other,
}

pub fn run(Args { hook, level, block_from, no_project_words }: Args) -> Result<ExitCode> {
    let mut args = match &hook {
        Hook::Files { files } => manager::parse(files),
        _ => check::Args::default(),
    };
    args.in_hook = true;
    args.level = args.level.or(level);
    args.block_from = args.block_from.or(block_from);
    args.no_project_words |= no_project_words;
    let mut occasion = Occasion::Commit;
    match &hook {
        Hook::PreCommit => args.staged = true,
        Hook::CommitMsg { .. } => {}
        Hook::Files { .. } => {
            args.paths.retain(|file| {
                Format::from_path(file).is_some() || file.is_file() && !file.is_symlink()
            });
            occasion = choose_changes(&mut args);
            if args.paths.is_empty() && args.until.is_none() {
                return Ok(ExitCode::SUCCESS);
            }
        }
    }
    let (summary, edit_command) = match check(&hook, &args) {
        Ok(outcome) => outcome,
        Err(error) => {
            terminal::error(format_args!("{error:#}"));
            advise_bypass(occasion);
            return Ok(ExitCode::from(FAILURE));
        }
    };
    let is_refused = summary.blocking() > 0 || !summary.failures.is_empty();
    if is_refused || summary.findings + summary.foreign_passages > 0 || summary.skips.has_warned {
        note(format_args!("gramd: {}", summary.line(&args)));
    }
    if is_refused {
        match edit_command {
            Some(command) => advice("To edit the message:", &command),
            None if summary.blocking() > 0 => advise_fixes(occasion, &args, &summary),
            None => {}
        }
        advise_words(&summary);
        advise_bypass(occasion);
    }
    Ok(summary.status())
}

/// Reads from the variables of git and of pre-commit which changes are at stake.
fn choose_changes(args: &mut check::Args) -> Occasion {
    let variable = |name| env::var(name).ok().filter(|value| !value.is_empty());
    let pushed = variable("PRE_COMMIT_LOCAL_BRANCH");
    let occasion = match (&pushed, env::var_os("GIT_INDEX_FILE")) {
        (Some(_), _) => Occasion::Push,
        (None, Some(_)) => Occasion::Commit,
        (None, None) => Occasion::Other,
    };
    if occasion == Occasion::Commit {
        args.staged = args.since.is_none();
    } else {
        args.since = variable("PRE_COMMIT_FROM_REF").or(args.since.take());
        // There is no range when the remote has none of the pushed branch's history.
        args.until = variable("PRE_COMMIT_TO_REF").or(pushed);
        args.remote = variable("PRE_COMMIT_REMOTE_NAME");
    }
    occasion
}

/// The summary and, for a commit message, the command that brings it back into an editor.
fn check(hook: &Hook, args: &check::Args) -> Result<(Summary, Option<String>)> {
    let resolver = settings::resolver()?;
    let Hook::CommitMsg { file } = hook else {
        return Ok((Session::run(args, &resolver, Selection::from_args(args, &resolver)?)?, None));
    };
    let message = message::read(file, &resolver)?;
    let file = std::path::absolute(file).unwrap_or_else(|_| file.clone());
    let cleanup = if message.looks_like_comment { " --cleanup=scissors" } else { "" };
    let command =
        format!("git commit --edit --file {}{cleanup}", shell_word(&file.to_string_lossy()));
    Ok((Session::run(args, &resolver, message.selection)?, Some(command)))
}

fn advice(purpose: &str, how: &str) {
    note(format_args!("  {purpose:<22}{how}"));
}

fn advise_fixes(occasion: Occasion, args: &check::Args, summary: &Summary) {
    let check = match &args.since {
        Some(from) => format!("gramd check --since {}", shell_word(from)),
        None if args.staged => "gramd check --staged".to_owned(),
        None => "gramd check".to_owned(),
    };
    if occasion == Occasion::Push {
        note("  Make the changes on the pushed branch, and commit them.");
    }
    if summary.fixable > 0 {
        advice("To fix:", &format!("{check} --fix"));
    }
    advice("To fix one by one:", &format!("{check} --interactive"));
    let place = match &summary.first_place {
        Some((place, is_only_staged)) => {
            let flag = if *is_only_staged { "--staged " } else { "" };
            let guard = if place.starts_with('-') { "./" } else { "" };
            format!("{flag}{guard}{}", shell_word(place))
        }
        None => "PATH:LINE:COLUMN".to_owned(),
    };
    advice("If it is no mistake:", &format!("gramd ignore {place}"));
}

fn advise_words(summary: &Summary) {
    if summary.blocking() > 0 {
        let words = summary.unknown_words.iter().map(|word| shell_word(word));
        let words = words.reduce(|all, word| all + " " + &word).unwrap_or("WORD".into());
        advice("To accept a word:", &format!("gramd words add {words}"));
    }
}

fn advise_bypass(occasion: Occasion) {
    match occasion {
        Occasion::Commit => advice("To commit anyway:", "git commit --no-verify"),
        Occasion::Push => advice("To push anyway:", "git push --no-verify"),
        Occasion::Other => {}
    }
}
