//! The messages in a resource bundle of Java, as `java.util.Properties` reads them.

use crate::builder::Builder;
use crate::formats::message;
use crate::quoting::Quoting;
use crate::scan::{self, Line, byte};

pub fn read(source: &str, out: &mut Builder) {
    let mut lines = scan::lines(source, 0);
    while let Some(first) = lines.next() {
        if first.text.starts_with(['#', '!']) {
            out.comment(source, first.range());
            continue;
        }
        let mut last = first;
        while goes_on(&last)
            && let Some(next) = lines.next()
        {
            last = next;
        }
        let key = key_length(first.text);
        let rest = first.skip(key);
        let value = rest.skip(usize::from(rest.text.starts_with(['=', ':']))).at..last.end();
        let text = &source[value.clone()];
        if message::is_for_people(&first.text[..key], text) {
            let is_pattern = text.contains("''")
                || text.split('{').skip(1).any(|it| byte(it, 0).is_ascii_digit());
            message::read_forms(source, value, Quoting::Properties { is_pattern }, out);
        }
    }
}

fn goes_on(line: &Line) -> bool {
    line.text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

fn key_length(line: &str) -> usize {
    let mut at = 0;
    while at < line.len() && !b"=: \t".contains(&byte(line, at)) {
        at += 1 + usize::from(byte(line, at) == b'\\');
    }
    at.min(line.len())
}
