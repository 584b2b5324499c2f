//! Tag classes: each frequent function word or mark is its own, and other words share one by the tags they can have.

use std::cmp::Reverse;

use anyhow::Result;
use foldhash::HashMap;
use gramd_index::{Counts, RESERVED_WORDS, WordId};
use gramd_lexicon::*;

use super::corpus::Corpus;

/// The classes must fit a byte, and the judge keeps the last value for "no word".
const CLASS_COUNT: usize = 255;
const KEPT_WORDS: usize = 175;
/// Adverbs that are as common as this many words work as function words.
const COMMON: usize = 250;

const FUNCTION_TAGS: u32 = TAG_DETERMINER
    | TAG_PRONOUN
    | TAG_PREPOSITION
    | TAG_CONJUNCTION
    | TAG_AUXILIARY
    | TAG_MODAL
    | TAG_CONTRACTION;
const NOMINAL_TAGS: u32 = TAG_NOUN | TAG_NOUN_PLURAL | TAG_ADJECTIVE;
const VERBAL_TAGS: u32 = TAG_VERB | TAG_VERB_S;

/// Bits beyond the tags: how the corpus mostly uses a word that can be a noun or a verb, and how an untagged one looks.
const MOSTLY_NOUN: u32 = 1 << 28;
const MOSTLY_VERB: u32 = 1 << 29;
const UNTAGGED_PLURAL: u32 = 1 << 30;
const MARK: u32 = 1 << 31;

const BEFORE_NOUNS: [&str; 10] =
    ["the", "a", "an", "of", "its", "their", "your", "these", "any", "in"];
const BEFORE_VERBS: [&str; 11] =
    ["to", "can", "will", "should", "must", "we", "you", "it", "which", "that", "not"];

/// Each word's class, and each class's name.
pub fn assign(corpus: &Corpus, counts: &Counts, lexicon: &str) -> Result<(Vec<u8>, Vec<String>)> {
    let words = &corpus.vocabulary;
    let compiled = compile(lexicon, |key| corpus.ids.get(key).copied(), words.len())?;
    let lexicon = Lexicon::new(&compiled)?;
    let is_mark =
        |id: usize| words[id].starts_with('<') || !words[id].contains(char::is_alphabetic);
    let is_function_word = |&id: &usize| {
        let tags = lexicon.entry(id as u32).tags;
        is_mark(id)
            || tags & FUNCTION_TAGS != 0
            || id < COMMON && tags & TAG_ADVERB != 0 && tags & (TAG_NOUN | TAG_VERB) == 0
    };
    let kept: Vec<usize> = (0..words.len()).filter(is_function_word).take(KEPT_WORDS).collect();
    debug_assert!(kept.starts_with(&[0, 1, 2]) && RESERVED_WORDS.len() == 3);

    let after = |firsts: &[&str], id: usize| -> u64 {
        firsts
            .iter()
            .filter_map(|&first| corpus.ids.get(first))
            .map(|&first| counts.count(&[WordId(first), WordId(id as u32)]))
            .sum()
    };
    let signature = |id: usize| match lexicon.entry(id as u32).tags {
        0 if is_mark(id) => MARK,
        0 if words[id].ends_with('s') => UNTAGGED_PLURAL,
        tags if tags & NOMINAL_TAGS != 0 && tags & VERBAL_TAGS != 0 => {
            match (after(&BEFORE_NOUNS, id) + 1, after(&BEFORE_VERBS, id) + 1) {
                (noun, verb) if noun > 4 * verb => tags | MOSTLY_NOUN,
                (noun, verb) if verb > 3 * noun => tags | MOSTLY_VERB,
                _ => tags,
            }
        }
        tags => tags,
    };
    let signatures: Vec<u32> = (0..words.len()).map(signature).collect();
    let mut weights = HashMap::<u32, u64>::default();
    for id in (0..words.len()).filter(|id| kept.binary_search(id).is_err()) {
        *weights.entry(signatures[id]).or_default() += counts.count(&[WordId(id as u32)]);
    }
    let mut common: Vec<u32> = weights.keys().copied().collect();
    common.sort_unstable_by_key(|signature| (Reverse(weights[signature]), *signature));
    common.truncate(CLASS_COUNT - kept.len());

    let nearest = |signature: u32| {
        (0..common.len()).min_by_key(|&place| (common[place] ^ signature).count_ones()).unwrap_or(0)
    };
    let classes = (0..words.len()).map(|id| {
        kept.binary_search(&id).unwrap_or_else(|_| kept.len() + nearest(signatures[id])) as u8
    });
    let names = kept
        .iter()
        .map(|&id| words[id].clone())
        .chain(common.iter().map(|signature| format!("<{signature:08x}>")));
    Ok((classes.collect(), names.collect()))
}
