//! `gramd index`: building from text and from counts, and what bad files get.

use serde_json::Value;

use crate::support::{Home, Run};

/// None of these commands needs the default model.
fn home() -> Home {
    let home = Home::cold();
    home.write("docs/a.md", "# Zorvik\n\nRun `zorvik up` to *start*\nit.\n\n```\nnot prose\n```\n");
    home.write("docs/deep/b.html", "<p>Start it twice &amp; see 2 windows.</p>");
    home.write("docs/logo.png", b"\x89PNG\0");
    home
}

const TOKENS: &str = "zorvik\nrun <code> to start it .\nstart it twice & see <num> windows .\n";

fn build(home: &Home, flags: &[&str]) -> Run {
    home.run(&[&["index", "build", "-o", "a.index"], flags].concat())
}

fn info(home: &Home) -> Value {
    home.run(&["index", "info", "a.index", "--format", "json"]).expect(0).json_lines().remove(0)
}

fn checksum(home: &Home, flags: &[&str]) -> Value {
    build(home, flags).expect(0);
    info(home)["checksum"].clone()
}

#[track_caller]
fn assert_fails(run: Run, message: &str) {
    run.expect(2).says(message);
}

#[test]
fn a_folder_is_counted_as_it_is_tokenized() {
    let home = home();
    assert_eq!(home.run(&["index", "tokenize", "docs"]).expect(0).stdout, TOKENS);
    let from_folder = checksum(&home, &["--text", "docs"]);
    let info = info(&home);
    assert_eq!((&info["tokens"], &info["sentences"]), (&15.into(), &3.into()));
    home.run(&["index", "verify", "a.index"]).expect(0);

    home.write("tokens", TOKENS);
    assert_eq!(checksum(&home, &["--text", "tokens", "--input-format", "tokens"]), from_folder);
}

#[test]
fn text_is_the_same_however_it_is_stored() {
    let home = home();
    let text = "It’s a café.\r\nIt is\r\nopen.\r\n";
    home.write("plain/a.txt", text);
    home.write("legacy/a.txt", b"It\x92s a caf\xe9.\nIt is open.");
    let utf16 =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    home.write("utf16/a.txt", utf16);
    home.write("packed/a.txt.zst", zstd::encode_all(text.as_bytes(), 1).unwrap());
    for folder in ["plain", "legacy", "utf16", "packed"] {
        let run = home.run(&["index", "tokenize", folder]).expect(0);
        assert_eq!(run.stdout, "it's a café .\nit is open .\n", "{folder}");
    }
    let lines = home.run_with_input(&["index", "tokenize", "--input-format", "lines"], text);
    assert_eq!(lines.expect(0).stdout, "it's a café .\nit is\nopen .\n");
}

#[test]
fn order_and_least_counts_are_obeyed() {
    let home = home();
    build(&home, &["--text", "docs", "--order", "3", "--min-count", "1,2"]).expect(0);
    // Only "start it" and ". </s>" occur twice.
    assert_eq!(info(&home)["ngrams_by_order"], serde_json::json!([15, 2, 0]));
}

#[test]
fn a_published_folder_is_read_without_its_companions() {
    let home = home();
    home.write("web/1gms/vocab", "The\t40\nend\t50\n");
    home.write("web/1gms/vocab_cs", "end\t50\nThe\t40\n");
    home.write("web/1gms/total", "90\n");
    home.write("web/2gms/2gm.idx", "2gm-0000.zst\tThe end\n");
    home.write("web/2gms/2gm-0000.zst", zstd::encode_all(&b"The end\t40\n"[..], 1).unwrap());
    home.write("same.tsv", "the end\t40\nthe\t40\nend\t50\n");
    let published = checksum(&home, &["--counts", "web", "./web/1gms/vocab"]);
    assert_eq!(published, checksum(&home, &["--counts", "same.tsv"]));
}

#[test]
fn a_failed_build_names_the_cause_and_keeps_the_old_index() {
    let home = home();
    let old = checksum(&home, &["--text", "docs"]);
    home.write("bad.tsv", "a\t1\nb\tmany\n");
    home.write("empty.txt", "");
    assert_fails(build(&home, &["--counts", "bad.tsv"]), "bad.tsv:2: expected a whole number");
    assert_fails(build(&home, &["--text", "docs", "absent"]), "cannot read absent");
    assert_fails(build(&home, &["--text", "docs/logo.png"]), "logo.png: it is not text");
    assert_fails(build(&home, &["--text", "empty.txt"]), "no words");
    assert_fails(build(&home, &["--text", "docs", "--temp-dir", "absent"]), "temporary files");
    assert_eq!(info(&home)["checksum"], old);

    let onto_input = home.run(&["index", "build", "--text", "docs", "-o", "docs/a.md"]);
    assert_fails(onto_input, "one of the inputs");
    assert!(home.read("docs/a.md").starts_with("# Zorvik"));
}
