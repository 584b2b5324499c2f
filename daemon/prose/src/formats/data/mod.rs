//! Prose in data: descriptions in YAML and JSON, front matter, and the cells of notebooks.

pub mod fluent;
pub mod front_matter;
pub mod json;
pub mod notebook;
pub mod properties;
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

/// Keys under which the keys are names that the author chose, so that `example` is one like any other.
#[rustfmt::skip]
const NAMING_KEYS: &[&str] = &[
    "$defs", "callbacks", "channels", "commands", "definitions", "examples", "headers", "inputs",
    "links", "messages", "options", "outputs", "parameters", "patternProperties", "properties",
    "requestBodies", "responses", "schemas", "secrets", "securitySchemes", "tasks", "variables",
];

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
        if let Quoting::YamlBlock { extra } = self.quoting {
            let start = scan::line_start(source, self.content.start);
            let lines = || scan::lines(&source[..self.content.end], start);
            let first = lines().find(|line| !line.is_blank());
            let margin = first.map_or(0, |first| first.indent.saturating_sub(extra));
            // Markdown alone could not tell a sample at the very start from indented prose.
            for line in lines().skip_while(|line| line.is_blank() || line.indent >= margin + 4) {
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
    /// It has had the key `type` or `$schema`, as a schema has.
    is_typed: bool,
    /// Its keys are names that the author chose.
    has_names: bool,
}

impl<'a> Path<'a> {
    pub fn open(&mut self, start: usize) {
        if self.steps.len() == MAX_DEPTH {
            self.too_deep += 1;
            return;
        }
        let step = |up: usize| self.steps.iter().rev().nth(up);
        let is_name = step(0).is_some_and(|step| step.has_names);
        let is_schema = step(0).is_some_and(|step| step.is_typed)
            || step(1).is_some_and(|step| step.has_names)
            || matches!(self.key(1), "schema" | "items" | "additionalProperties");
        let holds_sample = match [self.key(2), self.key(1), self.key(0)] {
            [_, "examples", ""] => true,
            _ if is_name => false,
            [_, _, "example" | "x-example" | "x-examples" | "const" | "enum"]
            | ["examples", _, "value" | "payload"] => true,
            [_, _, "default"] => is_schema,
            _ => false,
        };
        let in_sample = holds_sample || step(0).is_some_and(|step| step.in_sample);
        let has_names = !is_name && NAMING_KEYS.contains(&self.key(0));
        self.steps.push(Step { key: "", start, in_sample, is_typed: false, has_names });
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
            step.is_typed |= matches!(key, "type" | "$schema");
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
