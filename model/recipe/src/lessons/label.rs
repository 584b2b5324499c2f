//! Turns a text and its corrections into the tagger's inputs and labels.

use std::ops::Range;

use gramd_lookup::Model;
use gramd_prose::{Document, Format, Token, TokenKind};
use gramd_tagger::{Change, Input, Pieces, Word, align};

use crate::random::Random;
use crate::texts::{Correction, Text};

/// The most words of a window. A longer sentence is always cut, and some shorter ones are, as the judge cuts them.
const LONGEST: usize = 40;
const SHORTEST_CUT: usize = 9;

/// A window of a sentence: for each position its input, its word's tag, and the tag of the gap after it.
pub struct Lesson(Vec<(Input, u8, u8)>);

impl Lesson {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn has_error(&self) -> bool {
        self.0.iter().any(|&(_, word, gap)| word > 0 || gap > 0)
    }

    /// Twenty bytes a position, as `steps/tagger/lessons.py` reads them.
    pub fn write(&self, bytes: &mut Vec<u8>) {
        for (input, word, gap) in &self.0 {
            bytes.extend(input.pieces.iter().flat_map(|piece| piece.to_le_bytes()));
            bytes.extend(input.traits.to_le_bytes());
            bytes.extend([word, gap]);
        }
    }
}

pub struct Labeller<'a> {
    pub model: &'a Model,
    pub pieces: &'a Pieces,
}

impl Labeller<'_> {
    /// One lesson for each sentence of two words or more.
    pub fn lessons(&self, text: &Text, random: &mut Random) -> Vec<Lesson> {
        let document = text.parse();
        let sentences = document.sentences.iter().map(|sentence| document.tokens_of(sentence));
        let lessons = sentences.filter(|tokens| tokens.len() > 1).map(|tokens| {
            let words: Vec<_> = tokens
                .iter()
                .map(|token| Word { key: document.key(token), case: token.case })
                .collect();
            let span = tokens[0].span.start as usize..tokens[tokens.len() - 1].span.end as usize;
            let changes: Vec<_> = text
                .edits
                .iter()
                .filter(|edit| edit.start <= span.end && span.start <= edit.end)
                .flat_map(|edit| self.changes(text, &document, tokens, edit))
                .collect();
            let window = window(words.len(), changes.first(), random);
            let inputs = self.pieces.inputs(self.model, &words, window.clone());
            let mut lesson: Vec<_> = inputs.into_iter().map(|input| (input, 0, 0)).collect();
            for change in changes {
                match change {
                    Change::Word(place, tag) if window.contains(&place) => {
                        lesson[place + 1 - window.start].1 = tag.0;
                    }
                    Change::Gap(place, tag) if (window.start..=window.end).contains(&place) => {
                        lesson[place - window.start].2 = tag.0;
                    }
                    _ => {}
                }
            }
            Lesson(lesson)
        });
        lessons.collect()
    }

    /// What one correction does to a sentence's tokens. Nothing if it lies within code.
    fn changes(
        &self,
        text: &Text,
        document: &Document,
        tokens: &[Token],
        edit: &Correction,
    ) -> Vec<Change> {
        let first = tokens.partition_point(|token| token.span.end as usize <= edit.start);
        let end = tokens.partition_point(|token| (token.span.start as usize) < edit.end).max(first);
        let touched = &tokens[first..end];
        let start = touched.first().map_or(edit.start, |it| edit.start.min(it.span.start as usize));
        let stop = touched.last().map_or(edit.end, |it| edit.end.max(it.span.end as usize));
        if touched.iter().any(|token| matches!(token.kind, TokenKind::Code | TokenKind::Url)) {
            return Vec::new();
        }
        let replacement =
            [&text.text[start..edit.start], &edit.to, &text.text[edit.end..stop]].concat();
        let replacement = gramd_prose::parse(replacement.trim(), Format::Text);
        let old: Vec<_> = tokens.iter().map(|token| document.key(token)).collect();
        let mut new = old.clone();
        new.splice(first..end, replacement.tokens.iter().map(|token| replacement.key(token)));
        align(self.model, &old, &new)
    }
}

/// All of a sentence, or a part of it. A part that must be taken holds the sentence's first error.
fn window(length: usize, error: Option<&Change>, random: &mut Random) -> Range<usize> {
    let is_cut = length > LONGEST || length > 2 * SHORTEST_CUT && random.below(3) == 0;
    if !is_cut {
        return 0..length;
    }
    let width = SHORTEST_CUT + random.below(length.min(LONGEST) - SHORTEST_CUT);
    // Without an error the centre is as random as with one, so that the cut tells nothing.
    let centre = error.map_or_else(|| random.below(length), |change| change.place());
    let start = centre.saturating_sub(2 + random.below(width - 4)).min(length - width);
    start..start + width
}
