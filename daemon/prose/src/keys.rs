//! The form under which a token is counted and looked up.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::tokenizer::chars::is_invisible;

pub const CODE_KEY: &str = "<code>";
pub const URL_KEY: &str = "<url>";
pub const NUMBER_KEY: &str = "<num>";

/// The index's form of a word or punctuation mark: lower case, NFC, with straight apostrophes and
/// quotes, and without soft hyphens or other invisible characters.
pub fn key(word: &str) -> Cow<'_, str> {
    if word.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) {
        return Cow::Borrowed(word);
    }
    let mut key = String::with_capacity(word.len());
    push_key(word, &mut key);
    Cow::Owned(key)
}

/// Whether a key is the pronoun "I", or a contraction of it. The lexicon spells it as the letter.
pub fn is_pronoun_i(key: &str) -> bool {
    key.split('\'').next() == Some("i")
}

pub(crate) fn push_key(word: &str, keys: &mut String) {
    let start = keys.len();
    let mut may_compose = false;
    for c in word.chars() {
        match c {
            _ if c.is_ascii() => keys.push(c.to_ascii_lowercase()),
            '‘' | '’' | '‚' | '‛' | 'ʼ' | '´' | '‹' | '›' => keys.push('\''),
            '“' | '”' | '„' | '‟' | '«' | '»' => keys.push('"'),
            '‐' | '‑' => keys.push('-'),
            '‒' | '–' | '―' => keys.push('—'),
            '…' => keys.push_str("..."),
            // Lower-casing a capital sigma cannot tell which of its two small forms is meant.
            'ς' => keys.push('σ'),
            'ﬀ'..='ﬆ' => keys.extend(c.nfkc()),
            _ if is_invisible(c) => {}
            _ => {
                may_compose |= c >= '\u{300}';
                keys.extend(c.to_lowercase());
            }
        }
    }
    if may_compose && !unicode_normalization::is_nfc(&keys[start..]) {
        let decomposed = keys.split_off(start);
        keys.extend(decomposed.nfc());
    }
}
