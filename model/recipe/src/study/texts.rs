//! Texts with their known errors.

use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};
use gramd_prose::Format;
use serde::Deserialize;

use crate::models::entries;

#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub enum Set {
    /// Paragraphs before real corrections.
    #[default]
    Commits,
    /// Real documents with hardly an error.
    Clean,
    /// Held-out text, with injected errors.
    Technical,
    General,
}

impl Set {
    pub fn is_real(self) -> bool {
        matches!(self, Self::Commits | Self::Clean)
    }
}

/// A correction: `to` in place of these bytes.
#[derive(Clone, Debug, Deserialize)]
pub struct Correction {
    pub start: usize,
    pub end: usize,
    pub to: String,
    /// `nonword` or `context`.
    pub kind: String,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Text {
    #[serde(skip)]
    pub set: Set,
    /// Whether it is studied as `picky` sees it.
    #[serde(skip)]
    pub is_picky: bool,
    /// The project that it is from.
    pub source: String,
    pub format: String,
    pub text: String,
    /// In order of position.
    #[serde(default)]
    pub edits: Vec<Correction>,
}

pub fn real(data: &Path) -> Result<Vec<Text>> {
    let mut texts = Vec::new();
    for (set, name) in [(Set::Commits, "commits.jsonl"), (Set::Clean, "clean.jsonl")] {
        let lines = fs::read_to_string(data.join(name))
            .with_context(|| format!("cannot read {name} in {}", data.display()))?;
        for line in lines.lines() {
            let mut text = Text { set, ..serde_json::from_str(line)? };
            text.source.truncate(text.source.find(['@', ':']).unwrap_or(text.source.len()));
            text.edits.sort_by_key(|edit| edit.start);
            texts.push(text);
        }
    }
    Ok(texts)
}

/// The documents that the n-gram models have not seen.
pub fn held_out(work: &Path) -> Result<Vec<Text>> {
    let mut texts = Vec::new();
    for (set, name) in [(Set::Technical, "technical"), (Set::General, "general")] {
        for source in entries(&work.join("heldout").join(name))? {
            for file in entries(&source)? {
                let format = Format::from_path(&file).unwrap_or(Format::Text).name().to_owned();
                texts.push(Text {
                    set,
                    is_picky: false,
                    source: name.to_owned(),
                    format,
                    text: fs::read_to_string(&file)?,
                    edits: Vec::new(),
                });
            }
        }
    }
    Ok(texts)
}

impl Text {
    /// The number of the error whose correction gives the same words as this edit.
    pub fn error_fixed_by(&self, span: Range<usize>, replacement: &str) -> Option<usize> {
        const REACH: usize = 40;
        let first = self.edits.partition_point(|edit| edit.end + REACH < span.start);
        let mut near = self
            .edits
            .iter()
            .enumerate()
            .skip(first)
            .take_while(|(_, edit)| edit.start < span.end + REACH);
        let found = near.find(|(_, edit)| {
            let window = self.text.floor_char_boundary(span.start.min(edit.start).saturating_sub(2))
                ..self.text.ceil_char_boundary(span.end.max(edit.end) + 2);
            let spliced = |span: Range<usize>, new: &str| {
                words(
                    &[&self.text[window.start..span.start], new, &self.text[span.end..window.end]]
                        .concat(),
                )
            };
            spliced(span.clone(), replacement) == spliced(edit.start..edit.end, &edit.to)
        });
        found.map(|(number, _)| number)
    }

    pub fn excerpt(&self, span: Range<usize>, replacement: &str) -> String {
        let before =
            &self.text[self.text.floor_char_boundary(span.start.saturating_sub(45))..span.start];
        let after = &self.text[span.end..self.text.ceil_char_boundary(span.end + 30)];
        format!("{before}[{} -> {replacement}]{after}", &self.text[span])
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The words outside code fences, which is what false alarms are counted against.
    pub fn prose_words(&self) -> usize {
        let mut is_code = false;
        let prose = self.text.lines().filter(|line| {
            let is_fence = line.trim_start().starts_with("```");
            is_code ^= is_fence;
            !is_code && !is_fence
        });
        prose.map(|line| line.split_whitespace().count()).sum()
    }
}

/// The text with one space between its words and marks, however it was spaced.
fn words(text: &str) -> String {
    let spaced: String = text
        .replace('’', "'")
        .chars()
        .flat_map(|letter| {
            if letter.is_alphanumeric() || letter == '\'' {
                vec![letter]
            } else {
                vec![' ', letter, ' ']
            }
        })
        .collect();
    spaced.split_whitespace().collect::<Vec<_>>().join(" ")
}
