//! A damaged index or pack is refused, or can be read to the end without a panic.
//!
//! Random bytes would never pass the checksums. So an input is a list of changes to a small sound index or pack,
//! whose checksums are then made right again.

#![no_main]

use std::hint::black_box;
use std::sync::LazyLock;

use gramd_index::{Counts, Index, MAX_ORDER, Options, RESERVED_WORDS, WordId};
use xxhash_rust::xxh3::xxh3_64;

const WORDS: u32 = 12;

static SOUND: LazyLock<(Vec<u8>, Vec<u8>)> = LazyLock::new(|| {
    let words = (3..WORDS).map(|id| format!("wörd{id}"));
    let vocabulary = RESERVED_WORDS.map(String::from).into_iter().chain(words).collect();
    let word = |seed: u32| 3 + (xxh3_64(&seed.to_le_bytes()) as u32 % 81).isqrt();
    let sentence =
        |n: u32| [1].into_iter().chain((0..n % 7).map(move |i| word(7 * n + i))).chain([2]);
    let tokens: Vec<_> = (0..120).flat_map(sentence).collect();
    let counts = Counts::from_ids(vocabulary, &tokens, MAX_ORDER, [1, 1, 1, 1, 2]).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sound.index");
    counts.write(&path, Options::default(), &|_| ()).unwrap();
    (std::fs::read(path).unwrap(), counts.pack().unwrap())
});

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&which, changes)) = input.split_first() else { return };
    if which % 4 == 0 {
        read_pack(changed(&SOUND.1, changes));
    } else {
        read_index(changed(&SOUND.0, changes));
    }
});

/// A change is two bytes of offset and the new byte.
fn changed(sound: &[u8], changes: &[u8]) -> Vec<u8> {
    let mut bytes = sound.to_vec();
    for &[low, high, byte] in changes.as_chunks().0 {
        bytes[usize::from(u16::from_le_bytes([low, high])) % sound.len()] = byte;
    }
    bytes
}

/// Writes the checksum of some bytes at an offset.
fn seal(bytes: &mut [u8], covered: std::ops::Range<usize>, at: usize) {
    let checksum = xxh3_64(bytes.get(covered).unwrap_or_default());
    bytes[at..at + 8].copy_from_slice(&checksum.to_le_bytes());
}

fn read_pack(mut bytes: Vec<u8>) {
    let end = bytes.len() - 8;
    seal(&mut bytes, 0..end, end);
    if let Ok(counts) = Counts::unpack(&bytes) {
        counts.iter().take(2000).for_each(|(gram, _)| _ = black_box(counts.count(&gram)));
    }
}

fn read_index(mut bytes: Vec<u8>) {
    let (directory, end) = (u64::from_le_bytes(bytes[32..40].try_into().unwrap()), bytes.len());
    seal(&mut bytes, directory as usize..end, 40);
    seal(&mut bytes, 0..56, 56);
    let Ok(index) = Index::from_bytes(bytes) else { return };
    black_box((index.info(), index.verify().is_ok()));

    let mut state = index.start();
    for id in (0..=WORDS).chain([11, 11, 10, 11, 11, 11, 2, u32::MAX]).map(WordId) {
        state = index.advance(&state, id).state;
        black_box((index.id(index.word(id)), index.unigram(id), index.bigram(WordId(11), id)));
        black_box(index.successors(&[WordId(11), id]).count());
    }
    let (common, rarer) = (Some(WordId(11)), Some(WordId(9)));
    let patterns =
        [[None; MAX_ORDER], [None, common, rarer, None, common], [common, None, None, rarer, None]];
    for pattern in patterns.iter().flat_map(|pattern| (1..=MAX_ORDER).map(|len| &pattern[..len])) {
        let mut matches = index.matches(pattern);
        matches.by_ref().take(4).for_each(|(gram, _)| _ = black_box(index.count(&gram)));
        black_box(matches.count());
    }
}
