//! Finds known misspellings in any text, such as source code, without knowing its language.
//!
//! Names in code follow no grammar and no dictionary, so a word is reported only if a list has it as a mistake.

mod list;
mod surroundings;
mod words;

use std::ops::Range;

use self::surroundings::Surroundings;

pub struct Misspelling {
    pub span: Range<usize>,
    /// Best first, with the capitals of the word as it is written.
    pub corrections: Vec<String>,
}

/// The misspellings that start in `range`, in order. `is_english` tells whether a word in lower case is an everyday one.
pub fn misspellings<'a>(
    text: &'a str,
    range: Range<usize>,
    is_english: impl Fn(&str) -> bool + 'a,
) -> impl Iterator<Item = Misspelling> + 'a {
    let list = list::get();
    words::words(text.as_bytes(), range).filter_map(move |span| {
        let word = &text[span.clone()];
        let corrections = list.corrections(word)?;
        let corrections = corrections.split(',').map(|it| with_capitals_of(word, it)).collect();
        Surroundings::of(text, span.clone())
            .allow_a_finding(&is_english)
            .then_some(Misspelling { span, corrections })
    })
}

fn with_capitals_of(word: &str, correction: &str) -> String {
    let capitals = word.bytes().take_while(u8::is_ascii_uppercase).count();
    let end = if capitals > 1 { correction.len() } else { correction.ceil_char_boundary(capitals) };
    correction[..end].to_uppercase() + &correction[end..]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(text: &str) -> Vec<String> {
        let is_english =
            |word: &str| "will you the data references".split(' ').any(|it| it == word);
        let all = misspellings(text, 0..text.len(), is_english);
        all.map(|it| format!("{}>{}", &text[it.span], it.corrections[0])).collect()
    }

    #[test]
    fn each_word_of_an_identifier_counts() {
        assert_eq!(
            found(r#"get_lenght(HTTPRecieve2, MAX_WIDHT, "\nteh %s-adress", src/seperate.c)"#),
            [
                "lenght>length",
                "Recieve>Receive",
                "WIDHT>WIDTH",
                "teh>the",
                "adress>address",
                "seperate>separate"
            ]
        );
        assert_eq!(found("'you will recieve the data'"), ["recieve>receive"]);
    }

    #[test]
    fn what_is_no_english_word_is_left_alone() {
        for text in [
            "ba nd ser fo SYMBOLs",
            "https://example.org/recieve?adress=1",
            "recieve@example.org",
            "a9Teh3kQ7zXw1",
            "GmwVQjOOtxkwikNiotZGPRKsVjNn",
            "[Ee]nviroment [Ss]erver",
            "Gert Van Gool",
            r"\references",
            "\"voici une adresse pour nous\"",
            "éteh tehé d'abord",
            &"f(teh);".repeat(100),
        ] {
            assert_eq!(found(text), [""; 0], "{text}");
        }
    }
}
