//! JUnit's XML: a suite for each file, and a test case for each finding.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use gramd_config::Severity;
use gramd_protocol::Finding;

use crate::check::input::Source;
use crate::check::place::{Placed, place};
use crate::terminal::printable;

/// Suites are written as they come.
#[derive(Default)]
pub struct Report {
    /// A file with very many findings comes in parts.
    last: Option<PathBuf>,
}

struct Case {
    name: String,
    /// None if it passed.
    outcome: Option<Outcome>,
}

struct Outcome {
    /// `failure`, `skipped` or `error`.
    element: &'static str,
    kind: String,
    message: String,
    /// GitLab shows this, and not the message.
    text: String,
}

impl Report {
    pub fn add(
        &mut self,
        out: &mut dyn Write,
        path: &Path,
        source: &Source,
        findings: &[Finding],
    ) -> io::Result<()> {
        if findings.is_empty() && self.last.as_deref() == Some(path) {
            return Ok(());
        }
        let name = path.to_string_lossy();
        let case = |Placed { finding, start, .. }| {
            let place = format!("{name}:{}:{}", start.line, start.column);
            let is_advice = source.severity(finding) == Severity::Advice;
            let outcome = Outcome {
                element: if is_advice { "skipped" } else { "failure" },
                kind: finding.name().to_owned(),
                message: finding.message.clone(),
                text: format!("{place}: {}", finding.message),
            };
            Case { name: format!("{place} {}", finding.name()), outcome: Some(outcome) }
        };
        let cases = place(&source.content, findings).map(case).collect();
        self.write_suite(out, path, cases)
    }

    /// The last suite says whether the check was complete. With it, no report is without a test.
    pub fn finish(mut self, out: &mut dyn Write, failures: &BTreeSet<String>) -> io::Result<()> {
        let case = |failure: &String| {
            let (message, text) = (failure.clone(), failure.clone());
            let outcome = Outcome { element: "error", kind: "incomplete".into(), message, text };
            Case { name: failure.clone(), outcome: Some(outcome) }
        };
        self.write_suite(out, Path::new("gramd"), failures.iter().map(case).collect())?;
        writeln!(out, "</testsuites>")
    }

    /// Without cases, it gets one that passed.
    fn write_suite(
        &mut self,
        out: &mut dyn Write,
        path: &Path,
        mut cases: Vec<Case>,
    ) -> io::Result<()> {
        if self.last.replace(path.to_owned()).is_none() {
            writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
            writeln!(out, r#"<testsuites name="gramd">"#)?;
        }
        if cases.is_empty() {
            cases.push(Case { name: path.to_string_lossy().into(), outcome: None });
        }
        let (suite, tests) = (escaped(&path.to_string_lossy()), cases.len());
        let [failures, errors, skipped] = ["failure", "error", "skipped"].map(|element| {
            cases.iter().flat_map(|case| &case.outcome).filter(|it| it.element == element).count()
        });
        let counts = format!(r#"failures="{failures}" errors="{errors}" skipped="{skipped}""#);
        writeln!(out, r#"  <testsuite name="{suite}" tests="{tests}" {counts}>"#)?;
        for Case { name, outcome } in cases {
            write!(out, r#"    <testcase classname="{suite}" name="{}">"#, escaped(&name))?;
            if let Some(Outcome { element, kind, message, text }) = outcome {
                let [kind, message, text] = [kind, message, text].map(|it| escaped(&it));
                write!(out, r#"<{element} type="{kind}" message="{message}">{text}</{element}>"#)?;
            }
            writeln!(out, "</testcase>")?;
        }
        writeln!(out, "  </testsuite>")
    }
}

/// XML 1.0 has no way to write most control characters, U+FFFE or U+FFFF.
fn escaped(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    let entities = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;")];
    entities.iter().fold(text, |text, (from, to)| text.replace(from, to))
}
