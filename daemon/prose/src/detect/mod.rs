//! What a file's content says about it: its format, and whether a program or a lawyer wrote it.

mod generated;
mod licence;
mod markup;
mod messages;
mod script;

use std::path::Path;

pub use self::generated::{is_generated, is_notice as is_generated_notice};
pub use self::licence::{is_licence, is_licence_wording};
pub use self::markup::is_page;
pub use self::messages::is_english_locale;
use crate::Format;
use crate::format::TEMPLATE_EXTENSIONS;

/// How much of a file's start is looked at.
const HEAD_BYTES: usize = 8192;

/// The start of a text, without a byte-order mark.
fn head(text: &str) -> &str {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    &text[..text.floor_char_boundary(HEAD_BYTES)]
}

/// The lines of [`head`], trimmed, whatever their endings. Blank ones are left out.
fn first_lines(text: &str) -> impl Iterator<Item = &str> {
    head(text).split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty())
}

impl Format {
    /// The format of a file, by its name and the first 8 KiB of its text. None if it has no prose
    /// that can be read.
    ///
    /// This corrects [`Format::from_path`] both ways: a script is code whatever its name, and a
    /// PGP key named `.asc` is not AsciiDoc.
    pub fn of_file(path: &Path, text: &str) -> Option<Format> {
        let by_name = Format::from_path(path);
        if by_name == Some(Format::Commit) {
            return by_name;
        }
        if let Some(command) = script::command(head(text)) {
            let code_by_name = by_name.filter(|format| matches!(format, Format::Code(_)));
            return script::language(command).map(Format::Code).or(code_by_name);
        }
        let is_armoured = first_lines(text).next().is_some_and(is_armour);
        match by_name {
            // A signed announcement is prose, but a fix would break its signature.
            Some(Format::Text) if is_armoured => None,
            Some(Format::AsciiDoc) if has_extension(path, "asc") && !is_asciidoc(text) => None,
            // A rotated log or a version number ends in a digit too.
            Some(Format::Man) => first_lines(text).any(opens_manual).then_some(Format::Man),
            None | Some(Format::Text) if starts_as_manual(text) => Some(Format::Man),
            Some(Format::Html) if TEMPLATE_EXTENSIONS.iter().any(|it| has_extension(path, it)) => {
                markup::format_of_template(path, text)
            }
            Some(Format::Fluent) if is_freemarker(text) => None,
            Some(Format::Fluent | Format::Subtitles) if messages::is_translation(path) => None,
            Some(Format::Properties) if !messages::is_english_bundle(path) => None,
            None if has_extension(path, "xml") => markup::format_of_xml(text),
            _ => by_name,
        }
    }

    /// Whether the start of a file can give it a format although its name gives none.
    pub fn may_show_in_text(path: &Path) -> bool {
        path.extension().is_none() || has_extension(path, "xml")
    }
}

/// FreeMarker's templates are named `.ftl` too.
fn is_freemarker(text: &str) -> bool {
    ["<#", "<@", "[#"].iter().any(|mark| head(text).contains(mark))
        || first_lines(text).next().is_some_and(|line| line.starts_with(['<', '$']))
}

fn opens_manual(line: &str) -> bool {
    [".TH ", ".SH ", ".Dd", ".Dt ", ".Sh ", ".PP", ".TP"]
        .iter()
        .any(|start| line.starts_with(start))
}

fn starts_as_manual(text: &str) -> bool {
    let first =
        first_lines(text).find(|line| !line.starts_with(".\\\"") && !line.starts_with("'\\\""));
    first.is_some_and(|line| line.starts_with(".TH ") || line.starts_with(".Dd "))
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// Whether the line opens a key, signature or message of PGP, or a PEM certificate.
fn is_armour(line: &str) -> bool {
    line.starts_with("-----BEGIN ") && line.ends_with("-----")
}

/// Files named `.asc` also hold PGP keys, often below a listing of their owners, as well as grids
/// of elevations and circuits of LTspice.
fn is_asciidoc(text: &str) -> bool {
    const OTHER_STARTS: &[&str] = &["ncols ", "NCOLS ", "Version 4", "pub ", "sec "];
    let first = first_lines(text).next().unwrap_or_default();
    let before_markup =
        |line: &&str| !line.starts_with(['=', '[']) && !matches!(*line, "----" | "....");
    !OTHER_STARTS.iter().any(|start| first.starts_with(start))
        && !first_lines(text).take_while(before_markup).any(is_armour)
}
