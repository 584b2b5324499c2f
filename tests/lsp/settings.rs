//! The server follows the settings on disk.

use std::fs;

use super::NOTHING;
use super::editor::Editor;
use crate::support::{Fixture, Home};

const TEXT: &str = "You will recieve teh reply.";

#[test]
fn new_changed_and_removed_files_take_effect() {
    let home = Home::new();
    home.write("docs/a.md", "");
    let mut editor = Editor::start(&home);
    editor.open("docs/a.md", TEXT);
    assert_eq!(editor.underlined("docs/a.md"), ["recieve", "teh"]);

    home.write("lists/words.txt", "teh\n");
    let settings = home.write("gramd.toml", "word-files = [\"lists/words.txt\"]\n");
    editor.await_underlined("docs/a.md", &["recieve"]);
    // Saved as editors do, by putting a new file in the old one's place.
    fs::rename(home.write("new", "recieve\n"), home.project().join("lists/words.txt")).unwrap();
    editor.await_underlined("docs/a.md", &["teh"]);
    home.write("gramd.toml", "exclude = [\"docs/\"]\n");
    editor.await_underlined("docs/a.md", &NOTHING);
    fs::remove_file(settings).unwrap();
    editor.await_underlined("docs/a.md", &["recieve", "teh"]);
}

#[test]
fn settings_and_lists_take_effect_in_folders_that_did_not_exist() {
    let cspell =
        r#"{"dictionaryDefinitions": [{"name": "a", "path": "new/a.txt"}], "dictionaries": ["a"]}"#;
    for (present, new, content) in [
        (("gramd.toml", ""), "docs/new/gramd.toml", "words = ['teh']"),
        (("gramd.toml", "word-files = ['new/lists/a.txt']"), "new/lists/a.txt", "teh"),
        (("gramd.toml", ""), ".vscode/cspell.yaml", "words: [teh]"),
        (("gramd.toml", ""), "docs/_typos.toml", "[default.extend-words]\nteh = 'teh'"),
        (("cspell.json", cspell), "new/a.txt", "teh"),
        (
            (".vale.ini", "StylesPath = new\nVocab = A"),
            "new/config/vocabularies/A/accept.txt",
            "teh",
        ),
    ] {
        let home = Home::new();
        home.write(present.0, present.1);
        let mut editor = Editor::start(&home);
        editor.open("docs/new/a.md", TEXT);
        assert_ne!(editor.underlined("docs/new/a.md"), ["recieve"]);
        home.write(new, content);
        editor.await_underlined("docs/new/a.md", &["recieve"]);
    }
}

#[test]
fn a_user_word_from_the_command_line_reaches_a_buffer_with_no_file() {
    let home = Home::new();
    let mut editor = Editor::start(&home);
    editor.open("untitled:1", TEXT);
    assert_eq!(editor.underlined("untitled:1"), ["recieve", "teh"]);
    home.run(&["words", "add", "--user", "recieve"]).expect(0);
    editor.await_underlined("untitled:1", &["teh"]);
}

#[test]
fn a_check_that_cannot_run_is_an_error_until_it_can() {
    let home = Home::new();
    for (broken, cause) in
        [("levle = \"picky\"\n", "gramd.toml:1"), ("index = \"gone.idx\"\n", "gone.idx")]
    {
        home.write("gramd.toml", broken);
        let mut editor = Editor::start(&home);
        editor.open("a.md", TEXT);
        let [error] = &editor.diagnostics("a.md")[..] else { panic!("not one diagnostic") };
        assert_eq!((&error["severity"], &error["code"]), (&1.into(), &"incomplete".into()));
        assert!(error["message"].as_str().unwrap().contains(cause), "{error}");
        home.write("gramd.toml", "");
        editor.await_underlined("a.md", &["recieve", "teh"]);
    }
}

#[test]
fn a_failed_plugin_is_named_beside_the_other_findings_until_it_is_mended() {
    let home = Home::new();
    Fixture::named("culprit").with_fault("segfault").drop_into(&home);
    let mut editor = Editor::start(&home);
    editor.open("a.md", "Take the zorp one. Open teh file.");
    let diagnostics = editor.diagnostics("a.md");
    assert!(diagnostics[0]["message"].as_str().unwrap().contains("culprit"), "{diagnostics:?}");
    assert_eq!(diagnostics.last().unwrap()["range"], editor.find("a.md", "teh"));
    Fixture::named("culprit").drop_into(&home);
    editor.await_underlined("a.md", &["zorp", "teh"]);
}

#[test]
fn identifiers_are_checked_once_the_settings_ask_also_in_a_file_of_unknown_format() {
    let home = Home::new();
    let mut editor = Editor::start(&home);
    editor.open("a.conf", "max_lenght = 1");
    assert_eq!(editor.underlined("a.conf"), NOTHING);
    home.write("gramd.toml", "identifiers = true");
    editor.await_underlined("a.conf", &["lenght"]);
}

#[test]
fn a_style_s_findings_overlap_and_follow_its_folder() {
    let home = Home::new();
    let rule = |tokens: &str| {
        format!(
            "extends: existence\nmessage: No.\nlink: https://example.com/\ntokens: [{tokens}]\n"
        )
    };
    home.write("gramd.toml", "styles = ['T']\n");
    home.write("T/Long.yml", rule("we will go"));
    let mut editor = Editor::start(&home);
    editor.open("a.md", "So we will go.");
    let first = editor.diagnostics("a.md").remove(0);
    assert_eq!(
        [&first["code"], &first["codeDescription"]["href"]],
        ["T.Long", "https://example.com/"]
    );

    home.write("T/Short.yml", rule("will"));
    editor.await_underlined("a.md", &["we will go", "will"]);
    let position = editor.find("a.md", "go")["start"].take();
    let params =
        serde_json::json!({ "textDocument": { "uri": editor.uri("a.md") }, "position": position });
    let hover = editor.request("textDocument/hover", params).to_string();
    assert!(hover.contains("T.Long"), "{hover}");
}
