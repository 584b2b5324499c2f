//! Parses the languages that settings are written in. No error quotes the file.

use std::path::Path;

use serde_json::Value;
use yaml_rust2::parser::{Event, Parser};

use crate::node::Tree;
use crate::{Error, Result};

const MAX_YAML_DEPTH: usize = 64;

/// Parses TOML, YAML or JSON with comments, by the file's extension.
pub fn parse(path: &Path, text: &str) -> Result<Value> {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("toml") => Tree::parse(path, text)?.root().json(),
        Some("yaml" | "yml") => yaml(path, text),
        Some("json" | "jsonc") => json(path, text),
        _ => Err(Error::new(path, "only JSON, YAML and TOML are read, as gramd runs no script")),
    }
}

/// The strings in a list, or a single string.
pub fn strings(value: &Value) -> impl Iterator<Item = &str> {
    list(value).filter_map(Value::as_str)
}

/// The items of a list, or a single value.
pub fn list(value: &Value) -> impl Iterator<Item = &Value> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().filter(|item| !item.is_null())
}

pub fn invalid(path: &Path, line: usize, language: &str) -> Error {
    Error { line: Some(line), ..Error::new(path, format!("not valid {language}")) }
}

fn json(path: &Path, text: &str) -> Result<Value> {
    let mut text = text.to_owned();
    json_strip_comments::strip(&mut text).map_err(|_| Error::new(path, "not valid JSON"))?;
    serde_json::from_str(&text).map_err(|error| invalid(path, error.line(), "JSON"))
}

/// Every scalar becomes a string. Aliases are not followed, since a few can stand for gigabytes.
fn yaml(path: &Path, text: &str) -> Result<Value> {
    let mut parser = Parser::new_from_str(text);
    // The items so far of each open list, or the keys and values of each open table.
    let mut open: Vec<Vec<Value>> = Vec::new();
    loop {
        let (event, place) =
            parser.next_token().map_err(|error| invalid(path, error.marker().line(), "YAML"))?;
        let value = match event {
            Event::SequenceStart(..) | Event::MappingStart(..) => {
                if open.len() == MAX_YAML_DEPTH {
                    return Err(invalid(
                        path,
                        place.line(),
                        "settings: they are nested too deeply",
                    ));
                }
                open.push(Vec::new());
                continue;
            }
            Event::SequenceEnd => open.pop().unwrap_or_default().into(),
            Event::MappingEnd => {
                let mut items = open.pop().unwrap_or_default().into_iter();
                let pairs = std::iter::from_fn(|| items.next().zip(items.next()));
                pairs.filter_map(|(key, value)| Some((key.as_str()?.to_owned(), value))).collect()
            }
            Event::Scalar(text, ..) => text.into(),
            Event::Alias(_) | Event::StreamEnd => Value::Null,
            _ => continue,
        };
        match open.last_mut() {
            Some(items) => items.push(value),
            None => return Ok(value),
        }
    }
}
