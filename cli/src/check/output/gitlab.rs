//! GitLab's Code Quality report: one JSON array of issues.

use std::collections::{BTreeSet, HashMap};
use std::io::{self, Write};
use std::path::Path;

use gramd_config::Severity;
use gramd_project::words::{Words, digest};
use gramd_protocol::Finding;
use serde_json::{Value, json};

use crate::check::input::Source;
use crate::check::place::{Placed, place};
use crate::terminal;

/// How many words on each side of a finding go into its fingerprint.
const CONTEXT: usize = 3;

/// Issues are written as they come.
#[derive(Default)]
pub struct Report {
    /// How many issues have had each digest.
    seen: HashMap<u64, usize>,
}

impl Report {
    pub fn add(
        &mut self,
        out: &mut dyn Write,
        path: &Path,
        source: &Source,
        findings: &[Finding],
    ) -> io::Result<()> {
        let (path, words) =
            (path.to_string_lossy(), Words::new(&source.content.text, source.format));
        for Placed { finding, start, end } in place(&source.content, findings) {
            let issue = json!({
                "check_name": format!("gramd/{}", finding.name()),
                "description": finding.message,
                "severity": match source.severity(finding) {
                    Severity::Error => "major",
                    Severity::Warning => "minor",
                    Severity::Advice => "info",
                },
                "location": { "path": path, "lines": { "begin": start.line, "end": end.line } },
            });
            let mut name = vec![&*path];
            if let Some(place) = words.place_of(finding) {
                let [before, after] = words.beside(&place, CONTEXT);
                name.extend([before, words.at(place), after].concat());
            }
            self.write(out, issue, &name)?;
        }
        Ok(())
    }

    /// A failure is an issue too, or GitLab would show what was not checked as mended.
    pub fn finish(mut self, out: &mut dyn Write, failures: &BTreeSet<String>) -> io::Result<()> {
        for failure in failures {
            let issue = json!({
                "check_name": "gramd/incomplete",
                "description": format!("The check is incomplete: {failure}"),
                "severity": "blocker",
                "location": { "path": ".", "lines": { "begin": 1 } },
            });
            self.write(out, issue, &[failure])?;
        }
        writeln!(out, "{}]", if self.seen.is_empty() { "[" } else { "\n" })
    }

    /// GitLab tells new issues from old by their fingerprints, so these hold no line number. It
    /// shows only one issue for each, so no two are alike.
    fn write(&mut self, out: &mut dyn Write, mut issue: Value, name: &[&str]) -> io::Result<()> {
        writeln!(out, "{}", if self.seen.is_empty() { "[" } else { "," })?;
        let hash = digest(name);
        let copies = self.seen.entry(hash).or_default();
        issue["fingerprint"] = format!("{hash:016x}{copies:08x}").into();
        *copies += 1;
        terminal::write_json_part(out, &issue)
    }
}
