//! The catalogues of gettext. A template has the program's messages as its `msgid`s. In a translation
//! they are keys that have to match the program, so only the `msgstr`s are read, if they are English.

use std::ops::Range;

use super::{guess, message};
use crate::builder::Builder;
use crate::quoting::Quoting;
use crate::scan::{self, Line};
use crate::{Role, locale};

pub fn read_template(source: &str, out: &mut Builder) {
    match locale::is_foreign(language(source)) {
        Some(true) => {}
        Some(false) => read(source, &["msgid", "msgstr"], out),
        None => read(source, &["msgid"], out),
    }
}

pub fn read_translation(source: &str, out: &mut Builder) {
    if !locale::is_foreign(language(source)).unwrap_or_else(|| !looks_english(source)) {
        read(source, &["msgstr"], out);
    }
}

/// Reads the strings under the keywords that start with one of `wanted`.
fn read(source: &str, wanted: &[&str], out: &mut Builder) {
    for (line, keyword) in lines(source) {
        if line.text.starts_with('#') {
            out.comment(source, line.range());
            continue;
        }
        if !line.text.starts_with('"') {
            out.start_block(Role::Paragraph);
        }
        if let Some(content) =
            string(source, &line).filter(|_| wanted.iter().any(|it| keyword.starts_with(it)))
        {
            message::read(source, content, Quoting::Backslash(b'"'), out);
        }
    }
    out.end_block();
}

/// Each line with the keyword that it belongs to, which is empty in the header.
fn lines(source: &str) -> impl Iterator<Item = (Line<'_>, &str)> {
    // The header is the translation of the empty message.
    let (mut keyword, mut is_header) = ("", true);
    scan::lines(source, 0).map(move |line| {
        if !line.text.starts_with(['"', '#']) {
            keyword = line.text.split([' ', '\t', '[', '"']).next().unwrap_or_default();
            is_header |= keyword == "msgid";
        }
        is_header &= keyword != "msgid" || string(source, &line).is_none_or(|it| it.is_empty());
        (line, if is_header { "" } else { keyword })
    })
}

/// Whether the translations have as many of English's commonest words as English has. Short ones
/// such as "in" and "to" are words of other languages too.
fn looks_english(source: &str) -> bool {
    let translated = lines(source).filter(|(_, keyword)| *keyword == "msgstr");
    let strings = translated.filter_map(|(line, _)| string(source, &line));
    let words = strings.flat_map(|it| source[it].split(' ')).filter_map(guess::plain_word);
    let (all, common) = words.fold((0, 0), |(all, common), word| {
        (all + 1, common + usize::from(word.len() > 2 && guess::is_function_word(word)))
    });
    common * 8 > all
}

/// The language that the header names; empty in a template.
fn language(source: &str) -> &str {
    let field = scan::lines(source, 0).find_map(|line| line.text.strip_prefix("\"Language:"));
    field.and_then(|field| field.split(['\\', '"']).next()).unwrap_or_default().trim()
}

/// The content of the string on the line.
fn string(source: &str, line: &Line) -> Option<Range<usize>> {
    let start = line.at + line.text.find('"')? + 1;
    Some(start..scan::closing_quote(source, start))
}
