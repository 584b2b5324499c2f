//! Cuts text into runs of ASCII letters, and those at the capitals of camel case.

use std::ops::Range;

/// The words that start in `range`.
pub fn words(text: &[u8], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let run =
        |from: usize, test: fn(&u8) -> bool| text[from..].iter().take_while(|it| test(it)).count();
    let mut at = range.start;
    if at > 0 && text[at - 1].is_ascii_alphabetic() {
        at += run(at, u8::is_ascii_lowercase);
    }
    std::iter::from_fn(move || {
        loop {
            let start = at + text.get(at..range.end)?.iter().position(u8::is_ascii_alphabetic)?;
            // The letter of `\n` or `%s` is no part of the word after it.
            if start > 0
                && matches!(
                    (text[start - 1], text[start]),
                    (b'\\', b'n' | b'r' | b't') | (b'%', b'd' | b's')
                )
            {
                at = start + 1;
                continue;
            }
            let capitals = run(start, u8::is_ascii_uppercase);
            let small = run(start + capitals, u8::is_ascii_lowercase);
            let is_plural = small == 1 && text[start + capitals] == b's';
            at = start
                + if capitals > 1 && small > 0 && !is_plural {
                    capitals - 1
                } else {
                    capitals + small
                };
            return Some(start..at);
        }
    })
}
