//! Picks the prose out of the lines of a comment: no pragmas, licence identifiers, doc tags,
//! examples or commented-out code.

use std::ops::Range;

use super::doc_markup;
use crate::detect::{is_generated_notice, is_licence_wording};
use crate::excerpt::Excerpt;
use crate::formats::guess;
use crate::formats::layout::{self, Part};
use crate::scan::{self, Line, byte};

/// How lines start that are meant for tools or lawyers.
#[rustfmt::skip]
const PRAGMAS: &[&str] = &[
    "!/", "#", "+build", "+k8s", "+kubebuilder", "+optional", "-*-", "<reference", "Copyright",
    "IWYU", "NOLINT", "NOSONAR", "SPDX-", "biome-", "c8 ", "clang-format", "coding:", "coding=",
    "cspell:", "deno-", "endregion", "eslint", "flake8:", "fmt:", "frozen_string_literal:", "isort:",
    "istanbul ", "jshint", "luacheck:", "mypy:", "noinspection", "nolint", "noqa", "nosec",
    "pragma", "prettier-", "pylint:", "pyright:", "ruff:", "shellcheck ", "stylelint", "syntax=",
    "Requires -", "requires -", "SIG #", "tslint", "type:", "typed:", "vi:", "vim:", "webpack", "yaml-language-server", "yamllint", "©",
];

/// Doc tags that are followed by a name and then prose.
const NAMING_TAGS: &[&str] = &[
    "arg",
    "argument",
    "exception",
    "param",
    "prop",
    "property",
    "retval",
    "template",
    "throw",
    "throws",
    "tparam",
    "typeParam",
];

/// Doc tags that are followed by prose.
#[rustfmt::skip]
const PROSE_TAGS: &[&str] = &[
    "attention", "brief", "bug", "deprecated", "desc", "description", "details", "file", "invariant",
    "dev", "doc", "li", "note", "notice", "title", "par", "post", "pre", "remark", "remarks", "result", "return", "returns", "short",
    "summary", "todo", "warning", "yields",
];

/// The notice of a licence or a generator stands within so many bytes of the top of a file.
const NOTICE_REACH: usize = 4000;

