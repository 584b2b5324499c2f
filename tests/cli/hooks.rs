//! Installed hooks, run by real commits.

use std::os::unix::fs::symlink;

use super::*;

fn hooked() -> Home {
    let home = repository();
    home.run(&["hook", "install"]).expect(0);
    home
}

fn try_commit(home: &Home, more: &[&str]) -> Run {
    try_git(home, &[&["commit", "--quiet", "--message", "Add a page"], more].concat())
}

fn try_message(home: &Home, message: &str) -> Run {
    try_git(home, &["commit", "--quiet", "--allow-empty", "--message", message])
}

fn write_script(home: &Home, name: &str, script: &str) {
    set_mode(&home.write(name, script), 0o755);
}

#[test]
fn a_refusal_says_how_to_go_on_and_the_advice_works() {
    let home = hooked();
    stage(&home, "a.md", WRONG);
    let said = try_commit(&home, &[]).expect(1).stderr;
    for part in
        ["a.md:1:10", "gramd check --staged --fix", "gramd words add recieve", "--no-verify"]
    {
        assert_says(&said, part);
    }
    home.run(&["check", "--staged", "--fix"]).expect(0);
    assert_eq!(try_commit(&home, &[]).expect(0).stderr, "");

    stage(&home, "b.md", format!("<!-- gramd: disable-next-line -->\n{WRONG}"));
    try_commit(&home, &[]).expect(0);
    stage(&home, "c.md", WRONG);
    home.run(&["words", "add", "recieve"]).expect(0);
    try_commit(&home, &[]).expect(0);
}

#[test]
fn commit_all_and_commit_with_paths_check_what_they_commit() {
    let home = hooked();
    stage(&home, "a.md", FINE);
    stage(&home, "b.md", FINE);
    commit(&home);
    home.write("a.md", WRONG);
    try_commit(&home, &["--all"]).expect(1).says("a.md:1:10");
    git(&home, &["add", "a.md"]);
    home.write("b.md", RIGHT);
    try_commit(&home, &["b.md"]).expect(0);
}

#[test]
fn a_message_is_checked_without_what_tools_add() {
    let home = hooked();
    let said = try_message(&home, &format!("Send a notice\n\n{WRONG}")).expect(1).stderr;
    assert_says(&said, "COMMIT_EDITMSG:3:10");
    assert_says(&said, "git commit --edit --file");
    for message in [
        "Fix crash on empty input",
        "parser: drop unused flag",
        "Add test\n\nReported-by: Recieve Teh <a@example.org>",
        "fixup! You will recieve a message",
    ] {
        try_message(&home, message).expect(0);
    }
    home.write("gramd.toml", "exclude = ['COMMIT_EDITMSG']");
    try_message(&home, WRONG).expect(0);
}

#[test]
fn comments_and_the_diff_are_left_out_whatever_marks_them() {
    let home = repository();
    home.run(&["hook", "install", "commit-msg"]).expect(0);
    git(&home, &["checkout", "--quiet", "-b", "recieve"]);
    home.write(".git/template", format!("Add a page\n\n; {WRONG}"));
    git(&home, &["config", "core.commentChar", ";"]);
    for (name, flag) in [("a.md", "--verbose"), ("b.md", "--no-verbose")] {
        stage(&home, name, WRONG);
        let mut command = home.tool("git");
        command
            .args(["commit", "--edit", "--file", ".git/template", flag])
            .env("GIT_EDITOR", "true");
        Run::of(command).expect(0);
    }
}

#[test]
fn installing_twice_and_uninstalling_leaves_no_trace() {
    let home = hooked();
    let script = home.read(".git/hooks/pre-commit");
    home.run(&["hook", "install"]).expect(0).says("already installed");
    assert_eq!(home.read(".git/hooks/pre-commit"), script);
    home.run(&["hook", "uninstall"]).expect(0);
    for name in ["pre-commit", "commit-msg"] {
        assert!(!home.project().join(".git/hooks").join(name).exists());
    }
    home.run(&["hook", "uninstall"]).expect(0).says("gramd is not in it");
}

