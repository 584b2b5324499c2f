//! `gramd check`.

pub mod baseline;
mod batches;
mod changed;
mod diff;
mod fix;
mod input;
mod interactive;
mod load;
mod moved;
mod old_findings;
mod origins;
mod output;
mod place;
mod project_words;
mod selection;
mod session;
mod skips;
mod stale;
mod summary;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use gramd_prose::Format;
use gramd_protocol::Level;
pub use input::{Choice, Earlier, Input, Origin, Skipped, Source};
pub use place::place;
pub use selection::Selection;
pub use session::Session;
pub use summary::Summary;

use crate::settings::{self, IndexArgs};
use crate::terminal;
use crate::walk::WalkArgs;

#[derive(Default, clap::Args)]
pub struct Args {
    /// Files and folders, or - for standard input [default: .]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t)]
    pub format: output::Style,
    /// How much to report: default is quiet enough to block a commit, picky is for proofreading
    #[arg(long, value_parser = crate::settings::level_parser())]
    pub level: Option<Level>,
    /// Exit with 1 only for findings with at least this confidence, and show the others as advice
    #[arg(long, value_name = "CONFIDENCE", value_parser = settings::confidence)]
    pub block_from: Option<f32>,
    /// Apply the fixes that are confident and safe, and report the other findings
    #[arg(long)]
    pub fix: bool,
    /// Print what --fix would change, as a patch
    #[arg(long, conflicts_with_all = ["interactive", "format"])]
    pub diff: bool,
    /// Ask at each finding whether to fix it, skip it, ignore it for good or accept the word
    #[arg(short, long)]
    pub interactive: bool,
    /// Check what git has staged, and report only the findings that are new
    #[arg(long)]
    pub staged: bool,
    /// Report only the findings that are new since this branch left REV
    #[arg(long, value_name = "REV", conflicts_with = "staged")]
    pub since: Option<String>,
    /// Accept today's findings in the project's baseline, and drop its stale entries
    #[arg(long, conflicts_with_all = [
        "fix", "diff", "interactive", "staged", "since", "stdin_name",
    ])]
    pub update_baseline: bool,
    /// List the accepted words, patterns, baseline entries and inline switches that hide nothing
    #[arg(long, conflicts_with_all = [
        "fix", "diff", "interactive", "staged", "since", "stdin_name", "update_baseline",
    ])]
    pub stale: bool,
    /// Also report the findings that the baseline accepts
    #[arg(long)]
    pub no_baseline: bool,
    /// The file name that gives standard input its format, its settings and its name in findings
    #[arg(long, value_name = "NAME")]
    pub stdin_name: Option<PathBuf>,
    /// Read the input as this format, such as markdown, text, commit or python; in a folder, every
    /// text file
    #[arg(long = "as", value_name = "FORMAT", value_parser = format)]
    pub read_as: Option<Format>,
    /// Also check the strings in source code that read as sentences
    #[arg(long)]
    pub strings: bool,
    /// Also report known misspellings in identifiers, strings, samples of code and file names
    #[arg(long)]
    pub identifiers: bool,
    /// Do not learn the project's own words from the files that git tracks
    #[arg(long)]
    pub no_project_words: bool,
    /// Name each path that is skipped, with the reason
    #[arg(long)]
    pub list_skipped: bool,
    /// Print no summary and no progress
    #[arg(short, long)]
    pub quiet: bool,
    #[command(flatten)]
    pub walk: WalkArgs,
    #[command(flatten)]
    pub indexes: IndexArgs,
    /// Check in this process, and start no daemon
    #[arg(long)]
    pub no_daemon: bool,
    /// Check every paragraph afresh, even if the daemon has seen it
    #[arg(long)]
    pub no_cache: bool,
    /// A commit is waiting, so the daemon gets a deadline.
    #[arg(skip)]
    pub in_hook: bool,
    /// The commit that is checked in place of the work tree, as when it is pushed.
    #[arg(skip)]
    pub until: Option<String>,
    /// The remote that `until` is pushed to.
    #[arg(skip)]
    pub remote: Option<String>,
}

pub fn format(name: &str) -> Result<Format, String> {
    Format::from_name(name).ok_or_else(|| {
        let names: Vec<_> = Format::all().map(Format::name).collect();
        format!("the formats are {}", names.join(", "))
    })
}

impl Args {
    /// Whether the text comes from standard input and goes, fixed, to standard output.
    fn is_filter(&self) -> bool {
        self.fix && !self.diff && self.reads_stdin()
    }

    fn writes_fixes(&self) -> bool {
        (self.fix || self.interactive) && !self.diff
    }

    fn asks_git(&self) -> bool {
        self.staged || self.since.is_some() || self.until.is_some()
    }

    /// Whether a person chose the paths. pre-commit and the hooks of a commit set these variables,
    /// and pass every changed file.
    fn is_from_person(&self) -> bool {
        let is_set = |name| std::env::var_os(name).is_some();
        !self.in_hook && !is_set("PRE_COMMIT") && !is_set("GIT_INDEX_FILE")
    }

    fn reads_stdin(&self) -> bool {
        self.paths.iter().any(|path| path.as_os_str() == "-")
            || self.paths.is_empty() && self.stdin_name.is_some()
    }
}

pub fn run(args: Args) -> Result<ExitCode> {
    let resolver = settings::resolver()?;
    if args.stale {
        return stale::list(args, &resolver);
    }
    if args.update_baseline {
        return baseline::update(args, &resolver);
    }
    let selection = Selection::from_args(&args, &resolver)?;
    let unfixed = selection.stdin.clone().filter(|_| args.is_filter());
    let summary = Session::run(&args, &resolver, selection)?;
    // An editor that pipes its buffer through gramd gets it back, whatever went wrong.
    if let Some(unfixed) = unfixed {
        write_filtered(summary.filtered.as_ref().unwrap_or(&unfixed))?;
    }
    // Silence would pass for a clean result.
    let read_nothing = summary.files == 0 && summary.failures.is_empty() && !args.asks_git();
    if (!args.quiet || read_nothing) && !summary.pipe_closed {
        terminal::note(summary.line(&args));
    }
    Ok(summary.status())
}

fn write_filtered(bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if out.is_terminal() {
        let text = String::from_utf8_lossy(bytes);
        text.lines().try_for_each(|line| writeln!(out, "{}", terminal::printable(line)))
    } else {
        out.write_all(bytes).and_then(|()| out.flush())
    }
}
