//! The extracted sentences, as text again.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::models::{entries, read};
use crate::random::Random;

/// The file of each source of a kind.
pub fn sources(work: &Path, kind: &str) -> Result<Vec<PathBuf>> {
    entries(&work.join("text").join(kind))
}

/// A source's first sentences, as Markdown.
pub fn sentences(file: &Path, most_tokens: usize) -> Result<Vec<String>> {
    let (text, mut tokens) = (read(file)?, 0);
    let lines = text.lines().filter(|line| !line.is_empty()).take_while(|line| {
        tokens += line.split(' ').count();
        tokens <= most_tokens
    });
    Ok(lines.map(as_markdown).collect())
}

/// Deals out the sentences of some kinds of text in a random order, and starts over after the last.
pub struct Deck {
    sentences: Vec<String>,
    next: usize,
}

impl Deck {
    /// Takes no more than `most_tokens` from one source.
    pub fn read(work: &Path, kinds: &[&str], most_tokens: usize) -> Result<Self> {
        let mut sentences = Vec::new();
        for kind in kinds {
            for file in sources(work, kind)? {
                sentences.extend(self::sentences(&file, most_tokens)?);
            }
        }
        ensure!(!sentences.is_empty(), "there is no text of the kinds {kinds:?}");
        Ok(Self::new(sentences))
    }

    pub fn new(mut sentences: Vec<String>) -> Self {
        Random::new(3).shuffle(&mut sentences);
        Self { sentences, next: 0 }
    }

    pub fn sentences(&self) -> &[String] {
        &self.sentences
    }

    /// The next sentences, up to about this many tokens.
    pub fn deal(&mut self, tokens: usize) -> Vec<String> {
        let (mut dealt, mut count) = (Vec::new(), 0);
        while count < tokens && !self.sentences.is_empty() {
            let sentence = &self.sentences[self.next % self.sentences.len()];
            self.next += 1;
            count += sentence.split(' ').count() + 3;
            dealt.push(sentence.clone());
        }
        dealt
    }
}

/// A line of tokens as Markdown that gives those tokens.
pub fn as_markdown(line: &str) -> String {
    let (mut text, mut is_open) = (String::new(), true);
    for token in line.split(' ') {
        let clings = matches!(token, "." | "," | ";" | ":" | "?" | "!" | ")" | "-" | "%");
        text += if is_open || clings { "" } else { " " };
        text += match token {
            gramd_prose::CODE_KEY => "`x`",
            gramd_prose::URL_KEY => "<https://example.com>",
            gramd_prose::NUMBER_KEY => "12",
            _ => token,
        };
        is_open = matches!(token, "(" | "-");
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_of_tokens_reads_the_same_as_markdown() {
        let line = "run <code> ( a well - known tool ) <num> times , as <url> says .";
        let document = gramd_prose::parse(&as_markdown(line), gramd_prose::Format::Markdown);
        let keys: Vec<_> = document.tokens.iter().map(|token| document.key(token)).collect();
        assert_eq!(keys.join(" "), line);
    }
}
