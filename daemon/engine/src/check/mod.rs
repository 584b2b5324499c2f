//! The way of a document: paragraphs, proposals, verdicts, findings.
//!
//! It goes in rounds. Each analyses paragraphs and takes the best edits that are clear of each other. The next round
//! analyses the paragraphs that had any, as if they were fixed, so that one error does not hide another beside it.

mod accepted;
mod analysis;
mod batch;
mod cache;
mod collector;
mod decide;
mod message;
mod names;
mod paragraph;
mod render;
mod request;
mod tokens;
mod usage;

use std::sync::Arc;

use gramd_judge::Features;
use gramd_prose::{Document, Format, TokenKind};
use gramd_protocol::{CheckParams, CheckResult, ForeignPassage, Report};
use rayon::prelude::*;

use self::analysis::Analysis;
pub(crate) use self::cache::Cache;
use self::decide::Decider;
use self::paragraph::Paragraph;
use self::request::Request;
use self::usage::Usage;
use crate::{Engine, Error, Plugins, Result};

/// About how many tokens one call into a plugin gets: enough to pay for the call, few enough to share among threads.
const BATCH_TOKENS: usize = 256;

/// A proposal with all its features, for training the judge.
pub struct Example {
    /// The number of its sentence in the document, and its tokens there.
    pub sentence: usize,
    pub tokens: std::ops::Range<usize>,
    /// The bytes that it replaces.
    pub span: std::ops::Range<usize>,
    pub replacement: String,
    pub is_picky: bool,
    /// The number of tokens in its sentence.
    pub length: usize,
    pub features: Features,
}

/// A text with its tokens.
struct Source<'a> {
    text: &'a str,
    document: Document,
}

impl<'a> Source<'a> {
    fn parse(document: &'a gramd_protocol::Document) -> Result<Self> {
        let format = document
            .format
            .as_ref()
            .map(|name| Format::from_name(name).ok_or_else(|| Error::UnknownFormat(name.clone())));
        Ok(Self {
            text: &document.text,
            document: gramd_prose::parse(
                &document.text,
                format.transpose()?.unwrap_or(Format::Text),
            ),
        })
    }
}

pub(crate) fn check(
    engine: &Engine,
    plugins: &Plugins,
    params: &CheckParams,
) -> Result<CheckResult> {
    let request = Request::new(engine, plugins, params)?;
    let documents =
        params.documents.par_iter().map(|document| Ok(report(&request, &Source::parse(document)?)));
    let documents = documents.collect::<Result<_>>()?;
    let mut problems = request.into_problems();
    let unknown = names::unknown(plugins, &params.settings);
    let complete = problems.is_empty() && unknown.iter().all(|(_, is_wanted)| !is_wanted);
    problems.extend(unknown.into_iter().map(|(problem, _)| problem));
    Ok(CheckResult { documents, complete, problems })
}

pub(crate) fn study(
    engine: &Engine,
    plugins: &Plugins,
    params: &CheckParams,
) -> Result<Vec<Vec<Example>>> {
    let request = Request::new(engine, plugins, params)?;
    let examples = params.documents.par_iter().map(|document| {
        let source = Source::parse(document)?;
        let mut paragraphs = Paragraph::all(&source.document);
        let analyses = analyse(&request, &source, &paragraphs.iter_mut().collect::<Vec<_>>());
        let usage = &Usage::new(source.text, &source.document, request.terms(), &analyses);
        let decider = Decider { request: &request, source: &source, usage };
        Ok(paragraphs
            .iter()
            .zip(&analyses)
            .flat_map(|(paragraph, analysis)| decider.examples(paragraph, analysis))
            .collect())
    });
    let examples = examples.collect();
    request
        .into_problems()
        .into_iter()
        .next()
        .map_or(examples, |problem| Err(Error::Plugin(problem)))
}

fn report(request: &Request, source: &Source) -> Report {
    let mut paragraphs = Paragraph::all(&source.document);
    let mut report = Report::default();
    let mut pending: Vec<&mut Paragraph> = paragraphs.iter_mut().collect();
    for round in 0..request.rounds() {
        let analyses = analyse(request, source, &pending);
        if round == 0 {
            pending.iter().zip(&analyses).for_each(|(paragraph, analysis)| {
                tally(request, source, paragraph, analysis, &mut report)
            });
        }
        let usage = &Usage::new(source.text, &source.document, request.terms(), &analyses);
        let decider = Decider { request, source, usage };
        let decided = pending.into_par_iter().zip(&analyses).with_min_len(16);
        pending = decided
            .filter_map(|(paragraph, analysis)| {
                decider.decide(paragraph, analysis).then_some(paragraph)
            })
            .collect();
    }
    report.findings = paragraphs.into_iter().flat_map(Paragraph::into_findings).collect();
    // Markup can put one paragraph inside another, as with a footnote.
    report.findings.sort_by_key(|finding| finding.start);
    report.findings.dedup_by(|next, last| next.start < last.end);
    report
}

/// Each paragraph's analysis, from the cache if it is there.
fn analyse(
    request: &Request,
    source: &Source,
    paragraphs: &[&mut Paragraph],
) -> Vec<Arc<Analysis>> {
    let mut tokens = 0;
    let batches: Vec<_> = paragraphs
        .split_inclusive(|paragraph| {
            tokens += paragraph.token_count(&source.document);
            let is_full = tokens >= BATCH_TOKENS;
            tokens *= usize::from(!is_full);
            is_full
        })
        .collect();
    batches
        .into_par_iter()
        .flat_map_iter(|batch| batch::analyse(request, &source.document, batch))
        .collect()
}

/// Adds a paragraph's words and foreign passages to the report.
fn tally(
    request: &Request,
    source: &Source,
    paragraph: &Paragraph,
    analysis: &Analysis,
    report: &mut Report,
) {
    let mut previous = None;
    for (sentence, analysed) in
        source.document.sentences[paragraph.sentences.clone()].iter().zip(&analysis.sentences)
    {
        let tokens = source.document.tokens_of(sentence);
        let language = analysed.language.as_deref();
        let checked = request.model(language).is_some();
        if checked {
            report.words += tokens.iter().filter(|token| token.kind == TokenKind::Word).count();
        }
        let (start, end) =
            (tokens[0].span.start as usize, tokens[tokens.len() - 1].span.end as usize);
        match (language, report.foreign.last_mut()) {
            (Some(_), Some(passage)) if language == previous => passage.end = end,
            (Some(language), _) => report.foreign.push(ForeignPassage {
                start,
                end,
                language: language.to_owned(),
                checked,
            }),
            (None, _) => {}
        }
        previous = language;
    }
}
