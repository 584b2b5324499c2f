//! Files that are not what they should be.

use std::fs;

use gramd_index::{Counts, Error, Fault, Index, Plan, Scorer, Smoothing, State, WordId};
use proptest::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use crate::support::*;

fn sample() -> Vec<u8> {
    bytes_of(&counts_of(&made_up_text(30, 16), Plan::default()), true)
}

fn fault(bytes: &[u8]) -> Option<Fault> {
    match Index::from_bytes(bytes.to_vec()).and_then(|index| index.verify()) {
        Err(Error::Unusable { fault, .. }) => Some(fault),
        other => other.map(|()| None).unwrap(),
    }
}

/// Makes the checksums of the header and the directory fit again.
fn reseal(bytes: &mut [u8]) {
    let directory = u64::from_le_bytes(bytes[32..40].try_into().unwrap()) as usize;
    let checksum = xxh3_64(&bytes[directory..]);
    bytes[40..48].copy_from_slice(&checksum.to_le_bytes());
    let checksum = xxh3_64(&bytes[..56]);
    bytes[56..64].copy_from_slice(&checksum.to_le_bytes());
}

/// Makes every kind of lookup. To come back at all is to pass.
fn look_up_everything(index: &Index) {
    let words = [1, 3, 4, 3, 5, 4, 2, 17, u32::MAX].map(WordId);
    let mut state = State::EMPTY;
    for (at, &word) in words.iter().enumerate() {
        state = index.advance(&state, word).state;
        index.id(index.word(word));
        index.bigram(word, words[1]);
        index.successors(&words[at.saturating_sub(3)..at]).for_each(drop);
    }
    for fixed in (1..64u32).step_by(3) {
        let places = (0..fixed.ilog2()).map(|at| (fixed >> at & 1 == 1).then_some(words[1]));
        index.matches(&places.collect::<Vec<_>>()).for_each(drop);
    }
    index.id("absent");
    index.info();
    Scorer::new(index, Smoothing::Katz, Some(index.order().min(2))).unwrap().sentence(&words);
}

#[test]
fn each_kind_of_bad_file_has_its_own_error() {
    let good = sample();
    assert_eq!(fault(&good), None);
    assert_eq!(fault(b""), Some(Fault::Foreign));
    assert_eq!(fault(b"the\t100\n"), Some(Fault::Foreign));
    for len in 1..good.len() {
        assert!(matches!(fault(&good[..len]), Some(Fault::CutShort { .. })), "{len} bytes");
    }
    assert!(matches!(fault(&[&good[..], b"\n"].concat()), Some(Fault::Damaged(_))));
    let mut newer = good;
    newer[8] = 2;
    reseal(&mut newer);
    assert_eq!(fault(&newer), Some(Fault::Newer { found: 2, supported: 1 }));
}

#[test]
fn every_flipped_byte_is_noticed_and_breaks_no_lookup() {
    let good = sample();
    for at in 8..good.len() {
        let mut bytes = good.clone();
        bytes[at] ^= 0xff >> (at % 8);
        assert!(matches!(fault(&bytes), Some(Fault::Damaged(_))), "byte {at}");
        if at % 5 == 0 {
            Index::from_bytes(bytes).iter().for_each(look_up_everything);
        }
    }
}

#[test]
fn a_verified_file_is_verified_again_once_it_changes() {
    let folder = tempfile::tempdir().unwrap();
    let (path, notes) = (folder.path().join("a.index"), folder.path().join("verified"));
    let mut bytes = sample();
    fs::write(&path, &bytes).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(80));
    Index::open_verified(&path, &notes).unwrap();
    assert_eq!(fs::read_dir(&notes).unwrap().count(), 1);

    let modified = fs::metadata(&path).unwrap().modified().unwrap();
    bytes[100] ^= 1;
    fs::write(&path, &bytes).unwrap();
    fs::File::open(&path).unwrap().set_modified(modified).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(80));
    assert!(Index::open(&path).is_ok());
    let error = Index::open_verified(&path, &notes).unwrap_err().to_string();
    assert!(error.contains("a.index is damaged"), "{error}");
}

#[test]
fn a_damaged_pack_is_refused() {
    let good = counts_of(&made_up_text(10, 16), Plan::default()).pack().unwrap();
    for at in 0..good.len() {
        let mut bytes = good.clone();
        bytes[at] ^= 1;
        assert!(Counts::unpack(&bytes).is_err() && Counts::unpack(&good[..at]).is_err());
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn lookups_survive_a_forged_directory_and_state(
        edits in prop::collection::vec((0..2500usize, any::<u8>()), 200),
        nodes: [u32; 4],
        len: u32,
    ) {
        let good = sample();
        for edits in edits.chunks(2) {
            let mut bytes = good.clone();
            edits.iter().for_each(|&(back, byte)| bytes[good.len() - 1 - back] = byte % 60);
            reseal(&mut bytes);
            Index::from_bytes(bytes).iter().for_each(look_up_everything);
        }
        let step = Index::from_bytes(good).unwrap().advance(&State { nodes, len, ..State::EMPTY }, WordId(3));
        prop_assert!(step.log_prob <= 0.0);
    }
}
