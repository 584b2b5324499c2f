//! The paper's measure of how close in meaning a candidate is to the query: the cosine of their
//! tf-idf vectors, with Salton and Buckley's weights for short texts.

use std::collections::BTreeSet;

/// Each candidate's similarity to the query, from 0 to 1.
pub fn similarities<W: Copy + Ord>(query: &[W], candidates: &[&[W]]) -> Vec<f64> {
    let phrases = || candidates.iter().copied().chain([query]);
    let terms: BTreeSet<W> = phrases().flatten().copied().collect();
    let idf = |term: &W| {
        let having = phrases().filter(|phrase| phrase.contains(term)).count();
        ((candidates.len() + 1) as f64 / having as f64).ln()
    };
    let idfs: Vec<f64> = terms.iter().map(idf).collect();
    let vector = |phrase: &[W]| -> Vec<f64> {
        let times = |term: &W| phrase.iter().filter(|&word| word == term).count() as f64;
        let most = phrase.iter().map(times).fold(1.0, f64::max);
        terms.iter().zip(&idfs).map(|(term, idf)| (0.5 + 0.5 * times(term) / most) * idf).collect()
    };
    let asked = vector(query);
    candidates.iter().map(|candidate| cosine(&asked, &vector(candidate))).collect()
}

fn cosine(a: &[f64], b: &[f64]) -> f64 {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let lengths = (dot(a, a) * dot(b, b)).sqrt();
    // If all phrases have the same words, no word has any weight.
    if lengths == 0.0 { 1.0 } else { dot(a, b) / lengths }
}

#[cfg(test)]
mod tests {
    use super::similarities;

    #[test]
    fn a_rare_extra_word_costs_more_than_a_common_one() {
        let candidates: [&[u8]; 4] = [b"xy", b"xay", b"xaby", b"xcy"];
        let found = similarities(b"xy", &candidates);
        assert!((found[0] - 1.0).abs() < 1e-9);
        assert!(found[0] > found[1] && found[1] > found[3], "{found:?}");
    }

    #[test]
    fn a_lone_candidate_with_the_same_words_is_fully_similar() {
        assert_eq!(similarities(b"xy", &[b"xy"]), [1.0]);
    }
}
