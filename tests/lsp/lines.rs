//! Carriage returns that no line feed follows, which editors count in different ways.

use serde_json::json;

use super::editor::{Editor, range};
use crate::support::{Home, assert_contains};

const TEXT: &str =
    "Open teh file.\n\n10%\r100% done.\n\nYou will recieve a reply.\nKeep this line.\n";

#[test]
fn an_editor_that_ends_no_line_there_is_followed() {
    let home = Home::new();
    for params in [
        json!({ "clientInfo": { "name": "Neovim" } }),
        json!({ "clientInfo": { "name": "Eglot" } }),
        json!({ "initializationOptions": { "crEndsLine": false } }),
    ] {
        let mut editor = Editor::initialized(&home, &[], params);
        editor.open("a.txt", TEXT);
        editor.edit("a.txt", &range(4, 0, 3), "They");
        assert_eq!(editor.underlined("a.txt"), ["teh", "recieve"]);
        editor.fix_all("a.txt");
        let right = TEXT.replace("teh", "the").replace("You will recieve", "They will receive");
        assert_eq!(editor.text("a.txt"), right);
    }
}

#[test]
fn an_editor_that_says_it_ends_a_line_there_gets_fixes_for_those_lines() {
    let home = Home::new();
    let params = json!({ "initializationOptions": { "crEndsLine": true } });
    let mut editor = Editor::initialized(&home, &[], params);
    editor.open("a.txt", TEXT);
    let actions = editor.actions("a.txt", range(5, 9, 9), json!({}));
    assert_eq!(actions[0]["edit"]["changes"][editor.uri("a.txt")][0]["range"], range(5, 9, 16));
}

#[test]
fn an_unknown_editor_gets_no_edit_that_it_could_misplace_and_is_told_why() {
    let home = Home::new();
    let mut editor = Editor::start(&home);
    editor.open("a.txt", TEXT);
    let notice = editor.diagnostics("a.txt").remove(0);
    assert_eq!((&notice["code"], &notice["range"]), (&"carriage-return".into(), &range(2, 3, 3)));
    let actions = editor.actions("a.txt", range(5, 4, 24), json!({ "only": ["quickfix"] }));
    assert!(!actions.is_empty() && actions.iter().all(|it| it["edit"].is_null()), "{actions:?}");
    editor.fix_all("a.txt");
    assert_eq!(editor.text("a.txt"), TEXT.replace("teh", "the"));

    // Read as the protocol says, this edit removes the carriage return and a line too few.
    let lines = json!({ "start": range(2, 0, 0)["start"], "end": range(4, 0, 0)["start"] });
    editor.edit("a.txt", &lines, "");
    assert_contains(
        editor.diagnostics("a.txt")[0]["message"].as_str().unwrap(),
        "Open the file again",
    );
    let text = editor.text("a.txt").to_owned();
    editor.fix_all("a.txt");
    assert_eq!(editor.text("a.txt"), text);
    editor.open("a.txt", &text);
    editor.fix_all("a.txt");
    assert_eq!(editor.text("a.txt"), text.replace("recieve", "receive"));
}
