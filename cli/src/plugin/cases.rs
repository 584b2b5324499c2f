//! A file of cases for `gramd plugin test`.

use std::collections::BTreeSet;

use gramd_protocol::Finding;

const FIXED: &str = "=>";
const FLAGGED: &str = "~>";

pub struct Case<'a> {
    pub line: usize,
    pub text: String,
    expected: Expected<'a>,
}

enum Expected<'a> {
    Nothing,
    Correction(String),
    /// Findings of just these kinds.
    Kinds(BTreeSet<&'a str>),
}

pub fn parse(source: &str) -> Vec<Case<'_>> {
    let lines = source.lines().flat_map(|line| line.split('\r')).map(str::trim).zip(1..);
    let lines = lines.filter(|(text, _)| !text.is_empty() && !text.starts_with('#'));
    let cases = lines.map(|(whole, line)| {
        let (text, expected) = match (whole.split_once(FIXED), whole.rsplit_once(FLAGGED)) {
            (Some((text, fixed)), _) => (text, Expected::Correction(unescaped(fixed))),
            (_, Some((text, kinds))) => {
                (text, Expected::Kinds(kinds.split(',').map(str::trim).collect()))
            }
            _ => (whole, Expected::Nothing),
        };
        Case { line, text: unescaped(text), expected }
    });
    cases.collect()
}

/// A case is one line, and a line that begins with `#` is a comment. So `\n` ends a line, and `\#` begins a heading.
fn unescaped(text: &str) -> String {
    let text = text.trim();
    text.strip_prefix('\\')
        .filter(|rest| rest.starts_with('#'))
        .unwrap_or(text)
        .replace("\\n", "\n")
}

impl Case<'_> {
    /// What is wrong with these findings, if anything.
    pub fn judge(&self, findings: &[Finding]) -> Option<String> {
        let listed = |kinds: &BTreeSet<&str>| Vec::from_iter(kinds.iter().copied()).join(", ");
        match (&self.expected, findings.first()) {
            (Expected::Nothing, first) => {
                first.map(|it| format!("expected no finding, got: {}", it.message))
            }
            (Expected::Correction(wanted), None) => {
                Some(format!("expected \"{wanted}\", got no finding"))
            }
            (Expected::Kinds(wanted), None) => {
                Some(format!("expected {}, got no finding", listed(wanted)))
            }
            (Expected::Correction(wanted), _) => {
                let got = self.corrected(findings);
                (got != *wanted).then(|| format!("expected \"{wanted}\", got \"{got}\""))
            }
            (Expected::Kinds(wanted), _) => {
                let got = findings.iter().map(|finding| finding.kind.as_str()).collect();
                (got != *wanted)
                    .then(|| format!("expected {}, got {}", listed(wanted), listed(&got)))
            }
        }
    }

    /// The text with the first replacement of each finding, but for those that overlap an earlier one.
    fn corrected(&self, findings: &[Finding]) -> String {
        let (mut corrected, mut done) = (String::new(), 0);
        for finding in findings {
            if let Some((before, new)) =
                self.text.get(done..finding.start).zip(finding.replacements.first())
            {
                corrected.extend([before, new]);
                done = finding.end;
            }
        }
        corrected + &self.text[done..]
    }
}
