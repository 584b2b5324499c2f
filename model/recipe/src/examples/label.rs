//! Turns a text and its correction into training examples: windows of words with their tags.

use std::ops::Range;

use gramd_lookup::Model;
use gramd_prose::{Format, TokenKind};
use serde::Serialize;

use super::align::{changes, hunks};
use super::tags::Tag;
use crate::random::Random;
use crate::words::{self, Word};

/// A longer sentence is always cut, and some shorter ones are, since a check may read only part of a sentence.
const LONGEST: usize = 48;
const SHORTEST_CUT: usize = 10;

/// A line of Markdown, and the same without its errors.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
pub struct Pair {
    pub wrong: String,
    pub right: String,
}

impl Pair {
    pub fn correct(text: &str) -> Self {
        Self { wrong: text.into(), right: text.into() }
    }
}

/// One line of a file of examples.
#[derive(Serialize)]
pub struct Example {
    /// Each with the space before it. Code and addresses are empty.
    pub words: Vec<String>,
    /// Whether the sentence has more words before these, and after them.
    cut: [bool; 2],
    edits: Vec<(usize, Tag, Option<String>)>,
}

pub fn is_opaque(word: &Word) -> bool {
    matches!(word.kind, TokenKind::Code | TokenKind::Url)
}

/// One example for each sentence. None if an error made a word look like code, or the reverse.
pub fn examples(model: &Model, pair: &Pair, random: &mut Random) -> Vec<Example> {
    let document = gramd_prose::parse(&pair.wrong, Format::Markdown);
    let (old, new) = (words::of(&document, &document.tokens), words::parse(&pair.right));
    let mut edited = hunks(&old, &new).into_iter();
    if edited.any(|hunk| old[hunk.old].iter().chain(&new[hunk.new]).any(is_opaque)) {
        return Vec::new();
    }
    let changes = changes(model, &old, &new);
    let sentences = document.sentences.iter().filter(|sentence| sentence.tokens.len() > 1);
    let examples = sentences.map(|sentence| {
        let all = sentence.tokens.start as usize..sentence.tokens.end as usize;
        let errors: Vec<_> =
            changes.iter().map(|it| it.place).filter(|place| all.contains(place)).collect();
        let shown = window(all.clone(), errors.get(random.below(errors.len())), random);
        // The gap between two sentences belongs to the second.
        let last_gap = shown.end - usize::from(shown.end < old.len());
        let edits = changes
            .iter()
            .filter(|it| shown.contains(&it.place) || it.tag.is_of_gap() && it.place == last_gap);
        let word = |place: usize| match &old[place] {
            word if is_opaque(word) => String::new(),
            word if word.space_before || place == 0 => format!(" {}", word.text),
            word => word.text.clone(),
        };
        Example {
            words: shown.clone().map(word).collect(),
            cut: [shown.start > all.start, shown.end < all.end],
            edits: edits.map(|it| (it.place - shown.start, it.tag, it.word.clone())).collect(),
        }
    });
    examples.collect()
}

/// All of a sentence, or a part of it that holds the error.
fn window(all: Range<usize>, error: Option<&usize>, random: &mut Random) -> Range<usize> {
    let length = all.len();
    if length <= LONGEST && (length <= 2 * SHORTEST_CUT || random.below(3) > 0) {
        return all;
    }
    let width = SHORTEST_CUT + random.below(length.min(LONGEST) - SHORTEST_CUT);
    // Without an error the centre is as random as with one, so that the cut tells nothing.
    let centre = error.map_or_else(|| random.below(length), |place| place - all.start);
    let start = all.start + centre.saturating_sub(3 + random.below(width - 6)).min(length - width);
    start..start + width
}
