//! The accepted words and the patterns of a project's own settings, each with its place.

use std::path::{Path, PathBuf};

use crate::file::File;
use crate::node::{Node, Tree};
use crate::text::{read, with_line_feeds, without_comment};
use crate::{Resolver, Result};

#[derive(Clone, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub struct Listed {
    pub file: PathBuf,
    pub line: usize,
    pub is_pattern: bool,
    pub text: String,
}

impl Resolver {
    /// The entries of each `gramd.toml` that bears on a document and lies in one of these real
    /// folders, and those of its word files.
    pub fn listed(&self, document: &Path, folders: &[PathBuf]) -> Result<Vec<Listed>> {
        let mut all = Vec::new();
        for file in self.project_files(document) {
            if folders.iter().any(|folder| file.path.starts_with(folder)) {
                add(&file, &mut all)?;
            }
        }
        Ok(all)
    }
}

fn add(file: &File, all: &mut Vec<Listed>) -> Result<()> {
    let text_of = |path| Ok(with_line_feeds(&read(path)?.1.text));
    let text = text_of(&file.path)?;
    let tree = Tree::parse(&file.path, &text)?;
    let line_ends: Vec<_> = text.match_indices('\n').map(|(at, _)| at).collect();
    let mut entries = tree.root().entries()?;
    if let Some(&overrides) = entries.iter().find(|entry| entry.key == "overrides") {
        entries.extend(overrides.items()?.flat_map(Node::entries).flatten());
    }
    for list in entries.into_iter().filter(|it| it.key == "words" || it.key == "ignore-patterns") {
        for item in list.items()? {
            let line = 1 + line_ends.partition_point(|&end| end < item.offset);
            let (file, text) = (file.path.clone(), item.string()?.to_owned());
            all.push(Listed { file, line, is_pattern: list.key != "words", text });
        }
    }
    let sections = [&file.base].into_iter().chain(file.overrides.iter().map(|(_, it)| it));
    for list in sections.flat_map(|section| &section.word_files) {
        for (text, line) in text_of(list)?.lines().map(without_comment).zip(1..) {
            let listed =
                || Listed { file: list.clone(), line, is_pattern: false, text: text.into() };
            all.extend((!text.is_empty()).then(listed));
        }
    }
    Ok(())
}
