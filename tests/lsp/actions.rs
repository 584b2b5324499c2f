//! Code actions, carried out as an editor with no code for gramd would.

use serde_json::json;

use super::NOTHING;
use super::editor::{Editor, range};
use crate::support::Home;

#[test]
fn a_replacement_changes_nothing_else() {
    let home = Home::new();
    let mut editor = Editor::start(&home);
    editor.open("a.md", "🦊 Open **teh** file.\r\nClose the the file.\r\n");
    editor.act("a.md", "teh", "Replace “teh” with “the”");
    editor.act("a.md", "the the", "“the");
    assert_eq!(editor.text("a.md"), "🦊 Open **the** file.\r\nClose the file.\r\n");
}

#[test]
fn actions_are_offered_at_a_finding_or_for_one_that_the_editor_names() {
    let home = Home::new();
    let can = json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } });
    let mut editor = Editor::with(&home, &[], can);
    editor.open("a.md", "Open teh file.");
    let diagnostics = editor.diagnostics("a.md");
    assert_eq!(editor.actions("a.md", range(0, 0, 0), json!({ "diagnostics": [] })).len(), 0);
    let actions = editor.actions("a.md", range(0, 0, 0), json!({ "diagnostics": diagnostics }));
    assert_eq!(actions[0]["isPreferred"], true);
    let change = &actions[0]["edit"]["documentChanges"][0];
    assert_eq!(change["textDocument"]["version"], 1);
    assert_eq!(change["edits"], json!([{ "range": range(0, 5, 8), "newText": "the" }]));
}

#[test]
fn fix_all_sees_the_last_keystroke_and_agrees_with_the_command_line() {
    let home = Home::new();
    let mut editor = Editor::with(&home, &["--level", "picky"], json!({}));
    editor.open("a.md", "Open teh file of Zorvik's blorptastic crew.\n");
    editor.edit("a.md", &range(0, 0, 0), "You will recieve a reply. ");
    home.write("a.md", editor.text("a.md"));
    let actions = editor.actions("a.md", range(0, 0, 0), json!({ "only": ["source.fixAll"] }));
    assert_eq!(actions.len(), 1);
    editor.apply("a.md", &actions[0]);
    assert!(editor.text("a.md").starts_with("You will receive a reply. Open the file"));
    home.run(&["check", "--level", "picky", "--fix", "a.md"]);
    assert_eq!(editor.text("a.md"), home.read("a.md"));
}

#[test]
fn fix_all_leaves_a_harmful_fix_to_the_writer_and_the_finding_says_why() {
    let home = Home::new();
    let mut editor = Editor::start(&home);
    editor.open("a.md", "# How to recieve it\n\nOpen teh file.\n");
    let diagnostics = editor.diagnostics("a.md");
    assert!(diagnostics[0]["message"].as_str().unwrap().ends_with("this heading would break."));
    let offered = editor.actions("a.md", range(0, 9, 9), json!({ "diagnostics": [] }));
    assert_eq!(offered[0]["isPreferred"], false);
    let actions = editor.actions("a.md", range(0, 0, 0), json!({ "only": ["source.fixAll"] }));
    editor.apply("a.md", &actions[0]);
    assert_eq!(editor.text("a.md"), "# How to recieve it\n\nOpen the file.\n");
}

#[test]
fn an_added_word_is_saved_and_holds_in_every_document() {
    for (title, in_project) in [("to the project’s words", true), ("to your user words", false)] {
        let home = Home::new();
        home.write("gramd.toml", "# Ours.\n");
        let mut editor = Editor::start(&home);
        for name in ["a.md", "b.md"] {
            editor.open(name, "You will recieve teh reply.");
            assert_eq!(editor.underlined(name), ["recieve", "teh"]);
        }
        editor.act("a.md", "recieve", title);
        assert_eq!(editor.underlined("a.md"), ["teh"]);
        assert_eq!(editor.underlined("b.md"), ["teh"]);
        assert!(home.read("gramd.toml").contains("# Ours.\n"));
        assert_eq!(home.read("gramd.toml").contains("recieve"), in_project);
        home.assert_clean("You will recieve a reply.");
    }
}

