//! SARIF 2.1.0, as code-scanning services read it.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::Path;

use gramd_config::Severity;
use gramd_protocol::Finding;
use serde_json::{Value, json};

use super::{fingerprint, rules};
use crate::check::input::Source;
use crate::check::place::{Placed, lines, place};
use crate::terminal;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// Results are written as they come, and the rest of the log after them.
#[derive(Default)]
pub struct Log {
    /// By the name of each rule or check that has a result: the check, and the rule's link.
    rules: BTreeMap<String, (String, Option<String>)>,
    has_results: bool,
}

impl Log {
    pub fn add(
        &mut self,
        out: &mut dyn Write,
        path: &Path,
        source: &Source,
        findings: &[Finding],
    ) -> io::Result<()> {
        let text = &source.content.text;
        let mut hashed = lines(text).zip(fingerprint::of_lines(text)).peekable();
        for placed in place(&source.content, findings) {
            while hashed.next_if(|(line, _)| line.end <= placed.finding.start).is_some() {}
            let (line, (hash, count)) = hashed.peek().cloned().unwrap_or_default();
            // The line's hash ignores its indent, and so does the column that tells its findings apart.
            let indent = text[line].bytes().take_while(|byte| b" \t".contains(byte)).count();
            let column = (placed.start.column - 1).saturating_sub(indent);
            let fingerprints = json!({
                "primaryLocationLineHash": format!("{hash:x}:{count}"),
                "primaryLocationStartColumnFingerprint": column.to_string(),
            });
            let result = self.result(path, &placed, source.severity(placed.finding), fingerprints);
            if std::mem::replace(&mut self.has_results, true) {
                write!(out, ",")
            } else {
                open(out)
            }?;
            terminal::write_json_part(out, &result)?;
        }
        Ok(())
    }

    fn result(
        &mut self,
        path: &Path,
        placed: &Placed,
        severity: Severity,
        fingerprints: Value,
    ) -> Value {
        let Placed { finding, start, end } = placed;
        let artifact = json!({ "uri": uri(path) });
        let region = json!({
            "startLine": start.line,
            "startColumn": start.column,
            "endLine": end.line,
            "endColumn": end.column,
        });
        // The schema wants no two fixes alike.
        let mut seen = BTreeSet::new();
        let fixes = finding.replacements.iter().filter(|text| seen.insert(*text)).map(|text| {
            let replacement = json!({ "deletedRegion": region, "insertedContent": { "text": text } });
            json!({ "artifactChanges": [{ "artifactLocation": artifact, "replacements": [replacement] }] })
        });
        self.rules
            .entry(finding.name().to_owned())
            .or_insert_with(|| (finding.check.clone(), finding.link.clone()));
        json!({
            "ruleId": finding.name(),
            "level": match severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Advice => "note",
            },
            "message": message(&finding.message),
            "locations": [{ "physicalLocation": { "artifactLocation": artifact, "region": region } }],
            "partialFingerprints": fingerprints,
            "fixes": fixes.collect::<Value>(),
            "rank": (finding.confidence * 100.0).round(),
            "properties": { "kind": finding.kind, "fixable": finding.fixable },
        })
    }

    pub fn finish(self, out: &mut dyn Write, failures: &BTreeSet<String>) -> io::Result<()> {
        let rules = self.rules.iter().map(|(name, (check, link))| {
            let ((title, description), help) = (rules::describe(check), rules::help(name));
            let mut rule = json!({
                "id": name,
                "shortDescription": message(if name == check { &title } else { name }),
                "fullDescription": message(&description),
                "help": message(&format!("{description} {help}")),
            });
            link.iter().for_each(|link| rule["helpUri"] = link.as_str().into());
            rule
        });
        let notifications =
            failures.iter().map(|failure| json!({ "level": "error", "message": message(failure) }));
        let run = json!({
            "tool": { "driver": {
                "name": "gramd",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": rules.collect::<Value>(),
            } },
            "invocations": [{
                "executionSuccessful": failures.is_empty(),
                "toolExecutionNotifications": notifications.collect::<Value>(),
            }],
            "columnKind": "unicodeCodePoints",
            "newlineSequences": ["\r\n", "\n", "\r"],
        });
        if !self.has_results {
            open(out)?;
        }
        write!(out, "]")?;
        for (name, value) in run.as_object().into_iter().flatten() {
            write!(out, ",\"{name}\":")?;
            terminal::write_json_part(out, value)?;
        }
        writeln!(out, "}}]}}")
    }
}

/// Writes the log up to its first result.
fn open(out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"results":["#)
}

/// In a message, braces would make a placeholder and brackets a link.
fn message(text: &str) -> Value {
    let escapes = [("\\", "\\\\"), ("[", "\\["), ("]", "\\]"), ("{", "{{"), ("}", "}}")];
    let text = escapes.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to));
    json!({ "text": text })
}

fn uri(path: &Path) -> String {
    let mut uri = String::from(if path.is_absolute() { "file://" } else { "" });
    for &byte in path.as_os_str().as_encoded_bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            uri.push(byte.into());
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}
