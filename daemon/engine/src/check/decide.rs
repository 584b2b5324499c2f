//! Turns an analysis into findings: has the judge give its verdicts, and chooses among edits that compete.

use std::ops::Range;

use gramd_judge::{Feature, Features};
use gramd_lookup::Model;
use gramd_plugin::abi;
use gramd_prose::Document;
use gramd_protocol::{Finding, names_of_kind};

use super::analysis::{AnalysedSentence, Analysis, Suggestion};
use super::paragraph::{Fix, Paragraph, Piece, origins};
use super::render::{Rendered, Renderer};
use super::request::Request;
use super::usage::Usage;
use super::{fixable, message};

/// Edits with fewer tokens than this between them may explain the same oddity, so only the best is taken in one round.
const CLEARANCE: usize = 3;

/// The most replacements of a finding, and the least share of the first one's confidence that the others have.
const MAX_REPLACEMENTS: usize = 5;
const ALTERNATIVE_SHARE: f32 = 0.02;

/// From this many uses in the project's other files, a word is its term. Fewer uses only lower the confidence.
const TERM_USES: u32 = 3;

/// A proposal with all its features, for training the judge.
pub struct Example {
    /// The number of its sentence in the document, and its tokens there.
    pub sentence: usize,
    pub tokens: Range<usize>,
    /// The bytes that it replaces.
    pub span: Range<usize>,
    pub replacement: String,
    /// The number of tokens in its sentence.
    pub length: usize,
    /// The tagger ruled it out, so it has none of the later features.
    pub is_dropped: bool,
    pub features: Features,
}

pub(super) struct Decider<'a> {
    pub request: &'a Request<'a>,
    pub text: &'a str,
    pub document: &'a Document,
    pub usage: &'a Usage,
}

/// One sentence, once something in it may become a finding.
struct Case<'a> {
    pieces: Vec<Piece<'a>>,
    analysed: &'a AnalysedSentence,
    model: &'a Model,
    renderer: Renderer<'a>,
}

struct Verdict<'a> {
    suggestion: &'a Suggestion,
    confidence: f32,
    is_unknown_word: bool,
    /// It would change a word that no dictionary has, and that is one of the project's terms.
    is_about_term: bool,
    likelihood: f32,
}

fn distance(first: &Range<usize>, second: &Range<usize>) -> usize {
    first.start.max(second.start).saturating_sub(first.end.min(second.end))
}

fn is_same_edit(first: &Suggestion, second: &Suggestion) -> bool {
    first.tokens == second.tokens && first.words == second.words
}

impl<'a> Decider<'a> {
    /// Adds this round's findings to the paragraph. True if it has new fixes, and so reads differently now.
    pub fn decide(&self, paragraph: &mut Paragraph, analysis: &Analysis) -> bool {
        let (mut findings, mut fixes) = (Vec::new(), Vec::new());
        for (sentence, analysed) in paragraph.sentences.clone().zip(&analysis.sentences) {
            let verdicts = self.verdicts(analysed);
            let reports =
                if paragraph.fixes.is_empty() { analysed.reports.as_slice() } else { &[] };
            let mut passing = verdicts.iter().filter(|verdict| self.passes(verdict)).peekable();
            if passing.peek().is_none() && reports.is_empty() {
                continue;
            }
            let case = self.case(paragraph, sentence, analysed);
            let mut taken: Vec<&Range<usize>> = Vec::new();
            for verdict in passing {
                let tokens = &verdict.suggestion.tokens;
                if taken.iter().all(|other| distance(tokens, other) >= CLEARANCE)
                    && let Some((written, finding)) = self.finding(&case, verdict, &verdicts, true)
                    && paragraph.findings.iter().all(|(other, yields)| {
                        *yields || other.end <= finding.start || finding.end <= other.start
                    })
                {
                    taken.push(tokens);
                    let keys = verdict
                        .suggestion
                        .words
                        .iter()
                        .map(|&word| case.model.key(word).to_owned())
                        .collect();
                    fixes.push(Fix { sentence, tokens: written, keys });
                    findings.push((finding, false));
                }
            }
            self.add_reports(&case, reports, &mut findings);
        }
        let has_new_fixes = !fixes.is_empty();
        paragraph.findings.append(&mut findings);
        paragraph.fixes.append(&mut fixes);
        has_new_fixes
    }

