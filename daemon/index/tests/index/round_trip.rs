//! What goes into an index or a pack comes out again.

use std::cmp::Reverse;

use gramd_index::{Counts, Gram, Index, Plan, State, WordId};
use proptest::prelude::*;

use crate::support::*;

fn assert_holds(counts: &Counts, table: &Table) {
    assert_eq!(&counts.iter().collect::<Table>(), table);
    if table.values().all(|&count| count <= u32::MAX.into()) {
        let unpacked = Counts::unpack(&counts.pack().unwrap()).unwrap();
        assert_eq!(bytes_of(&unpacked, true), bytes_of(counts, true));
    } else {
        assert!(counts.pack().unwrap_err().to_string().contains("cannot pack a count over"));
    }

    let index = index_of(counts);
    index.verify().unwrap();
    assert_eq!(&contents(&index), table);
    for (id, word) in (0..).map(WordId).zip(counts.vocabulary()) {
        assert_eq!((index.id(word), index.word(id)), (Some(id), word.as_str()));
    }
    assert_eq!(index.id("absent"), None);
    for gram in table.keys() {
        for part in [&gram[..], &gram[1..], &gram[..gram.len() - 1]] {
            let count = table.get(&Gram::new(part)).copied().unwrap_or(0);
            assert_eq!((index.count(part), counts.count(part)), (count, count), "{part:?}");
        }
    }
    for context in table.keys().step_by(17) {
        let longer = table.iter().filter(|(gram, _)| gram[..gram.len() - 1] == context[..]);
        let expected: Vec<_> = longer.map(|(gram, &count)| (gram[context.len()], count)).collect();
        assert_eq!(index.successors(context).collect::<Vec<_>>(), expected);
    }
}

fn assert_sums_to_one(index: &Index, tokens: &[u32]) {
    let mut state = State::EMPTY;
    for &token in tokens.iter().take(60) {
        let scores = predictable(index).map(|word| index.advance(&state, word).log_prob);
        let sum: f32 = scores.map(|score| 10f32.powf(score)).sum();
        assert!((sum - 1.0).abs() < 0.01, "{sum} after {state:?}");
        state = index.advance(&state, WordId(token)).state;
    }
}

fn assert_matches_scan(index: &Index, table: &Table, pattern: &[Option<WordId>]) {
    let fits = |gram: &Gram| {
        gram.len() == pattern.len()
            && gram.iter().zip(pattern).all(|(w, p)| p.is_none_or(|p| p == *w))
    };
    let mut expected: Vec<_> =
        table.iter().map(|(g, c)| (*g, *c)).filter(|(g, _)| fits(g)).collect();
    expected.sort_by_key(|&(gram, count)| (Reverse(count), gram));
    assert_eq!(index.matches(pattern).collect::<Vec<_>>(), expected, "{pattern:?}");
}

