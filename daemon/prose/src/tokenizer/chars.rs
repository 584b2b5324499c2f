//! Classes of characters.

use unicode_normalization::char::is_combining_mark;

use crate::Case;

/// Characters that change only how text is laid out: soft hyphens, joiners, direction marks.
pub fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}'
            | '\u{feff}'
    )
}

/// Emoji and the characters that they are put together from. They yield no token.
pub fn is_emoji(c: char) -> bool {
    matches!(
        c,
        '\u{20e3}' | '\u{2139}' | '\u{231a}'..='\u{231b}' | '\u{23e9}'..='\u{23fa}'
            | '\u{2600}'..='\u{27bf}' | '\u{2b00}'..='\u{2bff}' | '\u{fe00}'..='\u{fe0f}'
            | '\u{1f000}'..='\u{1faff}' | '\u{e0020}'..='\u{e007f}'
    )
}

/// Scripts that put no spaces between words: Thai, Lao, Myanmar, Khmer, Japanese and Chinese.
pub fn is_unspaced(c: char) -> bool {
    matches!(
        c,
        '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}'
            | '\u{3005}'..='\u{3007}' | '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}'
            | '\u{f900}'..='\u{faff}' | '\u{ff66}'..='\u{ff9f}' | '\u{20000}'..='\u{323af}'
    )
}

/// A letter or accent of a script with spaces.
pub fn is_letter(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphabetic();
    }
    // General punctuation is common, and the Unicode tables are slow.
    !matches!(c, '\u{2000}'..='\u{206f}')
        && !is_unspaced(c)
        && !is_emoji(c)
        && (c.is_alphabetic() || is_combining_mark(c))
}

pub fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’' | '´')
}

pub fn is_hyphen(c: char) -> bool {
    matches!(c, '-' | '‐' | '‑')
}

/// The capitals of a word. What follows an apostrophe does not make it mixed: "API's", "O'Neil".
pub fn case_of(word: &str) -> Case {
    let stem = word.split(is_apostrophe).next().unwrap_or(word);
    let capitals = stem.chars().filter(|c| c.is_uppercase()).count();
    let is_shouted = || !word.chars().any(char::is_lowercase) && stem.len() < word.len();
    match capitals {
        0 => Case::Lower,
        1 if word.starts_with(char::is_uppercase) && !is_shouted() => Case::Title,
        _ if stem.chars().any(char::is_lowercase) => Case::Mixed,
        _ => Case::Upper,
    }
}