    pub fn examples(&self, paragraph: &Paragraph, analysis: &Analysis) -> Vec<Example> {
        let mut examples = Vec::new();
        for (sentence, analysed) in paragraph
            .sentences
            .clone()
            .zip(&analysis.sentences)
            .filter(|(_, it)| it.language.is_none())
        {
            let case = self.case(paragraph, sentence, analysed);
            let kept = analysed
                .proposals
                .iter()
                .zip(self.rows(analysed))
                .map(|((it, _), row)| (it, row, false));
            let dropped =
                analysed.dropped.iter().map(|(it, evidence)| (it, evidence.features.clone(), true));
            for (suggestion, features, is_dropped) in kept.chain(dropped) {
                if let Some((tokens, Rendered { span, replacement })) =
                    self.render(&case, suggestion)
                {
                    examples.push(Example {
                        sentence,
                        tokens,
                        span,
                        replacement,
                        length: case.pieces.len(),
                        is_dropped,
                        features,
                    });
                }
            }
        }
        examples
    }

    fn case<'c>(
        &'c self,
        paragraph: &'c Paragraph,
        sentence: usize,
        analysed: &'c AnalysedSentence,
    ) -> Case<'c> {
        let Self { text, document, .. } = *self;
        let model =
            self.request.model(analysed.language.as_deref()).unwrap_or(&self.request.english);
        let renderer = Renderer {
            text,
            document,
            tokens: document.tokens_of(&document.sentences[sentence]),
            model,
        };
        Case { pieces: paragraph.pieces(document, sentence), analysed, model, renderer }
    }

    /// Each proposal's full row of features.
    fn rows(&self, analysed: &AnalysedSentence) -> impl Iterator<Item = Features> {
        analysed.proposals.iter().map(|(suggestion, evidence)| {
            let mut rivals = [None::<f32>; 2];
            for (other, other_evidence) in &analysed.proposals {
                // What only `picky` proposes must not lower the confidence of an edit that `default` reports.
                if distance(&suggestion.tokens, &other.tokens) < CLEARANCE - 1
                    && other.flags & abi::EDIT_PICKY == 0
                    && !is_same_edit(suggestion, other)
                {
                    let rival = &mut rivals[usize::from(other.tokens != suggestion.tokens)];
                    *rival = Some(rival.map_or(other_evidence.strength(), |best| {
                        best.max(other_evidence.strength())
                    }));
                }
            }
            let project_uses = self.usage.in_project(evidence.probes.term());
            self.request.engine.judge.row(evidence, rivals, &self.usage.repeats, project_uses)
        })
    }

    /// Best first.
    fn verdicts<'v>(&self, analysed: &'v AnalysedSentence) -> Vec<Verdict<'v>> {
        let judged = analysed.proposals.iter().zip(self.rows(analysed)).map(
            |((suggestion, evidence), row)| Verdict {
                suggestion,
                confidence: self.request.engine.judge.confidence(evidence, &row),
                is_unknown_word: evidence.is_about_unknown_word(),
                is_about_term: evidence.may_be_about_term()
                    && row[Feature::UsesInProject] >= TERM_USES as f32,
                likelihood: row[Feature::Likelihood],
            },
        );
        let mut verdicts: Vec<_> = judged.filter(|verdict| verdict.confidence > 0.0).collect();
        verdicts.sort_by(|first, second| second.confidence.total_cmp(&first.confidence));
        // Where checks agree, the finding is that of the one that knows the slip best, with the best confidence.
        for place in 1..verdicts.len() {
            let (better, rest) = verdicts.split_at_mut(place);
            let verdict = &mut rest[0];
            if let Some(same) =
                better.iter_mut().find(|other| is_same_edit(other.suggestion, verdict.suggestion))
                && verdict.likelihood > same.likelihood
            {
                std::mem::swap(&mut same.suggestion, &mut verdict.suggestion);
                std::mem::swap(&mut same.likelihood, &mut verdict.likelihood);
            }
        }
        verdicts
    }

    fn passes(&self, verdict: &Verdict) -> bool {
        let threshold = self.request.threshold(verdict.suggestion.check, &verdict.suggestion.kind);
        !verdict.is_about_term && threshold.is_some_and(|threshold| verdict.confidence >= threshold)
    }

    /// Findings that checks reported outright. Those of one check on the same tokens are alternatives.
    fn add_reports(
        &self,
        case: &Case,
        reports: &[(Suggestion, f32)],
        findings: &mut Vec<(Finding, bool)>,
    ) {
        let mut verdicts: Vec<_> = reports
            .iter()
            .map(|(suggestion, confidence)| Verdict {
                suggestion,
                confidence: *confidence,
                is_unknown_word: false,
                is_about_term: suggestion.flags & abi::EDIT_SPELLING != 0
                    && self.usage.in_project(suggestion.term) >= TERM_USES,
                likelihood: 0.0,
            })
            .collect();
        verdicts.sort_by(|first, second| second.confidence.total_cmp(&first.confidence));
        for verdict in verdicts.iter().filter(|verdict| self.passes(verdict)) {
            let finding = self.finding(case, verdict, &verdicts, false);
            findings.extend(finding.map(|(_, finding)| {
                (finding, verdict.suggestion.flags & abi::EDIT_NO_REPLACEMENT != 0)
            }));
        }
    }

    /// The written tokens that a suggestion changes, and how. None if it cannot or must not be shown.
    fn render(&self, case: &Case, suggestion: &Suggestion) -> Option<(Range<usize>, Rendered)> {
        let tokens = &suggestion.tokens;
        if case
            .analysed
            .ignored
            .iter()
            .any(|ignored| ignored.start < tokens.end && tokens.start < ignored.end)
        {
            return None;
        }
        let written = origins(&case.pieces, tokens.clone(), case.renderer.tokens.len())?;
        let rendered = case.renderer.render(written.clone(), suggestion)?;
        let mut names =
            names_of_kind(&suggestion.kind).chain([self.request.check_name(suggestion.check)]);
        let span = rendered.span.clone().into();
        let is_suppressed = names.any(|name| self.document.is_suppressed(span, name))
            || suggestion.flags & abi::EDIT_SPELLING != 0 && self.document.has_name(span)
            || case.analysed.language.is_none() && self.document.is_foreign(span);
        (!is_suppressed).then_some((written, rendered))
    }

    fn finding(
        &self,
        case: &Case,
        verdict: &Verdict,
        all: &[Verdict],
        is_judged: bool,
    ) -> Option<(Range<usize>, Finding)> {
        let suggestion = verdict.suggestion;
        let (written, Rendered { span, replacement }) = self.render(case, suggestion)?;
        let has_replacement =
            |suggestion: &Suggestion| suggestion.flags & abi::EDIT_NO_REPLACEMENT == 0;
        let mut replacements = Vec::from_iter(has_replacement(suggestion).then_some(replacement));
        // A rule with a severity has a finding of its own.
        let is_labelled = |verdict: &Verdict| verdict.suggestion.label.severity.is_some();
        let alternatives = all.iter().filter(|other| {
            other.suggestion.tokens == suggestion.tokens
                && (other.suggestion.kind == suggestion.kind
                    || !is_labelled(other) && !is_labelled(verdict))
                && has_replacement(other.suggestion)
                && other.confidence >= verdict.confidence * ALTERNATIVE_SHARE
                && self.request.threshold(other.suggestion.check, &other.suggestion.kind).is_some()
        });
        for (_, other) in alternatives.filter_map(|other| self.render(case, other.suggestion)) {
            if other.span == span
                && replacements.len() < MAX_REPLACEMENTS
                && !replacements.contains(&other.replacement)
            {
                replacements.push(other.replacement);
            }
        }

        let word = match &case.pieces[suggestion.tokens.clone()] {
            [piece] if suggestion.term.is_some() || suggestion.flags & abi::EDIT_SPELLING != 0 => {
                Some(piece.text.trim_end_matches("'s").trim_end_matches("’s").to_owned())
            }
            _ => None,
        };
        let evidence = if is_judged {
            message::evidence(case.model, &case.pieces, suggestion)
        } else {
            Vec::new()
        };
        let new_text = case.renderer.words(written.clone(), suggestion).join(" ");
        let finding = Finding {
            start: span.start,
            end: span.end,
            check: self.request.check_name(suggestion.check).to_owned(),
            kind: suggestion.kind.to_string(),
            message: message::compose(
                case.model,
                &case.pieces,
                suggestion,
                &new_text,
                verdict.is_unknown_word,
                &evidence,
            ),
            replacements,
            confidence: (verdict.confidence * 1000.0).floor() / 1000.0,
            evidence,
            word,
            severity: suggestion.label.severity,
            why_not_fixable: fixable::by_flags(suggestion.flags),
            link: suggestion.label.link.as_deref().map(String::from),
            ..Finding::default()
        };
        Some((written, finding))
    }
}
