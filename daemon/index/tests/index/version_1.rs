//! An index that the first release wrote. It must open in every later one: never write it again.

use gramd_index::{Index, WordId};

use crate::support::*;

/// The count file that it was built from.
const COUNTS: &str = include_str!("version_1.tsv");

fn frozen() -> Index {
    Index::from_bytes(include_bytes!("version_1.index").to_vec()).unwrap()
}

fn counted(index: &Index) -> Table {
    let lines = COUNTS.lines().map(|line| line.split_once('\t').unwrap());
    lines
        .map(|(phrase, n)| (ids(index, phrase).into_iter().collect(), n.parse().unwrap()))
        .collect()
}

#[test]
fn it_opens_with_all_its_counts() {
    let index = frozen();
    index.verify().unwrap();
    assert_eq!((index.info().version, index.order(), index.info().search), (1, 5, true));
    assert_eq!(contents(&index), counted(&index));
    assert!(counted(&index).iter().all(|(gram, &count)| index.count(gram) == count));
    assert_eq!(index.count(&ids(&index, "café")), 5_000_000_000);
}

#[test]
fn its_posting_lists_still_answer() {
    let index = frozen();
    for gram in counted(&index).keys() {
        let mut pattern = vec![None; gram.len()];
        pattern[gram.len() / 2] = Some(gram[gram.len() / 2]);
        assert!(index.matches(&pattern).any(|(found, _)| found == *gram), "{pattern:?}");
    }
}

#[test]
fn its_scores_stay_the_same() {
    let (index, mut total) = (frozen(), 0.0);
    let (mut state, mut orders) = (index.start(), Vec::new());
    for word in ids(&index, "the daemon reads the zebra index .").into_iter().chain([WordId::END]) {
        let step = index.advance(&state, word);
        (state, total) = (step.state, total + step.log_prob);
        orders.push(step.order);
    }
    assert_eq!(orders, [2, 3, 4, 5, 1, 1, 2, 3]);
    assert!((total + 22.4566).abs() < 1e-3, "{total}");
}
