//! Tests of the parser through its public interface.

mod code;
mod data;
mod detect;
mod directives;
mod documents;
mod escaping;
mod guard;
mod languages;
mod markup;
mod mentions;
mod messages;
mod parts;
mod positions;
mod properties;
mod prose_or_code;
mod recovery;
mod templates;
mod tokens;

use gramd_prose::{Format, TokenKind, parse};

/// The keys of a text, with ` | ` between sentences.
fn read(text: &str, format: Format) -> String {
    let document = parse(text, format);
    let sentences = document.sentences.iter().map(|sentence| {
        let keys: Vec<_> = document.tokens_of(sentence).iter().map(|t| document.key(t)).collect();
        keys.join(" ")
    });
    sentences.collect::<Vec<_>>().join(" | ")
}

/// The keys of the tokens at which `check` is still on.
fn checked(text: &str, format_name: &str, check: &str) -> String {
    let document = parse(text, format(format_name));
    let tokens = document.tokens.iter().filter(|token| !document.is_suppressed(token.span, check));
    tokens.map(|token| document.key(token)).collect::<Vec<_>>().join(" ")
}

/// Asserts that each text has the word `teh`, and whether it can get a finding of this kind.
#[track_caller]
fn assert_teh_is_checked(format_name: &str, kind: &str, expected: bool, texts: &[&str]) {
    let has_teh = |keys: String| keys.split(' ').any(|key| key == "teh");
    let is_right = |text: &str| {
        has_teh(read(text, format(format_name)))
            && has_teh(checked(text, format_name, kind)) == expected
    };
    let wrong: Vec<_> = texts.iter().filter(|text| !is_right(text)).collect();
    assert!(wrong.is_empty(), "as {format_name}, checked should be {expected} in {wrong:#?}");
}

/// Asserts that in each text every `prose` is a word that is checked as English, and no `teh` is,
/// with either kind of line ending.
#[track_caller]
fn assert_tells_apart(format_name: &str, texts: &[&str]) {
    let mut wrong = String::new();
    for text in texts.iter().flat_map(|text| [text.to_string(), text.replace('\n', "\r\n")]) {
        let document = parse(&text, format(format_name));
        let is_checked = |at: usize| {
            document.tokens.iter().any(|token| {
                token.kind == TokenKind::Word
                    && token.span.range().contains(&at)
                    && !document.is_suppressed(token.span, "spell")
                    && !document.is_foreign(token.span)
            })
        };
        if !text.match_indices("prose").all(|(at, _)| is_checked(at))
            || text.match_indices("teh").any(|(at, _)| is_checked(at))
        {
            wrong += &format!("\n{text:?}\n  read as: {}", read(&text, format(format_name)));
        }
    }
    assert!(wrong.is_empty(), "misread as {format_name}:{wrong}");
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