#[test]
fn an_existing_hook_of_any_kind_still_runs_and_comes_back() {
    let body = "echo \"${0##*/}\" >> .git/ran\n[ ! -e .git/veto ]\nexit\n";
    for kind in ["shell", "other", "link"] {
        let home = repository();
        let hook = home.project().join(".git/hooks/pre-commit");
        // Without a first line that names a shell, a script counts as a program of another kind.
        let script = if kind == "other" { body.to_owned() } else { format!("#!/bin/sh\n{body}") };
        if kind == "link" {
            write_script(&home, "dispatch", &script);
            fs::create_dir_all(hook.parent().unwrap()).unwrap();
            symlink("../../dispatch", &hook).unwrap();
        } else {
            write_script(&home, ".git/hooks/pre-commit", &script);
        }
        home.run(&["hook", "install"]).expect(0);
        home.run(&["hook", "install"]).expect(0);

        stage(&home, "a.md", RIGHT);
        home.write(".git/veto", "");
        try_commit(&home, &[]).expect(1);
        fs::remove_file(home.project().join(".git/veto")).unwrap();
        try_commit(&home, &[]).expect(0);
        let name = if kind == "other" { "pre-commit.before-gramd\n" } else { "pre-commit\n" };
        assert_eq!(home.read(".git/ran"), name.repeat(2), "{kind}");
        stage(&home, "a.md", WRONG);
        try_commit(&home, &[]).expect(1);

        home.run(&["hook", "uninstall"]).expect(0);
        assert_eq!(
            (fs::read_to_string(&hook).unwrap(), hook.is_symlink()),
            (script, kind == "link")
        );
        assert!(!home.project().join(".git/hooks.before-gramd").exists());
        try_commit(&home, &[]).expect(0);
    }
}

#[test]
fn a_switched_off_hook_stays_off_and_later_additions_stay() {
    let home = repository();
    home.write(".git/hooks/pre-commit", "#!/bin/sh\nexit 1\n");
    home.run(&["hook", "install"]).expect(0);
    try_message(&home, "Add a page").expect(0);

    home.write(".git/hooks/commit-msg", home.read(".git/hooks/commit-msg") + "echo added later\n");
    home.run(&["hook", "uninstall"]).expect(0);
    assert_eq!(home.read(".git/hooks/pre-commit"), "#!/bin/sh\nexit 1\n");
    try_message(&home, WRONG).expect(0).says("added later");
}

#[test]
fn the_hooks_path_is_respected_from_any_folder() {
    let home = repository();
    git(&home, &["config", "core.hooksPath", "team hooks"]);
    stage(&home, "docs/a.md", WRONG);
    run_in(&home, "docs", &["hook", "install"]).expect(0);
    assert!(home.project().join("team hooks/pre-commit").exists());
    try_commit(&home, &[]).expect(1);
}

#[test]
fn a_linked_work_tree_shares_the_hooks_and_has_its_own_settings() {
    let home = repository();
    stage(&home, "a.md", FINE);
    commit(&home);
    home.write("gramd.toml", "exclude = ['second/']");
    git(&home, &["worktree", "add", "--quiet", "second"]);
    run_in(&home, "second", &["hook", "install"]).expect(0);
    assert!(home.project().join(".git/hooks/pre-commit").exists());

    home.write("second/a.md", WRONG);
    let commit_there = || try_git(&home, &["-C", "second", "commit", "--all", "--message", WRONG]);
    commit_there().expect(1).says("a.md:1:10");
    run_in(&home, "second", &["words", "add", "recieve"]).expect(0);
    commit_there().expect(0);
}

#[test]
fn a_check_that_cannot_run_stops_the_commit() {
    let home = hooked();
    home.write("gramd.toml", "levle = 'picky'");
    stage(&home, "a.md", FINE);
    let said = try_commit(&home, &[]).expect(1).stderr;
    assert_says(&said, "unknown key `levle`");
    assert_says(&said, "--no-verify");
}

/// tests/tools has the same under the real pre-commit, whose variables this hook sets.
#[test]
fn a_push_checks_the_pushed_branch_and_not_the_work_tree() {
    let home = repository();
    git(&home, &["init", "--quiet", "--bare", ".git/remote"]);
    stage(&home, "a.md", WRONG);
    commit(&home);
    git(&home, &["checkout", "--quiet", "-b", "side"]);
    stage(&home, "a.md", format!("{WRONG}\nThey recieve a reply.\n"));
    stage(&home, "new.md", WRONG);
    commit(&home);
    git(&home, &["checkout", "--quiet", "main"]);
    let hook = "#!/bin/sh
        read -r PRE_COMMIT_LOCAL_BRANCH PRE_COMMIT_TO_REF rest
        export PRE_COMMIT_LOCAL_BRANCH PRE_COMMIT_TO_REF PRE_COMMIT_FROM_REF=main
        gramd hook run files -- a.md >&2";
    write_script(&home, ".git/hooks/pre-push", hook);
    let run = try_git(&home, &["push", ".git/remote", "side"]).expect(1);
    let said = run.says("a.md:3:6").says("new.md:1:10").says("git push --no-verify").stderr;
    assert!(!said.contains("a.md:1:10") && !said.contains("git commit"), "{said}");
}
