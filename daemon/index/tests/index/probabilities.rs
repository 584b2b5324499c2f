//! Probabilities that are worked out here, and smoothings that must sum to one.

use gramd_index::{Counts, Index, Plan, Scorer, Smoothing, State, WordId};
use proptest::prelude::*;

use crate::support::*;

/// Eight tokens with the ends of sentences, and five words that can be predicted.
fn tiny() -> Index {
    index_of(&counts_of("a b\na c\nb", Plan { order: 2, ..Plan::default() }))
}

#[track_caller]
fn assert_probability(index: &Index, smoothing: &Smoothing, phrase: &str, expected: f64) {
    let words = ids(index, phrase);
    let (&word, context) = words.split_last().unwrap();
    let score = Scorer::new(index, smoothing.clone(), None).unwrap().word(context, word);
    let found = 10f64.powf(score.log_prob);
    assert!((found / expected - 1.0).abs() < 0.002, "{phrase}: {found}, not {expected}");
}

#[test]
fn kneser_ney_is_as_worked_out() {
    // a and c follow one word each, b and </s> two. With so few counts the discounts are 0.5 and 1,
    // which frees 3 of the 6 for the uniform distribution.
    let (once, twice, never) = (0.5 / 6.0 + 0.1, 1.0 / 6.0 + 0.1, 0.1);
    let index = tiny();
    for (phrase, expected) in [
        ("a", once),
        ("b", twice),
        ("zebra", never),
        ("a b", 0.5 / 2.0 + 0.5 * twice),
        ("a a", 0.5 * once),
        ("<s> a", 1.0 / 3.0 + 0.5 * once),
        ("zebra b", twice),
    ] {
        assert_probability(&index, &Smoothing::KneserNey, phrase, expected);
    }
}

#[test]
fn the_textbook_smoothings_are_as_worked_out() {
    let (index, unigram) = (tiny(), |count: f64| (count + 1.0) / (8.0 + 5.0));
    assert_probability(&index, &Smoothing::AddLambda(1.0), "a b", 2.0 / 7.0);
    assert_probability(&index, &Smoothing::AddLambda(0.1), "a a", 0.1 / 2.5);
    let mixed = Smoothing::Interpolation(vec![1.0, 3.0]);
    assert_probability(&index, &mixed, "a b", 0.25 * unigram(2.0) + 0.75 * 0.5);
    let absolute = Smoothing::AbsoluteDiscounting(0.75);
    assert_probability(&index, &absolute, "a b", 0.25 / 2.0 + 0.75 * unigram(2.0));
    // Four bigrams occur once and two twice, so Good-Turing leaves 2 × 2 / 4 of a single count:
    // no discount at all, in whose place half is taken.
    assert_probability(&index, &Smoothing::Katz, "a b", 0.25);
    let unseen = 1.0 - unigram(2.0) - unigram(1.0);
    assert_probability(&index, &Smoothing::Katz, "a a", 0.5 * unigram(2.0) / unseen);
}

#[test]
fn katz_discounts_by_good_turing() {
    // Five bigrams occur once and one twice: a single count is worth 2 × 1 / 5.
    let index = index_of(&counts_of("a b\na c d", Plan { order: 2, ..Plan::default() }));
    assert_probability(&index, &Smoothing::Katz, "a b", 0.4 / 2.0);
}

#[test]
fn dropping_singletons_leaves_shorter_contexts_as_they_were() {
    let text = made_up_text(3000, 512);
    let [full, pruned] = [1, 2].map(|least| {
        index_of(&counts_of(
            &text,
            Plan { order: 3, min_counts: [1, 1, least, 0, 0], ..Plan::default() },
        ))
    });
    assert!(pruned.info().grams[2] * 3 < full.info().grams[2]);
    for first in predictable(&full).step_by(7) {
        for second in predictable(&full) {
            assert_eq!(pruned.bigram(first, second), full.bigram(first, second));
            let state = full.advance(&State::EMPTY, first).state;
            assert_eq!(full.advance(&state, second).log_prob, full.bigram(first, second));
        }
    }
}

#[test]
fn states_meet_again_once_a_difference_is_out_of_reach() {
    let index = index_of(&counts_of("a b c d\nx c d", Plan::default()));
    let after =
        |phrase| ids(&index, phrase).iter().fold(index.start(), |s, &w| index.advance(&s, w).state);
    assert_ne!(after("a b c"), after("x c"));
    assert_eq!(after("d a c"), after("b x d c"));
    assert_eq!(index.advance(&after("a b c"), ids(&index, "d")[0]).order, 5);
}

#[test]
fn settings_that_make_no_distribution_are_refused() {
    use Smoothing::*;
    let index = tiny();
    for smoothing in [
        AddLambda(0.0),
        AddLambda(f64::NAN),
        AbsoluteDiscounting(1.5),
        Interpolation(vec![1.0, -1.0]),
        Interpolation(vec![1.0; 3]),
    ] {
        assert!(Scorer::new(&index, smoothing.clone(), None).is_err(), "{smoothing:?}");
    }
    assert!(Scorer::new(&index, Katz, Some(0)).is_err());
}

fn assert_each_sums_to_one(index: &Index, history: &[WordId]) {
    use Smoothing::*;
    let exact = [AddLambda(0.01), Interpolation(vec![]), AbsoluteDiscounting(0.75), Katz];
    // Stored probabilities are rounded.
    for (smoothing, error) in exact.into_iter().zip([1e-6; 4]).chain([(KneserNey, 0.02)]) {
        for order in 1..=index.order() {
            let mut scorer = Scorer::new(index, smoothing.clone(), Some(order)).unwrap();
            for context in (0..history.len().min(25)).map(|len| &history[..len]) {
                let scores = predictable(index).map(|word| scorer.word(context, word).log_prob);
                let sum: f64 =
                    scores.inspect(|&s| assert!(s > -200.0)).map(|s| 10f64.powf(s)).sum();
                assert!((sum - 1.0).abs() < error, "{smoothing:?} gives {sum} after {context:?}");
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn each_smoothing_sums_to_one(tokens in text(25, 300), least in 1..4u64) {
        let counts = Counts::from_ids(vocabulary(26), &tokens, 5, [1, 1, least, least, least]);
        let history: Vec<_> = tokens.into_iter().take(12).chain([0, 3, 3, 25]).map(WordId).collect();
        assert_each_sums_to_one(&index_of(&counts.unwrap()), &history);
    }

    #[test]
    fn so_it_does_when_counts_contradict_each_other(mut table in loose_grams(6)) {
        table.retain(|gram, count| !gram[1..].contains(&WordId::START) && *count < 1000);
        let history: Vec<_> = table.keys().step_by(9).flat_map(|gram| gram.to_vec()).collect();
        assert_each_sums_to_one(&index_of(&Counts::from_grams(vocabulary(6), table).unwrap()), &history);
    }
}
