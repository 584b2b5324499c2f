//! A query's inputs, from its arguments or from standard input.

use std::io::{self, BufRead, BufReader, Read};
use std::iter;

use anyhow::{Context, Result, ensure};
use gramd_protocol::MAX_DOCUMENT_BYTES;

const CHUNK_BYTES: usize = 16 << 10;
const MOST_INPUTS: usize = 1024;

/// Loose words make one phrase, so that quotes are seldom needed. Quoted phrases are an input
/// each, and so are the arguments of a command that takes single words.
pub fn from_arguments(arguments: Vec<String>, takes_words: bool) -> Vec<String> {
    if arguments == ["-"] {
        Vec::new()
    } else if takes_words || arguments.iter().all(|argument| argument.contains(' ')) {
        arguments
    } else {
        vec![arguments.join(" ")]
    }
}

/// The given inputs, or else the lines of standard input as they come, so that a program can
/// write one and wait for its answer.
pub fn batches(given: Vec<String>) -> impl Iterator<Item = Result<Vec<String>>> {
    let mut stdin = given.is_empty().then(|| BufReader::with_capacity(CHUNK_BYTES, io::stdin()));
    let mut waiting = given.into_iter();
    iter::from_fn(move || {
        if waiting.len() == 0 {
            match read_lines(stdin.as_mut()?).context("standard input") {
                Ok(lines) => waiting = lines.into_iter(),
                Err(error) => return Some(Err(error)),
            }
        }
        (waiting.len() > 0).then(|| Ok(waiting.by_ref().take(MOST_INPUTS).collect()))
    })
}

/// The whole lines that have arrived; none only at the end of the input.
fn read_lines(reader: &mut impl BufRead) -> Result<Vec<String>> {
    let mut bytes = reader.fill_buf()?.to_vec();
    reader.consume(bytes.len());
    let mut rest = reader.take(MAX_DOCUMENT_BYTES as u64);
    if bytes.contains(&0) {
        // UTF-16 cannot be cut at a line feed's byte.
        rest.read_to_end(&mut bytes)?;
    } else if bytes.last().is_some_and(|&byte| byte != b'\n') {
        rest.read_until(b'\n', &mut bytes)?;
    }
    ensure!(rest.limit() > 0, "no line ends within the limit of {} MiB", MAX_DOCUMENT_BYTES >> 20);
    let text = match gramd_files::decode(bytes.clone()) {
        Some(decoded) => decoded.text,
        None => String::from_utf8_lossy(&bytes).into_owned(),
    };
    // Where lines end in line feeds, a stray carriage return must not make one input two.
    let text = if text.contains('\n') { text } else { text.replace('\r', "\n") };
    Ok(text.lines().map(str::to_owned).collect())
}
