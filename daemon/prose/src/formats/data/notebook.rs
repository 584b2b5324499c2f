//! Jupyter notebooks: Markdown cells, and the comments in code cells. Outputs are not read.

use std::ops::Range;
use std::path::Path;

use super::json::{self, Item};
use crate::builder::Builder;
use crate::excerpt::Excerpt;
use crate::formats::{self, markdown};
use crate::scan::{self, Masked};
use crate::{Format, Language};

#[derive(Default)]
struct Cell<'a> {
    start: usize,
    kind: &'a str,
    /// The language that an editor has noted for this cell alone.
    language: Option<&'a str>,
    /// The strings that together are its text.
    source: Vec<Range<usize>>,
}

pub fn read(source: &str, out: &mut Builder) {
    let mut cells: Vec<Cell> = Vec::new();
    let mut language = Some(Format::Code(Language::Python));
    json::walk(source, |path, item| {
        let Item::String(content) = item else { return };
        // Before version 4, the cells stood in worksheets.
        let skipped =
            if path.steps.first().is_some_and(|step| step.key == "worksheets") { 2 } else { 0 };
        let Some([top, second, third, rest @ ..]) = path.steps.get(skipped..) else { return };
        match (top.key, second.key, third.key) {
            ("metadata", "kernelspec", "language") | ("metadata", "language_info", "name") => {
                language = code_format(&source[content]);
            }
            ("cells", "", key) => {
                if cells.last().is_none_or(|cell| cell.start != third.start) {
                    cells.push(Cell { start: third.start, ..Cell::default() });
                }
                match cells.last_mut() {
                    Some(cell) if key == "cell_type" => cell.kind = &source[content],
                    Some(cell) if matches!(key, "source" | "input") && rest.len() <= 1 => {
                        cell.source.push(content);
                    }
                    Some(cell) if key == "metadata" && path.key(0) == "languageId" => {
                        cell.language = Some(&source[content]);
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    });
    let mut excerpt = Excerpt::default();
    for cell in cells {
        excerpt.clear();
        for content in cell.source {
            excerpt.push_string(source, content.clone(), json::QUOTING);
            out.quoted(content, json::QUOTING);
        }
        out.nested(&excerpt, |text, out| match cell.kind {
            "markdown" | "heading" => markdown::read(text, markdown::Dialect::Gfm, out),
            "code" => read_code(text, cell.language.map_or(language, code_format), out),
            _ => {}
        });
    }
}

fn code_format(name: &str) -> Option<Format> {
    let name = name.trim_end_matches(|c: char| c.is_ascii_digit()).replace("C#", "csharp");
    Format::from_name(&name).filter(|format| matches!(format, Format::Code(_)))
}

/// Reads a cell of code without IPython's magics and shell commands.
fn read_code(text: &str, mut format: Option<Format>, out: &mut Builder) {
    let mut masked = Masked::new(text);
    let (mut is_first, mut goes_on) = (true, false);
    for line in scan::lines(text, 0).filter(|line| !line.is_blank()) {
        let magic = line.text.strip_prefix("%%").filter(|_| is_first);
        format = magic.map_or(format, |magic| format_after(magic, format));
        let command = line.text.split_once(" = ").map_or(line.text, |(_, value)| value);
        let is_command = [line.text, command].iter().any(|it| it.starts_with(['%', '!']));
        let is_python = format == Some(Format::Code(Language::Python));
        if magic.is_some() || goes_on || (is_python && is_command) {
            // A comment after the command stays.
            let end = line.text.find(" # ").filter(|_| !line.text.contains(['"', '\'']));
            masked.replace(line.at..line.at + end.unwrap_or(line.text.len()), ' ');
            goes_on = line.text.ends_with('\\');
        }
        is_first = magic.is_some();
    }
    if let Some(format) = format {
        formats::read(&masked.finish(), format, out);
    }
}

/// The format of a cell below a magic such as `%%bash`. Some only watch the kernel's own language.
fn format_after(magic: &str, kernel: Option<Format>) -> Option<Format> {
    const WRAPPERS: &str = "capture cython debug memit prun px pypy snakeviz time timeit";
    let mut words = magic.split_ascii_whitespace();
    match words.next()? {
        name if WRAPPERS.split(' ').any(|wrapper| wrapper == name) => kernel,
        name @ ("markdown" | "html" | "HTML") => Format::from_name(name),
        "script" => words.find_map(code_format),
        "writefile" | "file" => Format::from_path(Path::new(words.next_back()?))
            .filter(|format| matches!(format, Format::Code(_) | Format::Markdown)),
        name => code_format(name),
    }
}
