//! The user's list of words and phrases.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashSet;
use gramd_plugin::abi;

use super::paragraph::Piece;

/// The words that grammar is made of. Many a name looks like one: IT, AN, the plural of Doe.
const FUNCTION_WORD: u32 = abi::TAG_DETERMINER
    | abi::TAG_PRONOUN
    | abi::TAG_PREPOSITION
    | abi::TAG_CONJUNCTION
    | abi::TAG_AUXILIARY
    | abi::TAG_MODAL
    | abi::TAG_CONTRACTION;

/// Accepted words and phrases, in any letter case, with their plurals and possessives.
#[derive(Default)]
pub(super) struct Accepted<'a> {
    as_written: HashSet<&'a str>,
    words: HashSet<String>,
    /// Each as [`push_parts`] writes it.
    phrases: HashSet<String>,
    /// Every phrase's first part, its first two parts, and so on, but for the last.
    beginnings: HashSet<String>,
}

impl<'a> Accepted<'a> {
    pub fn new(entries: &'a [String]) -> Self {
        let mut accepted = Self::default();
        for entry in entries {
            let mut parts = String::new();
            push_parts(&gramd_prose::key(entry), &mut parts);
            if parts.is_empty() {
                continue;
            } else if !parts.contains(' ') {
                accepted.as_written.insert(entry);
                accepted.words.insert(parts);
            } else if parts.len() <= LONGEST_PHRASE {
                let beginnings = parts.match_indices(' ').map(|(at, _)| parts[..at].to_owned());
                accepted.beginnings.extend(beginnings);
                accepted.phrases.insert(parts);
            }
        }
        accepted
    }

    /// Whether a word with these tags is accepted by itself. A function word has to be listed
    /// in lower case, or just as it is written.
    #[inline]
    pub fn has_word(&self, text: &str, key: &str, tags: u32) -> bool {
        if self.words.is_empty() {
            false
        } else if tags & FUNCTION_WORD != 0 {
            self.as_written.contains(text) || self.as_written.contains(key)
        } else {
            stems(key).any(|stem| self.words.contains(&*stem))
        }
    }

    /// Where a sentence has accepted phrases.
    pub fn phrases(&self, pieces: &[Piece]) -> Vec<Range<usize>> {
        let (mut found, mut parts) = (Vec::new(), String::new());
        if self.phrases.is_empty() {
            return found;
        }
        for start in 0..pieces.len() {
            parts.clear();
            for (place, piece) in pieces.iter().enumerate().skip(start) {
                push_parts(&gramd_prose::key(piece.text), &mut parts);
                if stems(&parts).any(|stem| self.phrases.contains(&*stem)) {
                    found.push(start..place + 1);
                }
                if !self.beginnings.contains(&parts) {
                    break;
                }
            }
        }
        found
    }
}

/// In bytes. The beginnings of a phrase take memory by the square of its length.
const LONGEST_PHRASE: usize = 1000;

/// Adds the words and marks of a key, with a space between each two. Hyphens and slashes count as spaces.
fn push_parts(key: &str, parts: &mut String) {
    let mut is_in_word = false;
    for letter in key.chars() {
        let is_gap = letter.is_whitespace() || matches!(letter, '-' | '/');
        let is_of_word =
            !is_gap && (!letter.is_ascii_punctuation() || matches!(letter, '\'' | '_'));
        if !is_gap {
            if !(parts.is_empty() || is_in_word && is_of_word) {
                parts.push(' ');
            }
            parts.push(letter);
        }
        is_in_word = is_of_word;
    }
}

/// A key, and all that it could be the plural or the possessive of.
pub(super) fn stems(key: &str) -> impl Iterator<Item = Cow<'_, str>> {
    let owner = key.strip_suffix("'s");
    let plural = owner.unwrap_or(key);
    let plain = [Some(key), owner, plural.strip_suffix('s'), plural.strip_suffix("es")];
    let in_y = plural.strip_suffix("ies").map(|stem| format!("{stem}y").into());
    plain.into_iter().flatten().map(Cow::Borrowed).chain(in_y)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_covers_its_plural_and_possessive() {
        let entries = ["Zorvik", "quux", "Blorpy", "Moe's", "flurb-Glorp"].map(String::from);
        let accepted = Accepted::new(&entries);
        for key in ["zorvik", "zorviks", "zorvik's", "quuxes", "blorpies", "moe's"] {
            assert!(accepted.has_word(key, key, 0), "{key}");
        }
        for key in ["zorvi", "s", "flurb", "glorp"] {
            assert!(!accepted.has_word(key, key, 0), "{key}");
        }
    }
}
