//! `--stale`: the accepted words, patterns, baseline entries and inline switches that hide nothing.

use std::collections::{BTreeSet, HashMap};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use gramd_config::{Listed, Resolver};
use gramd_project::baseline::Baselines;
use gramd_protocol::Finding;
use serde_json::json;

use super::output::Style;
use super::{Args, Selection, Session, Source};
use crate::terminal::{self, counted, printable};

#[derive(Eq, Ord, PartialEq, PartialOrd)]
struct Stale {
    path: PathBuf,
    line: usize,
    /// `word`, `pattern`, `switch` or `baseline`.
    kind: &'static str,
    text: String,
}

/// What the checked files have shown so far.
struct Tally<'a> {
    resolver: &'a Resolver,
    /// The real paths of the folders that are checked whole. Settings above them serve other files too.
    folders: Vec<PathBuf>,
    /// By the settings files in force: their entries, and the texts of those that have hidden something.
    settings: HashMap<Vec<PathBuf>, (Vec<Listed>, BTreeSet<String>)>,
    baselines: Baselines,
    switches: Vec<Stale>,
}

pub fn list(mut args: Args, resolver: &Resolver) -> Result<ExitCode> {
    ensure!(!args.reads_stdin(), "--stale cannot read standard input");
    ensure!(
        matches!(args.format, Style::Human | Style::Short | Style::Json),
        "--stale prints the formats human, short and json"
    );
    if args.paths.is_empty() {
        args.paths.push(".".into());
    }
    let folders = args.paths.iter().filter(|path| path.is_dir()).map(fs::canonicalize);
    let (folders, (settings, baselines, switches)) =
        (folders.collect::<Result<_, _>>()?, Default::default());
    let mut tally = Tally { resolver, folders, settings, baselines, switches };
    let mut add = |source: &Source, findings| tally.add(source, findings);
    let selection = Selection::from_args(&args, resolver)?;
    let summary = Session::run_with(&args, resolver, selection, Some(&mut add))?;
    ensure!(summary.failures.is_empty(), "the check is incomplete, so nothing can be called stale");

    let all = tally.finish(&args.paths)?;
    let mut out = terminal::stdout();
    for Stale { path, line, kind, text } in &all {
        let path = path.to_string_lossy();
        if let Style::Json = args.format {
            writeln!(out, "{}", json!({ "path": path, "line": line, "kind": kind, "text": text }))?;
        } else {
            let what = if *kind == "baseline" { "entry" } else { *kind };
            writeln!(
                out,
                "{}",
                printable(&format!("{path}:{line}: the {what} “{text}” hides nothing"))
            )?;
        }
    }
    out.flush()?;
    if !args.quiet {
        let (stale, files) = (counted(all.len(), "stale setting"), counted(summary.files, "file"));
        terminal::note(format_args!("{stale} for {files}."));
    }
    Ok(ExitCode::from(u8::from(!all.is_empty())))
}

impl Tally<'_> {
    fn add(&mut self, source: &Source, mut findings: Vec<Finding>) -> Result<()> {
        let (resolver, text) = (self.resolver, &source.content.text);
        let audit = source
            .audit
            .as_ref()
            .context("the daemon is of an older release; end it with `gramd daemon stop`")?;
        let files = resolver.files_in_force(&source.path);
        if !self.settings.contains_key(&files) {
            self.settings.insert(
                files.clone(),
                (resolver.listed(&source.path, &self.folders)?, BTreeSet::new()),
            );
        }
        let used = audit.words.iter().chain(&audit.patterns).cloned();
        self.settings.entry(files).or_default().1.extend(used);

        let (mut line, mut counted_to) = (1, 0);
        for span in &audit.idle_switches {
            let (before, switch) = text
                .get(counted_to..span.start)
                .zip(text.get(span.clone()))
                .context("the daemon's answer does not fit the text")?;
            line += before.matches('\n').count() + before.matches('\r').count()
                - before.matches("\r\n").count();
            counted_to = span.start;
            self.switches.push(Stale {
                path: source.path.clone(),
                line,
                kind: "switch",
                text: switch.into(),
            });
        }
        if let Some(subject) = source.subject() {
            self.baselines.hide(resolver, subject, &mut findings, false)?;
        }
        Ok(())
    }

    /// In order of path and line.
    fn finish(mut self, paths: &[PathBuf]) -> Result<BTreeSet<Stale>> {
        let here = env::current_dir().and_then(fs::canonicalize)?;
        let shown = |file: &Path| file.strip_prefix(&here).unwrap_or(file).to_owned();
        let entries = || {
            self.settings
                .values()
                .flat_map(|(listed, used)| listed.iter().map(move |it| (it, used)))
        };
        let used: BTreeSet<_> =
            entries().filter(|(it, used)| used.contains(&it.text)).map(|(it, _)| it).collect();
        let mut all = BTreeSet::from_iter(self.switches);
        for (Listed { file, line, is_pattern, text }, _) in
            entries().filter(|(it, _)| !used.contains(it))
        {
            let kind = if *is_pattern { "pattern" } else { "word" };
            all.insert(Stale { path: shown(file), line: *line, kind, text: text.clone() });
        }
        for stale in self.baselines.stale(self.resolver, paths)? {
            let text = format!("{}: {}", stale.entry.path, stale.entry.quote);
            all.insert(Stale {
                path: shown(&stale.file),
                line: stale.line,
                kind: "baseline",
                text,
            });
        }
        Ok(all)
    }
}
