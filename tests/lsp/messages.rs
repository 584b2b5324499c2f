//! Commit messages, which git keeps in its own folder.

use serde_json::json;

use super::editor::Editor;
use crate::support::Home;

const MESSAGE: &str = "Open teh file\n\nYou will recieve a reply.\n";

/// The file in which git asks for a message.
fn message_file(home: &Home, tree: &str) -> String {
    let script = format!("git -C '{tree}' rev-parse --absolute-git-dir");
    format!("{}/COMMIT_EDITMSG", home.shell(&script).expect(0).stdout.trim_end())
}

#[test]
fn a_message_has_the_settings_of_the_work_tree_that_it_is_for() {
    let home = Home::new();
    let script = "git init -q main; git -C main commit -q --allow-empty -m Start
        git -C main worktree add -q --detach '../linked tree'
        git clone -q main origin
        git -C main -c protocol.file.allow=always submodule add -q ../origin module
        git init -q --separate-git-dir main/elsewhere apart";
    home.shell(script).expect(0);
    home.write("main/gramd.toml", "words = [\"teh\"]\n");
    let root = json!({ "rootUri": format!("file://{}/apart", home.project().display()) });
    // An editor that git started for one tree may be given the messages of others.
    let git_dir = format!("{}/main/.git", home.project().display());
    let trees = ["linked tree", "main/module", "apart"].map(|it| (it, message_file(&home, it)));
    let in_main = message_file(&home, "main");
    let home = home.with("GIT_DIR", &git_dir);
    let mut editor = Editor::initialized(&home, &[], root);

    for (tree, file) in trees {
        let settings = format!("{tree}/gramd.toml");
        home.write(
            &settings,
            "[[overrides]]\npaths = [\"/COMMIT_EDITMSG\"]\nwords = [\"recieve\"]\n",
        );
        editor.open_as(&file, "gitcommit", MESSAGE);
        assert_eq!(editor.underlined(&file), ["teh"], "{tree}");
        editor.act(&file, "teh", "to the project’s words");
        assert!(home.read(settings).contains("\"teh\""), "{tree}");
    }
    editor.open_as(&in_main, "gitcommit", MESSAGE);
    assert_eq!(editor.underlined(&in_main), ["recieve"]);
}

#[test]
fn comments_are_the_lines_that_git_will_drop() {
    let text = "Mend the reply\n\n#1 will recieve a reply.\n\n; Open teh file.\n";
    for (setting, expected) in [
        ("commit.cleanup default", &["teh"][..]),
        ("core.commentChar ';'", &["recieve"]),
        ("commit.cleanup verbatim", &["recieve", "teh"]),
    ] {
        let home = Home::new();
        home.shell(&format!("git init -q; git config {setting}")).expect(0);
        let (file, mut editor) = (message_file(&home, "."), Editor::start(&home));
        editor.open_as(&file, "gitcommit", text);
        assert_eq!(editor.underlined(&file), expected, "{setting}");
    }
}

#[test]
fn a_commit_box_has_no_comments() {
    let home = Home::new();
    home.shell("git init -q").expect(0);
    let mut editor = Editor::start(&home);
    editor.open_as("COMMIT_EDITMSG", "scminput", "#123 Let users recieve mail");
    assert_eq!(editor.underlined("COMMIT_EDITMSG"), ["recieve"]);
}
