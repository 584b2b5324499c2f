//! Words as short strings of one-byte symbols, in any alphabet.

use std::ops::Deref;

/// Longer words are neither corrected nor suggested.
pub const LONGEST: usize = 31;

/// `a` to `z` are 1 to 26.
pub const APOSTROPHE: u8 = 27;
const FIRST_ACCENTED: u8 = 32;
const FIRST_OTHER: u8 = FIRST_ACCENTED + UNACCENTED.len() as u8;

/// The plain letters for U+00DF to U+017F.
const UNACCENTED: &[u8; 161] = b"saaaaaaaceeeeiiiidnoooooxouuuuyty\
    aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkkllllllllll\
    nnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";

/// A word in lower case. Letters beyond the Latin ones share 63 symbols, which keeps those of one alphabet apart.
#[derive(Clone, Copy)]
pub struct Letters {
    symbols: [u8; LONGEST],
    len: u8,
}

impl Letters {
    /// `None` unless the key is a word of letters and apostrophes.
    pub fn new(key: &str) -> Option<Letters> {
        let mut symbols = [0; LONGEST];
        let mut len = 0;
        for letter in key.chars() {
            *symbols.get_mut(usize::from(len))? = match letter {
                'a'..='z' => letter as u8 - b'a' + 1,
                '\'' if len > 0 => APOSTROPHE,
                _ if !letter.is_alphabetic() && (letter.is_ascii() || len == 0) => return None,
                'ß'..='ſ' => FIRST_ACCENTED + (letter as u32 - 'ß' as u32) as u8,
                _ => FIRST_OTHER + (letter as u32 % (256 - u32::from(FIRST_OTHER))) as u8,
            };
            len += 1;
        }
        (len > 0).then_some(Letters { symbols, len })
    }
}

impl Deref for Letters {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.symbols[..usize::from(self.len)]
    }
}

/// The symbol without its accent.
pub fn unaccented(symbol: u8) -> u8 {
    UNACCENTED
        .get(usize::from(symbol.wrapping_sub(FIRST_ACCENTED)))
        .map_or(symbol, |letter| letter - b'a' + 1)
}

/// Which symbols a word has, as bits. An edit clears at most one and sets at most one.
pub fn signature(word: &[u8]) -> u32 {
    word.iter().fold(0, |bits, symbol| bits | 1 << (symbol % 32))
}

/// Measures Damerau-Levenshtein distances from one word, a column of the table at a time (Hyyrö's bit vectors).
pub struct Ruler {
    places: [u32; 256],
    len: u32,
}

impl Ruler {
    /// The word has at most [`LONGEST`] symbols.
    pub fn new(word: &[u8]) -> Ruler {
        let mut places = [0; 256];
        for (place, &symbol) in word.iter().enumerate() {
            places[usize::from(symbol)] |= 1 << place;
        }
        Ruler { places, len: word.len() as u32 }
    }

    pub fn distance(&self, other: &[u8]) -> u32 {
        let (mut rises, mut falls, mut level, mut earlier) = (u32::MAX, 0, 0_u32, 0);
        for &symbol in other {
            let equal = self.places[usize::from(symbol)];
            let swapped = (!level & equal) << 1 & earlier;
            level = ((equal & rises).wrapping_add(rises) ^ rises) | equal | falls | swapped;
            let across_rises = (falls | !(level | rises)) << 1 | 1;
            let across_falls = (level & rises) << 1;
            rises = across_falls | !(level | across_rises);
            falls = across_rises & level;
            earlier = equal;
        }
        let rows = (1 << self.len) - 1;
        other.len() as u32 + (rises & rows).count_ones() - (falls & rows).count_ones()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn letters(key: &str) -> Letters {
        Letters::new(key).unwrap()
    }

    #[test]
    fn distances_are_those_of_the_textbook_table() {
        let words: Vec<String> = (1..=5_u32)
            .flat_map(|len| (0..3_usize.pow(len)).map(move |number| (len, number)))
            .map(|(len, number)| {
                (0..len).map(|place| ['a', 'é', 'ж'][number / 3_usize.pow(place) % 3]).collect()
            })
            .chain(["ab".repeat(15) + "c"])
            .collect();
        for word in &words {
            let ruler = Ruler::new(&letters(word));
            for other in &words {
                assert_eq!(
                    ruler.distance(&letters(other)) as usize,
                    strsim::osa_distance(word, other),
                    "{word} {other}"
                );
            }
        }
    }

    #[test]
    fn accents_come_off() {
        let plain: Vec<u8> =
            letters("éñüçłőšžßa").iter().map(|&symbol| unaccented(symbol)).collect();
        assert_eq!(plain, *letters("enucloszsa"));
    }

    #[test]
    fn only_words_have_letters() {
        for key in ["", "<code>", "—", "x86", "e.g.", "'", &"a".repeat(LONGEST + 1)] {
            assert!(Letters::new(key).is_none(), "{key}");
        }
    }
}
