//! "A" or "an", by the sound that follows.

use gramd_plugin::{Case, Edit, Edits, Sentence, Token, TokenKind, WordFlags};

const INITIALISM_CONFIDENCE: f32 = 0.7;

/// How a token begins when it is read out.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Sound {
    pub is_vowel: bool,
    /// False where it is a guess from the spelling, or where people differ.
    pub is_certain: bool,
}

pub fn propose(sentence: &Sentence, token: Token, edits: &mut Edits) {
    let is_an = match token.key() {
        "a" => false,
        "an" => true,
        _ => return,
    };
    // In "plan A is", the capital is a name.
    let is_letter = token.text() == "A"
        && sentence
            .before(token)
            .is_some_and(|before| before.is_word() && before.case() != Case::Upper);
    let Some(next) = sentence.after(token).filter(|next| next.has_space_before() && !is_letter)
    else {
        return;
    };
    if let Some(sound) = sound_after(sentence, next.index()).filter(|sound| sound.is_vowel != is_an)
    {
        let (right, message) = if is_an {
            ("a", "Use “a” before a consonant sound.")
        } else {
            ("an", "Use “an” before a vowel sound.")
        };
        let edit = Edit::replace(token, right).kind("a-an").message(message);
        // The judge knows too little of most initialisms to add to what their letters say.
        let is_capitals = next.text().bytes().all(|letter| letter.is_ascii_uppercase());
        if is_capitals && token.text() != "A" && (sound.is_certain || next.text().len() == 1) {
            edits.report(edit.clone(), INITIALISM_CONFIDENCE);
        }
        edits.propose(edit.likelihood(if sound.is_certain { -0.3 } else { -1.5 }));
    }
}

/// The sound of the token at this place, past an opening quote or bracket. None if it could be either.
pub fn sound_after(sentence: &Sentence, place: usize) -> Option<Sound> {
    let token = sentence.token(place)?;
    let token =
        if matches!(token.key(), "\"" | "'" | "(") { sentence.after(token)? } else { token };
    let text = token.text();
    match token.kind() {
        TokenKind::Number => of_number(text),
        TokenKind::Word => {
            let flags = token.word_flags();
            // A dictionary's "us" and "led" say nothing of "US" and "LED".
            let may_be_spelled_out = text.len() == 1
                || token.case() != Case::Lower
                    && !flags.any(WordFlags::ABBREVIATION)
                    && is_initialism(text);
            match (flags.any(WordFlags::VOWEL_SOUND), flags.any(WordFlags::CONSONANT_SOUND)) {
                _ if may_be_spelled_out => of_spelling(text),
                (true, true) => None,
                (false, false) => of_spelling(text),
                (is_vowel, _) => Some(Sound { is_vowel, is_certain: true }),
            }
        }
        TokenKind::Code => {
            let word = first_word(text);
            let known = (!is_initialism(word) && word.len() > 2)
                .then(|| sentence.model().id(word))
                .flatten();
            let flags = known.map(|word| sentence.model().info(word).flags).unwrap_or_default();
            match (flags.any(WordFlags::VOWEL_SOUND), flags.any(WordFlags::CONSONANT_SOUND)) {
                (true, true) => None,
                (false, false) => {
                    of_spelling(word).map(|sound| Sound { is_certain: false, ..sound })
                }
                (is_vowel, _) => Some(Sound { is_vowel, is_certain: true }),
            }
        }
        _ => None,
    }
}

/// The first word of an identifier: "Http" of "HttpServer". Empty if it begins with a sign, which may be read out.
fn first_word(code: &str) -> &str {
    let code = code.strip_prefix('<').unwrap_or(code);
    let letters = code.bytes().take_while(u8::is_ascii_alphabetic).count();
    let capitals = code.bytes().take_while(u8::is_ascii_uppercase).count();
    let lower = code.bytes().skip(capitals).take_while(u8::is_ascii_lowercase).count();
    &code[..if capitals > 1 {
        capitals - usize::from(lower > 1)
    } else {
        letters.min(capitals + lower)
    }]
}

