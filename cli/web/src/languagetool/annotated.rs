//! Text with markup, as clients send it in `data`: what is checked, and where that came from.

use std::ops::Range;

use serde::Deserialize;

use crate::error::{Error, Result};

#[derive(Deserialize)]
struct Data {
    text: Option<String>,
    annotation: Option<Vec<Item>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Item {
    text: Option<String>,
    markup: Option<String>,
    interpret_as: Option<String>,
}

#[derive(Default)]
pub struct Annotated {
    /// Text and markup together, which the client's offsets refer to.
    pub original: String,
    /// The text, with each piece of markup left out or as it is to be read.
    pub plain: String,
    /// They cover `plain` in order, and none is empty there.
    pieces: Vec<Piece>,
}

struct Piece {
    plain: Range<usize>,
    original: Range<usize>,
    is_markup: bool,
}

/// A finding's place in the original, with the replacements that fit that place.
pub struct Placed {
    pub span: Range<usize>,
    pub replacements: Vec<String>,
}

impl Annotated {
    pub fn from_text(text: &str) -> Annotated {
        let mut annotated = Annotated::default();
        annotated.push(text, text, false);
        annotated
    }

    pub fn from_json(json: &str) -> Result<Annotated> {
        let data = serde_json::from_str(json)
            .map_err(|error| Error::bad_request(format!("Cannot read 'data' as JSON: {error}")))?;
        let items = match data {
            Data { text: Some(text), annotation: None } => return Ok(Annotated::from_text(&text)),
            Data { text: None, annotation: Some(items) } => items,
            _ => return Err(Error::bad_request("'data' needs either 'text' or 'annotation'")),
        };
        let mut annotated = Annotated::default();
        for (number, item) in (1..).zip(items) {
            let refuse =
                |why| Err(Error::bad_request(format!("Item {number} of 'annotation' {why}")));
            match (item.text, item.markup, item.interpret_as) {
                (Some(text), None, None) => annotated.push(&text, &text, false),
                (None, Some(markup), read) => {
                    annotated.push(&markup, &read.unwrap_or_default(), true)
                }
                (Some(_), None, Some(_)) => return refuse("has 'interpretAs' but no 'markup'"),
                _ => return refuse("needs either 'text' or 'markup'"),
            }
        }
        Ok(annotated)
    }

    fn push(&mut self, written: &str, read: &str, is_markup: bool) {
        let original = self.original.len()..self.original.len() + written.len();
        let plain = self.plain.len()..self.plain.len() + read.len();
        self.original.push_str(written);
        self.plain.push_str(read);
        match self.pieces.last_mut() {
            _ if read.is_empty() => {}
            Some(last) if !is_markup && !last.is_markup && last.original.end == original.start => {
                (last.plain.end, last.original.end) = (plain.end, original.end);
            }
            _ => self.pieces.push(Piece { plain, original, is_markup }),
        }
    }

    fn pieces_of(&self, span: &Range<usize>) -> &[Piece] {
        let first = self.pieces.partition_point(|piece| piece.plain.end <= span.start);
        let end = self.pieces.partition_point(|piece| piece.plain.start < span.end);
        &self.pieces[first..end]
    }

    /// The part of the original that a span of `plain` came from.
    pub fn original_span(&self, span: &Range<usize>) -> Range<usize> {
        let pieces = self.pieces_of(span);
        let (Some(first), Some(last)) = (pieces.first(), pieces.last()) else { return 0..0 };
        let inside = |piece: &Piece, at| piece.original.start + (at - piece.plain.start);
        let start = if first.is_markup { first.original.start } else { inside(first, span.start) };
        start..if last.is_markup { last.original.end } else { inside(last, span.end) }
    }

    /// Places a finding so that no replacement can take markup away. A finding that lies wholly
    /// in markup has no place: it is about the client's stand-in, not about what the user wrote.
    pub fn place(&self, span: Range<usize>, replacements: &[String]) -> Option<Placed> {
        let pieces = self.pieces_of(&span);
        if pieces.iter().all(|piece| piece.is_markup) {
            return None;
        }
        let whole = self.original_span(&span);
        if pieces.len() == 1 {
            return Some(Placed { span: whole, replacements: replacements.to_vec() });
        }
        let narrowed = pieces.iter().filter(|piece| !piece.is_markup).find_map(|piece| {
            let part = span.start.max(piece.plain.start)..span.end.min(piece.plain.end);
            let (before, after) =
                (&self.plain[span.start..part.start], &self.plain[part.end..span.end]);
            let fit = |replacement: &String| {
                // A spare space is better than a deletion that cannot be offered.
                let leaves_space =
                    replacement.is_empty() && before.trim().is_empty() && after.trim().is_empty();
                let within = replacement.strip_prefix(before).and_then(|it| it.strip_suffix(after));
                within.or(leaves_space.then_some("")).map(str::to_owned)
            };
            fit(replacements.first()?)?;
            let replacements = replacements.iter().filter_map(fit).collect();
            Some(Placed { span: self.original_span(&part), replacements })
        });
        Some(narrowed.unwrap_or(Placed { span: whole, replacements: Vec::new() }))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// Reads `<..>` as markup, `<p>` as a break and `<x>` as a word, and replaces `wrong`.
    fn fixed(html: &str, wrong: &str, right: &str) -> Option<String> {
        let items =
            html.split(['<', '>']).enumerate().map(|(index, part)| match (index % 2, part) {
                (0, text) => json!({ "text": text }),
                (_, "p") => json!({ "markup": "<p>", "interpretAs": "\n\n" }),
                (_, "x") => json!({ "markup": "<x>", "interpretAs": "Dummy" }),
                (_, tag) => json!({ "markup": format!("<{tag}>") }),
            });
        let data = json!({ "annotation": items.collect::<Vec<_>>() });
        let text = Annotated::from_json(&data.to_string()).unwrap();
        let start = text.plain.find(wrong).unwrap();
        let placed = text.place(start..start + wrong.len(), &[right.to_owned()])?;
        let mut fixed = text.original.clone();
        if let Some(replacement) = placed.replacements.first() {
            fixed.replace_range(placed.span, replacement);
        }
        Some(fixed)
    }

    #[test]
    fn a_fix_never_takes_markup_away() {
        for (html, wrong, right, expected) in [
            ("Hé<p>See <b>teh</b> end", "teh", "the", "Hé<p>See <b>the</b> end"),
            ("See the <b>the end</b>", "the the", "the", "See <b>the end</b>"),
            ("See <b>it</b> now", "it ", "", "See <b></b> now"),
            ("Use <x> with care", "Dummy with", "Dummy in", "Use <x> in care"),
            ("<b>rec</b>ieve", "recieve", "receive", "<b>rec</b>eive"),
            ("<b>te</b>h", "teh", "the", "<b>te</b>h"),
        ] {
            assert_eq!(fixed(html, wrong, right).as_deref(), Some(expected));
        }
    }

    #[test]
    fn a_finding_on_a_stand_in_is_dropped() {
        assert_eq!(fixed("Use <x> here", "Dummy", "Dummies"), None);
    }
}
