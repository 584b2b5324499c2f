//! The files that hold a program's messages in English. Only their paths tell them from other data.

use std::path::{self, Path};

use crate::locale::{is_filed_foreign, is_named_foreign, is_surely_foreign};

/// Folders of translations.
const FOLDERS: &str = "_locales i18n intl l10n lang langs languages locale locales localization \
    messages translation translations";

/// How the names of files of messages end.
const NAMES: &str = "bundle common errors i18n labels language message messages resources strings \
    text texts translation translations";

fn is_folder_of_translations(folder: Option<&Path>) -> bool {
    let name = folder.and_then(Path::file_name).unwrap_or_default();
    FOLDERS.split(' ').any(|known| name.eq_ignore_ascii_case(known))
}

fn is_named_as_messages(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    NAMES.split(' ').any(|name| stem.ends_with(name))
}

/// The path with the folders above the working directory, which may be those that tell.
fn with_folders(path: &Path) -> path::PathBuf {
    path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

/// Whether the path is like `en.json`, `app_en_GB.arb` or `locales/en/home.json`.
pub fn is_english_locale(path: &Path) -> bool {
    let path = with_folders(path);
    let is_filed_as_english = is_filed_foreign(&path) == Some(false)
        && (is_folder_of_translations(path.ancestors().nth(2)) || is_named_as_messages(&path));
    is_filed_as_english || is_named_foreign(&path) == Some(false)
}

/// Whether the path says that the file is a translation into another language.
pub fn is_translation(path: &Path) -> bool {
    let path = with_folders(path);
    let mut folders = path.ancestors().take(4);
    let by_folder = folders.find_map(|inner| {
        is_filed_foreign(inner).filter(|_| is_folder_of_translations(inner.ancestors().nth(2)))
    });
    // The tag follows a full stop, since `let-it-be.srt` is not Belarusian.
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let tag = stem.rsplit('.').next().filter(|tag| tag.len() <= "pt-BR".len());
    by_folder.or_else(|| tag.and_then(is_surely_foreign)) == Some(true)
}

/// Whether a `.properties` file holds English messages, and not settings. Java's bundle without a
/// language in its name is the one that the others were translated from.
pub fn is_english_bundle(path: &Path) -> bool {
    let path = with_folders(path);
    let is_bundle = is_named_as_messages(&path) || is_folder_of_translations(path.parent());
    // `messages_xx` is in a language too rare to be known here.
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let has_tag = stem.split('_').skip(1).any(|part| part.len() == 2);
    is_english_locale(&path) || (is_bundle && !has_tag && !is_translation(&path))
}
