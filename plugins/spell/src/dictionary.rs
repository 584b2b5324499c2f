//! The words that may be suggested, indexed so that those near a string are found without a scan.
//!
//! Two strings within two edits of each other are equal after at most two deletions from each, and so are their
//! beginnings. So each word is filed under what deletions leave of its first [`PREFIX`] letters, and of its sound.

use gramd_plugin::{LogProb, WordId};

use crate::letters::{self, Letters};
use crate::sound;
use crate::table::{self, Numbers};

const PREFIX: usize = 7;
/// Rarer words are filed under one deletion only, as they could not win at a greater distance.
const COMMON_WORDS: usize = 60_000;
/// A posting is a word's place (20 bits), its length (5 bits) and more bits of the hash than the bucket took.
pub const PLACE_BITS: u32 = 20;
const CHECK_BITS: u32 = 7;
const RECORD: usize = 4;

const BY_LETTERS: u64 = 1;
const BY_SOUND: u64 = 2;

/// What the search needs to know of a word.
#[derive(Clone, Copy)]
pub struct Word<L> {
    pub id: WordId,
    pub letters: L,
    /// Its frequency in documents, and in everyday language.
    pub written: LogProb,
    pub everyday: LogProb,
    /// Whether it is only ever a name or an abbreviation.
    pub is_name: bool,
}

/// How far to look.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Breadth {
    /// One edit.
    Near,
    /// Two edits, or the same sound.
    Usual,
    /// Also nearly the same sound.
    Far,
}

#[derive(Clone, Copy)]
pub struct Dictionary<'a> {
    /// For each word, commonest first: its id, its signature, the place and length of its letters, its frequencies.
    records: &'a [[[u8; 4]; RECORD]],
    buckets: Numbers<'a>,
    postings: Numbers<'a>,
    letters: &'a [u8],
}

impl<'a> Dictionary<'a> {
    pub fn build(mut words: Vec<Word<Letters>>) -> Vec<u8> {
        words.sort_by(|a, b| b.written.total_cmp(&a.written));
        words.truncate(1 << PLACE_BITS);
        let (mut records, mut text, mut filed, mut hashes) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (place, word) in words.iter().enumerate() {
            let hundredths = |frequency: LogProb| (frequency * -100.0).clamp(0.0, 4095.0) as u32;
            let length = word.letters.len() as u32;
            let figures = hundredths(word.written)
                | hundredths(word.everyday) << 12
                | u32::from(word.is_name) << 24;
            records.extend([
                word.id.0,
                letters::signature(&word.letters),
                (text.len() as u32) << 5 | length,
                figures,
            ]);
            text.extend_from_slice(&word.letters);
            keys(
                &word.letters,
                if place < COMMON_WORDS { Breadth::Far } else { Breadth::Near },
                &mut hashes,
            );
            filed.extend(hashes.iter().map(|&hash| (hash, (place as u32) << 5 | length)));
        }

        let bucket_count = filed.len() / 4 + 1;
        let mut buckets = vec![0; bucket_count + 1];
        filed.iter().for_each(|&(hash, _)| buckets[bucket(hash, bucket_count)] += 1);
        (1..buckets.len()).for_each(|at| buckets[at] += buckets[at - 1]);
        let mut postings = vec![0; filed.len()];
        for &(hash, word) in filed.iter().rev() {
            let start = &mut buckets[bucket(hash, bucket_count)];
            *start -= 1;
            postings[*start as usize] = word << CHECK_BITS | check(hash);
        }
        table::join(&[&records, &buckets, &postings], &text)
    }

    pub fn open(bytes: &'a [u8]) -> Option<Dictionary<'a>> {
        let ([records, buckets, postings], letters) = table::split(bytes)?;
        Some(Dictionary { records: records.0.as_chunks().0, buckets, postings, letters })
    }

    pub fn word(&self, place: u32) -> Word<&'a [u8]> {
        let [id, _, letters, figures] = self.records[place as usize].map(u32::from_le_bytes);
        Word {
            id: WordId(id),
            letters: &self.letters[(letters >> 5) as usize..][..(letters & 31) as usize],
            written: (figures & 4095) as f32 / -100.0,
            everyday: (figures >> 12 & 4095) as f32 / -100.0,
            is_name: figures >> 24 != 0,
        }
    }

