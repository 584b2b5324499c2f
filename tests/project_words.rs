//! The words that a project's own files vouch for.

use std::fs;

use crate::lsp::editor::Editor;
use crate::support::{Home, Run};

/// An invented name, one letter away from a common word.
const TERM: &str = "messafe";
const PAGE: &str = "Each messafe goes to the server.\n";
const CODE: &str = "fn send_messafe(messafe: Messafe) -> MessafeId { messafe.id }\n";
const COMMIT: &str = "git add --all; git commit --quiet --no-verify --allow-empty --message Save";
const NOTHING: [&str; 0] = [];

fn repository_in(home: Home, code: &str) -> Home {
    home.write("code.rs", code);
    home.shell(&format!("git init --quiet --initial-branch=main; {COMMIT}")).expect(0);
    home
}

/// A repository with one commit.
fn repository(code: &str) -> Home {
    repository_in(Home::new(), code)
}

/// The paths that have findings.
#[track_caller]
fn flagged(home: &Home, args: &[&str]) -> Vec<String> {
    let run = home.run(&[&["check", "--format", "json"], args].concat());
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    let findings = run.json_lines();
    run.expect(i32::from(!findings.is_empty()));
    findings.iter().map(|it| it["path"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn each_file_has_the_terms_of_its_own_repository() {
    let home = Home::new();
    for (folder, name, code) in
        [("code", "a.rs", CODE), ("name", "messafe.c", ""), ("no", "a.c", "")]
    {
        home.write(format!("{folder}/{name}"), code);
        home.shell(&format!("cd {folder}; git init --quiet; {COMMIT}")).expect(0);
        home.write(format!("{folder}/a.md"), PAGE);
    }
    home.write("a.md", PAGE);
    let pages = ["a.md", "code/a.md", "name/a.md", "no/a.md"];
    assert_eq!(flagged(&home, &pages), ["a.md", "no/a.md"]);

    home.run_with_input(&["check", "-"], PAGE).expect(1);
    home.run_with_input(&["check", "--stdin-name", "code/new.md"], PAGE).expect(0);
    let mut inside = home.command(&["check", "-"]);
    Run::with_input(inside.current_dir(home.project().join("code")), PAGE).expect(0);
}

#[test]
fn a_term_stops_neither_a_commit_nor_its_message() {
    for (code, status) in [("", 1), (CODE, 0)] {
        let home = repository(code);
        home.run(&["hook", "install"]).expect(0);
        home.shell(&format!("git commit --allow-empty --message '{PAGE}'")).expect(status);
        home.write("a.md", PAGE);
        home.shell("git add .; git commit --message 'Add a page'").expect(status);
    }
}

#[test]
fn an_editor_learns_a_term_once_it_is_committed() {
    let home = repository("");
    home.write("code.rs", CODE);
    let mut editor = Editor::start(&home);
    editor.open("a.md", PAGE);
    assert_eq!(editor.underlined("a.md"), [TERM]);
    home.shell(COMMIT).expect(0);
    editor.edit("a.md", &editor.find("a.md", "Each"), "Every");
    assert_eq!(editor.underlined("a.md"), NOTHING);

    home.write("gramd.toml", "project-words = false\n");
    editor.await_underlined("a.md", &[TERM]);
}

#[test]
fn a_flag_or_a_key_switches_terms_off() {
    let home = repository(CODE);
    home.write("a.md", PAGE);
    home.write("b.md", PAGE);
    assert_eq!(flagged(&home, &["--no-project-words"]), ["a.md", "b.md"]);
    home.write("gramd.toml", "project-words = false\n");
    assert_eq!(flagged(&home, &[]), ["a.md", "b.md"]);
    home.write("gramd.toml", "[[overrides]]\npaths = [\"b.md\"]\nproject-words = false\n");
    assert_eq!(flagged(&home, &[]), ["b.md"]);
}

#[test]
fn the_doctor_says_whether_terms_are_in_use() {
    let home = Home::new();
    home.run(&["doctor"]).expect(0).prints("own words are not in use outside a git repository");
    let home = repository_in(home, CODE);
    home.run(&["doctor"]).expect(0).prints("own words are in use");
    home.write("gramd.toml", "project-words = false\n");
    home.run(&["doctor"]).expect(0).prints("own words are switched off");
}

#[test]
fn a_known_misspelling_is_no_term_however_often_it_is_used() {
    let home = repository(&"fn recieve() {}\n".repeat(50));
    home.write("a.md", "You will recieve a message.\n");
    assert_eq!(flagged(&home, &["a.md"]), ["a.md"]);
}

#[test]
fn a_change_does_not_vouch_for_its_own_words() {
    let home = repository("");
    let pages = ["a.md", "b.md", "c.md", "d.md"];
    for page in pages {
        home.write(page, PAGE);
    }
    home.write("messafe.rs", CODE);
    home.shell("git checkout --quiet -b topic; git add .").expect(0);
    assert_eq!(flagged(&home, &[]), pages);
    assert_eq!(flagged(&home, &["--staged"]), pages);
    home.shell(COMMIT).expect(0);
    assert_eq!(flagged(&home, &["--since", "main"]), pages);
    for range in ["PRE_COMMIT_FROM_REF=main PRE_COMMIT_TO_REF=topic", ""] {
        let push = format!("PRE_COMMIT_LOCAL_BRANCH=topic {range} gramd hook run files a.md");
        home.shell(&push).expect(1).prints(TERM);
    }
}

#[test]
fn a_branch_has_the_terms_of_its_fork_point() {
    let home = repository(CODE);
    home.write("a.md", PAGE);
    home.shell(&format!("git checkout --quiet -b topic; rm code.rs; {COMMIT}")).expect(0);
    assert_eq!(flagged(&home, &[]), ["a.md"]);
    assert_eq!(flagged(&home, &["--since", "main"]), NOTHING);
}

#[test]
fn before_the_first_commit_the_index_counts_except_for_staged_changes() {
    let home = Home::new();
    home.write("code.rs", CODE);
    home.write("a.md", PAGE);
    home.shell("git init --quiet; git add .").expect(0);
    assert_eq!(flagged(&home, &["--staged"]), ["a.md"]);
    assert_eq!(flagged(&home, &[]), NOTHING);
}

#[test]
fn a_check_goes_on_when_no_table_can_be_stored() {
    let home = repository_in(Home::with_own_cache(), CODE);
    let tables = home.cache().join("terms");
    let _ = fs::remove_dir_all(&tables);
    fs::write(tables, "").unwrap();
    home.write("a.md", "The server starts when it is needed.\n");
    home.run(&["check", "a.md"]).expect(0).says("cannot learn the project's own words");
    home.write("a.md", PAGE);
    home.run(&["check", "a.md"]).expect(1).prints(TERM);
}
