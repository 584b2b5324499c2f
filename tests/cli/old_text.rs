//! Text that git brings back or carries over is old, and stops no commit.

use super::*;

const OLD_SUBJECT: &str = "Let users recieve mail";
const NEW_WRONG: &str = "They recieve a reply.\n";

/// The branch `side` has mistakes in two commits and in their messages. Both branches changed the
/// last line of `a.md`, and `main` is checked out.
fn diverged(ref_format: &str) -> Home {
    // The editor accepts the message that git offers.
    let home = Home::new().with("GIT_EDITOR", "true");
    let format = format!("--ref-format={ref_format}");
    // Git before 2.45 has files only, and does not know the flag.
    if try_git(&home, &["init", "--quiet", "--initial-branch=main", &format]).code != 0 {
        git(&home, &["init", "--quiet", "--initial-branch=main"]);
    }
    stage(&home, "a.md", FINE);
    commit(&home);
    git(&home, &["checkout", "--quiet", "-b", "side"]);
    for (name, text) in [("a.md", format!("{FINE}\n{WRONG}")), ("b.md", WRONG.into())] {
        stage(&home, name, text);
        git(&home, &["commit", "--quiet", "--message", OLD_SUBJECT, "--message", WRONG]);
    }
    git(&home, &["checkout", "--quiet", "main"]);
    stage(&home, "a.md", format!("{FINE}\nThe log is kept for a week.\n"));
    commit(&home);
    home.run(&["hook", "install"]).expect(0);
    home
}

/// Resolves the conflict, first with a new mistake, which is refused, and then without.
#[track_caller]
fn assert_only_new_text_blocks(home: &Home) {
    let resolved = format!("{FINE}\n{WRONG}\nThe log is kept for a week.\n");
    stage(home, "a.md", format!("{resolved}\n{NEW_WRONG}"));
    assert_eq!(places(home, &["--staged"]), ["a.md:7:6"]);
    stage(home, "a.md", resolved);
    try_git(home, &["commit", "--message", NEW_WRONG]).expect(1).says("COMMIT_EDITMSG:1:6");
    git(home, &["commit"]);
}

#[test]
fn a_squash_brings_old_lines_and_quotes_old_messages() {
    let home = diverged("files");
    try_git(&home, &["merge", "--squash", "side"]).expect(1);
    assert_only_new_text_blocks(&home);
    assert_says(&git(&home, &["log", "-1", "--format=%B"]), OLD_SUBJECT);

    stage(&home, "c.md", WRONG);
    try_git(&home, &["commit", "--message", "Add a page"]).expect(1).says("c.md:1:10");
}

#[test]
fn a_squashed_branch_may_end_in_a_merge_that_wrote_text() {
    let home = diverged("files");
    git(&home, &["checkout", "--quiet", "side"]);
    try_git(&home, &["merge", "main"]).expect(1);
    stage(&home, "a.md", NEW_WRONG);
    commit(&home);
    git(&home, &["checkout", "--quiet", "main"]);
    git(&home, &["merge", "--squash", "side"]);
    git(&home, &["commit"]);
    assert_eq!(git(&home, &["show", "HEAD:a.md"]), NEW_WRONG);
}

#[test]
fn a_merge_may_list_old_subjects() {
    let home = diverged("reftable");
    try_git(&home, &["merge", "--log", "side"]).expect(1);
    assert_only_new_text_blocks(&home);
    assert_says(&git(&home, &["log", "-1", "--format=%B"]), OLD_SUBJECT);
}

#[test]
fn a_cherry_pick_is_old_however_refs_are_stored() {
    for ref_format in ["files", "reftable"] {
        let home = diverged(ref_format);
        try_git(&home, &["cherry-pick", "side~"]).expect(1);
        assert_only_new_text_blocks(&home);

        git(&home, &["cherry-pick", "--no-commit", "side"]);
        git(&home, &["commit"]);
        assert_eq!(git(&home, &["show", "HEAD:b.md"]), WRONG);
    }
}

