//! Count files as they are published.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;

use gramd_index::{Builder, CountFormat, Counts, Plan, Result};
use proptest::prelude::*;

use crate::support::*;

fn read_with(bytes: &[u8], format: Option<CountFormat>, plan: Plan) -> Result<Counts> {
    let builder = Builder::new(plan)?;
    builder.add_counts(Path::new("in.tsv"), bytes, format, |word| word.to_lowercase().into())?;
    builder.finish(&|_| ())
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Counts> {
    read_with(bytes.as_ref(), None, Plan::default())
}

#[track_caller]
fn assert_counts(counts: Result<Counts>, expected: &[(&str, u64)]) {
    let expected: BTreeMap<_, _> =
        expected.iter().map(|&(p, count)| (p.to_owned(), count)).collect();
    assert_eq!(phrases(&counts.unwrap()), expected);
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, message: &str) {
    let found = read(bytes).err().expect("it was accepted").to_string();
    assert!(found.contains(message), "{found}");
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn web_1t_may_be_unsorted_repeated_and_pruned() {
    let file = "to be or\t50\nThe\t23135851162\n<S> The\t7\nthe\t8\nof <UNK> </S>\t41\nto be or\t1";
    let expected = [("to be or", 51), ("the", 23135851170), ("<s> the", 7), ("of <unk> </s>", 41)];
    assert_counts(read(file), &expected);
}

#[test]
fn marks_blank_lines_and_further_columns_do_not_matter() {
    let file = "\u{feff}a  b\t2\tnote\r\n\r\n c \t 3 \t\r\nzero\t0\na b c d e f\t9\n";
    assert_counts(read(file), &[("a b", 2), ("c", 3)]);
    assert_counts(
        read("a\t1999\t1\t1\nb\t12\t2\t1\nc\t7\t3\t1"),
        &[("a", 1999), ("b", 12), ("c", 7)],
    );
}

#[test]
fn google_books_years_add_up_and_tagged_copies_do_not() {
    let expected = [("burnt toast", 30), ("<s> burnt", 4), ("snake_case", 1)];
    let v2 = "burnt toast\t1978\t10\t3\nburnt toast\t1979\t20\t9\nburnt_ADJ toast\t1979\t20\t9\n\
              burnt _NOUN_\t1979\t25\t9\n_START_ Burnt\t1850\t4\t4\nsnake_case\t2008\t1\t1\n\
              toast=>burnt\t1979\t2\t1\n";
    assert_counts(read(v2), &expected);
    let v3 = "burnt toast\t1978,10,3\t1979,20,9\nburnt toast_NOUN\t1979,20,9\n\
              _START_ Burnt\t1850,4,4\nsnake_case\t2008,1,1\n";
    assert_counts(read(v3), &expected);
    let forced = read_with(b"a\t1978\t10\t3", Some(CountFormat::Plain), Plan::default());
    assert_counts(forced, &[("a", 1978)]);
}

#[test]
fn compressed_files_may_have_several_members() {
    let zstd = |bytes: &[u8]| zstd::encode_all(bytes, 1).unwrap();
    for compress in [gzip as fn(&[u8]) -> Vec<u8>, zstd] {
        let file = [compress(b"a\t1\n"), compress(b"a b\t2\n")].concat();
        assert_counts(read(&file), &[("a", 1), ("a b", 2)]);
        assert_refused(&file[..file.len() - 3], "cannot read in.tsv");
    }
    assert_refused(b"BZh91AY&SY", "only gzip and zstd");
}

#[test]
fn a_bad_line_is_named() {
    assert_refused(
        "a\t1\n\nb 2\n",
        "in.tsv:3: expected a phrase, a tab and a count, found \"b 2\"",
    );
    assert_refused("a\t1,000\n", "in.tsv:1: expected a whole number in digits, found \"1,000\"");
    assert_refused("a\t1,000,000\n", "in.tsv:1: expected a whole number");
    assert_refused("a\t-1\n", "in.tsv:1: expected a whole number");
    assert_refused("\t5\n", "in.tsv:1: there is no phrase");
    assert_refused("a\t18446744073709551616\n", "needs over 64 bits");
    assert_refused("a\t18446744073709551615\nb\t1\nA\t1\n", "\"a\" add up to more than 64 bits");
    assert_refused(b"a\t1\ncaf\xe9\t2\n", "in.tsv:2: this is not UTF-8");
    assert_refused(b"\xff\xfea\0\t\x001\0", "in.tsv:1: this is UTF-16");
    assert_refused("a\t1\tx\rb\t2\tx\r", "in.tsv:1: lines must end in LF");
    assert_refused("a\t1978\t2\t1\nb\t1979\t2\t1\nc\t5\n", "in.tsv:3: expected a year");
    assert_refused(
        format!("a\t1\n{}\t1\n", "b ".repeat(1 << 20)),
        "in.tsv:2: the line is too long",
    );
    let many = "some phrase\t1\n".repeat(200_000);
    assert_refused(format!("{many}first\n{many}second\n"), "in.tsv:200001: ");
}

#[test]
fn the_least_count_applies_to_sums() {
    let plan = Plan { min_counts: [1, 3, 3, 3, 3], ..Plan::default() };
    assert_counts(read_with(b"a b\t2\nb a\t2\nA b\t1\n", None, plan), &[("a b", 3)]);
}

#[test]
fn counts_of_a_text_make_the_same_index_as_the_text() {
    let counts = counts_of(&made_up_text(400, 256), Plan::default());
    let lines = phrases(&counts).into_iter().rev().map(|(phrase, n)| format!("{phrase}\t{n}\n"));
    let tight = Plan { memory: 1 << 16, ..Plan::default() };
    let again = read_with(lines.collect::<String>().as_bytes(), None, tight).unwrap();
    assert!(bytes_of(&again, true) == bytes_of(&counts, true));
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn any_lines_give_counts_or_name_a_line(file in "([aB_ ]{1,9}\t[0-9]{1,4}[\t,0-9]{0,2}\r?\n){1,4}") {
        match read(&file) {
            Ok(counts) => prop_assert_eq!(contents(&index_of(&counts)), counts.iter().collect()),
            Err(error) => prop_assert!(error.to_string().starts_with("in.tsv:") || error.to_string().contains("no words")),
        }
    }
}
