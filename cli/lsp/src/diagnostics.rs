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