fn patterns(words: u32) -> impl Strategy<Value = Vec<Vec<Option<WordId>>>> {
    let place = prop::option::weighted(0.45, (0..words).prop_map(WordId));
    prop::collection::vec(prop::collection::vec(place, 0..=6), 60)
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_text_is_counted_exactly(tokens in text(40, 120), order in 1..=5usize) {
        let counts = Counts::from_ids(vocabulary(45), &tokens, order, [1; 5]).unwrap();
        assert_holds(&counts, &count_plainly(&tokens, order));
        assert_sums_to_one(&index_of(&counts), &tokens);
    }

    #[test]
    fn pruning_drops_only_what_is_rare(tokens in text(12, 200)) {
        let least = [1, 1, 2, 2, 3];
        let mut table = count_plainly(&tokens, 5);
        table.retain(|gram, count| *count >= least[gram.len() - 1]);
        let counts = Counts::from_ids(vocabulary(12), &tokens, 5, least).unwrap();
        assert_holds(&counts, &table);
        assert_sums_to_one(&index_of(&counts), &tokens);
    }

    #[test]
    fn counts_that_contradict_each_other_can_be_packed(mut table in loose_grams(9)) {
        table.values_mut().for_each(|count| *count = (*count >> (*count % 64)).clamp(1, u32::MAX.into()));
        assert_holds(&Counts::from_grams(vocabulary(9), table.clone()).unwrap(), &table);
    }

    #[test]
    fn missing_prefixes_and_suffixes_are_never_reported(table in loose_grams(9)) {
        assert_holds(&Counts::from_grams(vocabulary(9), table.clone()).unwrap(), &table);
    }

    #[test]
    fn counts_without_their_shorter_parts_still_sum_to_one(tokens in text(12, 100)) {
        let mut table = count_plainly(&tokens, 4);
        table.retain(|gram, _| gram.len() == 4);
        let counts = Counts::from_grams(vocabulary(12), table).unwrap();
        assert_sums_to_one(&index_of(&counts), &tokens);
    }

    #[test]
    fn retain_keeps_what_a_kept_gram_contains(tokens in text(12, 40)) {
        let wanted = |gram: &[WordId]| gram.len() == 4 && gram[1] == WordId(4);
        let mut counts = Counts::from_ids(vocabulary(12), &tokens, 5, [1; 5]).unwrap();
        counts.retain(|gram, _| wanted(gram)).unwrap();
        let mut table = count_plainly(&tokens, 5);
        let kept: Vec<Gram> = table.keys().copied().filter(|gram| wanted(gram)).collect();
        table.retain(|gram, _| {
            gram.len() == 1 || kept.iter().any(|k| k.windows(gram.len()).any(|w| w == &gram[..]))
        });
        assert_holds(&counts, &table);
    }

    #[test]
    fn matches_equal_a_plain_scan(tokens in text(14, 900), patterns in patterns(8), search: bool) {
        let counts = Counts::from_ids(vocabulary(14), &tokens, 5, [1; 5]).unwrap();
        let index = Index::from_bytes(bytes_of(&counts, search)).unwrap();
        let table = count_plainly(&tokens, 5);
        patterns.iter().for_each(|pattern| assert_matches_scan(&index, &table, pattern));
    }

    #[test]
    fn matches_pass_over_filled_in_grams(table in loose_grams(5), patterns in patterns(6)) {
        let index = index_of(&Counts::from_grams(vocabulary(5), table.clone()).unwrap());
        patterns.iter().for_each(|pattern| assert_matches_scan(&index, &table, pattern));
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn lists_in_their_own_file_give_the_same_matches(
        tokens in text(14, 900),
        table in loose_grams(5),
        order in 1..=5usize,
        patterns in patterns(8),
    ) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("lists");
        let counted = Counts::from_ids(vocabulary(14), &tokens, order, [1; 5]).unwrap();
        let loose = Counts::from_grams(vocabulary(5), table).unwrap();
        let mut earlier = None;
        for counts in [loose, counted] {
            let [bare, whole] =
                [false, true].map(|search| Index::from_bytes(bytes_of(&counts, search)).unwrap());
            assert!(bare.open_search_lists(&path, folder.path()).is_err());
            bare.write_search_lists(&path).unwrap();
            let lists = bare.open_search_lists(&path, folder.path()).unwrap();
            for pattern in &patterns {
                let expected: Vec<_> = whole.matches(pattern).collect();
                // The other index's lists must be passed over.
                for lists in [Some(&lists), earlier.as_ref()] {
                    assert_eq!(bare.matches_with(lists, pattern).collect::<Vec<_>>(), expected);
                }
            }
            earlier = Some(lists);
        }
    }
}

#[test]
fn an_index_for_scoring_is_smaller_and_gives_the_same_probabilities() {
    let text = made_up_text(2000, 300);
    let counts = counts_of(&text, Plan::default());
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scoring.index");
    counts.write_for_scoring(&path, &|_| ()).unwrap();
    let small = Index::open(&path).unwrap();
    let whole = Index::from_bytes(bytes_of(&counts, false)).unwrap();

    small.verify().unwrap();
    assert!(small.info().bytes < whole.info().bytes);
    assert_eq!(small.total_tokens(), whole.total_tokens());
    let mut single_words = contents(&whole);
    single_words.retain(|gram, _| gram.len() == 1);
    assert_eq!(contents(&small), single_words);
    // Reversed sentences are mostly unseen, and so need the back-off weights.
    for line in text.lines() {
        let words = ids(&whole, line);
        let (mut ours, mut theirs) = (small.start(), whole.start());
        for &word in words.iter().chain(words.iter().rev()) {
            let (found, expected) = (small.advance(&ours, word), whole.advance(&theirs, word));
            assert_eq!((found.log_prob, found.order), (expected.log_prob, expected.order));
            (ours, theirs) = (found.state, expected.state);
        }
    }
}
