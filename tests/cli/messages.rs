//! Which lines of a commit message are checked: those that git keeps.

use super::*;

const NUMBERED: &str = "#123 Let users recieve mail";

/// Commits the message under these settings of git, and tells whether the hook refused it.
fn is_refused(home: &Home, settings: &[&str], flags: &[&str], message: &str) -> bool {
    let mut command = home.tool("git");
    command.args(settings.iter().flat_map(|setting| ["-c", setting]));
    command.args(["commit", "--allow-empty", "--message", message]).args(flags);
    let run = Run::of(command.env("GIT_EDITOR", "true"));
    let is_refused = run.stderr.contains("gramd words add recieve");
    run.expect(i32::from(is_refused));
    is_refused
}

#[test]
fn the_hook_refuses_exactly_the_mistakes_that_git_would_keep() {
    let home = repository();
    home.run(&["hook", "install", "commit-msg"]).expect(0);
    let message = format!("Add a page\n\n{NUMBERED}");
    for (settings, flags) in [
        (&[][..], &[][..]),
        (&[], &["--edit"]),
        (&[], &["--edit", "--verbose"]),
        (&[], &["--edit", "--no-status"]),
        (&[], &["--edit", "--cleanup=scissors"]),
        (&[], &["--edit", "--cleanup=verbatim"]),
        (&["commit.cleanup=strip"], &[]),
        (&["commit.cleanup=whitespace"], &["--edit"]),
        (&["commit.cleanup=whitespace"], &["--edit", "--cleanup=strip"]),
        (&["commit.cleanup=scissors"], &["--edit"]),
        (&["core.commentChar=;"], &["--edit"]),
        (&["core.commentChar=auto"], &["--edit"]),
        (&["core.commentChar=auto", "commit.cleanup=strip"], &[]),
    ] {
        assert!(!is_refused(&home, settings, &[flags, &["--no-verify"]].concat(), &message));
        let is_kept = git(&home, &["log", "-1", "--format=%B"]).contains(NUMBERED);
        assert_eq!(is_refused(&home, settings, flags, &message), is_kept, "{settings:?} {flags:?}");
    }
}

#[test]
fn the_way_back_to_a_refused_message_keeps_its_numbered_subject() {
    let home = repository().with("GIT_EDITOR", "sed -i.old s/recieve/receive/");
    home.run(&["hook", "install"]).expect(0);
    stage(&home, "a.md", FINE);
    let said = try_git(&home, &["commit", "--message", NUMBERED]).expect(1).stderr;
    assert_says(&said, "COMMIT_EDITMSG:1:16");
    home.shell(said.lines().find_map(|line| line.split_once("To edit the message:")).unwrap().1)
        .expect(0);
    assert_eq!(git(&home, &["log", "--format=%B"]).trim(), "#123 Let users receive mail");
}

#[test]
fn gits_own_comments_are_not_checked_even_where_it_keeps_them() {
    let home = repository();
    home.run(&["hook", "install"]).expect(0);
    git(&home, &["checkout", "--quiet", "-b", "recieve"]);
    assert!(!is_refused(&home, &["commit.cleanup=verbatim"], &["--edit"], "Add a page"));
}

#[test]
fn checking_the_file_follows_the_comment_character_and_a_fix_keeps_the_comments() {
    let home = repository();
    git(&home, &["config", "core.commentChar", ";"]);
    home.write(".git/COMMIT_EDITMSG", format!("; é {WRONG}{NUMBERED}\n"));
    assert_eq!(places(&home, &[".git/COMMIT_EDITMSG"]), [".git/COMMIT_EDITMSG:2:16"]);
    home.run(&["check", "--fix", ".git/COMMIT_EDITMSG"]).expect(0);
    let fixed = format!("; é {WRONG}#123 Let users receive mail\n");
    assert_eq!(home.read(".git/COMMIT_EDITMSG"), fixed);
}

#[test]
fn lines_that_only_look_like_gits_own_are_checked() {
    let home = repository();
    home.run(&["hook", "install", "commit-msg"]).expect(0);
    assert!(is_refused(&home, &[], &[], &format!("Add a page\n\n# Notes\n#\n{NUMBERED}")));
}
