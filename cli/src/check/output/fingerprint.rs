//! The hash by which GitHub recognizes a line from one SARIF upload to the next.
//!
//! It has to be GitHub's own hash: the upload action computes it too, and warns if the two differ.

use std::collections::HashMap;
use std::iter;

use crate::check::place::lines;

/// How many UTF-16 units from the start of a line are hashed, not counting spaces and tabs.
const WINDOW: usize = 100;
const END_OF_FILE: u16 = 0xFFFF;

/// For each line, its hash and how many lines up to it have that hash.
pub fn of_lines(text: &str) -> impl Iterator<Item = (u64, usize)> {
    let mut seen = HashMap::<u64, usize>::new();
    lines(text).map(move |line| {
        let hash = hash(&text[line.start..]);
        (hash, *seen.entry(hash).and_modify(|count| *count += 1).or_insert(1))
    })
}

fn hash(text: &str) -> u64 {
    let [tab, line_feed, carriage_return, space] = [b'\t', b'\n', b'\r', b' '].map(u16::from);
    let mut previous = 0;
    let units = text.encode_utf16().filter_map(|unit| {
        let ends_crlf =
            std::mem::replace(&mut previous, unit) == carriage_return && unit == line_feed;
        let counts = unit != space && unit != tab && !ends_crlf;
        counts.then_some(if unit == carriage_return { line_feed } else { unit })
    });
    let window = units.chain([END_OF_FILE]).chain(iter::repeat(0)).take(WINDOW);
    window.fold(0, |hash: u64, unit| hash.wrapping_mul(37).wrapping_add(unit.into()))
}
