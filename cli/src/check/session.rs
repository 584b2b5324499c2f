//! One run: from a selection, through the checker and the fixes, to the output.

use std::io::{self, IsTerminal, Write};
use std::mem;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use gramd_client::Error::Failed;
use gramd_config::Resolver;
use gramd_project::baseline::Baselines;
use gramd_project::git::{Blobs, Repository};
use gramd_protocol::{CheckResult, Finding, Report};
use indicatif::{ProgressBar, ProgressStyle};

use super::batches::{self, Checker};
use super::diff::Patch;
use super::fix::{self, Choices};
use super::input::{Loaded, Source};
use super::interactive::Dialogue;
use super::load::Loader;
use super::moved::Moved;
use super::old_findings;
use super::output::Printer;
use super::project_words::ProjectWords;
use super::{Args, Origin, Selection, Summary};
use crate::terminal;

/// A run that is over sooner shows no progress.
const PATIENCE: Duration = Duration::from_millis(400);

/// Takes a file with all of its findings, which are then not printed.
pub type Collector<'a> = &'a mut dyn FnMut(&Source, Vec<Finding>) -> Result<()>;

pub struct Session<'a> {
    args: &'a Args,
    resolver: &'a Resolver,
    repository: Option<Repository>,
    checker: Checker<'a>,
    moved: Moved,
    baselines: Baselines,
    collector: Option<Collector<'a>>,
    dialogue: Dialogue<'a>,
    printer: Printer<'a>,
    out: Box<dyn Write>,
    summary: Summary,
    progress: ProgressBar,
}

impl<'a> Session<'a> {
    /// Checks the selection, and prints its findings and failures.
    pub fn run(args: &'a Args, resolver: &'a Resolver, selection: Selection) -> Result<Summary> {
        Self::run_with(args, resolver, selection, None)
    }