#[test]
fn a_word_that_cannot_be_saved_gives_the_reason() {
    let home = Home::new();
    home.write("gramd.toml", "words = [");
    let mut editor = Editor::start(&home);
    let argument = json!({ "uri": editor.uri("a.md"), "word": "Zorvik", "scope": "project" });
    let command = json!({ "command": "gramd.addWord", "arguments": [argument] });
    let error = editor.request("workspace/executeCommand", command)["error"].take();
    assert!(error["message"].as_str().unwrap().contains("gramd.toml:1"), "{error}");
    assert_eq!(home.read("gramd.toml"), "words = [");
}

#[test]
fn ignoring_writes_a_comment_that_the_command_line_honours() {
    let home = Home::new();
    let mut editor = Editor::start(&home);
    for (name, text) in [
        ("a.md", "- You will recieve a reply.\n- Open teh file.\n"),
        ("a.html", "<p>You will recieve a reply.</p>\n<p>Open teh file.</p>\n"),
        ("a.rst", "You will recieve a reply.\n\nOpen teh file.\n"),
        ("a.txt", "You will recieve a reply.\nOpen teh file.\n"),
        ("a.tex", "You will recieve a reply.\n\nOpen teh file.\n"),
        ("a.py", "def f():\n    # You will recieve a reply.\n    pass  # Open teh file.\n"),
    ] {
        editor.open(name, text);
        editor.act(name, "recieve", "Ignore");
        assert_eq!(editor.underlined(name), ["teh"], "{}", editor.text(name));
        home.write(name, editor.text(name));
        assert_eq!(home.run(&["check", "--format", "json", name]).expect(1).json_lines().len(), 1);
    }
}

#[test]
fn in_plain_text_the_server_remembers_what_was_ignored() {
    let home = Home::new();
    let mut editor = Editor::start(&home);
    editor.open("a.txt", "Open teh file.\n");
    assert_eq!(editor.underlined("a.txt"), ["teh"]);
    editor.act("a.txt", "teh", "Ignore until the file is closed");
    assert_eq!(editor.underlined("a.txt"), NOTHING);
    editor.edit("a.txt", &range(0, 0, 0), "Close teh door.\n");
    let diagnostics = editor.diagnostics("a.txt");
    assert_eq!((diagnostics.len(), &diagnostics[0]["range"]), (1, &range(0, 6, 9)));
}

#[test]
fn the_baseline_is_shared_with_the_command_line() {
    let home = Home::new();
    let text = "🦊 Open teh file.\r\n\r\nYou will recieve a reply.\r\n";
    home.write("a.md", text);
    home.write("gramd.toml", "");
    let mut editor = Editor::start(&home);
    editor.open("a.md", text);
    assert_eq!(editor.underlined("a.md"), ["teh", "recieve"]);
    editor.act("a.md", "teh", "Ignore for good");
    assert_eq!(editor.underlined("a.md"), ["recieve"]);
    assert_eq!(editor.text("a.md"), text);
    assert_eq!(home.run(&["check", "--format", "json"]).expect(1).json_lines().len(), 1);

    home.run(&["ignore", "a.md:3"]).expect(0);
    editor.await_underlined("a.md", &NOTHING);
}

#[test]
fn a_selection_gets_better_orders_and_phrasings() {
    let home = Home::new();
    let mut editor = Editor::start(&home);
    editor.open("a.md", "Can it used be for this.\n\nIt holds a big number of files.\n");
    editor.act("a.md", "Can it used be", "Reorder as “It can be used”");
    editor.act("a.md", "a big number of", "Rephrase as “a large number of” (count ");
    assert_eq!(
        editor.text("a.md"),
        "It can be used for this.\n\nIt holds a large number of files.\n"
    );
    editor.open("b.md", "We hop car and go.");
    editor.act("b.md", "hop car", "Rephrase as “hop in");
    let only = json!({ "only": ["refactor"] });
    let offers = editor.actions("a.md", editor.find("a.md", "can be used"), only);
    assert!(offers.is_empty(), "{offers:?}");
}
