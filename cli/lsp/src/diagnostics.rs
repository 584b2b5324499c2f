//! Findings, and the reasons for having none, as diagnostics.

use gramd_protocol::CONFIDENT;
use lsp_types::{Diagnostic, DiagnosticSeverity, NumberOrString};

use crate::document::{Document, Marked};

const SOURCE: &str = "gramd";

pub fn of_finding(Marked { finding, range }: &Marked) -> Diagnostic {
    let severity = match finding.confidence >= CONFIDENT {
        true => DiagnosticSeverity::WARNING,
        false => DiagnosticSeverity::INFORMATION,
    };
    Diagnostic {
        range: *range,
        severity: Some(severity),
        code: Some(NumberOrString::String(finding.check.clone())),
        source: Some(SOURCE.into()),
        message: finding.message.clone(),
        ..Default::default()
    }
}

/// Says why findings may be misplaced and have no fixes, if a lone carriage return does that.
pub fn of_uncertain_lines(document: &Document) -> Option<Diagnostic> {
    const CAUSE: &str = "editors disagree on whether a lone carriage return ends a line";
    const REMEDY: &str = "set the initialization option crEndsLine";
    let text = &document.text;
    if text.may_differ() {
        let message = format!(
            "Not fully checked: {CAUSE}, so your edits could not be followed. \
             Open the file again, or {REMEDY}."
        );
        return Some(of_failure(document, message));
    }
    let at = text.certain_until();
    (document.marked().last()?.finding.end > at).then(|| Diagnostic {
        range: text.range(at..at),
        severity: Some(DiagnosticSeverity::INFORMATION),
        code: Some(NumberOrString::String("carriage-return".into())),
        source: Some(SOURCE.into()),
        message: format!(
            "From here on, findings may be misplaced and have no fixes: {CAUSE}. \
             Remove it, or {REMEDY}."
        ),
        ..Default::default()
    })
}

/// Stands at the top of a document that was not fully checked, so that it does not look clean.
pub fn of_failure(document: &Document, message: String) -> Diagnostic {
    let first = document.text.as_str().chars().next().filter(|it| !matches!(it, '\n' | '\r'));
    Diagnostic {
        range: document.text.range(0..first.map_or(0, char::len_utf8)),
        severity: Some(DiagnosticSeverity::ERROR),
        code: Some(NumberOrString::String("incomplete".into())),
        source: Some(SOURCE.into()),
        message,
        ..Default::default()
    }
}