fn is_initialism(text: &str) -> bool {
    text.len() > 1 && text.bytes().take(2).all(|letter| letter.is_ascii_uppercase())
}

/// Eight, eleven and eighteen begin with vowels, also as thousands and millions.
fn of_number(text: &str) -> Option<Sound> {
    let digits = text
        .bytes()
        .take_while(|digit| digit.is_ascii_digit() || *digit == b',')
        .filter(u8::is_ascii_digit)
        .count();
    let is_teen = text.starts_with("11") || text.starts_with("18");
    // 1800 is "eighteen hundred" or "one thousand eight hundred".
    (digits > 0 && !(is_teen && digits == 4)).then(|| Sound {
        is_vowel: text.starts_with('8') || is_teen && digits % 3 == 2,
        is_certain: true,
    })
}

fn of_spelling(text: &str) -> Option<Sound> {
    let is_vowel = |letter: &u8| b"aeiouy".contains(letter);
    let lower = text.to_ascii_lowercase();
    let (first, rest) =
        lower.as_bytes().split_first().filter(|(first, _)| first.is_ascii_alphabetic())?;
    let as_letter = b"aefhilmnorsx".contains(first);
    let as_word = match first {
        b'u' => {
            lower.starts_with("un")
                && (!lower.starts_with("uni")
                    || lower.starts_with("unin")
                    || lower.starts_with("unim"))
                || !rest.get(1).is_some_and(is_vowel) && !lower.starts_with("uu")
        }
        b'e' => !lower.starts_with("eu"),
        b'o' => !lower.starts_with("one") && !lower.starts_with("once"),
        first => b"ai".contains(first),
    };
    const CLUSTERS: [&str; 18] = [
        "fl", "fr", "sc", "sh", "sk", "sl", "sm", "sn", "sp", "sq", "st", "sw", "rh", "th", "ph",
        "ch", "wh", "wr",
    ];
    let can_be_said = lower.bytes().any(|letter| is_vowel(&letter))
        && *first != b'x'
        && (is_vowel(first)
            || rest.first().is_some_and(is_vowel)
            || CLUSTERS.iter().any(|cluster| lower.starts_with(cluster)));
    if as_letter == as_word {
        Some(Sound {
            is_vowel: as_word,
            is_certain: *first != b'u' && *first != b'h' || is_initialism(text),
        })
    } else if rest.is_empty() || !can_be_said {
        // "SQL" is "sequel" to many, and "str" is "string".
        Some(Sound {
            is_vowel: as_letter,
            is_certain: rest.is_empty() || is_initialism(text) && !lower.starts_with("sq"),
        })
    } else if is_initialism(text) {
        (*first == b'u' && text.len() <= 4).then_some(Sound { is_vowel: false, is_certain: false })
    } else {
        Some(Sound { is_vowel: as_word, is_certain: false })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_and_numbers_have_their_sounds() {
        for text in ["SSD", "HTTP", "x", "mRNA", "unindented", "Elf"] {
            assert!(of_spelling(text).unwrap().is_vowel, "{text}");
        }
        for text in ["UART", "URL", "u", "unicorn", "euro", "stack", "CPU"] {
            assert!(!of_spelling(text).unwrap().is_vowel, "{text}");
        }
        assert_eq!(of_spelling("NASA"), None);
        let vowels = ["8", "80%", "11", "18,000", "110", "1", "7.8"]
            .map(|text| of_number(text).unwrap().is_vowel);
        assert_eq!(vowels, [true, true, true, true, false, false, false]);
    }

    #[test]
    fn an_identifier_is_read_from_its_first_word() {
        assert_eq!(
            ["HttpServer", "HTMLParser", "int_max", "<img>", "&mut T", "u8"].map(first_word),
            ["Http", "HTML", "int", "img", "", "u"]
        );
    }
}
