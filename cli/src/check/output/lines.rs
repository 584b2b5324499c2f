//! The forms that give one line to a finding.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use gramd_config::Severity;
use gramd_protocol::{PhraseCount, WhyNotFixable};
use serde::Serialize;

use super::sureness;
use crate::check::place::Placed;
use crate::terminal::{self, printable};

pub fn short(
    out: &mut dyn Write,
    path: &Path,
    placed: &Placed,
    severity: Severity,
) -> io::Result<()> {
    let Placed { finding, start, .. } = placed;
    let path = path.to_string_lossy();
    // In a CI log, a line that starts with "::" is a command.
    let guard = if path.trim_start().starts_with("::") { "./" } else { "" };
    let (path, message) = (printable(&path), printable(&finding.message));
    let label = if severity == Severity::Advice { "advice: " } else { "" };
    let note = finding.fix_note().map(|note| format!(" {note}")).unwrap_or_default();
    let rule =
        finding.severity.map(|_| format!(" [{}]", printable(finding.name()))).unwrap_or_default();
    writeln!(out, "{guard}{path}:{}:{}: {label}{message}{note}{rule}", start.line, start.column)
}

#[derive(Serialize)]
struct Record<'a> {
    path: Cow<'a, str>,
    start: usize,
    end: usize,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    check: &'a str,
    kind: &'a str,
    message: &'a str,
    replacements: &'a [String],
    confidence: f32,
    severity: &'a str,
    evidence: &'a [PhraseCount],
    #[serde(skip_serializing_if = "Option::is_none")]
    word: Option<&'a str>,
    fixable: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    why_not_fixable: Option<WhyNotFixable>,
    #[serde(skip_serializing_if = "Option::is_none")]
    link: Option<&'a str>,
}

pub fn json(
    out: &mut dyn Write,
    path: &Path,
    placed: &Placed,
    severity: Severity,
) -> io::Result<()> {
    let Placed { finding, start, end } = placed;
    let record = Record {
        path: path.to_string_lossy(),
        start: start.stored,
        end: end.stored,
        line: start.line,
        column: start.column,
        end_line: end.line,
        end_column: end.column,
        check: &finding.check,
        kind: &finding.kind,
        message: &finding.message,
        replacements: &finding.replacements,
        confidence: finding.confidence,
        severity: match severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Advice => "advice",
        },
        evidence: &finding.evidence,
        word: finding.word.as_deref(),
        fixable: finding.fixable,
        why_not_fixable: finding.why_not_fixable,
        link: finding.link.as_deref(),
    };
    terminal::write_json(out, &record)
}

pub fn github(
    out: &mut dyn Write,
    path: &Path,
    placed: &Placed,
    severity: Severity,
) -> io::Result<()> {
    let Placed { finding, start, end } = placed;
    let (command, doubt) = match severity {
        Severity::Error => ("error", String::new()),
        Severity::Advice if finding.is_by_rule() => ("notice", String::new()),
        Severity::Warning => ("warning", format!(", {}", sureness(finding))),
        Severity::Advice => ("notice", format!(", {}", sureness(finding))),
    };
    write!(out, "::{command} file={},line={}", property(&path.to_string_lossy()), start.line)?;
    if start.line == end.line {
        write!(out, ",col={},endColumn={}", start.column, end.column - 1)?;
    } else {
        // GitHub takes columns only within one line.
        write!(out, ",endLine={}", end.line)?;
    }
    let title = property(&format!("gramd ({}{doubt})", finding.name()));
    // GitHub shows ten annotations of a level. The others are only in the log, which has just the message.
    let message =
        format!("{}:{}:{}: {}", path.display(), start.line, start.column, finding.message);
    writeln!(out, ",title={title}::{}", data(&message))
}

fn data(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
