//! `gramd lsp`. The tests in real editors are in `tests/editors`.

mod actions;
pub mod editor;
mod lines;
mod messages;
mod settings;
mod skipping;

use serde_json::{Value, json};

use self::editor::{Editor, range};
use crate::support::{Fixture, Gate, Home};

const NOTHING: [&str; 0] = [];

#[test]
fn diagnostics_follow_typing_and_go_on_closing() {
    let home = Home::new();
    let mut editor = Editor::start(&home);
    assert_eq!(editor.capabilities["textDocumentSync"]["change"], 2);
    editor.open("a.md", "# Title\r\n\r\n🦊 Open teh file.\r\n");
    assert_eq!(editor.underlined("a.md"), ["teh"]);
    editor.edit("a.md", &range(2, 0, 0), "You will recieve a reply.\r\n\r\n");
    assert_eq!(editor.underlined("a.md"), ["recieve", "teh"]);
    editor.edit("a.md", &editor.find("a.md", "teh"), "the");
    assert_eq!(editor.underlined("a.md"), ["recieve"]);

    editor
        .notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("a.md") } }));
    assert_eq!(editor.next(|it| it.get("params").is_some())["params"]["diagnostics"], json!([]));
}

#[test]
fn the_findings_are_those_of_the_command_line() {
    let home = Home::new();
    let text = "Use `teh` to open the the file.\n\nIt is much faster then the old one.\n";
    home.write("a.md", text);
    let printed = home.run(&["check", "--format", "json", "a.md"]).expect(1).json_lines();
    let mut editor = Editor::start(&home);
    editor.open("a.md", text);
    let diagnostics = editor.diagnostics("a.md");
    let shown = diagnostics.iter().map(|it| {
        let [line, column] =
            ["line", "character"].map(|part| it["range"]["start"][part].as_u64().unwrap() + 1);
        let message = it["message"].as_str().unwrap();
        let with_sureness = message.strip_suffix("% sure)").and_then(|it| it.rsplit_once(" ("));
        json!([line, column, it["code"], with_sureness.map_or(message, |(message, _)| message)])
    });
    let printed =
        printed.iter().map(|it| json!([it["line"], it["column"], it["check"], it["message"]]));
    assert_eq!(shown.collect::<Vec<_>>(), printed.collect::<Vec<_>>());
}

#[test]
fn severity_and_wording_follow_the_confidence() {
    let home = Home::new();
    // The second is only an unknown word, for which there is no correction.
    let text = "You will recieve a reply. The zqxvorbling is in the box.";
    for (settings, severity, label) in [("", 3, " ("), ("block-from = 0.9", 4, " (advice, ")] {
        home.write("gramd.toml", format!("level = \"picky\"\n{settings}"));
        let found = home.check(text, &[]).json_lines();
        let mut editor = Editor::start(&home);
        editor.open("a.md", text);
        let [sure, unsure] = &editor.diagnostics("a.md")[..] else { panic!("{found:?}") };
        assert_eq!((&sure["severity"], &sure["message"]), (&2.into(), &found[0]["message"]));
        let percent = (found[1]["confidence"].as_f64().unwrap() as f32 * 100.0).floor();
        let message = format!("{}{label}{percent}% sure)", found[1]["message"].as_str().unwrap());
        assert_eq!((&unsure["severity"], &unsure["message"]), (&severity.into(), &message.into()));
    }
}

#[test]
fn the_position_encoding_is_negotiated() {
    let home = Home::new();
    for (offered, agreed, column) in [
        (json!(null), "utf-16", 10),
        (json!(["ebcdic"]), "utf-16", 10),
        (json!(["utf-8", "utf-16"]), "utf-8", 14),
        (json!(["utf-32", "utf-8"]), "utf-32", 8),
    ] {
        let mut editor = Editor::with(
            &home,
            &["--stdio"],
            json!({ "general": { "positionEncodings": offered } }),
        );
        assert_eq!(editor.capabilities["positionEncoding"], agreed);
        editor.open("a.txt", "🦊🦊 Open teh file.");
        assert_eq!(editor.diagnostics("a.txt")[0]["range"], range(0, column, column + 3));
    }
}

