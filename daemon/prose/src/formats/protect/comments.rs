//! Comments that a test runner or a compiler reads.

use crate::Protection;
use crate::builder::Builder;
use crate::scan::{self, Line, byte};

/// After one of these, in any letter case, the rest of the comment is output, as in Go's examples.
#[rustfmt::skip]
const OUTPUT_HEADINGS: &[&str] = &[
    "output:", "outputs:", "unordered output:", "expected output:", "expected:", "out:", "prints:",
    "stdout:", "stderr:", "result:",
];

/// How a line of expected output starts for rustc's, Clang's, GCC's and Go's tests, for mypy's and
/// TypeScript's, for Error Prone's and Sonar's, and in the samples of Ruby, R, Julia and JavaScript.
#[rustfmt::skip]
const OUTPUT_STARTS: &[&str] = &[
    "~", "expected-", "{ dg-", "want \"", "want `", "ERROR", "GC_ERROR", "error:", "error-pattern",
    "warning:", "expect:", "expect runtime error", "E:", "W:", "N:", "^", "$Expect", "BUG: Diagnostic",
    "Noncompliant", ":: ", "=>", "->", "-->", "⇒", "→", "[1] ",
];

/// What FileCheck puts after a prefix.
const CHECK_SUFFIXES: &[&str] = &["-NEXT", "-SAME", "-NOT", "-DAG", "-LABEL", "-EMPTY", "-COUNT"];

/// Labels in capitals that are meant for people. Any other may be a prefix that a test chose for FileCheck.
#[rustfmt::skip]
const HUMAN_LABELS: &[&str] = &[
    "ATTENTION", "BUG", "CAUTION", "CAVEAT", "DEPRECATED", "DESCRIPTION", "EXAMPLE", "FIXME", "HACK",
    "HINT", "IDEA", "IMPORTANT", "INFO", "INVARIANT", "NB", "NOTE", "NOTES", "OPTIMIZE", "PERF", "REQUIRES",
    "RETURNS", "REVIEW", "SAFETY", "SECURITY", "TIP", "TODO", "USAGE", "WARNING", "WORKAROUND", "XXX",
];

/// Marks the lines of one comment, which are without their markers.
pub fn comment(source: &str, lines: &[Line], out: &mut Builder) {
    let [first, ..] = lines else { return };
    let end = lines[lines.len() - 1].end();
    // For cgo, the comment before this import is C.
    let gap = scan::run(source, end, |byte| byte.is_ascii_whitespace() || b"*/".contains(&byte));
    if source[end + gap..].starts_with("import \"C\"") {
        out.protect(first.at..end, Protection::MaybeCode);
    }
    for line in lines {
        let starts_with = |heading: &&str| {
            line.text.get(..heading.len()).is_some_and(|it| it.eq_ignore_ascii_case(heading))
        };
        if OUTPUT_HEADINGS.iter().any(starts_with) {
            return out.protect(line.at..end, Protection::ExpectedOutput);
        }
        protection(line.text).inspect(|&why| out.protect(line.range(), why));
    }
}

fn protection(line: &str) -> Option<Protection> {
    let is_capital = |byte: u8| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'_');
    let label = &line[..scan::run(line, 0, is_capital)];
    let is_label =
        label.starts_with(char::is_alphabetic) && b":{".contains(&byte(line, label.len()));
    let is_check = label.starts_with("CHECK") || CHECK_SUFFIXES.iter().any(|it| label.contains(it));
    // One of rustc's revisions, as in `//[edition2021]~ ERROR`.
    let has_revision = line.starts_with('[') && line.contains("]~");
    if (is_label && is_check) || has_revision || OUTPUT_STARTS.iter().any(|it| line.starts_with(it))
    {
        return Some(Protection::ExpectedOutput);
    }
    (is_label && !HUMAN_LABELS.contains(&label)).then_some(Protection::MaybeCode)
}
