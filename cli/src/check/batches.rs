//! Reads inputs in batches, and has each batch checked in as few requests as its settings allow.

use std::collections::BTreeSet;
use std::mem;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::SyncSender;

use anyhow::Result;
use gramd_client::{Options, Service};
use gramd_protocol::{CheckParams, CheckResult, Document, Finding, Level, Report, Settings};

use super::input::{Loaded, Source};
use super::load::Loader;
use super::project_words::ProjectWords;
use super::{Args, Input};
use crate::service;

/// Enough to keep a core busy far longer than a round trip takes, and little enough that
/// findings and progress appear as the run goes.
const BYTES_PER_CORE: usize = 512 << 10;
const MOST_BYTES: usize = 8 << 20;
const MOST_DOCUMENTS: usize = 4096;

/// A document with more findings is checked in several requests, so that no answer takes much memory.
const ENOUGH_FINDINGS: usize = 20_000;

/// With more changed spans than this, neighbours are asked for as one. The findings between them are dropped later.
const MOST_SPANS: usize = 10_000;

/// An earlier version had a mistake if it gets this confidence there. Otherwise any edit to its sentence
/// that lifts an old mistake over the threshold would be blamed for it.
const NEARLY_FOUND: f32 = 0.25;

/// Reads the inputs in order, until they end or nobody listens.
pub fn read(inputs: Vec<Input>, mut loader: Loader, batches: SyncSender<Vec<Loaded>>) {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let (mut batch, mut bytes, mut most_bytes) = (Vec::new(), 0, None);
    for input in inputs {
        let loaded = loader.load(input);
        if let Loaded::Source(source) = &loaded {
            bytes +=
                source.content.text.len() + source.earlier.iter().map(String::len).sum::<usize>();
        }
        batch.push(loaded);
        let is_full = batch.len() == MOST_DOCUMENTS
            || bytes >= BYTES_PER_CORE
                && bytes
                    >= *most_bytes.get_or_insert_with(|| MOST_BYTES.min(cores() * BYTES_PER_CORE));
        if is_full {
            bytes = 0;
            if batches.send(mem::take(&mut batch)).is_err() {
                return;
            }
        }
    }
    let _ = batches.send(batch);
}

/// The sources' indexes, grouped by their settings and by the project whose words hold.
pub fn groups(sources: &[Source]) -> Vec<Vec<usize>> {
    let settings = |&index: &usize| {
        let Source { settings, handling, top, .. } = &sources[index];
        (Arc::as_ptr(settings), handling.project_words, top.as_deref().map(Path::as_os_str))
    };
    let mut order: Vec<_> = (0..sources.len()).collect();
    order.sort_by_key(settings);
    let mut groups: Vec<_> =
        order.chunk_by(|a, b| settings(a) == settings(b)).map(Vec::from).collect();
    groups.sort_unstable();
    groups
}

/// Connects only when there is something to check.
pub struct Checker<'a> {
    args: &'a Args,
    words: ProjectWords,
    service: Option<Box<dyn Service>>,
}

impl<'a> Checker<'a> {
    pub fn new(args: &'a Args, words: ProjectWords) -> Self {
        Self { args, words, service: None }
    }

    /// Checks the sources of one group, each from the offset `from` on.
    pub fn check(&mut self, sources: &[&Source], from: usize) -> Result<CheckResult> {
        let settings = sources.first().map(|it| self.settings(it)).transpose()?.unwrap_or_default();
        let documents =
            sources.iter().map(|it| document(it, it.text_to_check(), spans_to_check(it, from)));
        self.send(documents.collect(), settings, Some(ENOUGH_FINDINGS), from)
    }

    /// What these checks find, or nearly find, in some spans of a source's earlier version.
    pub fn check_earlier(
        &mut self,
        source: &Source,
        text: &str,
        only: Vec<Range<usize>>,
        checks: BTreeSet<&str>,
    ) -> Result<Vec<Finding>> {
        let mut settings = self.settings(source)?;
        for name in checks.into_iter().filter(|_| settings.level == Level::Default) {
            let threshold = &mut settings.checks.entry(name.to_owned()).or_default().threshold;
            *threshold = Some(threshold.map_or(NEARLY_FOUND, |own| own.min(NEARLY_FOUND)));
        }
        let mut result = self.send(vec![document(source, text, Some(only))], settings, None, 0)?;
        let problems = Vec::from_iter(result.problems.iter().map(ToString::to_string));
        anyhow::ensure!(result.complete, "{}", problems.join("; "));
        Ok(result.documents.swap_remove(0).findings)
    }

    fn settings(&mut self, source: &Source) -> Result<Settings> {
        let mut settings = (*source.settings).clone();
        settings.level = self.args.level.unwrap_or(settings.level);
        settings.identifiers |= self.args.identifiers;
        settings.audit = self.args.stale;
        self.args.indexes.apply(&mut settings)?;
        settings.terms = self.words.table_for(source);
        Ok(settings)
    }

    fn send(
        &mut self,
        documents: Vec<Document>,
        settings: Settings,
        enough_findings: Option<usize>,
        from: usize,
    ) -> Result<CheckResult> {
        let args = self.args;
        let params = CheckParams { documents, settings, no_cache: args.no_cache, enough_findings };
        let service = match &mut self.service {
            Some(service) => service,
            none if args.in_hook || args.staged => {
                none.insert(service::open_for_hook(args.no_daemon)?)
            }
            none => {
                let options = Options { quiet: args.quiet, ..Options::default() };
                none.insert(service::open(args.no_daemon, options)?)
            }
        };
        let result = service.check(&params)?;
        let mut pairs = params.documents.iter().zip(&result.documents);
        anyhow::ensure!(
            result.documents.len() == params.documents.len()
                && pairs.all(|(document, report)| fits(report, &document.text, from)),
            "the daemon's answer does not fit the text; end it with `gramd daemon stop`"
        );
        Ok(result)
    }
}

/// `text` is a version of the source.
fn document(source: &Source, text: &str, only: Option<Vec<Range<usize>>>) -> Document {
    Document {
        text: text.to_owned(),
        format: Some(source.format.name().to_owned()),
        name: source.path.file_name().map(|name| name.to_string_lossy().into_owned()),
        only,
    }
}

fn spans_to_check(source: &Source, from: usize) -> Option<Vec<Range<usize>>> {
    let whole = std::slice::from_ref(&(0..usize::MAX));
    let lists = source.changed.as_ref().map(|it| [it.spans(), it.seams()]);
    let mut all = Vec::new();
    for spans in lists.or((from > 0).then_some([whole, &[]]))? {
        let spans = &spans[spans.partition_point(|it| it.end <= from)..];
        let joined = spans.chunks(spans.len().div_ceil(MOST_SPANS).max(1));
        all.extend(joined.map(|run| run[0].start.max(from)..run[run.len() - 1].end));
    }
    Some(all)
}

/// Spans are about to cut up users' files, so they are not taken on trust.
fn fits(report: &Report, text: &str, from: usize) -> bool {
    report.stopped_at.is_none_or(|stop| stop > from)
        && report.findings.iter().all(|finding| text.get(finding.start..finding.end).is_some())
        && report.findings.is_sorted_by_key(|finding| finding.start)
}
