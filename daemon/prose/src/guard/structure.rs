//! Reads the edited text, and finds the edits after which its structure is another.
//!
//! The structure is all that a reader tells apart from words and punctuation: where blocks start and
//! which kind they are, which bytes are markup, and where code and URLs stand. So it needs no
//! knowledge of any format.

use std::cmp::Ordering;
use std::ops::Range;

use super::Edit;
use crate::{Document, Format, TokenKind};

/// A place that is the same before and after the edits: how many of them start at or before it, and
/// how far it lies behind the last of those.
type Place = (usize, usize);

#[derive(Eq, Ord, PartialEq, PartialOrd)]
enum Fact {
    /// A block with this role starts.
    Block(u8),
    /// So many bytes that no edit touches are markup.
    Markup(usize),
    /// This byte within an edit is markup.
    EditedMarkup(u8),
    /// Code or a URL starts, and ends at this place.
    Placeholder(Place),
}

/// Those of the `chosen` edits that have to be left out for the rest to keep the structure.
pub fn breaking(
    document: &Document,
    text: &str,
    format: Format,
    edits: &[Edit],
    mut chosen: Vec<usize>,
) -> Vec<usize> {
    let mut left_out = Vec::new();
    // If the blame falls on the wrong edit, it widens with each round, which keeps the rounds few.
    let mut spread = 0;
    while !chosen.is_empty() {
        let tried: Vec<_> = chosen.iter().map(|&number| &edits[number]).collect();
        let mut is_blamed = vec![false; tried.len()];
        for place in differences(document, text, format, &tried) {
            let cause = likely_cause(document, &tried, place);
            is_blamed[cause.saturating_sub(spread)..tried.len().min(cause + spread + 1)].fill(true);
        }
        if !is_blamed.contains(&true) {
            break;
        }
        let mut is_blamed = is_blamed.into_iter();
        left_out.extend(chosen.extract_if(.., |_| is_blamed.next() == Some(true)));
        spread = 2 * spread + 1;
    }
    left_out
}

/// Where each stretch starts that reads differently after the edits.
fn differences(document: &Document, text: &str, format: Format, edits: &[&Edit]) -> Vec<Place> {
    let (mut edited, mut new_spans, mut done) = (String::with_capacity(text.len()), Vec::new(), 0);
    for Edit { span, replacement } in edits {
        edited.extend([&text[done..span.start], *replacement]);
        new_spans.push(edited.len() - replacement.len()..edited.len());
        done = span.end;
    }
    edited.push_str(&text[done..]);
    let old_spans: Vec<_> = edits.iter().map(|edit| edit.span.clone()).collect();

    // Of a long text, only this document's part is compared.
    let is_last_part = document.texts.len() <= document.part.end;
    let growth: usize = edits.iter().map(|edit| edit.replacement.len()).sum();
    let end = if is_last_part { usize::MAX } else { document.part.end + growth };
    let (reread, _) = crate::parse_part(&edited, format, document.part.start..end);
    let mut outlines = [outline(document, text, &old_spans), outline(&reread, &edited, &new_spans)];
    if let Some(last) = document.tokens.last().filter(|_| !is_last_part) {
        let limit = place(&old_spans, last.span.start as usize);
        outlines.iter_mut().for_each(|facts| facts.retain(|(place, _)| *place < limit));
    }

    let [mut old, mut new] = outlines.map(|facts| facts.into_iter().peekable());
    let (mut starts, mut was_same) = (Vec::new(), true);
    while old.peek().is_some() || new.peek().is_some() {
        let order = match (old.peek(), new.peek()) {
            (Some(old), Some(new)) => old.cmp(new),
            (Some(_), None) => Ordering::Less,
            (None, _) => Ordering::Greater,
        };
        let taken = [old.next_if(|_| order.is_le()), new.next_if(|_| order.is_ge())];
        if std::mem::replace(&mut was_same, order.is_eq()) && order.is_ne() {
            starts.extend(taken.into_iter().flatten().map(|(place, _)| place));
        }
    }
    starts
}

fn place(edits: &[Range<usize>], at: usize) -> Place {
    let started = edits.partition_point(|edit| edit.start <= at);
    (started, at.saturating_sub(edits[..started].last().map_or(0, |edit| edit.end)))
}

/// The structure of a text in which the edits lie at these spans, in order of place.
fn outline(document: &Document, text: &str, edits: &[Range<usize>]) -> Vec<(Place, Fact)> {
    let mut facts = Vec::new();
    let (mut end, mut block) = (0, None);
    for sentence in &document.sentences {
        for token in document.tokens_of(sentence) {
            let span = token.span.range();
            if token.markup_before {
                add_markup(text, end..span.start, edits, &mut facts);
            }
            if block.replace(sentence.block) != Some(sentence.block) {
                facts.push((place(edits, span.start), Fact::Block(sentence.role as u8)));
            }
            if matches!(token.kind, TokenKind::Code | TokenKind::Url) {
                let (start, end) = (place(edits, span.start), place(edits, span.end));
                // A word may be respelled as a name such as `Node.js`.
                facts.extend((start != end).then_some((start, Fact::Placeholder(end))));
            }
            end = span.end;
        }
    }
    add_markup(text, end..text.len(), edits, &mut facts);
    facts.sort();
    facts
}

/// Cuts what lies between two tokens at the edges of the edits, and adds all but white space.
fn add_markup(text: &str, gap: Range<usize>, edits: &[Range<usize>], to: &mut Vec<(Place, Fact)>) {
    let mut at = gap.start;
    while at < gap.end {
        let (started, _) = place(edits, at);
        let around = edits[..started].last().filter(|edit| at < edit.end);
        let next = edits.get(started).map_or(gap.end, |edit| edit.start);
        let end = around.map_or(next, |edit| edit.end).min(gap.end);
        let markup = text[at..end].trim_start();
        if around.is_some() {
            let bytes = markup.split_whitespace().flat_map(str::bytes);
            to.extend(bytes.map(|byte| ((started, 0), Fact::EditedMarkup(byte))));
        } else if !markup.is_empty() {
            to.push((place(edits, end - markup.len()), Fact::Markup(markup.trim_end().len())));
        }
        at = end;
    }
}

/// The edit before a difference, unless only the one after it is in the same block.
fn likely_cause(document: &Document, edits: &[&Edit], (started, distance): Place) -> usize {
    let Some(before) = started.checked_sub(1) else { return 0 };
    let block_at = |at: usize| {
        let token = document.tokens.partition_point(|token| token.span.end as usize <= at);
        let sentence = document.sentences.partition_point(|it| it.tokens.end as usize <= token);
        document.sentences.get(sentence).map(|sentence| sentence.block)
    };
    let block = block_at(edits[before].span.end + distance);
    let is_in_block = |number: usize| {
        edits.get(number).is_some_and(|edit: &&Edit| block_at(edit.span.start) == block)
    };
    if distance > 0 && !is_in_block(before) && is_in_block(started) { started } else { before }
}
