//! Checks one document. A long one goes in parts and slices, so that memory does not grow with it.
//!
//! A slice goes in rounds. Each analyses paragraphs and takes the best edits that are clear of each other. The next
//! round analyses the paragraphs that had any, as if they were fixed, so that one error does not hide another beside it.

use std::sync::Arc;

use gramd_prose::{Document, Format, TokenKind};
use gramd_protocol::{Finding, ForeignPassage, Report};
use rayon::prelude::*;

use super::analysis::Analysis;
use super::blocks::Part;
use super::decide::{Decider, Example};
use super::paragraph::Paragraph;
use super::request::Request;
use super::selection::Selection;
use super::usage::{Source, Usage};
use super::{batch, fixable};
use crate::{Error, Result};

/// How much prose is held as tokens at a time.
const PART_BYTES: usize = 2 << 20;

/// About how many tokens are analysed at a time.
const SLICE_TOKENS: usize = 16_000;

/// About how many tokens one call into a plugin gets: enough to pay for the call, few enough to share among threads.
const BATCH_TOKENS: usize = 256;

pub(super) fn format(document: &gramd_protocol::Document) -> Result<Format> {
    document.format.as_ref().map_or(Ok(Format::Text), |name| {
        Format::from_name(name).ok_or_else(|| Error::UnknownFormat(name.clone()))
    })
}

pub(super) fn report(
    request: &Request,
    given: &gramd_protocol::Document,
    enough_findings: Option<usize>,
) -> Result<Report> {
    let (source, selection) = (Source::new(&given.text), Selection::new(given.only.as_deref()));
    let mut report = Report::default();
    let (format, mut part_start) = (format(given)?, 0);
    for mut document in gramd_prose::parse_in_parts(&given.text, format, PART_BYTES) {
        if !request.heeds_own_switches {
            document.forget_own_switches();
        }
        let earlier = report.findings.len();
        for mut slice in slices(&document) {
            let sentences = slice[0].sentences.start..slice[slice.len() - 1].sentences.end;
            slice.retain(|paragraph| selection.overlaps(paragraph.span(&document)));
            let Some(first) = slice.first() else { continue };
            if enough_findings.is_some_and(|enough| report.findings.len() >= enough.max(1)) {
                report.stopped_at = Some(first.span(&document).start);
                break;
            }
            let mut pending: Vec<_> = slice.iter_mut().collect();
            for round in 0..request.rounds() {
                let analyses = analyse(request, &document, &pending);
                for (paragraph, analysis) in pending.iter().zip(&analyses).filter(|_| round == 0) {
                    tally(request, &document, paragraph, analysis, &mut report);
                }
                let usage =
                    &Usage::new(&source, &document, sentences.clone(), request.terms(), &analyses);
                let decider = Decider { request, text: &given.text, document: &document, usage };
                let decided = pending.into_par_iter().zip(&analyses).with_min_len(16);
                let changed = decided.filter_map(|(paragraph, analysis)| {
                    decider.decide(paragraph, analysis).then_some(paragraph)
                });
                pending = changed.collect();
            }
            report.findings.extend(slice.into_iter().flat_map(Paragraph::into_findings));
        }
        let part_end = document.end(&given.text).max(part_start);
        let part = Part { request, given, format, document: &document };
        part.check_blocks(part_start..part_end, &selection, earlier, &mut report);
        part.check_identifiers(
            part_start..part_end,
            &selection,
            earlier,
            enough_findings,
            &mut report,
        );
        part_start = part_end;
        fixable::decide(&document, &given.text, format, &mut report.findings[earlier..]);
        if report.stopped_at.is_some() {
            break;
        }
    }
    put_in_order(&mut report.findings);
    report.findings.iter_mut().for_each(|finding| request.set_severity(finding));
    request.ignored.remove(&given.text, &mut report.findings);
    Ok(report)
}

/// Drops each finding that overlaps an earlier one, as markup can put one paragraph inside another. One with a severity
/// goes only if it repeats another.
fn put_in_order(findings: &mut Vec<Finding>) {
    findings.sort_by_key(|finding| finding.start);
    let (mut end, mut seen) = (0, foldhash::HashSet::default());
    findings.retain(|finding| {
        if finding.severity.is_some() {
            return seen.insert((finding.start, finding.kind.clone(), finding.message.clone()));
        }
        let is_clear = finding.start >= end;
        end = if is_clear { finding.end } else { end };
        is_clear
    });
}

/// The proposals of the first round.
pub(super) fn examples(
    request: &Request,
    given: &gramd_protocol::Document,
) -> Result<Vec<Example>> {
    let (source, document) =
        (Source::new(&given.text), gramd_prose::parse(&given.text, format(given)?));
    let mut examples = Vec::new();
    for mut slice in slices(&document) {
        let sentences = slice[0].sentences.start..slice[slice.len() - 1].sentences.end;
        let analyses = analyse(request, &document, &slice.iter_mut().collect::<Vec<_>>());
        let usage = &Usage::new(&source, &document, sentences, request.terms(), &analyses);
        let decider = Decider { request, text: &given.text, document: &document, usage };
        for (paragraph, analysis) in slice.iter().zip(&analyses) {
            examples.extend(decider.examples(paragraph, analysis));
        }
    }
    Ok(examples)
}

/// All paragraphs, in runs that are never empty.
fn slices(document: &Document) -> impl Iterator<Item = Vec<Paragraph>> {
    let mut paragraphs = Paragraph::all(document).peekable();
    std::iter::from_fn(move || {
        let mut tokens = 0;
        let has_room = |paragraph: &Paragraph, tokens: &mut usize| {
            std::mem::replace(tokens, *tokens + paragraph.token_count(document)) < SLICE_TOKENS
        };
        let slice: Vec<_> =
            std::iter::from_fn(|| paragraphs.next_if(|it| has_room(it, &mut tokens))).collect();
        (!slice.is_empty()).then_some(slice)
    })
}

/// Each paragraph's analysis, from the cache if it is there.
fn analyse(
    request: &Request,
    document: &Document,
    paragraphs: &[&mut Paragraph],
) -> Vec<Arc<Analysis>> {
    let mut tokens = 0;
    let batches: Vec<_> = paragraphs
        .split_inclusive(|paragraph| {
            tokens += paragraph.token_count(document);
            let is_full = tokens >= BATCH_TOKENS;
            tokens *= usize::from(!is_full);
            is_full
        })
        .collect();
    batches.into_par_iter().flat_map_iter(|own| batch::analyse(request, document, own)).collect()
}

/// Adds a paragraph's words and foreign passages to the report.
fn tally(
    request: &Request,
    document: &Document,
    paragraph: &Paragraph,
    analysis: &Analysis,
    report: &mut Report,
) {
    let mut previous = None;
    for (sentence, analysed) in
        document.sentences[paragraph.sentences.clone()].iter().zip(&analysis.sentences)
    {
        let tokens = document.tokens_of(sentence);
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