#[test]
fn a_rebase_replays_old_text_through_a_conflict_and_a_squash() {
    let home = diverged("reftable");
    try_git(&home, &["rebase", "main", "side"]).expect(1);
    assert_only_new_text_blocks(&home);
    git(&home, &["rebase", "--continue"]);

    let squash_second = "sequence.editor=sed -i.old 2s/pick/squash/";
    git(&home, &["-c", squash_second, "rebase", "--interactive", "main"]);
    assert_eq!(git(&home, &["log", "--format=%B", "main.."]).matches(OLD_SUBJECT).count(), 2);
}

#[test]
fn reverts_bring_back_old_lines() {
    let home = repository().with("GIT_EDITOR", "true");
    // Each file comes and goes, so that no commit has both.
    for name in ["a.md", "b.md"] {
        stage(&home, name, WRONG);
        commit(&home);
        git(&home, &["rm", "--quiet", name]);
        commit(&home);
    }
    home.run(&["hook", "install"]).expect(0);
    git(&home, &["revert", "--no-commit", "HEAD"]);
    assert!(places(&home, &["--staged"]).is_empty());
    git(&home, &["revert", "--no-commit", "HEAD~2"]);
    stage(&home, "b.md", format!("{WRONG}\n{NEW_WRONG}"));
    assert_eq!(places(&home, &["--staged"]), ["b.md:3:6"]);
    stage(&home, "b.md", WRONG);
    git(&home, &["commit"]);
}

#[test]
fn stashed_work_is_still_new() {
    let home = diverged("files");
    stage(&home, "c.md", WRONG);
    git(&home, &["stash", "--quiet"]);
    git(&home, &["stash", "pop", "--quiet"]);
    assert_eq!(places(&home, &["--staged"]), ["c.md:1:10"]);
}

#[test]
fn a_file_behind_a_filter_is_read_as_its_author_sees_it() {
    let home = repository();
    git(&home, &["config", "filter.packed.clean", "gzip -n"]);
    git(&home, &["config", "filter.packed.smudge", "gzip -d"]);
    stage(&home, ".gitattributes", "*.md filter=packed\n");
    stage(&home, "docs/a.md", WRONG);
    commit(&home);
    home.run(&["hook", "install"]).expect(0);

    let text = format!("{WRONG}\n{NEW_WRONG}");
    stage(&home, "docs/a.md", &text);
    assert_eq!(places(&home, &["--since", "HEAD"]), ["docs/a.md:3:6"]);
    home.write("docs/a.md", FINE);
    try_git(&home, &["commit", "--message", "Add a line"]).expect(1).says("docs/a.md:3:6");
    home.write("docs/a.md", &text);
    run_in(&home, "docs", &["check", "--staged", "--fix"]).expect(0);
    let staged = git(&home, &["cat-file", "--filters", ":docs/a.md"]);
    assert_eq!(staged, format!("{WRONG}\nThey receive a reply.\n"));

    git(&home, &["config", "filter.packed.required", "true"]);
    git(&home, &["config", "filter.packed.smudge", "false"]);
    home.run(&["check", "--staged"]).expect(2).says("smudge filter packed failed");
    git(&home, &["config", "filter.packed.required", "false"]);

    // Without a way back from the blob, the work tree has the text.
    git(&home, &["config", "--unset", "filter.packed.smudge"]);
    stage(&home, "b.md", WRONG);
    assert_eq!(places(&home, &["--staged", "b.md"]), ["b.md:1:10"]);
}

#[test]
fn an_expanded_ident_is_no_change() {
    let home = repository();
    stage(&home, ".gitattributes", "*.md ident\n");
    stage(&home, "a.md", format!("<!-- $Id$ -->\n\n{FINE}\n`$Id$` {WRONG}"));
    commit(&home);
    fs::remove_file(home.project().join("a.md")).unwrap();
    git(&home, &["checkout", "a.md"]);
    let expanded = home.read("a.md");
    assert_says(&expanded, "$Id: ");

    stage(&home, "a.md", format!("{expanded}\n{NEW_WRONG}"));
    assert_eq!(places(&home, &["--since", "HEAD"]), ["a.md:7:6"]);
    home.run(&["check", "--staged", "--fix"]).expect(0);
    assert_eq!(home.read("a.md"), format!("{expanded}\nThey receive a reply.\n"));
    assert_eq!(git(&home, &["diff", "--name-only"]), "");
}