#[test]
fn work_that_edits_overtake_is_dropped() {
    let home = Home::new();
    let gate = Gate::new(&home);
    Fixture::named("slow").with_gate(&gate).drop_into(&home);
    let mut editor = Editor::start(&home);
    editor.open("a.txt", "\n\nWait at the gate for it.");
    gate.wait_for_arrival();

    let hover = json!({ "textDocument": { "uri": editor.uri("a.txt") }, "position": range(0, 0, 0)["end"] });
    let [cancelled, overtaken] = [(); 2].map(|()| editor.ask("textDocument/hover", hover.clone()));
    editor.notify("$/cancelRequest", json!({ "id": cancelled }));
    let typed = "Open teh file.";
    for (column, character) in typed.char_indices() {
        editor.edit("a.txt", &range(0, column, column), &character.to_string());
    }
    assert_eq!(editor.next(|it| it["id"] == cancelled)["error"]["code"], -32800);
    assert_eq!(editor.next(|it| it["id"] == overtaken)["error"]["code"], -32801);
    // Its answer shows that every edit has been read.
    editor.request("other", Value::Null);
    gate.open();

    let first = editor.next(|it| it.get("params").is_some())["params"].take();
    assert_eq!(first["version"], typed.len() + 1);
    assert_eq!(first["diagnostics"][0]["range"], range(0, 5, 8));
}

#[test]
fn the_format_comes_from_the_name_then_the_language() {
    let home = Home::new();
    let mut editor = Editor::start(&home);
    let code = "// You will recieve a reply.\nlet teh = 1;\n";
    for (name, language) in
        [("a b [1].rs", "plaintext"), ("untitled:1", "rust"), ("script", "rust")]
    {
        editor.open_as(name, language, code);
        assert_eq!(editor.underlined(name), ["recieve"], "{name}");
    }
    editor.open_as("COMMIT_EDITMSG", "gitcommit", "Open teh file\n\n# You will recieve a reply.\n");
    assert_eq!(editor.underlined("COMMIT_EDITMSG"), ["teh"]);
}

#[test]
fn hover_shows_the_counts() {
    let home = Home::new();
    let reads_markdown = json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } });
    for (capabilities, kind) in [(json!({}), "plaintext"), (reads_markdown, "markdown")] {
        let mut editor = Editor::with(&home, &[], capabilities);
        editor.open("a.txt", "It is much faster then the old one.");
        let mut hover = |character: usize| {
            let position = json!({ "line": 0, "character": character });
            let params =
                json!({ "textDocument": { "uri": editor.uri("a.txt") }, "position": position });
            editor.request("textDocument/hover", params)["result"].take()
        };
        assert_eq!(hover(1), Value::Null);
        let hover = hover(19);
        assert_eq!(
            (&hover["range"], &hover["contents"]["kind"]),
            (&range(0, 18, 22), &kind.into())
        );
        let text = hover["contents"]["value"].as_str().unwrap();
        let row = text.lines().rfind(|line| line.ends_with('█')).expect(text);
        assert!(row.contains("than") && row.contains(|it: char| it.is_ascii_digit()), "{text}");
    }
}

#[test]
fn windows_share_a_daemon_and_outlive_it() {
    let home = Home::new();
    let mut editors = [Editor::start(&home), Editor::start(&home)];
    let mut pids = Vec::new();
    for name in ["a.txt", "b.txt"] {
        for editor in &mut editors {
            editor.open(name, "Open teh file.");
            assert_eq!(editor.underlined(name), ["teh"]);
            pids.push(home.pid().unwrap());
        }
        home.run(&["daemon", "stop"]).expect(0);
    }
    assert!(pids[0] == pids[1] && pids[1] != pids[2] && pids[2] == pids[3], "{pids:?}");
}

#[test]
fn bad_messages_are_refused_and_the_server_goes_on() {
    let home = Home::new();
    let mut editor = Editor::start(&home);
    editor.send(b"{ not JSON");
    assert_eq!(editor.next(|it| it.get("error").is_some())["error"]["code"], -32700);
    assert_eq!(editor.request("textDocument/rename", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32602);
    let unknown = json!({ "command": "gramd.other", "arguments": [] });
    assert_eq!(editor.request("workspace/executeCommand", unknown)["error"]["code"], -32602);
    let unopened = json!({ "textDocument": { "uri": "file:///a" }, "range": range(9, 9, 0) });
    assert_eq!(
        editor.request("textDocument/codeAction", unopened).get("result"),
        Some(&Value::Null)
    );

    editor.open("a.txt", "Open teh file.");
    assert_eq!(editor.underlined("a.txt"), ["teh"]);
}

#[test]
fn the_exit_status_tells_how_it_ended() {
    let home = Home::new();
    let mut editor = Editor::start(&home);
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    assert_eq!(editor.exit(), Some(0));
    assert_eq!(Editor::start(&home).exit(), Some(1));
    assert!(
        home.run_with_input(&["lsp"], "Hello there.\n").expect(2).stderr.contains("Content-Length")
    );
}
