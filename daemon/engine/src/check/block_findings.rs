//! Turns what the block and document stages said into findings.

use std::ops::Range;

use gramd_plugin::abi;
use gramd_protocol::{Finding, Report, WhyNotFixable, names_of_kind};

use super::blocks::{Block, Part, Said};
use super::decide::Decider;
use super::fixable;
use super::paragraph::Paragraph;
use super::selection::Selection;
use super::usage::{Source, Usage};
use crate::host::{RawSource, TextFinding};

impl Part<'_> {
    /// Adds the findings of both stages to a report, and drops those that they ignore. `extent` is the bytes of the
    /// text that belong to this part, and the report's findings before `earlier` are those of other parts.
    pub fn check_blocks(
        &self,
        extent: Range<usize>,
        selection: &Selection,
        earlier: usize,
        report: &mut Report,
    ) {
        let (mut findings, mut ignored) = (Vec::new(), Vec::new());
        let has_checks = |stage| self.request.checks_at(&[stage]).next().is_some();
        if has_checks(abi::STAGE_BLOCK) {
            let blocks = self.blocks(selection);
            self.add(&blocks, &self.run_block_stage(&blocks), &mut findings, &mut ignored);
        }
        if has_checks(abi::STAGE_DOCUMENT) && selection.overlaps(extent.clone()) {
            let blocks = self.blocks(&Selection::new(None));
            let source = RawSource::new(&self.given.text, extent);
            let foreign: Vec<_> = report.foreign.iter().map(|it| it.start..it.end).collect();
            let said = self.run_document_stage(&blocks, &source, &Selection::new(Some(&foreign)));
            self.add(&blocks, &said, &mut findings, &mut ignored);
            findings.extend(said.on_source.iter().filter_map(|(check, it)| {
                let (span, matched) =
                    (source.locate(it.range.clone()), &source.text[it.range.clone()]);
                self.finding(*check, it, span, matched, it.replacements.clone())
            }));
        }
        let end = report.stopped_at.unwrap_or(usize::MAX);
        findings.retain(|it| it.start < end && selection.overlaps(it.start..it.end));
        report.findings.append(&mut findings);
        let ignored = Selection::new(Some(&ignored));
        report
            .findings
            .extract_if(earlier.., |it| ignored.overlaps(it.start..it.end))
            .for_each(drop);
    }

    fn add(
        &self,
        blocks: &[Block],
        said: &Said,
        findings: &mut Vec<Finding>,
        ignored: &mut Vec<Range<usize>>,
    ) {
        let Self { request, document, .. } = *self;
        let (text, all) = (&self.given.text, 0..document.sentences.len());
        let usage = &Usage::new(&Source::new(text), document, all, request.terms(), &said.analyses);
        let decider = Decider { request, text, document, usage };
        for (block, analysis) in blocks.iter().zip(&said.analyses) {
            let sentences = block.paragraph.sentences.clone();
            for (sentence, analysed) in
                document.sentences[sentences.clone()].iter().zip(&analysis.sentences)
            {
                let tokens = document.tokens_of(sentence);
                let spans = analysed.ignored.iter().flat_map(|places| &tokens[places.clone()]);
                ignored.extend(spans.map(|token| token.span.range()));
            }
            let mut paragraph = Paragraph::new(sentences);
            decider.decide(&mut paragraph, analysis);
            findings.extend(paragraph.into_findings());
            findings.extend(
                analysis.on_text.iter().filter_map(|(check, it)| self.in_block(block, *check, it)),
            );
        }
    }

    fn in_block(&self, block: &Block, check: usize, given: &TextFinding) -> Option<Finding> {
        let (span, text) = (block.text.locate(given.range.clone()), &self.given.text);
        let written = |new: &String| {
            let escaped = self.document.escape(span.start, new)?;
            self.document.fit(text, span.clone(), escaped).filter(|new| *new != text[span.clone()])
        };
        let can_replace =
            !given.replacements.is_empty() && block.text.is_plain(given.range.clone());
        let replacements =
            given.replacements.iter().filter(|_| can_replace).filter_map(written).collect();
        self.finding(check, given, span, &block.text.text[given.range.clone()], replacements)
    }

    /// None if the settings or an inline comment switch it off.
    fn finding(
        &self,
        check: usize,
        given: &TextFinding,
        span: Range<usize>,
        matched: &str,
        replacements: Vec<String>,
    ) -> Option<Finding> {
        let name = self.request.check_name(check);
        let kind = if given.kind.is_empty() { name } else { &given.kind };
        self.request.threshold(check, kind)?;
        let this_match = format!("{kind}[{matched}]");
        let mut names = names_of_kind(kind).chain([name, &this_match]);
        if names.any(|name| self.document.is_switched_off(span.clone().into(), name)) {
            return None;
        }
        let mut message = given.message.clone();
        if message.is_empty() {
            message = format!("Look again at “{matched}”.");
        }
        // Words that are only mentioned, or that are a name in the code.
        let is_spared = self.document.is_suppressed(span.clone().into(), kind);
        let why_not_fixable =
            fixable::by_flags(given.flags).or(is_spared.then_some(WhyNotFixable::MaybeCode));
        Some(Finding {
            why_not_fixable: why_not_fixable.filter(|_| !replacements.is_empty()),
            start: span.start,
            end: span.end,
            check: name.to_owned(),
            kind: kind.to_owned(),
            message,
            replacements,
            confidence: 1.0,
            severity: given.label.severity,
            link: given.label.link.as_deref().map(String::from),
            ..Finding::default()
        })
    }
}
