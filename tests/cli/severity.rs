//! How sure a finding is, and from which confidence it blocks.

use serde_json::Value;

use super::*;

/// A file with a certain finding on its first line, and a doubtful one on its third.
fn sure_and_doubtful() -> Home {
    let home = repository();
    home.write("gramd.toml", "level = 'picky'\nphrases = ['utilize']\n");
    stage(&home, "a.md", "We utilize it.\n\nWe keep the zorvikqux in the shed.\n");
    home
}

fn sarif_levels(home: &Home, flags: &[&str]) -> Vec<Value> {
    let log = &home.run(&[&["check", "--format", "sarif"], flags].concat()).json_lines()[0];
    log["runs"][0]["results"].as_array().unwrap().iter().map(|it| it["level"].clone()).collect()
}

#[test]
fn every_format_tells_errors_warnings_and_advice_apart() {
    let home = sure_and_doubtful();
    for (flags, word, sarif, github) in [
        (&[][..], "warning", "warning", "warning"),
        (&["--block-from", "0.9"], "advice", "note", "notice"),
    ] {
        let run = |format| home.run(&[&["check", "--format", format], flags].concat()).expect(1);
        run("human")
            .prints("error[phrases]")
            .prints("(100% sure)")
            .prints(&format!("{word}[spell]"));
        let severities: Vec<_> =
            run("json").json_lines().iter().map(|it| it["severity"].clone()).collect();
        assert_eq!(severities, ["error", word]);
        assert_eq!(sarif_levels(&home, flags), ["error", sarif]);
        run("github")
            .prints("::error file=a.md,line=1")
            .prints(&format!("::{github} file=a.md,line=3"));
        assert_eq!(run("short").stdout.contains("a.md:3:13: advice: "), word == "advice");
    }
}

#[test]
fn advice_is_shown_and_stops_nothing() {
    let home = sure_and_doubtful();
    home.run(&["hook", "install"]).expect(0);
    let try_commit = || try_git(&home, &["commit", "--message", "Add a page"]);
    stage(&home, "a.md", "We keep the zorvikqux in the shed.\n");
    home.run(&["check", "a.md"]).expect(1);
    try_commit().expect(1);
    home.run(&["hook", "run", "pre-commit", "--block-from", "0.9"]).expect(0);

    home.write("gramd.toml", home.read("gramd.toml") + "block-from = 0.9\n");
    home.run(&["check", "a.md"]).expect(0).says("1 finding (1 only as advice)");
    home.run(&["check", "a.md", "--block-from", "0"]).expect(1);
    let passed = try_commit().expect(0).says("advice[spell]");
    assert!(!passed.stderr.contains("--no-verify"), "{}", passed.stderr);
    stage(&home, "b.md", "We utilize it.\n");
    try_commit().expect(1).says("error[phrases]");
}

#[test]
fn commit_messages_can_have_their_own_confidence() {
    let home = repository();
    home.run(&["hook", "install"]).expect(0);
    home.write(
        "gramd.toml",
        "level = 'picky'\n[[overrides]]\npaths = ['COMMIT_EDITMSG']\nblock-from = 0.9",
    );
    let message = "We keep the zorvikqux in the shed.";
    try_git(&home, &["commit", "--allow-empty", "--message", message]).expect(0).says("advice[");
}

#[test]
fn a_confidence_outside_its_range_is_refused() {
    let home = Home::new();
    for value in ["90", "NaN", "high"] {
        home.run(&["check", "--block-from", value]).expect(2).says("a number from 0 to 1");
    }
    home.write("gramd.toml", "block-from = 90");
    home.run(&["check"]).expect(2).says("gramd.toml:1: `block-from` takes a number from 0 to 1");
}
