//! Inputs of the kinds that users of other checkers have complained about.

use serde_json::Value;

use super::*;

/// The only finding in a file, and the file with its first replacement in place.
#[track_caller]
fn only_finding(home: &Home, name: &str, text: &str) -> (Value, String) {
    home.write(name, text);
    let mut findings = home.run(&["check", "--format", "json", name]).expect(1).json_lines();
    assert_eq!(findings.len(), 1, "{findings:?}");
    let finding = findings.remove(0);
    let offset = |key: &str| finding[key].as_u64().unwrap() as usize;
    let mut fixed = text.to_owned();
    fixed.replace_range(
        offset("start")..offset("end"),
        finding["replacements"][0].as_str().unwrap(),
    );
    (finding, fixed)
}

fn place(finding: &Value) -> [u64; 4] {
    ["line", "column", "start", "end"].map(|key| finding[key].as_u64().unwrap())
}

#[test]
fn emoji_count_as_one_column_and_four_bytes() {
    let (finding, fixed) = only_finding(&Home::new(), "a.md", "🐢🐢 It could of failed.");
    assert_eq!(place(&finding), [1, 13, 18, 20]);
    assert_eq!(fixed, "🐢🐢 It could have failed.");
}

#[test]
fn crlf_misplaces_nothing_and_survives_the_fix() {
    let home = Home::new();
    let (finding, _) = only_finding(&home, "a.txt", "No.\r\nIt could of failed.\r\n");
    assert_eq!(place(&finding), [2, 10, 14, 16]);
    home.run(&["check", "--fix"]).expect(0);
    assert_eq!(home.read("a.txt"), "No.\r\nIt could have failed.\r\n");
}

#[test]
fn a_finding_lands_on_its_own_occurrence() {
    let (finding, _) =
        only_finding(&Home::new(), "a.md", "See `could of` here. It could of failed.");
    assert_eq!(place(&finding), [1, 31, 30, 32]);
}

#[test]
fn an_empty_comment_line_shifts_nothing() {
    let (finding, _) = only_finding(&Home::new(), "a.rs", "// Done.\n//\n// It could of failed.");
    assert_eq!(place(&finding)[..2], [3, 13]);
}

#[test]
fn a_span_leaves_the_markup_out() {
    let home = Home::new();
    let (finding, fixed) = only_finding(&home, "a.md", "It could **of** failed.");
    assert_eq!(place(&finding), [1, 12, 11, 13]);
    assert_eq!(fixed, "It could **have** failed.");
}

#[test]
fn wrapping_and_brackets_raise_no_alarm() {
    let home = Home::new();
    home.assert_clean("He brought neither bread\nnor cheese.");
    home.assert_clean("It snowed. (Still, nobody stayed.)");
}

#[test]
fn a_doubled_word_goes_unless_people_write_it() {
    let home = Home::new();
    home.assert_clean("By dusk they had had enough.");
    home.assert_fixes("Close the the window.", "Close the window.");
}

#[test]
fn the_article_before_an_acronym_goes_by_sound() {
    let home = Home::new();
    home.assert_clean("Add an SSD and a UART.");
    home.assert_fixes("Add a SSD and a UART.", "Add an SSD and a UART.");
}

#[test]
fn an_added_name_covers_its_possessive() {
    let home = Home::new();
    home.write("a.md", "Then zorvik's kite fell.");
    assert_eq!(places(&home, &["--level", "picky", "a.md"]).len(), 1);
    home.run(&["words", "add", "zorvik"]).expect(0);
    home.write("a.md", "Then zorvik's kite fell. Zorvik's dog barked.");
    assert!(places(&home, &["--level", "picky", "a.md"]).is_empty());
}

#[test]
fn the_diff_below_a_commit_message_is_not_checked() {
    let home = repository();
    let scissors = "# ------------------------ >8 ------------------------";
    home.write("COMMIT_EDITMSG", format!("Add a page\n\n{scissors}\n+It could of failed.\n"));
    home.run(&["check", "COMMIT_EDITMSG"]).expect(0);
    home.run(&["hook", "run", "commit-msg", "COMMIT_EDITMSG"]).expect(0);
}

#[test]
fn naming_an_excluded_file_does_not_get_it_checked() {
    let home = repository();
    stage(&home, "vendor/a.md", WRONG);
    assert_eq!(places(&home, &["vendor/a.md"]).len(), 1);
    home.write("gramd.toml", "exclude = ['vendor/']");
    let absolute = home.project().join("vendor/a.md");
    for path in
        ["vendor/a.md", "vendor", "vendor/../vendor/a.md", absolute.to_str().unwrap(), "--staged"]
    {
        home.run(&["check", path]).expect(0).says("Skipped 1 excluded path");
    }
    home.run(&["hook", "run", "files", "vendor/a.md"]).expect(0);
    run_in(&home, "vendor", &["check"]).expect(0).says("Skipped 1 excluded path");
}

#[test]
fn the_counts_decide_and_a_missing_index_is_never_a_clean_result() {
    let home = Home::new();
    let (_, fixed) = only_finding(&home, "a.md", "We waited over their.");
    assert_eq!(fixed, "We waited over there.");
    let run = home.run(&["check", "--index", "missing.index"]).expect(2);
    assert_says(&run.stderr, "missing.index");
    assert!(!run.stderr.contains("no findings"), "{}", run.stderr);
}
