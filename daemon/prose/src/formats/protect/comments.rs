//! Comments that a test runner or a compiler reads.

use super::leading_name;
use crate::Protection;
use crate::builder::Builder;
use crate::scan::{self, Line};

/// After one of these, in any letter case, the rest of the comment is output, as in Go's examples.
const OUTPUT_HEADINGS: &[&str] = &["expected:", "out:", "result:"];

/// The same after any other words, as in `The example has this output:`. Without the colon, these
/// stand before one line of output, as in `Prints Hello`.
const OUTPUT_WORDS: &[&str] =
    &["output", "outputs", "print", "prints", "displays", "logs", "stdout", "stderr"];

/// How a line of expected output starts in the tests of compilers and linters: those of Rust, C, Go,
/// Zig, Dart, Java, Python and TypeScript. Samples in Ruby, R, Lua and JavaScript have the arrows.
#[rustfmt::skip]
const OUTPUT_STARTS: &[&str] = &[
    "~", "@ ", "expected-", "{ dg-", "want \"", "want `", "ERROR", "GC_ERROR", "error-pattern",
    "expect runtime error", "E:", "W:", "N:", "^", "$Expect", "BUG: Diagnostic", "Noncompliant",
    "violation", "[analyzer]", "[cfe]", "warning:", "prints ", "=>", "->", "-->", "⇒", "→", "[1] ",
];

/// The same in any letter case.
const OUTPUT_LABELS: &[&str] = &["check:", "error:", "error[", "expect:", "revealed:"];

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
        // Julia's doctests have a blank line between this and the output.
        if line.text.trim_start_matches("# ") == "output" {
            let is_apart = line.end() == end && source[end..end + gap].matches('\n').count() > 1;
            let end = if is_apart { scan::paragraph_end(source, end + gap) } else { end };
            return out.protect(line.at..end, Protection::ExpectedOutput);
        }
        if announces_output(line.text) {
            return out.protect(line.at..end, Protection::ExpectedOutput);
        }
        protection(line.text).inspect(|&why| out.protect(line.range(), why));
    }
}

fn announces_output(line: &str) -> bool {
    let label = line.split_once(':').and_then(|(label, _)| label.rsplit(' ').next());
    // Solidity's tests have their expectations below four dashes.
    line == "----" || starts_with_any(line, OUTPUT_HEADINGS) || label.is_some_and(is_output_word)
}

fn is_output_word(word: &str) -> bool {
    OUTPUT_WORDS.iter().any(|it| it.eq_ignore_ascii_case(word))
}

fn starts_with_any(line: &str, starts: &[&str]) -> bool {
    starts
        .iter()
        .any(|start| line.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start)))
}

fn protection(line: &str) -> Option<Protection> {
    let label = leading_name(line);
    let after = line[label.len()..].trim_start_matches(' ');
    let is_label = label.starts_with(|c: char| c.is_ascii_uppercase())
        && (after.starts_with(':') || after.starts_with("{LITERAL}"))
        && (!label.contains(char::is_lowercase) || label.contains(|c: char| c.is_ascii_digit()));
    let is_check = label.starts_with("CHECK") || CHECK_SUFFIXES.iter().any(|it| label.contains(it));
    // One of rustc's revisions, as in `//[edition2021]~ ERROR`.
    let has_revision = line.starts_with('[') && line.contains("]~");
    // A compiler's message after its place, as in `:1:2: error: `.
    let is_message = line.starts_with(':') && line.contains(": error");
    let is_output =
        OUTPUT_STARTS.iter().any(|it| line.starts_with(it)) || starts_with_any(line, OUTPUT_LABELS);
    let is_shown = is_output_word(label) && after.starts_with(char::is_uppercase);
    if (is_label && is_check) || is_shown || has_revision || is_message || is_output {
        return Some(Protection::ExpectedOutput);
    }
    (is_label && !HUMAN_LABELS.contains(&label)).then_some(Protection::MaybeCode)
}
