//! Tests of the parser through its public interface.

mod code;
mod detect;
mod directives;
mod markup;
mod positions;
mod properties;
mod tokens;

use gramd_prose::{Format, parse};

/// The keys of a text, with ` | ` between sentences.
fn read(text: &str, format: Format) -> String {
    let document = parse(text, format);
    let sentences = document.sentences.iter().map(|sentence| {
        let keys: Vec<_> = document.tokens_of(sentence).iter().map(|t| document.key(t)).collect();
        keys.join(" ")
    });
    sentences.collect::<Vec<_>>().join(" | ")
}

fn format(name: &str) -> Format {
    Format::from_name(name).unwrap_or_else(|| panic!("no format is named {name}"))
}

/// Asserts that each text gives its keys, with any kind of line ending and with a byte-order mark.
#[track_caller]
fn assert_reads(format_name: &str, cases: &[(&str, &str)]) {
    let mut wrong = String::new();
    for (text, expected) in cases {
        let saved = [
            text.to_string(),
            text.replace('\n', "\r\n"),
            format!("\u{feff}{}", text.replace('\n', "\r")),
        ];
        let mut readings = saved.iter().map(|text| (text, read(text, format(format_name))));
        if let Some((text, actual)) = readings.find(|(_, actual)| actual != expected) {
            wrong += &format!("\n{text:?}\n  expected: {expected}\n    actual: {actual}");
        }
    }
    assert!(wrong.is_empty(), "misread as {format_name}:{wrong}");
}
