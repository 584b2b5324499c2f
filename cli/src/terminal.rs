//! What every command needs in order to write to a terminal, a pipe or a log.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};

use anstyle::AnsiColor;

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
    let style = AnsiColor::Red.on_default().bold();
    let message = message.to_string();
    let lines: Vec<_> = message.lines().map(printable).collect();
    // Nobody is left to tell if standard error is closed.
    let _ = writeln!(anstream::stderr(), "{style}error{style:#}: {}", lines.join("\n    "));
}

/// Whether standard output was closed early, as `head` does. Only a bare I/O error counts: one
/// with context comes from something else, such as the daemon's socket.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let outermost = error.chain().next().and_then(|error| error.downcast_ref::<io::Error>());
    outermost.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
