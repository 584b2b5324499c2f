//! Licence texts, whose wording is not the project's to change.

use std::path::Path;

use super::{first_lines, head};
use crate::Format;

const NAMES: &[&str] = &["license", "licence", "copying", "unlicense", "copyright", "patents"];

/// Phrases of the common licences and of their notices, in lower case.
const WORDINGS: &[&str] = &[
    "permission is hereby granted, free of charge",
    "permission to use, copy, modify",
    "redistribution and use in source and binary forms",
    "licensed under the apache license",
    "licensed to the apache software foundation",
    "is free software; you can redistribute it",
    "is free software: you can redistribute it",
    "everyone is permitted to copy and distribute verbatim copies",
    "terms and conditions for use, reproduction, and distribution",
    "subject to the terms of the mozilla public",
    "mozilla public license version 2.0",
    "free and unencumbered software released into the public domain",
    "this software is provided 'as-is'",
    "creative commons corporation",
    "creative commons legal code",
    "this font software is licensed under the sil open font license",
    "boost software license - version 1.0",
    "eclipse public license - v",
];

/// How many lines of titles and copyright holders may come before a licence's own words.
const OPENING_LINES: usize = 6;

/// Whether the file is the text of a licence. Source code that deals with licences is not, and
/// neither is a page that ends with one.
pub fn is_licence(path: &Path, text: &str) -> bool {
    let is_document = matches!(
        Format::of_file(path, text),
        None | Some(
            Format::Text | Format::Markdown | Format::Rst | Format::AsciiDoc | Format::Html
        )
    );
    if !is_document {
        return false;
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = name.split('.').next().unwrap_or_default();
    let is_name = |word: &str| {
        NAMES.iter().any(|name| {
            word.eq_ignore_ascii_case(name) || word.eq_ignore_ascii_case(&format!("{name}s"))
        })
    };
    // `LICENSE-MIT` is a licence, but `license-keys.md` and `copying.md` may be pages of a manual.
    let part = name.split(['.', '-', '_']).find(|part| is_name(part));
    let folder = path.parent().and_then(Path::file_name).unwrap_or_default();
    if part.is_some_and(|part| !part.contains(char::is_lowercase))
        || ["license", "licence"].iter().any(|name| stem.eq_ignore_ascii_case(name))
        || folder == "LICENSES"
    {
        return true;
    }
    if part.is_some() || is_name(&folder.to_string_lossy()) {
        return is_licence_wording(head(text));
    }
    // A page may start with a licence's notice in a comment, or name its licence in a sentence.
    let opening: Vec<_> = first_lines(text).take(OPENING_LINES).collect();
    let title = opening.first().map(|title| title.to_ascii_lowercase()).unwrap_or_default();
    let is_title = ["license", "licence", "legal code"].iter().any(|word| title.contains(word));
    let is_comment = title.starts_with(['<', '.', '/', '{', '[']);
    let is_whole_text = title.starts_with("copyright")
        && text.len() < 2000
        && Format::from_path(path) == Some(Format::Text);
    !is_comment && (is_title || is_whole_text) && is_licence_wording(&opening.join(" "))
}

/// Whether the text has a phrase of a common licence, however it is wrapped.
pub fn is_licence_wording(text: &str) -> bool {
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ").to_ascii_lowercase();
    WORDINGS.iter().any(|wording| words.contains(wording))
}
