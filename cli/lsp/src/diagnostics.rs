//! Findings, and the reasons for having none, as diagnostics.

use gramd_config::Severity;
use gramd_protocol::Finding;
use lsp_types::{CodeDescription, Diagnostic, DiagnosticSeverity, NumberOrString};

use crate::document::{Document, Marked};

const SOURCE: &str = "gramd";

/// A finding's confidence in words. Rounding down keeps "90%" for what "Fix all" applies.
pub fn sureness(finding: &Finding) -> String {
    format!("{:.0}% sure", (finding.confidence * 100.0).floor())
}

/// Each severity is one below the terminal's, so that prose never outranks a compiler's errors.
pub fn of_finding(Marked { finding, range, severity }: &Marked) -> Diagnostic {
    let message = &finding.message;
    let (severity, message) = match severity {
        Severity::Error => (DiagnosticSeverity::WARNING, message.clone()),
        Severity::Warning => {
            (DiagnosticSeverity::INFORMATION, format!("{message} ({})", sureness(finding)))
        }
        Severity::Advice if finding.is_by_rule() => (DiagnosticSeverity::HINT, message.clone()),
        Severity::Advice => {
            (DiagnosticSeverity::HINT, format!("{message} (advice, {})", sureness(finding)))
        }
    };
    let message = finding.fix_note().into_iter().fold(message, |all, note| format!("{all} {note}"));
    Diagnostic {
        range: *range,
        severity: Some(severity),
        code: Some(NumberOrString::String(finding.name().to_owned())),
        code_description: finding
            .link
            .as_ref()
            .and_then(|it| it.parse().ok())
            .map(|href| CodeDescription { href }),
        source: Some(SOURCE.into()),
        message,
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
