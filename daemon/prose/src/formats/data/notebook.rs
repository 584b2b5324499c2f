//! Jupyter notebooks: Markdown cells, and the comments in code cells. Outputs are not read.

use std::ops::Range;

use super::json::{self, Item};
use crate::builder::Builder;
use crate::excerpt::Excerpt;
use crate::formats::{code, markdown};
use crate::{Format, Language};

#[derive(Default)]
struct Cell<'a> {
    start: usize,
    kind: &'a str,
    /// The strings that together are its text.
    source: Vec<Range<usize>>,
}

pub fn read(source: &str, out: &mut Builder) {
    let mut cells: Vec<Cell> = Vec::new();
    let mut language = Some(Language::Python);
    json::walk(source, |path, item| {
        let Item::String(content) = item else { return };
        // Before version 4, the cells stood in worksheets.
        let skipped =
            if path.steps.first().is_some_and(|step| step.key == "worksheets") { 2 } else { 0 };
        let Some([top, second, third, rest @ ..]) = path.steps.get(skipped..) else { return };
        match (top.key, second.key, third.key) {
            ("metadata", "kernelspec", "language") | ("metadata", "language_info", "name") => {
                language = match Format::from_name(&source[content]) {
                    Some(Format::Code(language)) => Some(language),
                    _ => None,
                };
            }
            ("cells", "", key @ ("cell_type" | "source" | "input")) if rest.len() <= 1 => {
                if cells.last().is_none_or(|cell| cell.start != third.start) {
                    cells.push(Cell { start: third.start, ..Cell::default() });
                }
                match cells.last_mut() {
                    Some(cell) if key == "cell_type" => cell.kind = &source[content],
                    Some(cell) => cell.source.push(content),
                    None => {}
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
        out.nested(&excerpt, |text, out| match (cell.kind, language) {
            ("markdown" | "heading", _) => markdown::read(text, markdown::Dialect::Gfm, out),
            // A magic such as `%%bash` hands the cell to another language.
            ("code", Some(language)) if !text.starts_with("%%") => code::read(text, language, out),
            _ => {}
        });
    }
}
