//! `--staged` and `--since`, in real repositories.

use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;

use super::*;

const OTHER_WRONG: &str = "We recieve the results every day.\n";

fn staged(home: &Home) -> Vec<String> {
    places(home, &["--staged"])
}

/// A repository with an old mistake on the third line of `a.md`.
fn old_repository() -> (Home, String) {
    let home = repository();
    let text = format!("{FINE}\n{WRONG}\nThe log is kept for a week.\n");
    stage(&home, "a.md", &text);
    commit(&home);
    (home, text)
}

#[test]
fn the_first_commit_is_checked_whole() {
    let home = repository();
    assert!(staged(&home).is_empty());
    stage(&home, "a.md", WRONG);
    assert_eq!(staged(&home), ["a.md:1:10"]);
}

#[test]
fn an_old_mistake_stays_quiet_between_very_many_changes() {
    let home = repository();
    let text = |mark: &str| {
        let rows: String = (0..10_000).map(|row| format!("{mark}\n\n{row}\n\n")).collect();
        format!("{mark}\n\n{WRONG}\n{rows}")
    };
    stage(&home, "a.md", text("0.5"));
    commit(&home);
    stage(&home, "a.md", text("1.5") + OTHER_WRONG);
    assert_eq!(staged(&home), ["a.md:40005:4"]);
}

#[test]
fn only_new_lines_are_reported_and_the_whole_file_is_their_context() {
    let (home, text) = old_repository();
    stage(&home, "a.md", format!("{OTHER_WRONG}\n{text}\n```\ncode\n```\n"));
    assert_eq!(staged(&home), ["a.md:1:4"]);
    commit(&home);
    stage(&home, "a.md", home.read("a.md").replace("code\n", &format!("code\n{WRONG}")));
    assert!(staged(&home).is_empty());
}

#[test]
fn moved_lines_and_new_line_ends_or_encodings_are_not_new_writing() {
    let (home, text) = old_repository();
    stage(&home, "a.md", format!("{}\n{WRONG}", text.replace(WRONG, "")));
    assert!(staged(&home).is_empty());
    for line_end in ["\r\n", "\r"] {
        let longer = format!("\u{feff}{text}\n{OTHER_WRONG}").replace('\n', line_end);
        stage(&home, "a.md", utf16(&longer, u16::to_le_bytes));
        assert_eq!(staged(&home), ["a.md:7:4"]);
    }
}

#[test]
fn the_index_is_read_and_not_the_work_tree() {
    let home = repository();
    stage(&home, "a.md", WRONG);
    stage(&home, "b.md", RIGHT);
    stage(&home, "gone.md", WRONG);
    home.write("a.md", RIGHT);
    home.write("b.md", WRONG);
    home.write("intended.md", WRONG);
    git(&home, &["add", "--intent-to-add", "intended.md"]);
    fs::remove_file(home.project().join("gone.md")).unwrap();
    assert_eq!(staged(&home), ["a.md:1:10", "gone.md:1:10"]);
    assert_eq!(places(&home, &["--staged", "gone.md"]), ["gone.md:1:10"]);
}

#[test]
fn renames_and_deletions_bring_up_no_old_mistake() {
    let (home, text) = old_repository();
    git(&home, &["config", "diff.renames", "false"]);
    git(&home, &["mv", "a.md", "b.md"]);
    assert!(staged(&home).is_empty());
    stage(&home, "b.md", format!("{text}\n{OTHER_WRONG}"));
    assert_eq!(places(&home, &["--staged", "b.md"]), ["b.md:7:4"]);
    git(&home, &["rm", "--quiet", "--force", "b.md"]);
    assert!(staged(&home).is_empty());
}

#[test]
fn a_merge_answers_only_for_what_neither_side_had() {
    let (home, text) = old_repository();
    git(&home, &["checkout", "--quiet", "-b", "side"]);
    stage(&home, "a.md", format!("{text}\n{OTHER_WRONG}"));
    stage(&home, "theirs.md", WRONG);
    commit(&home);
    git(&home, &["checkout", "--quiet", "main"]);
    stage(&home, "a.md", format!("{text}\n{FINE}"));
    commit(&home);
    try_git(&home, &["merge", "side"]).expect(1);
    home.run(&["check", "--staged"]).expect(2).says("a.md: has an unresolved conflict");

    stage(&home, "a.md", format!("{text}\n{OTHER_WRONG}\n{FINE}\nThey recieve a reply.\n"));
    assert_eq!(staged(&home), ["a.md:11:6"]);
}

