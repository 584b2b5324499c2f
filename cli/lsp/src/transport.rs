//! Messages on standard input and output.
//!
//! Editors pass on whatever a buffer holds, stray bytes and half surrogates included. The reader
//! of `lsp_server` gives up at those, so this one puts U+FFFD in their place.

use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::sync::mpsc::Sender;

use gramd_protocol::MAX_REQUEST_BYTES;
use lsp_server::{ErrorCode, Message};
use serde_json::json;

use crate::Event;

const MAX_HEADER_BYTES: u64 = 1024;

/// Starts the thread that turns standard input into events.
pub fn listen(events: Sender<Event>) {
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        let end = loop {
            let event = match read_frame(&mut input) {
                Ok(Some(frame)) => parse(&frame).map_or_else(Event::Unreadable, Event::Message),
                end => break end.map(drop),
            };
            if events.send(event).is_err() {
                return;
            }
        };
        let _ = events.send(Event::Closed(end));
    });
}

pub fn send(message: impl Into<Message>) -> io::Result<()> {
    let mut frame = Vec::new();
    message.into().write(&mut frame)?;
    write(&frame)
}

/// Answers a message whose id could not be read.
pub fn refuse(reason: &str) -> io::Result<()> {
    let error = json!({ "code": ErrorCode::ParseError as i32, "message": reason });
    let body = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
}

fn write(frame: &[u8]) -> io::Result<()> {
    let mut output = io::stdout().lock();
    output.write_all(frame)?;
    output.flush()
}

fn read_frame(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let invalid = |message: String| io::Error::new(ErrorKind::InvalidData, message);
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.by_ref().take(MAX_HEADER_BYTES).read_line(&mut line)? == 0 {
            return Ok(None);
        }
        match line.trim_end().split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("content-length") => {
                length = value.trim().parse::<usize>().ok();
            }
            Some((name, _)) if name.chars().all(|it| it.is_ascii_alphanumeric() || it == '-') => {}
            None if line.trim().is_empty() => break,
            _ => return Err(invalid("expected a Content-Length header".into())),
        }
    }
    let length = length.ok_or_else(|| invalid("a message has no valid Content-Length".into()))?;
    if length > MAX_REQUEST_BYTES {
        let limit = MAX_REQUEST_BYTES >> 20;
        return Err(invalid(format!("a message exceeds the request size limit of {limit} MiB")));
    }
    let mut frame = vec![0; length];
    input.read_exact(&mut frame)?;
    Ok(Some(frame))
}

fn parse(frame: &[u8]) -> Result<Message, String> {
    let json = String::from_utf8_lossy(frame);
    serde_json::from_str(&json)
        .or_else(|_| serde_json::from_str(&without_half_surrogates(&json)))
        .map_err(|error| format!("not a JSON-RPC message: {error}"))
}

fn without_half_surrogates(mut json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(json.len());
    while let Some(at) = json.find('\\') {
        let escape = &json[at..];
        let (length, whole) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, true),
            (Some(0xD800..0xE000), _) => (6, false),
            _ => (if escape.starts_with("\\\\") { 2 } else { 1 }, true),
        };
        mended.push_str(&json[..at]);
        mended.push_str(if whole { &escape[..length] } else { "\u{FFFD}" });
        json = &escape[length..];
    }
    mended + json
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stray_bytes_and_half_surrogates_keep_their_place() {
        let frame = [br#"{"method":"m","params":"\ud83d \ud83e\udd8a \\ud83d "#, &b"\xFF\"}"[..]];
        let Ok(Message::Notification(read)) = parse(&frame.concat()) else { panic!("unread") };
        assert_eq!(read.params, "\u{FFFD} 🦊 \\ud83d \u{FFFD}");
    }
}
