//! Cuts text into the words that the profiles were counted on. The recipe does the same in
//! `model/steps/languages/words.py`.

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Longer runs of letters are cut short, as they are no words.
const MAX_LETTERS: usize = 40;

/// A run of letters in lower case. In scripts without spaces, each letter is a word.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    /// The letters, with a space at either end.
    pub padded: &'a [char],
    /// It was written with a capital, so it may be a name.
    pub has_capital: bool,
}

impl<'a> Word<'a> {
    pub fn letters(self) -> &'a [char] {
        &self.padded[1..self.padded.len() - 1]
    }

    /// Its character 1- to 5-grams.
    pub fn grams(self) -> impl Iterator<Item = &'a [char]> {
        let longer = (2..=5).flat_map(move |length| self.padded.windows(length));
        self.letters().chunks(1).chain(longer)
    }
}

pub fn for_each_word(text: &str, visit: impl FnMut(Word)) {
    if is_nfc(text) { split(text.chars(), visit) } else { split(text.nfc(), visit) }
}

fn split(text: impl Iterator<Item = char>, mut visit: impl FnMut(Word)) {
    let mut padded = Vec::with_capacity(MAX_LETTERS + 3);
    padded.push(' ');
    let mut has_capital = false;
    for c in text.chain([' ']).filter(|&c| !is_dropped(c)) {
        let is_letter = c.is_alphabetic() || is_combining_mark(c);
        if padded.len() > 1 && (!is_letter || stands_alone(c) || stands_alone(padded[1])) {
            padded.push(' ');
            visit(Word { padded: &padded, has_capital });
            padded.truncate(1);
            has_capital = false;
        }
        if is_letter && padded.len() <= MAX_LETTERS {
            has_capital |= c.is_uppercase();
            match c.to_lowercase().next().unwrap_or(c) {
                'ß' => padded.extend(['s', 's']),
                'ς' => padded.push('σ'),
                'ș' => padded.push('ş'),
                'ț' => padded.push('ţ'),
                small => padded.push(small),
            }
        }
    }
}

/// Soft hyphens, and the stress marks and Hebrew and Arabic vowel points that most texts leave out.
fn is_dropped(c: char) -> bool {
    matches!(
        c,
        '\u{ad}' | '\u{300}'..='\u{36f}' | '\u{591}'..='\u{5bd}' | '\u{5bf}'..='\u{5c7}' | '\u{640}'
            | '\u{64b}'..='\u{65f}' | '\u{670}'
    )
}

/// Thai, Lao, Myanmar, Khmer, Japanese and Chinese.
fn stands_alone(c: char) -> bool {
    matches!(
        c,
        '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}'
            | '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}'
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_folded_as_in_the_profiles() {
        let mut words = Vec::new();
        for_each_word("Straße, l'e\u{301}te\u{301} 42 İş 日本x", |word| {
            words.push(String::from_iter(word.letters()));
        });
        assert_eq!(words, ["strasse", "l", "été", "iş", "日", "本", "x"]);
    }
}