#[test]
fn links_and_submodules_are_passed_over() {
    let (home, _) = old_repository();
    symlink(WRONG, home.project().join("link.md")).unwrap();
    git(&home, &["add", "link.md"]);
    let head = git(&home, &["rev-parse", "HEAD"]);
    git(&home, &["update-index", "--add", "--cacheinfo", "160000", head.trim(), "module.md"]);
    assert!(staged(&home).is_empty());
}

#[test]
fn odd_names_are_checked_and_fixed_from_any_folder() {
    let home = repository();
    let names = ["-n.md", ":a*.md", "line\nbreak.md", "sub/naïve \"one\".md", "tab\t.md"];
    for name in names {
        stage(&home, name, WRONG);
    }
    assert_eq!(staged(&home), names.map(|name| format!("{name}:1:10")));
    let below = places_in(&run_in(&home, "sub", &["check", "--staged", "--format", "json"]));
    assert_eq!([&below[0], &below[4]], ["../-n.md:1:10", "naïve \"one\".md:1:10"]);
    assert_eq!(places(&home, &["--staged", "sub"]).len(), 1);

    // Some file systems refuse a name that is not UTF-8.
    let latin1 = home.project().join(std::ffi::OsStr::from_bytes(b"caf\xE9.md"));
    let has_latin1 = fs::write(latin1, WRONG).is_ok();
    git(&home, &["add", "--all"]);
    assert_eq!(staged(&home).len(), names.len() + usize::from(has_latin1));
    run_in(&home, "sub", &["check", "--staged", "--fix"]).expect(0);
    assert!(staged(&home).is_empty());
}

#[test]
fn a_staged_fix_is_staged_too_and_never_touches_unstaged_work() {
    let (home, text) = old_repository();
    stage(&home, "a.md", format!("{text}\n{WRONG}"));
    stage(&home, "partly.md", WRONG);
    let unstaged = format!("{WRONG}\n{FINE}");
    home.write("partly.md", &unstaged);

    let run = home.run(&["check", "--staged", "--fix"]).expect(1);
    assert_says(&run.stderr, "partly.md: not fixed, as it has changes that are not staged");
    assert_eq!(
        (home.read("partly.md"), git(&home, &["show", ":partly.md"])),
        (unstaged, WRONG.into())
    );
    let fixed = format!("{text}\n{RIGHT}");
    assert_eq!((home.read("a.md"), git(&home, &["show", ":a.md"])), (fixed.clone(), fixed));
}

#[test]
fn a_staged_fix_copes_with_gits_conversion_of_line_ends() {
    let home = repository();
    git(&home, &["config", "core.autocrlf", "true"]);
    let crlf = |line: &str| format!("{FINE}\n{line}").replace('\n', "\r\n");
    stage(&home, "a.md", crlf(WRONG));
    home.run(&["check", "--staged", "--fix"]).expect(0);
    assert_eq!(home.read("a.md"), crlf(RIGHT));
    assert_eq!(git(&home, &["show", ":a.md"]), format!("{FINE}\n{RIGHT}"));
}

#[test]
fn since_reports_what_this_branch_wrote() {
    let (home, text) = old_repository();
    git(&home, &["branch", "topic"]);
    stage(&home, "a.md", text.replace(WRONG, RIGHT));
    commit(&home);
    git(&home, &["checkout", "--quiet", "topic"]);
    stage(&home, "b.md", WRONG);
    commit(&home);
    home.write("a.md", format!("{text}\n{OTHER_WRONG}"));
    assert_eq!(places(&home, &["--since", "main"]), ["a.md:7:4", "b.md:1:10"]);
    home.run(&["check", "--since", "nowhere"]).expect(2).says("no commit \"nowhere\"");
}

#[test]
fn outside_a_repository_staged_is_an_error() {
    let home = Home::new();
    let mut command = home.command(&["check", "--staged"]);
    command.env("GIT_CEILING_DIRECTORIES", home.project().parent().unwrap()).env("LC_ALL", "C");
    Run::of(command).expect(2).says("not a git repository");
}
