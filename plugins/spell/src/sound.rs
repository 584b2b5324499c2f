//! A rough key to how an English word sounds, in the manner of Metaphone.

use crate::letters::{APOSTROPHE, unaccented};

/// The word's consonant sounds, after an `a` if it begins with a vowel. Sounds that writers mix up are one.
pub fn key(word: &[u8]) -> Vec<u8> {
    let text: Vec<u8> = word
        .iter()
        .filter(|&&symbol| symbol != APOSTROPHE)
        .map(|&symbol| match unaccented(symbol) {
            letter @ 1..=26 => b'a' + letter - 1,
            other => other | 0x80,
        })
        .collect();
    let mut key = Vec::with_capacity(text.len() + 1);
    let mut previous = 0;
    let mut at = 0;
    while at < text.len() {
        let (sounds, length) = first_sounds(&text[at..], at == 0);
        for &sound in sounds {
            if sound != previous && (sound != b'a' || key.is_empty()) {
                key.push(sound);
            }
            previous = sound;
        }
        at += length;
    }
    key
}

/// What the first letters sound like, and how many they are. Every vowel is `a`, and "sh" is `x`.
fn first_sounds(text: &[u8], starts_word: bool) -> (&[u8], usize) {
    match text {
        [b'k' | b'g' | b'p', b'n', ..] | [b'p', b's', ..] if starts_word => (b"", 1),
        [b'w', b'r', ..] => (b"r", 2),
        [b'w' | b'h' | b'y', ..] if starts_word => (&text[..1], 1),
        [b'a' | b'e' | b'i' | b'o' | b'u' | b'y' | b'w' | b'h', ..] => (b"a", 1),
        [b'p', b'h', ..] => (b"f", 2),
        [b'g', b'h', ..] if !starts_word => (b"", 2),
        [b'g', b'n'] | [b'g', b'n', b's'] | [b'g', b'n', b'e', b'd'] => (b"", 1),
        [b'm', b'b' | b'n'] => (b"m", 2),
        [b't', b'c', b'h', ..] => (b"x", 3),
        [b's', b'c', b'h', ..] => (b"sk", 3),
        [b'c', b'h', b'r' | b'n' | b'l', ..] => (b"k", 2),
        [b'c' | b's', b'h', ..] => (b"x", 2),
        [b's', b's', b'i', b'o', ..] => (b"x", 3),
        [b't' | b's' | b'c', b'i', b'o' | b'a', _, ..] if !starts_word => (b"x", 2),
        [b'c', b'e' | b'i' | b'y', ..] | [b'z', ..] => (b"s", 1),
        [b'c' | b'q', ..] => (b"k", 1),
        [b'd', b'g', ..] => (b"g", 2),
        [b'j', ..] => (b"g", 1),
        [b'x', ..] => (b"ks", 1),
        [b'v', ..] => (b"f", 1),
        _ => (&text[..1], 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::letters::Letters;

    fn sound(word: &str) -> Vec<u8> {
        key(&Letters::new(word).unwrap())
    }

    #[test]
    fn spellings_by_ear_share_the_key_of_their_word() {
        for (heard, word) in [
            ("fizix", "physics"),
            ("nolij", "knowledge"),
            ("stashun", "station"),
            ("nite", "night"),
        ] {
            assert_eq!(sound(heard), sound(word), "{word}");
        }
        assert_ne!(sound("sister"), sound("system"));
    }
}
