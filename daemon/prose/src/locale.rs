//! The tags and names by which a text or a path says what human language it is in.

use std::path::Path;

/// The codes that are taken for a language where something else could stand, as in a file's name.
const COMMON_CODES: &str = "af ar az be bg bn bs ca cs cy da de el eo es et eu fa fi fr ga gl he hi \
    hr hu hy id is it ja ka kk ko lt lv mk ms nb nl nn no pl pt ro ru sk sl sq sr sv sw ta te th tr \
    uk ur vi zh";

fn primary(tag: &str) -> &str {
    tag.trim().split(['-', '_', '@', '.']).next().unwrap_or_default()
}

/// Whether a tag such as `fr` or `en-GB` is that of a language other than English. None if it names
/// no language.
pub fn is_foreign(tag: &str) -> Option<bool> {
    let code = primary(tag).to_ascii_lowercase();
    let is_code = matches!(code.len(), 2 | 3) && code.bytes().all(|b| b.is_ascii_lowercase());
    match code.as_str() {
        "en" | "eng" => Some(false),
        "und" | "mul" => None,
        _ => is_code.then_some(true),
    }
}

/// The same where the tag may also be that of a programming language, or any short word.
pub fn is_surely_foreign(tag: &str) -> Option<bool> {
    is_foreign(tag).filter(|&is_foreign| {
        !is_foreign || COMMON_CODES.split(' ').any(|code| code == primary(tag))
    })
}

/// The same for the names that babel and polyglossia use, such as `british` and `ngerman`.
pub fn is_foreign_name(name: &str) -> Option<bool> {
    const ENGLISH: &str = "american australian british canadian english newzealand ukenglish \
        usenglish";
    const OTHERS: &str = "acadian afrikaans albanian arabic armenian austrian basque bengali brazil \
        brazilian bulgarian catalan chinese croatian czech danish dutch esperanto estonian farsi \
        finnish francais french frenchb galician german germanb greek hebrew hindi hungarian \
        icelandic indonesian irish italian japanese korean latin latvian lithuanian magyar naustrian \
        ngerman norsk norwegian nswissgerman nynorsk persian polish portuges portuguese romanian \
        russian sanskrit serbian slovak slovene slovenian spanish swedish swissgerman thai turkish \
        ukrainian vietnamese welsh";
    let name = name.trim();
    let is_among = |names: &str| names.split(' ').any(|known| known.eq_ignore_ascii_case(name));
    (is_among(ENGLISH) || is_among(OTHERS)).then(|| !is_among(ENGLISH))
}

/// Whether the end of the file's name, as in `en.json` or `messages_pt_BR.properties`, is the tag of
/// another language.
pub fn is_named_foreign(path: &Path) -> Option<bool> {
    let stem = path.file_stem()?.to_str()?;
    let mut parts = stem.trim_end_matches(".default").rsplit(['.', '_', '-']);
    let last = parts.next()?;
    let with_region = parts.next().filter(|_| last.len() == 2).and_then(is_surely_foreign);
    with_region.or_else(|| is_surely_foreign(last)).or_else(|| is_foreign_name(stem))
}

/// The same for the name of the file's folder.
pub fn is_filed_foreign(path: &Path) -> Option<bool> {
    let folder = path.parent()?.file_name()?.to_str()?;
    is_surely_foreign(folder).filter(|_| folder.len() <= "en-US".len())
}
