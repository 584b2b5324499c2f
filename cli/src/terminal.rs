//! What every command needs in order to write to a terminal, a pipe or a log.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};

use anstyle::AnsiColor;
use indicatif::HumanCount;
use serde::Serialize;

/// The text with a visible stand-in for each character that could steer a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(steers_terminal) {
        text.chars().map(stand_in).collect()
    } else {
        Cow::Borrowed(text)
    }
}

/// Control characters, line separators, and the marks that reverse the direction of text.
pub fn steers_terminal(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn stand_in(character: char) -> char {
    const PICTURE_OF_NUL: u32 = 0x2400;
    match character {
        '\t' => ' ',
        '\0'..' ' => char::from_u32(PICTURE_OF_NUL + character as u32).unwrap_or('\u{fffd}'),
        _ if steers_terminal(character) => '\u{fffd}',
        _ => character,
    }
}

/// Reports a failure on standard error. The message may have several lines.
pub fn error(message: impl Display) {
    labelled("error", AnsiColor::Red, message);
}

pub fn warning(message: impl Display) {
    labelled("warning", AnsiColor::Yellow, message);
}

fn labelled(label: &str, colour: AnsiColor, message: impl Display) {
    let style = colour.on_default().bold();
    let message = message.to_string();
    let lines: Vec<_> = message.lines().map(printable).collect();
    // Nobody is left to tell if standard error is closed.
    let _ = writeln!(anstream::stderr(), "{style}{label}{style:#}: {}", lines.join("\n  | "));
}

/// Writes one line of news to standard error.
pub fn note(message: impl Display) {
    let _ = io::stderr().write_all(format!("{}\n", printable(&message.to_string())).as_bytes());
}

/// Whether standard output was closed early, as `head` does. Only a bare I/O error counts: one
/// with context comes from something else, such as the daemon's socket.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let outermost = error.chain().next().and_then(|error| error.downcast_ref::<io::Error>());
    outermost.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

/// Writes a value as one line of JSON, with everything that could steer a terminal escaped.
pub fn write_json(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    write_json_part(out, value)?;
    writeln!(out)
}

/// The same without the end of the line.
pub fn write_json_part(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    let json = serde_json::to_string(value)?;
    let mut rest = json.as_str();
    while let Some((at, character)) = rest.char_indices().find(|&(_, c)| steers_terminal(c)) {
        write!(out, "{}\\u{:04x}", &rest[..at], character as u32)?;
        rest = &rest[at + character.len_utf8()..];
    }
    write!(out, "{rest}")
}

/// Buffered standard output, which drops colours where they are not wanted.
pub fn stdout() -> impl Write {
    io::BufWriter::with_capacity(64 << 10, anstream::stdout())
}

/// A number with its noun: "1 file", "1,200 files".
pub fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", HumanCount(number as u64), if number == 1 { "" } else { "s" })
}
