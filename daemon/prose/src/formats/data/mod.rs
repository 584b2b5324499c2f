//! Prose in data: descriptions in YAML and JSON, front matter, and the cells of notebooks.

pub mod front_matter;
pub mod json;
pub mod notebook;
pub mod yaml;

use std::ops::Range;

use super::markdown;
use crate::Role;
use crate::builder::Builder;
use crate::excerpt::Excerpt;
use crate::quoting::Quoting;
use crate::scan;

/// Keys whose values are prose in OpenAPI, JSON Schema, actions, manifests and the like.
const PROSE_KEYS: &[&str] = &["description", "summary", "markdownDescription"];

/// Values that lie deeper are not read.
const MAX_DEPTH: usize = 1000;

/// A string in a data file.
#[derive(Clone, Debug)]
pub struct Value {
    /// Without its quotation marks.
    pub content: Range<usize>,
    pub quoting: Quoting,
}

impl Value {
    /// Reads the string as Markdown, which OpenAPI and most sites take it for.
    pub fn read(&self, source: &str, role: Role, out: &mut Builder) {
        let mut excerpt = Excerpt::default();
        if self.quoting == Quoting::YamlBlock {
            let start = scan::line_start(source, self.content.start);
            let mut margin = None;
            for line in scan::lines(&source[..self.content.end], start) {
                let margin = if line.is_blank() { 0 } else { *margin.get_or_insert(line.indent) };
                excerpt.push_line(source, &line, line.indent.saturating_sub(margin).min(64));
            }
        } else {
            excerpt.push_string(source, self.content.clone(), self.quoting);
        }
        out.quoted(self.content.clone(), self.quoting);
        out.nested_as(role, &excerpt, |text, out| {
            markdown::read(text, markdown::Dialect::Gfm, out)
        });
    }
}

/// The way from the top of a file to a value.
#[derive(Default)]
pub struct Path<'a> {
    pub steps: Vec<Step<'a>>,
    /// How many more are open, beyond [`MAX_DEPTH`].
    too_deep: usize,
}

/// An open mapping or list.
pub struct Step<'a> {
    /// The current key of a mapping; empty in a list.
    pub key: &'a str,
    /// Where it opens.
    pub start: usize,
    /// It is part of a sample of data, whose values are not the author's to word.
    in_sample: bool,
}

impl<'a> Path<'a> {
    pub fn open(&mut self, start: usize) {
        if self.steps.len() == MAX_DEPTH {
            self.too_deep += 1;
            return;
        }
        let holds_sample = match [self.key(2), self.key(1), self.key(0)] {
            // Here the keys are names that the author chose.
            [_, "properties" | "inputs" | "outputs" | "definitions" | "$defs" | "schemas", _] => {
                false
            }
            [_, _, "example" | "const" | "enum"]
            | ["examples", _, "value"]
            | [_, "examples", ""] => true,
            _ => false,
        };
        let in_sample = holds_sample || self.steps.last().is_some_and(|step| step.in_sample);
        self.steps.push(Step { key: "", start, in_sample });
    }

    pub fn close(&mut self) {
        match self.too_deep.checked_sub(1) {
            Some(fewer) => self.too_deep = fewer,
            None => drop(self.steps.pop()),
        }
    }

    pub fn set_key(&mut self, key: &'a str) {
        if let Some(step) = self.steps.last_mut().filter(|_| self.too_deep == 0) {
            step.key = key;
        }
    }

    /// The key so many levels above the value.
    pub fn key(&self, up: usize) -> &'a str {
        self.steps.iter().rev().nth(up).map_or("", |step| step.key)
    }

    /// Whether the value here is a description or a summary.
    pub fn leads_to_prose(&self) -> bool {
        // Ansible writes a description as a list of paragraphs.
        let key = if self.key(0).is_empty() { self.key(1) } else { self.key(0) };
        self.too_deep == 0
            && self.steps.last().is_some_and(|step| !step.in_sample)
            && PROSE_KEYS.iter().any(|known| known.eq_ignore_ascii_case(key))
    }
}
