//! The values of YAML, parsed by saphyr-parser.

use std::ops::Range;

use saphyr_parser::{Event, Parser, ScalarStyle};

use super::{MAX_DEPTH, Path, Value};
use crate::quoting::Quoting;
use crate::scan::{self, Line, byte};

/// How often parsing starts again after a fault. Each time it may look ahead to the end of the text.
const MAX_RESTARTS: usize = 32;

/// The scalars that `pick` has a result for, in order. It gets the way to each, and its text.
///
/// After a fault, such as a tag of a template, parsing goes on at the next line without indentation.
pub fn values<T>(source: &str, pick: impl Fn(&Path, &str) -> Option<T>) -> Vec<(Value, T)> {
    // The parser counts characters, so it gets a copy in which each byte is one.
    let narrow = |byte: u8| if byte.is_ascii() && byte != 0 { char::from(byte) } else { 'x' };
    let ascii: String = source.bytes().map(narrow).collect();
    let mut values: Vec<(Value, T)> = Vec::new();
    let mut start = 0;
    for _ in 0..MAX_RESTARTS {
        let Err(fault) = parse(&ascii, start, |path, value| {
            let is_new =
                values.last().is_none_or(|(last, _)| last.content.end <= value.content.start);
            if let Some(picked) =
                source.get(value.content.clone()).and_then(|text| pick(path, text))
                && is_new
            {
                values.push((value, picked));
            }
        }) else {
            break;
        };
        let is_top = |line: &Line| line.indent == 0 && line.text.starts_with(char::is_alphabetic);
        match scan::lines(&ascii, fault.min(ascii.len())).skip(1).find(is_top) {
            Some(line) => start = line.start,
            None => break,
        }
    }
    values
}

/// An open mapping or list.
struct Collection {
    is_mapping: bool,
    in_flow: bool,
    /// How many keys and values it has had.
    nodes: usize,
}

/// Hands each value from `start` on to `visit`. The error is the place of a fault.
fn parse(text: &str, start: usize, mut visit: impl FnMut(&Path, Value)) -> Result<(), usize> {
    let mut path = Path::default();
    let mut open: Vec<Collection> = Vec::new();
    for event in Parser::new_from_str(&text[start..]) {
        let (event, span) = event.map_err(|fault| start + fault.marker().index())?;
        let end = text.len().min(start + span.end.index());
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
                let value =
                    locate(text, range, style, in_flow).filter(|_| !scalar.trim().is_empty());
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

fn locate(text: &str, range: Range<usize>, style: ScalarStyle, in_flow: bool) -> Option<Value> {
    let written = text.get(range.clone())?;
    // The span of a quoted scalar may take in a comment after it.
    let (content, quoting) = match style {
        ScalarStyle::Plain => (range, Quoting::YamlPlain { in_flow }),
        ScalarStyle::Literal | ScalarStyle::Folded => {
            (range.start + written.find('\n')? + 1..range.end, Quoting::YamlBlock)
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
