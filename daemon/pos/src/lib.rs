//! Gives each word of an English sentence its part of speech, as a Penn Treebank tag.
//!
//! The model is a linear-chain conditional random field over hashed features. Its file holds all that it knows of
//! words, so it does not depend on the n-grams or on their word ids.

mod features;
mod file;

pub use features::{Profile, each_feature, word_hash};
pub use file::{Damaged, Parts, Tagger};

/// The tags of the English Web Treebank.
pub const TAGS: [&str; 50] = [
    "NN", "NNS", "NNP", "NNPS", "VB", "VBD", "VBG", "VBN", "VBP", "VBZ", "MD", "JJ", "JJR", "JJS",
    "RB", "RBR", "RBS", "RP", "DT", "PDT", "WDT", "PRP", "PRP$", "WP", "WP$", "WRB", "EX", "IN",
    "TO", "CC", "CD", "POS", "UH", "FW", "LS", "SYM", "ADD", "AFX", "GW", "HYPH", "NFP", "XX", "$",
    ".", ",", ":", "``", "''", "-LRB-", "-RRB-",
];

/// A score for each tag.
pub type Scores = [f32; TAGS.len()];

/// The endings that the treebank takes for words of their own.
const CLITICS: [&str; 7] = ["n't", "'s", "'re", "'ve", "'ll", "'d", "'m"];

/// A word as the treebank cuts it: `don't` is `do` and `n't`. The second part is empty for most words.
pub fn split(word: &str) -> (&str, &str) {
    let stem = |clitic: &str| {
        [clitic.to_owned(), clitic.replace('\'', "’")].into_iter().find_map(|clitic| {
            let (stem, ending) = word.split_at_checked(word.len().checked_sub(clitic.len())?)?;
            (!stem.is_empty() && ending.eq_ignore_ascii_case(&clitic)).then_some((stem, ending))
        })
    };
    if !word.contains(['\'', '’']) {
        return if word.eq_ignore_ascii_case("cannot") { word.split_at(3) } else { (word, "") };
    }
    CLITICS.into_iter().find_map(stem).unwrap_or((word, ""))
}

impl Tagger<'_> {
    /// The likeliest tags of a sentence's words, as places in [`TAGS`]. Contractions must have been [`split`].
    pub fn tag(&self, words: &[&str]) -> Vec<usize> {
        let mut scores = vec![[0.0; TAGS.len()]; words.len()];
        let add = |place: usize, feature| self.add_weights(feature, &mut scores[place]);
        each_feature(words, |hash| self.profile(hash), add);

        // Viterbi's algorithm: each row becomes the scores of the best paths that end in its tags.
        for place in 1..scores.len() {
            let mut best = [f32::MIN; TAGS.len()];
            for (before, steps) in scores[place - 1].iter().zip(&self.transitions) {
                best.iter_mut().zip(steps).for_each(|(best, step)| *best = best.max(before + step));
            }
            scores[place].iter_mut().zip(best).for_each(|(own, best)| *own += best);
        }
        let mut tags: Vec<usize> = Vec::with_capacity(words.len());
        for row in scores.iter().rev() {
            let score = |tag: usize| {
                row[tag] + tags.last().map_or(0.0, |&next| self.transitions[tag][next])
            };
            let best =
                (0..TAGS.len()).max_by(|&first, &second| score(first).total_cmp(&score(second)));
            tags.extend(best);
        }
        tags.reverse();
        tags
    }
}
