//! Decides how a document is read, or that it is skipped, as `gramd check` does in a folder.

use gramd_config::Handling;
use gramd_project::{Skip, format_of_found, format_of_named, or_opaque};
use gramd_prose::Format;

use crate::document::Document;

pub fn format_of(document: &Document, handling: Handling) -> Result<Format, Skip> {
    let text = document.text.as_str();
    let by_language = match document.language_id.as_str() {
        "" => Some(Format::Text),
        id => Format::from_name(id),
    };
    let Some(path) = &document.path else { return by_language.ok_or(Skip::UnknownFormat) };
    if document.git.message_rules.is_some() {
        return Ok(Format::CommitVerbatim);
    }
    if gramd_files::is_binary(text.as_bytes()) {
        return Err(Skip::Binary);
    }
    let decide = |handling| format_of_found(path, text, &handling, document.git.attributes);
    // The language id counts only where the name says nothing against it. Editors call whatever they
    // do not know plain text, and older versions of Eglot give every file the id of the first.
    let name_allows = || {
        format_of_named(path, text, &handling).is_ok()
            || (Format::from_path(path).is_none()
                && path.extension().is_some_and(|it| *it == *document.language_id))
    };
    let format = match decide(handling) {
        Err(Skip::UnknownFormat) if name_allows() => {
            decide(Handling { format: by_language, ..handling })
        }
        decided => decided,
    };
    or_opaque(format, path, text, &handling)
}

/// Completes "It is skipped because".
pub fn explain(reason: Skip) -> &'static str {
    match reason {
        Skip::Excluded => "the settings exclude it",
        Skip::Generated => "it is generated",
        Skip::Vendored => "it is vendored",
        Skip::Licence => "it is a licence",
        Skip::UnknownFormat => "its format is unknown; [formats] in gramd.toml can name one",
        _ => "it is not text",
    }
}
