//! Small corpora, and plain ways of counting them.

use std::collections::BTreeMap;

use gramd_index::{Builder, Counts, Gram, Index, Options, Plan, RESERVED_WORDS, WordId};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub type Table = BTreeMap<Gram, u64>;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn vocabulary(len: u32) -> Vec<String> {
    let words = (3..len).map(|id| format!("w{id}"));
    RESERVED_WORDS.map(String::from).into_iter().chain(words).collect()
}

/// Sentences between `<s>` and `</s>`, of words below `words` among which low ids are common.
pub fn text(words: u32, sentences: usize) -> impl Strategy<Value = Vec<u32>> {
    let word = (3..words, 3..words, 3..words).prop_map(|(a, b, c)| a.min(b).min(c));
    let sentence = prop::collection::vec(word, 0..12).prop_map(|s| [&[1], &s[..], &[2]].concat());
    prop::collection::vec(sentence, 0..sentences).prop_map(|sentences| sentences.concat())
}

/// N-grams with no regard for each other's counts, some of which need all 64 bits.
pub fn loose_grams(words: u32) -> impl Strategy<Value = Table> {
    let gram = prop::collection::vec((0..words).prop_map(WordId), 1..=5).prop_map(Gram::from_iter);
    prop::collection::btree_map(gram, prop_oneof![1..5u64, 40..900u64, 1..=u64::MAX], 0..300)
}

pub fn count_plainly(tokens: &[u32], order: usize) -> Table {
    let mut table = Table::new();
    for sentence in tokens.split_inclusive(|&id| id == WordId::END.0) {
        for window in (1..=order).flat_map(|len| sentence.windows(len)) {
            *table.entry(window.iter().map(|&id| WordId(id)).collect()).or_default() += 1;
        }
    }
    table
}

pub fn bytes_of(counts: &Counts, search: bool) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.index");
    counts.write(&path, Options { search }, &|_| ()).unwrap();
    std::fs::read(path).unwrap()
}

pub fn index_of(counts: &Counts) -> Index {
    Index::from_bytes(bytes_of(counts, true)).unwrap()
}

/// Everything that an index reports as counted.
pub fn contents(index: &Index) -> Table {
    (1..=index.order()).flat_map(|len| index.matches(&vec![None; len])).collect()
}

/// Every word that can follow a context: all but `<s>`.
pub fn predictable(index: &Index) -> impl Iterator<Item = WordId> + use<> {
    (0..index.vocabulary_len() as u32).map(WordId).filter(|&id| id != WordId::START)
}

/// Counts lines of words that stand between spaces.
pub fn counts_of(text: &str, plan: Plan) -> Counts {
    let builder = Builder::new(plan).unwrap();
    builder.add_sentences(text.lines().map(str::split_whitespace)).unwrap();
    builder.finish(&|_| ()).unwrap()
}

pub fn ids(index: &Index, phrase: &str) -> Vec<WordId> {
    phrase.split_whitespace().map(|word| index.id(word).unwrap_or(WordId::UNKNOWN)).collect()
}

/// Each counted phrase, spelled out.
pub fn phrases(counts: &Counts) -> BTreeMap<String, u64> {
    let word = |id: &WordId| counts.vocabulary()[id.0 as usize].as_str();
    counts
        .iter()
        .map(|(gram, n)| (gram.iter().map(word).collect::<Vec<_>>().join(" "), n))
        .collect()
}

/// The same pseudo-random sentences every time, with words as unevenly common as real ones.
pub fn made_up_text(sentences: usize, words: u32) -> String {
    let mut seed = 1u64;
    let mut random = || {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as u32
    };
    let mut text = String::new();
    for _ in 0..sentences {
        let mut word = 0;
        for _ in 0..3 + random() % 12 {
            let rank = words >> (random() % words.ilog2());
            word = if random() % 3 == 0 { (word * 7 + 1) % words } else { random() % rank };
            text += &format!("w{word} ");
        }
        text.push('\n');
    }
    text
}