#[test]
fn since_reads_a_file_outside_a_sparse_checkout_from_git() {
    let home = repository();
    stage(&home, "far/a.md", WRONG);
    stage(&home, "near/a.md", FINE);
    commit(&home);
    stage(&home, "far/a.md", format!("{WRONG}\n{NEW_WRONG}"));
    commit(&home);
    git(&home, &["sparse-checkout", "set", "near"]);
    assert_eq!(places(&home, &["--since", "HEAD~"]), ["far/a.md:3:6"]);
    let run = home.run(&["check", "--since", "HEAD~", "--fix"]).expect(1);
    run.says("far/a.md: not fixed, as it is not checked out");
    assert!(!home.project().join("far").exists());
}

#[test]
fn a_folder_outside_a_sparse_checkout_can_be_named() {
    let home = repository();
    stage(&home, "near/a.md", FINE);
    commit(&home);
    stage(&home, "far/in/a.md", WRONG);
    commit(&home);
    git(&home, &["sparse-checkout", "set", "near"]);
    for folder in ["far", "./far/in/"] {
        assert_eq!(places(&home, &["--since", "HEAD~", folder]), ["far/in/a.md:1:10"]);
    }
    home.run(&["check", "--since", "HEAD~", "fa"]).expect(2).says("fa: ");
}

#[test]
fn an_encoding_of_the_work_tree_is_no_change() {
    let home = repository();
    stage(&home, ".gitattributes", "*.md working-tree-encoding=KOI8-R\n");
    let old = [b"`\xC4\xC1` ", WRONG.as_bytes()].concat();
    stage(&home, "a.md", &old);
    commit(&home);
    stage(&home, "a.md", [&old, &b"\n"[..], NEW_WRONG.as_bytes()].concat());
    assert_eq!(places(&home, &["--since", "HEAD"]), ["a.md:3:6"]);
    home.run(&["check", "--staged", "--fix"]).expect(0);
    assert_eq!(git(&home, &["show", ":a.md"]), format!("`да` {WRONG}\nThey receive a reply.\n"));
}

#[test]
fn a_fetched_commit_is_old_and_a_finished_rebase_excuses_nothing() {
    let home = diverged("files");
    git(&home, &["update-ref", "refs/pull/1", "side"]);
    git(&home, &["branch", "-D", "side"]);
    git(&home, &["fetch", "--quiet", ".", "refs/pull/1"]);
    git(&home, &["cherry-pick", "--no-commit", "FETCH_HEAD"]);
    assert!(places(&home, &["--staged"]).is_empty());

    git(&home, &["reset", "--quiet", "--hard"]);
    git(&home, &["update-ref", "REBASE_HEAD", "refs/pull/1"]);
    stage(&home, "b.md", WRONG);
    assert_eq!(places(&home, &["--staged"]), ["b.md:1:10"]);
}

#[test]
fn a_push_is_not_stopped_by_what_it_merged_from_the_same_remote() {
    let home = diverged("files");
    git(&home, &["update-ref", "refs/remotes/origin/side", "side"]);
    git(&home, &["update-ref", "refs/remotes/origin/main", "main"]);
    git(&home, &["merge", "--quiet", "--no-verify", "--strategy-option=theirs", "side"]);
    stage(&home, "c.md", NEW_WRONG);
    commit(&home);
    let variables =
        "PRE_COMMIT_LOCAL_BRANCH=main PRE_COMMIT_FROM_REF=origin/main PRE_COMMIT_TO_REF=main";
    let push = |remote: &str| {
        let hook = "gramd hook run files a.md b.md c.md";
        home.shell(&format!("{variables} PRE_COMMIT_REMOTE_NAME={remote} {hook}")).expect(1).stdout
    };
    let said = push("origin");
    assert!(said.contains("c.md") && !said.contains("a.md") && !said.contains("b.md"), "{said}");
    assert_says(&push("other"), "b.md");

    git(&home, &["update-ref", "refs/remotes/origin/side", "main"]);
    home.shell(&format!("{variables} PRE_COMMIT_REMOTE_NAME=origin gramd hook run files c.md"))
        .expect(0);
}
