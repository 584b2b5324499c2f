//! Subtitles in SubRip and WebVTT. A sentence may run on from one cue to the next.

use super::html;
use crate::builder::Builder;
use crate::locale;
use crate::quoting::Quoting;
use crate::scan::{self, Line, byte};

/// How long a tag may be.
const TAG_REACH: usize = 200;

pub fn read(source: &str, out: &mut Builder) {
    let mut lines = scan::lines(source, 0).peekable();
    let (mut in_cue, mut starts_cue, mut in_note) = (false, false, false);
    while let Some(line) = lines.next() {
        let is_number = line.text.bytes().all(|byte| byte.is_ascii_digit());
        if is_timing(&line) {
            (in_cue, starts_cue, in_note) = (true, true, false);
        } else if line.is_blank() || (is_number && lines.peek().is_some_and(is_timing)) {
            (in_cue, in_note) = (false, false);
        } else if in_cue {
            // A track of metadata has JSON for its cues.
            in_cue = !starts_cue || !(line.text == "{" || line.text.starts_with("{\""));
            if in_cue {
                cue_line(source, line, std::mem::take(&mut starts_cue), out);
            }
        } else if in_note || line.text.split(' ').next() == Some("NOTE") {
            in_note = true;
            out.comment(source, line.range());
        } else if let Some(tag) = line.text.strip_prefix("Language:") {
            out.switch_language(line.range(), locale::is_foreign(tag) == Some(true));
        }
    }
    out.end_block();
}

fn is_timing(line: &Line) -> bool {
    byte(line.text, 0).is_ascii_digit() && line.text.contains("-->")
}

fn cue_line(source: &str, line: Line, starts_cue: bool, out: &mut Builder) {
    let text = &source[..line.end()];
    let (mut start, mut at) = (line.at, line.at);
    let mut is_first = true;
    out.quoted(line.range(), Quoting::Line);
    out.line_break();
    while at < text.len() {
        if let Some((is_foreign, end)) = tag(text, at) {
            out.text(text, start..at);
            if is_foreign {
                out.code(text, at..end);
            } else if text[at..].starts_with("<v") {
                out.end_block();
            }
            (start, at) = (end, end);
        } else if std::mem::take(&mut is_first) {
            // A dash or an arrow marks a new speaker.
            let words = text[at..].trim_start_matches(['-', '–', '>', '♪', ' ']);
            let has_ended = out.block_text().trim_end().ends_with(['.', '!', '?', ']', ')']);
            let goes_on = words.starts_with(char::is_lowercase) && !has_ended;
            if !text[at..].trim_start().starts_with(words) || (starts_cue && !goes_on) {
                out.end_block();
            }
            (start, at) = (text.len() - words.len(), text.len() - words.len());
        } else if let Some((decoded, end)) = html::entity(text, at) {
            out.text(text, start..at);
            out.decoded(&decoded, at..end);
            (start, at) = (end, end);
        } else {
            at += 1;
        }
    }
    out.text(text, start..text.len());
}

/// The end of `<i>`, `<v Ann>`, `<00:01.000>` or `{\an8}`. Words in another language are taken
/// together with their tags, which the first value says, and so is the text of a ruby.
fn tag(text: &str, at: usize) -> Option<(bool, usize)> {
    let opens = match (byte(text, at), byte(text, at + 1)) {
        (b'<', next) => next.is_ascii_alphanumeric() || next == b'/',
        (b'{', next) => next == b'\\' || byte(text, at + 2) == b'}' || next == b'/',
        _ => false,
    };
    let end = opens.then(|| scan::past_brackets(text, at, TAG_REACH))??;
    let inside = &text[at + 1..end - 1];
    let language = inside.strip_prefix("lang").and_then(|rest| rest.split(' ').nth(1));
    Some(match language.and_then(locale::is_foreign) {
        Some(true) => (true, scan::past(text, end, "</lang>")),
        _ if inside == "rt" => (false, scan::find(text, end, "</").unwrap_or(text.len())),
        _ => (false, end),
    })
}
