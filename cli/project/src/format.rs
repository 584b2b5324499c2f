//! Decides a file's format, or the reason to skip it.

use std::path::Path;

use gramd_config::Handling;
use gramd_prose::Format;

use crate::git::Attributes;

/// Why a path is not checked, in the order in which a summary lists the reasons.
#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Skip {
    Excluded,
    Binary,
    UnknownEncoding,
    UnknownFormat,
    /// JSON or a notebook that is over the size limit.
    LargeData,
    Generated,
    Vendored,
    Licence,
    Hidden,
    Link,
    /// It was named beside `--staged`.
    Untracked,
}

/// The format of a file that was found in a folder or in git, or that a hook passed on.
pub fn format_of_found(
    path: &Path,
    text: &str,
    handling: &Handling,
    attributes: Attributes,
) -> Result<Format, Skip> {
    if let Some(reason) = attributes.reason_to_skip() {
        return Err(reason);
    }
    if gramd_prose::is_licence(path, text) {
        return Err(Skip::Licence);
    }
    let format = known_format(path, text, handling).ok_or(Skip::UnknownFormat)?;
    if attributes.generated.is_none() && gramd_prose::is_generated(text) {
        return Err(Skip::Generated);
    }
    Ok(format)
}

/// The format of a file that a person asked for by name. It is read even if it is generated or a
/// licence, and without an extension it is plain text.
pub fn format_of_named(path: &Path, text: &str, handling: &Handling) -> Result<Format, Skip> {
    let is_dotfile = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let is_plain = path.extension().is_none() && !is_dotfile && !text.starts_with("#!");
    (known_format(path, text, handling).or(is_plain.then_some(Format::Text)))
        .ok_or(Skip::UnknownFormat)
}

/// Whether a file is read as plain text only because nothing is known of it. It may be code, as a `Justfile` is.
pub fn may_be_code(path: &Path, text: &str, format: Format, handling: &Handling) -> bool {
    format == Format::Text && handling.format.is_none() && Format::of_file(path, text).is_none()
}

fn known_format(path: &Path, text: &str, handling: &Handling) -> Option<Format> {
    // A pattern such as "notes/*" must not turn a script into prose.
    let is_code = |format: &Format| matches!(format.without_strings(), Format::Code(_));
    let mapped = handling.format.filter(|format| is_code(format) || !text.starts_with("#!"));
    let format = mapped.or_else(|| Format::of_file(path, text))?;
    Some(if handling.strings { format.with_strings() } else { format })
}