    /// The same with a collector, which also gets the findings that the baseline accepts.
    pub fn run_with(
        args: &'a Args,
        resolver: &'a Resolver,
        selection: Selection,
        collector: Option<Collector<'a>>,
    ) -> Result<Summary> {
        let Selection { inputs, errors, skipped, repository, moved, .. } = selection;
        let needs_git = repository.as_ref().filter(|_| !inputs.is_empty());
        let blobs = needs_git.map(Blobs::open).transpose()?;
        let words = ProjectWords::new(args, repository.clone())?;
        let mut session = Session {
            args,
            resolver,
            repository,
            checker: Checker::new(args, words),
            moved,
            baselines: Baselines::default(),
            collector,
            dialogue: Dialogue::new(resolver),
            printer: Printer::new(args.format, resolver),
            out: if args.is_filter() {
                Box::new(anstream::stderr())
            } else {
                Box::new(terminal::stdout())
            },
            summary: Summary::default(),
            progress: ProgressBar::hidden(),
        };
        session.summary.skips.are_listed = args.list_skipped;
        skipped.into_iter().for_each(|skipped| session.summary.skips.add(skipped));
        errors.into_iter().for_each(|error| session.summary.fail(error));

        let total = inputs.len();
        let written = thread::scope(|scope| {
            // The next batch is read while the daemon works on this one.
            let (sender, batches) = mpsc::sync_channel(0);
            scope.spawn(move || batches::read(inputs, Loader { args, resolver, blobs }, sender));
            session.check_all(batches, total)
        });
        session.progress.finish_and_clear();
        match written.and_then(|()| session.finish()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                session.summary.pipe_closed = true;
            }
            Err(error) => session.summary.fail(format!("cannot write the findings: {error}")),
            Ok(()) => {}
        }
        Ok(session.summary)
    }

    fn check_all(&mut self, batches: mpsc::Receiver<Vec<Loaded>>, total: usize) -> io::Result<()> {
        let start = Instant::now();
        let mut done = 0;
        for batch in batches {
            done += batch.len();
            let progress = self.progress.clone();
            let sources: Vec<_> = progress
                .suspend(|| batch.into_iter().filter_map(|it| self.summary.admit(it)).collect());
            let (reports, can_go_on) = self.check(&sources);
            progress.suspend(|| {
                for (source, report) in sources.into_iter().zip(reports) {
                    report.map_or(Ok(()), |report| self.handle(source, report))?;
                }
                self.out.flush()
            })?;
            if !can_go_on {
                break;
            }
            if done < total && start.elapsed() > PATIENCE {
                self.show_progress(done, total);
            }
        }
        Ok(())
    }

    /// A report for each source that was checked, and whether the checker still works.
    fn check(&mut self, sources: &[Source]) -> (Vec<Option<Report>>, bool) {
        let mut reports = vec![None; sources.len()];
        for group in batches::groups(sources) {
            let members: Vec<_> = group.iter().map(|&index| &sources[index]).collect();
            match self.checker.check(&members, 0) {
                Ok(CheckResult { documents, complete, problems }) => {
                    self.progress.suspend(|| self.summary.add_problems(complete, &problems));
                    for (index, report) in group.into_iter().zip(documents) {
                        reports[index] = Some(report);
                    }
                }
                Err(error) => {
                    self.progress.suspend(|| self.summary.fail(format!("{error:#}")));
                    // A refusal concerns these settings only, as when their index is damaged.
                    if !matches!(error.downcast_ref(), Some(Failed(_))) {
                        return (reports, false);
                    }
                }
            }
        }
        (reports, true)
    }

    fn handle(&mut self, mut source: Source, mut report: Report) -> io::Result<()> {
        source.audit = report.audit.take();
        self.summary.files += 1;
        let (mut findings, mut stopped_at) = self.take(&source, report);
        let mut patch = Patch::default();
        while let Some(mut from) = stopped_at.take() {
            let mut end = findings.last().map_or(0, |finding| finding.end);
            if end <= from && self.fixes_in_parts(&source) {
                let length = source.content.text.len();
                self.out.flush()?;
                self.fix(&mut source, &mut findings);
                from = from + source.content.text.len() - length;
                end = from;
                self.print(&source, &mem::take(&mut findings), &mut patch)?;
            } else if !self.args.writes_fixes() && self.collector.is_none() {
                self.print(&source, &mem::take(&mut findings), &mut patch)?;
            }
            match self.checker.check(&[&source], from) {
                Ok(CheckResult { mut documents, complete, problems }) => {
                    self.summary.add_problems(complete, &problems);
                    let more;
                    (more, stopped_at) = self.take(&source, documents.swap_remove(0));
                    findings.extend(more.into_iter().filter(|finding| finding.start >= end));
                }
                Err(error) => self.summary.fail(format!("{error:#}")),
            }
        }
        if let Some(collect) = &mut self.collector {
            self.summary.findings += findings.len();
            collect(&source, findings).unwrap_or_else(|it| self.summary.fail(format!("{it:#}")));
            return Ok(());
        }
        if self.args.writes_fixes() && !findings.is_empty() {
            self.out.flush()?;
            self.fix(&mut source, &mut findings);
        }
        self.print(&source, &findings, &mut patch)?;
        patch.write(&mut self.out, &source)
    }

    /// Whether a file with very many findings is saved after each answer, so that they do not pile up.
    /// Otherwise its fixes are made all at once.
    fn fixes_in_parts(&self, source: &Source) -> bool {
        let is_whole_file = matches!(source.origin, Origin::File)
            && source.changed.is_none()
            && source.blanked.is_none();
        is_whole_file && self.args.writes_fixes() && !self.args.interactive
    }

    /// The findings that concern this run, and where the report stopped, if it did.
    fn take(&mut self, source: &Source, mut report: Report) -> (Vec<Finding>, Option<usize>) {
        if let Some(changed) = &source.changed {
            report.foreign.retain(|passage| changed.touch(passage.start..passage.end));
        }
        let Self { checker, moved, .. } = self;
        if let Err(error) = old_findings::remove(source, &mut report.findings, checker, moved) {
            self.summary.fail(format!("{error:#}"));
            report.findings.clear();
        }
        let wants_baseline = !self.args.no_baseline && self.collector.is_none();
        if let Some(subject) = source.subject().filter(|_| wants_baseline) {
            let is_partial = source.changed.is_some();
            match self.baselines.hide(self.resolver, subject, &mut report.findings, is_partial) {
                Ok(hidden) => self.summary.accepted += hidden,
                Err(error) => {
                    self.summary.fail(format!("{error:#}"));
                    // Any of them may be a false alarm that must not be fixed.
                    report.findings.clear();
                }
            }
        }
        fix::forbid_by_file(source, &mut report.findings);
        self.summary.add_report(&report);
        if !report.findings.is_empty() {
            // A word list that could not be read may be the cause.
            for warning in self.resolver.warnings(&source.path) {
                self.summary.warn(format!("{warning}; gramd does without it"));
            }
        }
        (report.findings, report.stopped_at)
    }

    fn print(
        &mut self,
        source: &Source,
        findings: &[Finding],
        patch: &mut Patch,
    ) -> io::Result<()> {
        self.summary.add_remaining(source, findings);
        if self.args.diff {
            patch.add(source, findings);
            Ok(())
        } else {
            self.printer.write(&mut self.out, source, findings)
        }
    }

    /// Leaves the source and its findings as they stand after the fixes.
    fn fix(&mut self, source: &mut Source, findings: &mut Vec<Finding>) {
        let name = source.path.display().to_string();
        let target = match fix::Target::open(source) {
            Ok(Some(target)) => target,
            Ok(None) => {
                let cause = match source.origin {
                    Origin::Committed(_) => "it is not checked out",
                    _ => "it has changes that are not staged",
                };
                return terminal::warning(format_args!("{name}: not fixed, as {cause}"));
            }
            Err(error) => return self.summary.fail(format!("{name}: not fixed: {error:#}")),
        };
        let choices = if self.args.interactive {
            self.dialogue.choose(source, findings)
        } else {
            fix::fixable(findings)
        };
        if let Err(error) = self.apply(target, source, findings, choices) {
            self.summary.fail(format!("{name}: not fixed: {error:#}"));
        }
        findings.retain(|finding| !self.dialogue.has_accepted(finding));
        match self.dialogue.save_ignored(source, findings) {
            Ok(ignored) => self.summary.accepted += ignored,
            Err(error) => self.summary.fail(format!("{error:#}")),
        }
    }

    fn apply(
        &mut self,
        target: fix::Target,
        source: &mut Source,
        findings: &mut Vec<Finding>,
        choices: Choices,
    ) -> Result<()> {
        let Some(fixed) = target.fix(source, findings, choices)? else { return Ok(()) };
        match (&source.origin, &self.repository) {
            (Origin::Given(_), _) => self.summary.filtered = Some(fixed.bytes),
            // pre-commit has put the unstaged changes aside, and could not bring them back over a staged fix.
            (Origin::Staged(_), Some(repository)) if std::env::var_os("PRE_COMMIT").is_none() => {
                if let Err(error) = repository.stage(&source.path) {
                    let name = source.path.display();
                    self.summary.fail(format!("{name}: fixed, but not staged: {error:#}"));
                }
            }
            _ => {}
        }
        self.summary.fixed += findings.len() - fixed.remaining.len();
        (source.content, *findings) = (fixed.content, fixed.remaining);
        Ok(())
    }

    fn show_progress(&mut self, done: usize, total: usize) {
        let wanted = !self.args.quiet && !self.args.interactive && io::stderr().is_terminal();
        if wanted && self.progress.length().is_none() {
            let style =
                ProgressStyle::with_template("Checking {bar:24} {human_pos}/{human_len} files");
            self.progress =
                ProgressBar::new(total as u64).with_style(style.expect("a valid template"));
        }
        self.progress.set_position(done as u64);
    }

    fn finish(&mut self) -> io::Result<()> {
        if self.collector.is_none() {
            self.printer.finish(&mut self.out, &self.summary.failures)?;
        }
        self.out.flush()
    }
}
