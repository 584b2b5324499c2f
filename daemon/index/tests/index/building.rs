//! The builder, and how its file takes the place of another.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use gramd_index::{Builder, Counts, Index, Options, Plan, check_destination};

use crate::support::*;

fn write(text: &str, path: &Path) -> gramd_index::Result<()> {
    counts_of(text, Plan::default()).write(path, Options::default(), &|_| ())
}

#[test]
fn words_are_ranked_by_frequency_then_spelling() {
    let counts = counts_of("b a c c\n\nc <s> b a", Plan::default());
    assert_eq!(counts.vocabulary(), ["<unk>", "<s>", "</s>", "c", "a", "b"]);
    let info = index_of(&counts).info();
    assert_eq!((info.tokens, info.sentences), (7, 2));
}

#[test]
fn rare_words_become_unknown() {
    let counts = counts_of("a x\na y", Plan { order: 2, min_counts: [2; 5], ..Plan::default() });
    let expected = ["</s>", "<s>", "<s> a", "<unk>", "<unk> </s>", "a", "a <unk>"];
    assert_eq!(phrases(&counts), expected.map(|phrase| (phrase.to_owned(), 2)).into());
}

#[test]
fn spilling_changes_no_byte() {
    let text = made_up_text(50_000, 4096);
    let tight = Plan { memory: 1 << 20, ..Plan::default() };
    let counts = counts_of(&text, Plan::default());
    assert!(counts.sizes()[3] > 1 << 18, "too small to reach the disk");
    assert!(bytes_of(&counts_of(&text, tight), true) == bytes_of(&counts, true));
}

#[test]
fn a_pack_of_several_segments_round_trips_and_is_small() {
    let counts = counts_of(&made_up_text(25_000, 4096), Plan::default());
    let packed = counts.pack().unwrap();
    assert!(packed.len() < counts.sizes().iter().sum(), "over 8 bits an n-gram");
    assert!(Counts::unpack(&packed).unwrap().iter().eq(counts.iter()));
}

#[test]
fn a_pack_can_share_its_vocabulary() {
    let counts = counts_of("a b c", Plan::default());
    let packed = counts.pack_without_vocabulary().unwrap();
    let unpack = |words: &[String]| Counts::unpack_with_vocabulary(&packed, words.to_vec());
    assert_eq!(phrases(&unpack(counts.vocabulary()).unwrap()), phrases(&counts));
    assert!(unpack(&vocabulary(6)).err().unwrap().to_string().contains("another vocabulary"));
    assert!(Counts::unpack(&packed).is_err());
}

#[test]
fn input_that_cannot_make_an_index_is_refused() {
    let message = |result: gramd_index::Result<Counts>| result.err().unwrap().to_string();
    assert!(message(Builder::new(Plan::default()).unwrap().finish(&|_| ())).contains("no words"));
    assert!(message(Counts::from_ids(vocabulary(4), &[1, 4, 2], 2, [1; 5])).contains("id 4"));
    assert!(message(Counts::from_ids(vocabulary(4), &[], 6, [1; 5])).contains("order"));
    assert!(message(Counts::from_ids(vec!["a".into()], &[], 2, [1; 5])).contains("must begin"));
}

#[test]
fn a_mapped_index_outlives_its_replacement() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.index");
    write("old words", &path).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    let old = Index::open(&path).unwrap();
    assert!(old.is_current());

    write("new", &path).unwrap();
    assert!(!old.is_current());
    assert_eq!(old.count(&ids(&old, "old words")), 1);
    assert_eq!(Index::open(&path).unwrap().id("old"), None);
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn nothing_shows_in_the_folder_until_the_index_is_whole() {
    let folder = tempfile::tempdir().unwrap();
    let watch = |_| assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    let path = folder.path().join("a.index");
    counts_of("a b", Plan::default()).write(&path, Options::default(), &watch).unwrap();
    assert!(path.exists());
}

#[test]
fn a_link_is_written_through_and_a_folder_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let (link, target) = (folder.path().join("link"), folder.path().join("target"));
    fs::write(&target, "").unwrap();
    std::os::unix::fs::symlink(&target, &link).unwrap();
    write("a", &link).unwrap();
    assert!(link.is_symlink() && Index::open(&target).is_ok());
    assert!(check_destination(folder.path()).unwrap_err().to_string().contains("not a regular"));
    assert!(check_destination(&folder.path().join("absent/a.index")).is_err());
}
