//! `--update-baseline`.

use std::env;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use gramd_config::Resolver;
use gramd_project::baseline::{Baselines, Saved};

use super::{Args, Selection, Session, Source};
use crate::terminal::{self, counted};

pub fn update(mut args: Args, resolver: &Resolver) -> Result<ExitCode> {
    ensure!(!args.reads_stdin(), "--update-baseline cannot read standard input");
    if args.paths.is_empty() {
        args.paths.push(".".into());
    }
    let mut baselines = Baselines::default();
    let mut renew = |source: &Source, findings: Vec<_>| {
        source.subject().map_or(Ok(()), |file| baselines.renew(resolver, file, &findings))
    };
    let selection = Selection::from_args(&args, resolver)?;
    let summary = Session::run_with(&args, resolver, selection, Some(&mut renew))?;
    if !args.quiet {
        terminal::note(summary.line(&args));
    }
    // The entries of what was not checked would pass for stale.
    ensure!(summary.failures.is_empty(), "the baseline was not changed");
    baselines.drop_orphans(resolver, &args.paths)?;
    save(baselines, args.quiet)?;
    Ok(ExitCode::SUCCESS)
}

/// Writes the baselines, and says what became of each.
pub fn save(baselines: Baselines, is_quiet: bool) -> Result<()> {
    let here = env::current_dir()?;
    for Saved { file, entries, added, dropped } in baselines.save()? {
        let name = file.strip_prefix(&here).unwrap_or(&file).display();
        let changes = match (added, dropped) {
            (0, 0) if entries == 0 => continue,
            (0, 0) => "as before".to_owned(),
            (_, 0) => format!("{added} new. Commit it"),
            _ => format!("{added} new, and {dropped} dropped. Commit it"),
        };
        if !is_quiet {
            terminal::note(format_args!(
                "{name} accepts {}, {changes}.",
                counted(entries, "place")
            ));
        }
    }
    Ok(())
}