/// What ends the code sample that a line opens.
#[derive(Clone, Copy)]
enum Sample {
    Marker(&'static str),
    BlankLine,
    NextTag,
}

/// Returns whether a fenced sample is still open at the end.
pub fn sift(
    source: &str,
    lines: &[Line],
    is_rst: bool,
    starts_in_fence: bool,
    excerpt: &mut Excerpt,
) -> bool {
    let licence = licence_lines(lines);
    let margin = lines.iter().filter(|line| !line.is_blank()).map(|line| line.indent).min();
    let code_lines = lines.iter().filter(|line| guess::is_code(line.text)).count();
    let is_mostly_code = code_lines * 2 >= lines.iter().filter(|line| !line.is_blank()).count();
    let mut sample = starts_in_fence.then_some(Sample::Marker("```"));
    let mut previous = "";
    for (number, (ref line, part)) in layout::parts(lines.iter().copied(), is_rst).enumerate() {
        if let Some(Sample::NextTag) = sample.filter(|_| line.text.starts_with('@')) {
            sample = None;
        }
        let was_in_sample = sample.is_some();
        sample = match sample {
            Some(Sample::Marker(marker)) if line.text.contains(marker) => None,
            // EDoc closes a sample with apostrophes.
            Some(Sample::Marker("```")) if line.text == "'''" => None,
            Some(Sample::BlankLine) if line.is_blank() => None,
            None => opens_sample(line.text),
            open => open,
        };
        // A line that looks like code in the middle of a sentence belongs to that sentence.
        let is_wrapped = previous.ends_with(|c: char| c.is_alphabetic() || c == ',')
            && !line.text.ends_with([';', '{', '}']);
        let is_dropped = was_in_sample
            || sample.is_some()
            || part == Part::NotProse
            || licence.contains(&number)
            || (line.start < NOTICE_REACH && is_generated_notice(line.text))
            || (is_pragma(line.text) && !(is_wrapped && guess::is_prose(line.text)))
            || (!is_rst && guess::is_drawing(line.text));
        previous = "";
        if is_dropped {
            excerpt.text.push('\n');
        } else if let Some(description) = after_label(*line, is_rst) {
            excerpt.text.push('\n');
            // As a list item, the description takes in the indented lines that follow it.
            excerpt.text.push_str(if is_rst && !description.is_blank() { "- " } else { "" });
            excerpt.push_line(source, &description, 0);
            previous = description.text;
        } else if let Part::Described(description) = part {
            excerpt.text.push_str(if is_rst { "\n- " } else { "\n" });
            excerpt.push_line(source, &line.skip(description), 0);
            previous = line.text;
        } else if (guess::is_code(line.text) && !is_wrapped)
            || (is_mostly_code && !guess::is_prose(line.text))
        {
            excerpt.text.push('\n');
        } else {
            // The bound keeps the excerpt no larger than a multiple of the source.
            let indent = (line.indent - margin.unwrap_or(0).min(line.indent)).min(64);
            excerpt.push_line(source, line, indent);
            previous = line.text;
        }
    }
    matches!(sample, Some(Sample::Marker("```")))
}

/// The lines of a licence's notice: from the paragraph with its wording to the last legal one.
fn licence_lines(lines: &[Line]) -> Range<usize> {
    const LEGAL_WORDS: &[&str] =
        &["licen", "warrant", "copyright", "redistribut", "liab", "permission"];
    if lines.first().is_none_or(|first| first.start > NOTICE_REACH) {
        return 0..0;
    }
    let (mut notice, mut start) = (0..0, 0);
    for paragraph in lines.split_inclusive(Line::is_blank) {
        let text = paragraph
            .iter()
            .map(|line| line.text)
            .collect::<Vec<_>>()
            .join(" ")
            .to_ascii_lowercase();
        let end = start + paragraph.len();
        if notice.is_empty() && is_licence_wording(&text) {
            notice = start..end;
        } else if !notice.is_empty()
            && start - notice.end < 12
            && LEGAL_WORDS.iter().any(|word| text.contains(word))
        {
            notice.end = end;
        }
        start = end;
    }
    notice
}

fn opens_sample(line: &str) -> Option<Sample> {
    let tag = line.strip_prefix(['@', '\\']).unwrap_or_default();
    match byte(line, 0) {
        b'`' if line.starts_with("```") && !line[3..].contains("```") => {
            Some(Sample::Marker("```"))
        }
        b'~' if line.starts_with("~~~") && line.trim_start_matches('~').starts_with(['{', '.']) => {
            Some(Sample::Marker("~~~"))
        }
        b'<' if line.starts_with("<pre") && !line.contains("</pre>") => {
            Some(Sample::Marker("</pre>"))
        }
        b'{' if line.starts_with("{[") && !line.contains("]}") => Some(Sample::Marker("]}")),
        b'{' if line == "{v" => Some(Sample::Marker("v}")),
        b'<' if line == "<code>" => Some(Sample::Marker("</code>")),
        _ if [">>>", "iex>", "julia>"].iter().any(|p| line.starts_with(p)) => {
            Some(Sample::BlankLine)
        }
        _ if tag.starts_with("code") => Some(Sample::Marker("endcode")),
        _ if tag.starts_with("verbatim") => Some(Sample::Marker("endverbatim")),
        _ if matches!(tag, "dot" | "msc" | "startuml") => Some(Sample::Marker(match tag {
            "dot" => "enddot",
            "msc" => "endmsc",
            _ => "enduml",
        })),
        _ if tag.starts_with("example") => Some(Sample::NextTag),
        _ => None,
    }
}

fn is_pragma(line: &str) -> bool {
    // Such as `go:generate` or `rubocop:disable`.
    let tool = scan::run(line, 0, |byte| byte.is_ascii_lowercase());
    let names_tool =
        tool > 0 && byte(line, tool) == b':' && byte(line, tool + 1).is_ascii_lowercase();
    let is_heading = line.starts_with('#')
        && line.trim_start_matches('#').starts_with(' ')
        && !line.ends_with('#');
    !line.starts_with("gramd:")
        && !is_heading
        && (names_tool || PRAGMAS.iter().any(|pragma| line.starts_with(pragma)))
}

/// The prose after a doc tag, or after the name of an argument in a docstring; blank if there is none.
fn after_label(line: Line, is_rst: bool) -> Option<Line> {
    let nothing = line.skip(line.text.len());
    let is_name = |byte: u8| byte.is_ascii_alphanumeric() || b"_*".contains(&byte);
    if line.text.starts_with(['@', '\\']) && byte(line.text, 1).is_ascii_alphabetic() {
        let tag = &line.text[1..1 + scan::run(line.text, 1, is_name)];
        if doc_markup::is_inline_command(tag) && byte(line.text, 1 + tag.len()) != b':' {
            return None;
        }
        let mut rest = line.skip(1 + tag.len());
        // A type such as `{string}`, or a direction such as `[in]`.
        if rest.text.starts_with('{') || line.text[1 + tag.len()..].starts_with('[') {
            rest = rest.skip(scan::past_brackets(rest.text, 0, scan::REACH).unwrap_or(0));
        }
        if NAMING_TAGS.contains(&tag) {
            rest = skip_word(rest);
            // PHP puts the type first and YARD puts it second.
            rest = if rest.text.starts_with(['$', '[']) { skip_word(rest) } else { rest };
        } else if !PROSE_TAGS.contains(&tag) && !rest.text.starts_with(':') {
            return Some(nothing);
        }
        return Some(rest.skip(usize::from(rest.text.starts_with(['-', ':']))));
    }
    let name = scan::run(line.text, 0, is_name);
    if !is_rst || name == 0 || line.text.starts_with("gramd:") {
        return None;
    }
    // NumPy's `name : type`, and Google's `name (type): description`.
    let mut rest = line.skip(name);
    if line.text[name..].starts_with(" : ") {
        return Some(nothing);
    }
    if rest.text.starts_with('(') {
        rest = rest.skip(scan::past_brackets(rest.text, 0, scan::REACH)?);
    }
    rest.text.starts_with(": ").then(|| rest.skip(1))
}

fn skip_word(line: Line) -> Line {
    line.skip(line.text.find(' ').unwrap_or(line.text.len()))
}
