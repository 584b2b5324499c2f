//! Counts a word's syllables from its spelling.

/// The groups of vowels, less a silent final e, and more for vowels that are mostly spoken apart.
pub fn syllables(word: &str) -> usize {
    let word = word.to_lowercase();
    let is_vowel = |letter: char| "aeiouy".contains(letter);
    let groups = word.split(|letter| !is_vowel(letter)).filter(|group| !group.is_empty()).count();
    let has_silent_e = |(ending, spoken_after): &(&str, &[&str])| {
        word.strip_suffix(ending).is_some_and(|stem| {
            // As in "table".
            let is_syllabic = stem
                .strip_suffix('l')
                .is_some_and(|it| !it.ends_with(is_vowel) && !it.ends_with(['l', 'r']));
            !stem.ends_with(is_vowel)
                && !is_syllabic
                && !spoken_after.iter().any(|it| stem.ends_with(it))
        })
    };
    let endings: [(&str, &[&str]); 7] = [
        ("e", &[]),
        ("es", &["s", "x", "z", "c", "g", "ch", "sh"]),
        ("ed", &["t", "d"]),
        ("ely", &[]),
        ("eful", &[]),
        ("ement", &["el"]),
        ("ements", &["el"]),
    ];
    let count = |parts: &[&str]| parts.iter().map(|part| word.matches(part).count()).sum::<usize>();
    let apart = count(&[
        "ia", "io", "iu", "ua", "eo", "ying", "eing", "oing", "uing", "creat", "ism", "ier", "iet",
    ]);
    let together = count(&["cia", "tia", "tio", "sio", "cio", "gio", "nion", "qua", "gua", "eop"]);
    (groups + apart).saturating_sub(together + usize::from(endings.iter().any(has_silent_e))).max(1)
}

#[cfg(test)]
mod tests {
    #[test]
    fn common_spellings_are_counted_right() {
        let words =
            ["the", "makes", "called", "table", "boxes", "wanted", "being", "usual", "information"];
        assert_eq!(words.map(super::syllables), [1, 1, 1, 2, 2, 2, 2, 3, 4]);
    }
}
