//! Finds the words in any text, whatever its format.

use xxhash_rust::xxh3::xxh3_64;

/// Shorter and longer runs of letters are no terms.
const LENGTHS: std::ops::RangeInclusive<usize> = 2..=40;

/// A word in any letter case, with its plural in -s and its possessive.
#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Term(pub(crate) u64);

impl Term {
    pub fn new(word: &str) -> Self {
        let word = word.strip_suffix("'s").unwrap_or(word);
        let mut buffer = [0; *LENGTHS.end()];
        let lower;
        let bytes = if let Some(room) = buffer.get_mut(..word.len()).filter(|_| word.is_ascii()) {
            room.copy_from_slice(word.as_bytes());
            room.make_ascii_lowercase();
            &*room
        } else {
            lower = word.to_lowercase();
            lower.as_bytes()
        };
        // The "s" of "class" is no plural, and "clas" must not pass for it.
        let singular =
            bytes.strip_suffix(b"s").filter(|stem| stem.len() > 2 && !stem.ends_with(b"s"));
        Self(xxh3_64(singular.unwrap_or(bytes)))
    }
}

/// Visits each run of letters, and each part of one that is in camel case.
pub fn terms(text: &str, mut visit: impl FnMut(Term)) {
    let mut visit = |word: &str| {
        if LENGTHS.contains(&word.len()) {
            visit(Term::new(word));
        }
    };
    // A longer run is encoded data, whose parts would vouch for every short string.
    let runs = text.split(|letter: char| !letter.is_alphanumeric());
    for run in
        runs.filter(|run| run.len() <= *LENGTHS.end()).flat_map(|run| run.split(char::is_numeric))
    {
        visit(run);
        let (bytes, mut start) = (run.as_bytes(), 0);
        for at in 1..bytes.len() {
            let opens_word = bytes[at - 1].is_ascii_lowercase()
                || bytes.get(at + 1).is_some_and(u8::is_ascii_lowercase);
            if bytes[at].is_ascii_uppercase() && opens_word {
                visit(&run[start..at]);
                start = at;
            }
        }
        if start > 0 {
            visit(&run[start..]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn identifiers_are_cut_into_their_words() {
        let mut found = Vec::new();
        terms("fzf_tmux2go(parseHTTPZorv) Łódź", |term| found.push(term));
        let words = ["fzf", "tmux", "go", "parsehttpzorv", "parse", "http", "zorv", "łódź"];
        assert_eq!(found, words.map(Term::new));
    }

    #[test]
    fn a_term_covers_its_plural_and_possessive() {
        assert_eq!([Term::new("Revsets"), Term::new("revset's")], [Term::new("revset"); 2]);
        assert_ne!(Term::new("clas"), Term::new("class"));
    }
}
