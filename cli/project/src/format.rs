//! Decides a file's format, or the reason to skip it.

use std::path::Path;
use std::sync::LazyLock;

use gramd_config::Handling;
use gramd_prose::Format;

use crate::git::Attributes;

/// The endings of lock files, minified files and encoded data, which are full of random letters,
/// and of the commonest binary files, which would use up the limit on reading. The baseline
/// must not vouch for the misspellings that it quotes.
const UNREAD: &str = ".lock .lockb .lockfile .locked -lock.json .lock.json -lock.yaml .lock.hcl \
    shrinkwrap.json .resolved .sum .min.js .min.mjs .min.css .map .svg .pem .crt .asc .pdf .png \
    .jpg .jpeg .gif .webp .ico .woff .woff2 .ttf .otf .zip .gz .jar .mp3 .mp4 .gramd-baseline";

/// False if a file's name shows that it has no words worth reading.
pub(crate) fn has_words(path: &Path) -> bool {
    static ENDINGS: LazyLock<Vec<&str>> = LazyLock::new(|| UNREAD.split_whitespace().collect());
    let path = path.to_string_lossy().to_ascii_lowercase();
    !ENDINGS.iter().any(|ending| path.ends_with(ending))
}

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
    if attributes.generated.is_none() && gramd_prose::is_generated(text, format) {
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

/// Where identifiers are checked, a file of unknown format is read for those alone.
pub fn or_opaque(
    format: Result<Format, Skip>,
    path: &Path,
    text: &str,
    handling: &Handling,
) -> Result<Format, Skip> {
    match format {
        Err(Skip::UnknownFormat) if handling.identifiers && has_words(path) => {
            if gramd_prose::is_generated(text, Format::Opaque) {
                Err(Skip::Generated)
            } else {
                Ok(Format::Opaque)
            }
        }
        decided => decided,
    }
}

fn known_format(path: &Path, text: &str, handling: &Handling) -> Option<Format> {
    // A pattern such as "notes/*" must not turn a script into prose.
    let is_code =
        |format: &Format| matches!(format.without_strings(), Format::Code(_) | Format::Opaque);
    let mapped = handling.format.filter(|format| is_code(format) || !text.starts_with("#!"));
    let format = mapped.or_else(|| Format::of_file(path, text))?;
    Some(if handling.strings { format.with_strings() } else { format })
}
