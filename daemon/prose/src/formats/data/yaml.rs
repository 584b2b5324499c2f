//! The values of YAML, parsed by saphyr-parser.

use std::ops::Range;

use saphyr_parser::{Event, Parser, ScalarStyle};

use super::{MAX_DEPTH, Path, Value};
use crate::quoting::Quoting;
use crate::scan::{self, Masked, byte};

/// How often parsing starts again with all the rest of the text. Each time it may look ahead to the
/// end, so after that it gets the text in windows.
const MAX_RESTARTS: usize = 32;
const WINDOW_BYTES: usize = 2000;

/// The scalars that `pick` has a result for, in order. It gets the way to each, and its text.
///
/// After a fault, parsing starts again from the line where it was last sure of its place.
pub fn values<T>(source: &str, pick: impl Fn(&Path, &str) -> Option<T>) -> Vec<(Value, T)> {
    let ascii = plain_copy(source);
    let mut values: Vec<(Value, T)> = Vec::new();
    let (mut start, mut restarts) = (0, 0);
    while start < ascii.len() {
        let window = if restarts < MAX_RESTARTS { ascii.len() } else { start + WINDOW_BYTES };
        let end = scan::past(&ascii, window, "\n");
        let outcome = parse(&ascii[..end], start, |path, value| {
            let is_new =
                values.last().is_none_or(|(last, _)| last.content.end <= value.content.start);
            if let Some(picked) =
                source.get(value.content.clone()).and_then(|text| pick(path, text))
                && is_new
            {
                values.push((value, picked));
            }
        });
        let next_line = scan::past(&ascii, start, "\n");
        let resumed = |fault: usize| scan::line_start(&ascii, fault.min(end)).max(next_line);
        start = outcome.map_or_else(resumed, |()| end);
        restarts += 1;
    }
    values
}

/// What the parser gets. It counts characters, so each byte is one here. The tags of Helm, Jinja and
/// ERB are overwritten: with a word, or with spaces where they have a line to themselves.
fn plain_copy(source: &str) -> String {
    let narrow = |byte: u8| if byte.is_ascii() && byte != 0 { char::from(byte) } else { 'x' };
    let ascii: String = source.bytes().map(narrow).collect();
    let mut masked = Masked::new(&ascii);
    let (mut done, mut blank_until) = (0, 0);
    for open in memchr::memchr2_iter(b'{', b'<', ascii.as_bytes()) {
        let closer = match ascii.get(open..open + 2) {
            _ if open < done => continue,
            Some("{{") => "}}",
            Some("{%") => "%}",
            Some("{#") => "#}",
            Some("<%") => "%>",
            _ => continue,
        };
        let Some(close) = scan::find_near(&ascii, open + 2, closer) else { continue };
        let before = ascii[..open].trim_end_matches([' ', '\t']);
        let starts_line = before.len() == blank_until || before.ends_with('\n');
        // Elsewhere, an opener without its closer on the line is more likely being talked about.
        if !starts_line && ascii[open..close].contains('\n') {
            continue;
        }
        done = close + 2;
        let after = done + scan::run(&ascii, done, |byte| byte == b' ');
        let is_alone = starts_line && b"\0\r\n{<".contains(&byte(&ascii, after));
        blank_until = if is_alone { done } else { blank_until };
        masked.replace(open..done, if is_alone { ' ' } else { 'x' });
    }
    masked.finish().into_owned()
}

/// An open mapping or list.
struct Collection {
    is_mapping: bool,
    in_flow: bool,
    /// How many keys and values it has had.
    nodes: usize,
}

/// Hands each value from `start` on to `visit`. The error is the end of what came before a fault.
fn parse(text: &str, start: usize, mut visit: impl FnMut(&Path, Value)) -> Result<(), usize> {
    let mut path = Path::default();
    let mut open: Vec<Collection> = Vec::new();
    let mut end = start;
    for event in Parser::new_from_str(&text[start..]) {
        let (event, span) = event.map_err(|_| end)?;
        end = text.len().min(start + span.end.index());
        let range = past_properties(&text[..end], start + span.start.index())..end;
        let in_flow = open.last().is_some_and(|parent| parent.in_flow);
        let is_key = open.last().is_some_and(|parent| parent.is_mapping && parent.nodes % 2 == 0);
        match event {
            // The parser keeps a record of each open level.
            _ if open.len() > MAX_DEPTH => return Err(range.start),
            Event::MappingStart(..) | Event::SequenceStart(..) => {
                let is_mapping = matches!(event, Event::MappingStart(..));
                let in_flow = in_flow || matches!(byte(text, range.start), b'{' | b'[');
                open.push(Collection { is_mapping, in_flow, nodes: 0 });
                path.open(range.start);
                continue;
            }
            Event::MappingEnd | Event::SequenceEnd => {
                open.pop();
                path.close();
            }
            Event::Scalar(scalar, style, ..) => {
                let extra = scan::run(scalar.trim_start_matches('\n'), 0, |byte| byte == b' ');
                let value = locate(text, range, style, in_flow, extra);
                let value = value.filter(|_| !scalar.trim().is_empty());
                match value {
                    _ if is_key => path.set_key(value.map_or("", |key| &text[key.content])),
                    Some(value) => visit(&path, value),
                    None => {}
                }
            }
            Event::Alias(_) if is_key => path.set_key(""),
            Event::Alias(_) => {}
            _ => continue,
        }
        if let Some(parent) = open.last_mut() {
            parent.nodes += 1;
        }
    }
    Ok(())
}

/// The place after any anchor, tag and comments that the node at `at` starts with.
fn past_properties(text: &str, mut at: usize) -> usize {
    loop {
        at = match byte(text, at) {
            b'&' | b'!' => at + scan::run(text, at, |byte| byte > b' '),
            b'#' => scan::past(text, at, "\n"),
            _ => return at,
        };
        at += scan::run(text, at, |byte| byte <= b' ');
    }
}

fn locate(
    text: &str,
    range: Range<usize>,
    style: ScalarStyle,
    in_flow: bool,
    extra: usize,
) -> Option<Value> {
    let written = text.get(range.clone())?;
    // The span of a quoted scalar may take in a comment after it.
    let (content, quoting) = match style {
        ScalarStyle::Plain => (range, Quoting::YamlPlain { in_flow }),
        ScalarStyle::Literal | ScalarStyle::Folded => {
            (range.start + written.find('\n')? + 1..range.end, Quoting::YamlBlock { extra })
        }
        ScalarStyle::DoubleQuoted | ScalarStyle::SingleQuoted => {
            let (quote, mut at) = (byte(written, 0), 1);
            loop {
                at += match (*written.as_bytes().get(at)?, quote) {
                    (b'\\', b'"') => 2,
                    (b'\'', b'\'') if byte(written, at + 1) == b'\'' => 2,
                    (byte, _) if byte == quote => break,
                    _ => 1,
                };
            }
            let quoting =
                if quote == b'"' { Quoting::Backslash(quote) } else { Quoting::Doubled(quote) };
            (range.start + 1..range.start + at, quoting)
        }
    };
    Some(Value { content, quoting })
}