    /// The places below `limit` of words that may be within `most_edits` of the string.
    pub fn candidates(
        &self,
        typed: &[u8],
        breadth: Breadth,
        most_edits: u32,
        limit: u32,
    ) -> Vec<u32> {
        let mut hashes = Vec::with_capacity(48);
        keys(typed, breadth, &mut hashes);
        // All buckets are found before any is read, so that their cache misses overlap.
        let lists: Vec<Numbers> = hashes
            .iter()
            .map(|&hash| self.postings.list(self.buckets, bucket(hash, self.buckets.len() - 1)))
            .collect();
        let mut places = Vec::with_capacity(128);
        for (list, &hash) in lists.into_iter().zip(&hashes) {
            for posting in list.iter().take_while(|posting| posting >> (CHECK_BITS + 5) < limit) {
                let length = posting >> CHECK_BITS & 31;
                if check(posting) == check(hash)
                    && length.abs_diff(typed.len() as u32) <= most_edits
                {
                    places.push(posting >> (CHECK_BITS + 5));
                }
            }
        }
        places.sort_unstable();
        places.dedup();
        let ours = letters::signature(typed);
        places.retain(|&place| {
            let theirs = u32::from_le_bytes(self.records[place as usize][1]);
            (ours & !theirs).count_ones().max((theirs & !ours).count_ones()) <= most_edits
        });
        places
    }
}

fn bucket(hash: u32, buckets: usize) -> usize {
    ((u64::from(hash) * buckets as u64) >> 32) as usize
}

fn check(hash: u32) -> u32 {
    hash & ((1 << CHECK_BITS) - 1)
}

/// Sets `hashes` to those under which a word is filed and a string is looked up.
fn keys(word: &[u8], breadth: Breadth, hashes: &mut Vec<u32>) {
    hashes.clear();
    add_deletions(BY_LETTERS, word, if breadth == Breadth::Near { 1 } else { 2 }, hashes);
    if breadth > Breadth::Near {
        let sound = sound::key(word);
        add_deletions(
            BY_SOUND,
            &sound,
            u32::from(breadth == Breadth::Far && sound.len() > 2),
            hashes,
        );
    }
}

fn add_deletions(kind: u64, symbols: &[u8], deletions: u32, hashes: &mut Vec<u32>) {
    let prefix = &symbols[..symbols.len().min(PREFIX)];
    let packed = prefix.iter().rev().fold(0, |packed, &symbol| packed << 8 | u64::from(symbol));
    let without = |packed: u64, at: usize| {
        let below = (1 << (8 * at)) - 1;
        packed & below | packed >> 8 & !below
    };
    let mut add = |packed: u64| {
        let mixed = (packed | kind << 56).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        hashes.push(((mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 32) as u32);
    };
    add(packed);
    for second in (0..prefix.len()).filter(|_| deletions >= 1) {
        let shorter = without(packed, second);
        add(shorter);
        (0..second).filter(|_| deletions >= 2).for_each(|first| add(without(shorter, first)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every string one edit away, over a few letters.
    fn edits(word: &[u8]) -> Vec<Vec<u8>> {
        let mut found = Vec::new();
        for at in 0..=word.len() {
            let (head, tail) = word.split_at(at);
            found.push([head, &[26], tail].concat());
            if let [first, rest @ ..] = tail {
                found.extend([[head, rest].concat(), [head, &[25], rest].concat()]);
                if let [second, rest @ ..] = rest {
                    found.push([head, &[*second, *first], rest].concat());
                }
            }
        }
        found
    }

    #[test]
    fn every_string_within_two_edits_finds_its_word() {
        let words = ["of", "index", "network", "keyboard", "understanding"]
            .map(|key| Letters::new(key).unwrap());
        let entries = (0..).zip(words).map(|(id, letters)| Word {
            id: WordId(id),
            letters,
            written: -(id as f32),
            everyday: 0.0,
            is_name: false,
        });
        let bytes = Dictionary::build(entries.collect());
        let dictionary = Dictionary::open(&bytes).unwrap();
        for (place, word) in (0..).zip(words) {
            for once in edits(&word) {
                assert!(
                    dictionary.candidates(&once, Breadth::Near, 1, 5).contains(&place),
                    "{once:?}"
                );
                for twice in edits(&once) {
                    assert!(
                        dictionary.candidates(&twice, Breadth::Usual, 2, 5).contains(&place),
                        "{twice:?}"
                    );
                }
            }
        }
    }
}
