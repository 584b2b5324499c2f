//! Whether an unknown word is made of known ones, as `reserialize` and `lockfile` are.

use gramd_lookup::Model;
use gramd_lookup::lexicon::{WORD_DICTIONARY, WORD_TERM};

/// Stands for the frequency of a part that does not exist.
pub(crate) const ABSENT: f32 = -12.0;

#[rustfmt::skip]
const PREFIXES: [&str; 32] = [
    "un", "re", "de", "pre", "non", "sub", "mis", "over", "under", "multi", "auto", "inter", "co", "meta", "super", "post",
    "in", "anti", "semi", "micro", "mono", "bi", "pseudo", "hyper", "intra", "poly", "quasi", "up", "down", "out", "dis", "tri",
];

/// Each suffix, with what it takes the place of.
#[rustfmt::skip]
const SUFFIXES: [(&str, &str); 46] = [
    ("s", ""), ("'s", ""), ("es", ""), ("ies", "y"), ("ed", ""), ("ied", "y"), ("ing", ""), ("er", ""), ("ier", "y"), ("or", ""),
    ("ee", ""), ("able", ""), ("iable", "y"), ("ability", ""), ("ability", "able"), ("ibility", "ible"), ("ably", "able"),
    ("ly", ""), ("ily", "y"), ("ally", ""), ("ness", ""), ("iness", "y"), ("less", ""), ("ful", ""), ("ish", ""), ("ify", ""),
    ("ification", ""), ("ification", "ify"), ("ize", ""), ("ise", ""), ("ation", ""), ("ion", ""), ("ity", ""), ("ive", ""),
    ("ive", "ion"), ("al", ""), ("ic", ""), ("ism", ""), ("ist", ""), ("oid", ""), ("hood", ""), ("ship", ""), ("ment", ""),
    ("like", ""), ("wise", ""), ("y", ""),
];

/// The frequency of a part, if it is a word.
fn part(model: &Model, key: &str) -> f32 {
    let id = model.id(key);
    if key.len() >= 3 && model.entry(id).flags & (WORD_DICTIONARY | WORD_TERM) != 0 {
        model.frequency(id)
    } else {
        ABSENT
    }
}

/// The words that this one could be made from by one affix, if that is added as spelling requires.
fn stems(key: &str) -> Vec<String> {
    let mut stems: Vec<String> =
        PREFIXES.iter().filter_map(|prefix| key.strip_prefix(prefix)).map(String::from).collect();
    for (suffix, replaced) in SUFFIXES {
        let Some(stem) = key.strip_suffix(suffix) else { continue };
        let opens_with_vowel = suffix.starts_with(['a', 'e', 'i', 'o', 'y']) && replaced.is_empty();
        if !(opens_with_vowel && stem.ends_with('e')) {
            stems.push(format!("{stem}{replaced}"));
        }
        if opens_with_vowel {
            stems.push(format!("{stem}e"));
        }
    }
    stems
}

/// The frequency of the commonest word that gives this one with an affix. Two affixes count as a hundred times rarer.
pub(crate) fn affixed(model: &Model, key: &str) -> f32 {
    let of_stem = |stem: String| {
        stems(&stem).iter().map(|root| part(model, root) - 2.0).fold(part(model, &stem), f32::max)
    };
    stems(key).into_iter().map(of_stem).fold(ABSENT, f32::max)
}

/// The frequency of the rarer of two words that together give this one.
pub(crate) fn compound(model: &Model, key: &str) -> f32 {
    const LONGEST: usize = 40;
    let places = 3..key.len().min(LONGEST).saturating_sub(2);
    let halves = places.filter_map(|place| key.split_at_checked(place));
    halves.map(|(first, second)| part(model, first).min(part(model, second))).fold(ABSENT, f32::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stem_is_found_only_if_the_affix_is_spelled_right() {
        let has = |key, stem: &str| stems(key).iter().any(|found| found == stem);
        assert!(has("surjectivity", "surjective") && has("stringifiable", "stringify"));
        assert!(has("templater", "template") && has("reserialize", "serialize"));
        assert!(!has("makeing", "make"));
    }
}
