//! A change answers for the mistakes that it makes, and for no others.

use super::*;

const SENTENCES: &str = "The parser reads the file. You will recieve a message when the job is done. \
    It is much faster then the old one on a large input.\n";

/// Commits one text and stages another. `--staged` and `--since` must agree.
#[track_caller]
fn assert_new(home: &Home, name: &str, [old, new]: [&str; 2], expected: &[&str]) {
    stage(home, name, old);
    git(home, &["commit", "--quiet", "--allow-empty", "--message", "Add a page"]);
    stage(home, name, new);
    let expected: Vec<_> = expected.iter().map(|place| format!("{name}:{place}")).collect();
    assert_eq!(places(home, &["--staged"]), expected, "{new}");
    assert_eq!(places(home, &["--since", "HEAD"]), expected, "{new}");
}

#[test]
fn an_edit_beside_an_old_mistake_passes() {
    let home = repository();
    home.write("a.md", SENTENCES);
    assert_eq!(places(&home, &[]).len(), 2);
    for (from, to) in [
        ("the file", "each file"),
        ("a message", "a short note"),
        ("when the job is done", "as soon as it has ended"),
        ("large input", "large `input`"),
        ("It is much", "The new one is much"),
        (" the ", "\nthe "),
    ] {
        assert_new(&home, "a.md", [SENTENCES, &SENTENCES.replace(from, to)], &[]);
    }
    let code = "// Returns NULL if we do not recieve a reply.\nint *f();\n";
    assert_new(&home, "a.c", [code, &code.replace("NULL", "nullptr")], &[]);
    assert_new(&home, "a.c", [code, &code.replace(" not ", "\n// not ")], &[]);
}

#[test]
fn a_new_mistake_among_old_ones_is_the_only_one_reported() {
    let home = repository();
    for (from, to, place) in [
        ("the file", "teh file", "1:18"),
        ("a message", "a mesage", "1:47"),
        ("The parser reads the file.", "They recieve a reply.", "1:6"),
    ] {
        assert_new(&home, "a.md", [SENTENCES, &SENTENCES.replace(from, to)], &[place]);
    }
    let mended = format!("{RIGHT}\nYou will recieve a reply.\n");
    assert_new(&home, "a.md", [WRONG, &mended], &["3:10"]);
    let copied = format!("{FINE}\n{WRONG}");
    assert_new(&home, "a.md", [&copied, &format!("{WRONG}\n{copied}")], &["1:10"]);
}

#[test]
fn a_mistake_on_a_line_that_the_change_left_alone_is_reported() {
    let home = repository();
    let option = "Set it in the file. This option\nis set by default.\n";
    assert_new(&home, "a.md", [option, &option.replace("This option", "These options")], &["2:1"]);
    let lines = "The parser can\nalso be\nused to read any file.\n";
    assert_new(&home, "a.md", [lines, &lines.replace("also be\n", "")], &["2:1"]);
}

#[test]
fn a_sentence_that_moves_to_another_file_is_old_once() {
    let home = repository();
    let filler = "The log is kept for a week.\n\n".repeat(20);
    stage(&home, "a.md", format!("{filler}{WRONG}"));
    stage(&home, "b.md", FINE);
    commit(&home);
    stage(&home, "b.md", format!("{FINE}\n{WRONG}"));
    assert_eq!(places(&home, &["--staged"]), ["b.md:3:10"]);
    stage(&home, "a.md", &filler);
    assert!(places(&home, &["--staged", "b.md"]).is_empty());
    git(&home, &["rm", "--quiet", "--force", "a.md"]);
    stage(&home, "c.md", WRONG);
    assert_eq!(places(&home, &["--since", "HEAD"]), ["c.md:1:10"]);
}

#[test]
fn many_like_mistakes_stay_old_when_all_their_sentences_change() {
    let text = |word| -> String {
        (0..200).map(|row| format!("Job {} will recieve a {word} soon.\n\n", row % 7)).collect()
    };
    assert_new(&repository(), "a.md", [&text("message"), &text("reply")], &[]);
}

#[test]
fn a_staged_fix_leaves_the_old_mistakes_of_its_line() {
    let home = repository();
    assert_new(&home, "a.md", [SENTENCES, &SENTENCES.replace("the file", "teh file")], &["1:18"]);
    home.run(&["check", "--staged", "--fix"]).expect(0);
    assert_eq!(home.read("a.md"), SENTENCES);
}

#[test]
fn a_named_path_that_git_does_not_track_is_not_passed_over_in_silence() {
    let home = repository();
    stage(&home, "old.md", WRONG);
    commit(&home);
    home.write("new.md", WRONG);
    home.write("new/a.md", WRONG);
    let found = places(&home, &["--since", "HEAD", "new", "new.md", "old.md"]);
    assert_eq!(found, ["new.md:1:10", "new/a.md:1:10"]);
    home.run(&["check", "--staged", "new.md"]).expect(0).says("new.md: skipped, as git does not");
    git(&home, &["init", "--quiet", "new"]);
    home.run(&["check", "--since", "HEAD", "new/a.md"])
        .expect(2)
        .says("not part of this repository");
}
