//! Texts with their known errors.

use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result};
use gramd_prose::{Document, Format, TokenKind};
use serde::Deserialize;

use xxhash_rust::xxh3::xxh3_64;

use crate::models::{entries, read};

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
    /// Sentences that a model wrote, with their errors marked.
    Written,
    /// A file of a maintained project, with its few errors labelled.
    Repository,
    /// Held-out text as it is. Its errors are not labelled.
    Intact,
}

impl Set {
    pub fn is_injected(self) -> bool {
        matches!(self, Self::Technical | Self::General)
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

#[derive(Clone, Debug, Default, Deserialize)]
pub struct Text {
    #[serde(skip)]
    pub set: Set,
    /// The project that it is from.
    pub source: String,
    #[serde(default)]
    pub path: String,
    pub format: String,
    pub text: String,
    /// In order of position.
    #[serde(default)]
    pub edits: Vec<Correction>,
    /// Where a finding is no false alarm, whatever it says.
    #[serde(skip)]
    pub excused: Vec<Range<usize>>,
}

/// Who learns from a text. The two never share one.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Learner {
    Tagger,
    Judge,
}

impl Learner {
    pub fn has_project(self, project: &str) -> bool {
        let name = if self == Self::Tagger { "tagger" } else { "judge" };
        include_str!("../../projects.tsv")
            .lines()
            .any(|row| row.split_once('\t') == Some((project, name)))
    }
}

/// The learner's share of the accuracy sets.
pub fn real(data: &Path, learner: Learner) -> Result<Vec<Text>> {
    let mut texts = Vec::new();
    for (set, name) in
        [(Set::Commits, "commits"), (Set::Commits, "corrections"), (Set::Clean, "clean")]
    {
        let lines = fs::read_to_string(data.join(name).with_extension("jsonl"))
            .with_context(|| format!("cannot read {name}.jsonl in {}", data.display()))?;
        for line in lines.lines() {
            let mut text = Text { set, ..serde_json::from_str(line)? };
            text.source.truncate(text.source.find(['@', ':']).unwrap_or(text.source.len()));
            text.edits.sort_by_key(|edit| edit.start);
            texts.extend(learner.has_project(&text.source).then_some(text));
        }
    }
    Ok(texts)
}

/// The learner's share of the sentences that were written for training. One in five is the judge's.
pub fn written(folder: &Path, learner: Learner) -> Result<Vec<Text>> {
    let mut texts = Vec::new();
    for file in
        entries(folder)?.iter().filter(|file| file.extension().is_some_and(|it| it == "txt"))
    {
        let source = file.file_stem().unwrap_or_default().to_string_lossy();
        for line in read(file)?.lines().filter(|line| !line.is_empty()) {
            if xxh3_64(line.as_bytes()).is_multiple_of(5) == (learner == Learner::Judge) {
                let text = Text::from_marked(&source, line);
                texts.push(
                    text.with_context(|| format!("{}: bad brackets in {line:?}", file.display()))?,
                );
            }
        }
    }
    Ok(texts)
}

impl Text {
    pub fn markdown(text: String) -> Self {
        Self { format: "markdown".into(), text, ..Self::default() }
    }

    /// Reads a line whose errors are marked as `[wrong>right]`.
    fn from_marked(source: &str, mut line: &str) -> Option<Self> {
        let mut text =
            Self { set: Set::Written, source: source.into(), ..Self::markdown(String::new()) };
        while let Some((before, rest)) = line.split_once('[') {
            let (marked, after) = rest.split_once(']')?;
            let (wrong, right) = marked.split_once('>')?;
            text.text += before;
            let start = text.text.len();
            text.text += wrong;
            text.edits.push(Correction {
                start,
                end: text.text.len(),
                to: right.into(),
                kind: "context".into(),
            });
            line = after;
        }
        text.text += line;
        Some(text)
    }

    pub fn parse(&self) -> Document {
        gramd_prose::parse(&self.text, Format::from_name(&self.format).unwrap_or(Format::Text))
    }

    /// The text with all its corrections made.
    pub fn corrected(&self) -> Self {
        let mut text = self.text.clone();
        self.edits.iter().rev().for_each(|edit| text.replace_range(edit.start..edit.end, &edit.to));
        Self { text, edits: Vec::new(), ..self.clone() }
    }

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
            &self.text[self.text.floor_char_boundary(span.start.saturating_sub(70))..span.start];
        let after = &self.text[span.end..self.text.ceil_char_boundary(span.end + 50)];
        format!("{before}[{} -> {replacement}]{after}", &self.text[span])
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The words that are checked, which is what false alarms are counted against.
    pub fn prose_words(&self) -> usize {
        self.parse().tokens.iter().filter(|token| token.kind == TokenKind::Word).count()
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
