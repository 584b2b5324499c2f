//! Overwrites the code in a line that CommonMark would take for text: the expressions and tags of
//! JSX, and formulas with lines of their own.

use super::Dialect;
use crate::formats::html::tag_end;
use crate::formats::{code, latex};
use crate::scan::{self, Line, Lookahead, Masked, byte};

/// The tokenizer itself takes braces for code if what is in them is plain and no longer than this.
const SHORT_BYTES: usize = 200;

/// Returns the end of the last thing that it overwrote, which may be on a later line.
pub fn strip(
    source: &str,
    line: Line,
    dialect: Dialect,
    lookahead: &mut Lookahead,
    masked: &mut Masked,
) -> usize {
    let mut done = line.at;
    if let Some(end) = formula_end(source, line) {
        masked.replace_with_code(line.at..end, "$$");
        done = end;
    }
    let mut text = &source[..line.end()];
    let mut from = done;
    let is_special = |byte: &u8| matches!(byte, b'`' | b'{' | b'<' | b'\\');
    loop {
        if from > text.len() {
            text = &source[..Line::starting_at(source, from).end()];
        }
        let rest = &text.as_bytes()[from..];
        let Some(at) = rest.iter().position(is_special).map(|n| from + n) else {
            return done;
        };
        from = at + 1;
        match (byte(text, at), byte(text, from)) {
            _ if byte(text, at.wrapping_sub(1)) == b'\\' => {}
            (b'\\', _) => {
                // In the middle of a line, one that does not end there may only be talked about.
                let reach = if at == line.at { source } else { text };
                let end = latex::past_environment(reach, at, lookahead);
                if let Some(end) = end.or_else(|| inline_formula_end(text, at)) {
                    masked.replace_with_code(at..end, "$$");
                    (from, done) = (end, end);
                }
            }
            (b'`', _) => {
                let marks = &text[at..at + scan::run(text, at, |byte| byte == b'`')];
                let close = scan::find_near(source, at + marks.len(), marks);
                // A span that goes on in the next line leaves nothing to do in this one.
                from = text.len().min(close.unwrap_or(at) + marks.len());
            }
            (b'<', initial)
                if (initial.is_ascii_uppercase()
                    || ((initial.is_ascii_lowercase() || initial == b'/')
                        && dialect == Dialect::Mdx))
                    && let Some(end) = tag_end(source, at)
                    && (dialect == Dialect::Mdx || source[at..end].contains("={")) =>
            {
                strip_attributes(&source[..end], at, masked);
                (from, done) = (end, end);
            }
            (b'{', next) if dialect == Dialect::Mdx && !matches!(next, b'/' | b'#') => {
                let end = lookahead.search(source, at, |text| code::past_braces(text, at));
                let Some(end) = end else { continue };
                let inside = &source[at + 1..end - 1];
                if inside.len() > SHORT_BYTES
                    || inside.contains(['\n', '`', '"', '\'', '<', '*', '['])
                {
                    masked.replace_with_code(at..end, "`");
                }
                (from, done) = (end, end);
            }
            _ => {}
        }
    }
}

/// Makes the tag at `start`, with which `text` ends, one that HTML allows.
fn strip_attributes(text: &str, start: usize, masked: &mut Masked) {
    let mut at = start;
    while at < text.len() {
        at = match byte(text, at) {
            b'"' | b'\'' => scan::past(text, at + 1, &text[at..at + 1]),
            // A name such as `Tabs.Item`.
            b'.' if !text[start..at].contains([' ', '\n']) => {
                masked.replace(at..at + 1, '-');
                at + 1
            }
            b'{' => {
                let end = code::past_braces(text, at).unwrap_or(at + 1);
                masked.replace(at..end, '_');
                end
            }
            _ => at + 1,
        };
    }
}

/// The end of a formula whose marks have lines to themselves. Those between them may look like lists
/// or headings, or be blank.
fn formula_end(source: &str, line: Line) -> Option<usize> {
    let closer = match line.text {
        "$$" => "$$",
        "\\[" => "\\]",
        _ => return None,
    };
    Some(scan::find_near(source, line.end(), closer)? + closer.len())
}

/// The end of MathJax's `\(x^2\)`. Without any sign of a formula, these are escaped brackets.
fn inline_formula_end(text: &str, at: usize) -> Option<usize> {
    let close = text[at..].starts_with("\\(").then(|| scan::find_near(text, at + 2, "\\)"))??;
    text[at + 2..close].contains(['=', '+', '^', '\\']).then_some(close + 2)
}
