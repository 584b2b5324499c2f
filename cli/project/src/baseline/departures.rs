//! Which entries have lost their text to another file.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::path::Path;

use gramd_prose::Format;
use gramd_protocol::MAX_DOCUMENT_BYTES;

use super::Entry;
use crate::words::Words;

/// With fewer words than this beside the marked ones, a mended sentence cannot be told from a missing one.
const LEAST_TRACE: usize = 2;

/// For each of a file's entries, whether its sentence is gone from there, as it is after a rename or a move.
/// A sentence that was only mended still has the longer side of its quote.
pub fn of_file(path: &Path, entries: &[Entry]) -> Vec<bool> {
    let content = match gramd_files::read_regular(path, MAX_DOCUMENT_BYTES) {
        Err(error) => return vec![error.kind() == ErrorKind::NotFound; entries.len()],
        Ok(bytes) => gramd_files::decode(bytes),
    };
    let Some(text) = content.map(|it| it.text) else { return vec![false; entries.len()] };
    let words = Words::new(&text, Format::of_file(path, &text).unwrap_or(Format::Text));
    let words = words.at(words.all());

    let traces = entries.iter().map(|entry| {
        let [before, _, after] = entry.parts();
        if before.len() > after.len() { before } else { after }
    });
    let traces: Vec<_> = traces.collect();
    let mut missing: HashSet<_> = traces.iter().map(Vec::as_slice).collect();
    missing.retain(|trace| trace.len() >= LEAST_TRACE);
    for length in HashSet::<_>::from_iter(missing.iter().map(|trace| trace.len())) {
        for window in words.windows(length) {
            missing.remove(window);
        }
    }
    traces.iter().map(|trace| missing.contains(trace.as_slice())).collect()
}
