//! The messages, terms and attributes of Mozilla's Fluent.

use std::ops::Range;

use crate::builder::Builder;
use crate::formats::message;
use crate::quoting::Quoting;
use crate::scan::{self, Line, byte};

pub fn read(source: &str, out: &mut Builder) {
    // How many selections are open, and whether the open message or attribute is read.
    let (mut depth, mut is_read, mut at) = (0_usize, false, 0);
    while let Some(mut line) = scan::lines(source, at).next() {
        at = line.next;
        if line.indent == 0 && line.text.starts_with('#') {
            out.comment(source, line.range());
            continue;
        }
        if let Some(name) = name(&line) {
            out.end_block();
            line = line.skip(name.len()).skip(1);
            is_read = line.is_blank() || message::is_for_people(name, line.text);
            depth = 0;
        } else if line.is_blank() {
            out.end_block();
        } else if depth > 0 && (line.text.starts_with('[') || line.text.starts_with("*[")) {
            out.end_block();
            line = line.skip(line.text.find(']').map_or(line.text.len(), |close| close + 1));
        }
        out.line_break();
        while is_read && !line.is_blank() {
            if depth > 0 && line.text.starts_with('}') {
                out.end_block();
                (line, depth) = (line.skip(1), depth - 1);
            }
            let Some(open) = selection(&line) else {
                words(source, line.range(), out);
                break;
            };
            words(source, line.at..open, out);
            // With a word or two in each variant, it stands for a word of its sentence.
            match scan::past_brackets(source, open, scan::REACH) {
                Some(end) if !source[open..end].split(']').skip(1).any(has_clause) => {
                    out.code(source, open..end);
                    line = Line::starting_at(source, end);
                    at = line.next;
                    if line.at > end {
                        out.line_break();
                    }
                }
                _ => {
                    out.end_block();
                    depth += 1;
                    break;
                }
            }
        }
    }
    out.end_block();
}

fn has_clause(variant: &str) -> bool {
    message::is_clause(&variant.lines().next().unwrap_or_default().replace('}', " "))
}

fn words(source: &str, range: Range<usize>, out: &mut Builder) {
    message::read(source, range, Quoting::Line, out);
}

/// The name before the `=` of a message, a term or an attribute that starts on the line.
fn name<'a>(line: &Line<'a>) -> Option<&'a str> {
    let is_attribute = line.text.starts_with('.');
    let is_name = |byte: u8| byte.is_ascii_alphanumeric() || b"_-".contains(&byte);
    let start = usize::from(is_attribute);
    let length = start + scan::run(line.text, start, is_name);
    let is_defined = length > start && byte(line.skip(length).text, 0) == b'=';
    (is_defined && (is_attribute || line.indent == 0)).then(|| &line.text[..length])
}

/// Where the `{ $count ->` at the end of the line starts.
fn selection(line: &Line) -> Option<usize> {
    Some(line.at + line.text.strip_suffix("->")?.rfind('{')?)
}
