//! The spell and confusion plugins, as checks and as commands.

use serde_json::Value;

use crate::support::{Home, assert_contains};

/// The texts of each input's results.
fn answers(home: &Home, args: &[&str]) -> Vec<Vec<String>> {
    let lines = home.run(&[args, &["--format", "json"]].concat()).expect(0).json_lines();
    let texts = |line: &Value| {
        line["results"].as_array().unwrap().iter().map(|row| text(&row["text"])).collect()
    };
    lines.iter().map(texts).collect()
}

fn text(value: &Value) -> String {
    value.as_str().unwrap().to_owned()
}

#[track_caller]
fn assert_best(home: &Home, command: &str, cases: &[(&str, &str)]) {
    for &(input, expected) in cases {
        assert_eq!(answers(home, &[command, input])[0][0], expected, "{input}");
    }
}

#[test]
fn misspellings_are_fixed_in_any_case_and_inside_compounds() {
    let home = Home::new();
    home.assert_fixes("Set up the enviromnent first.", "Set up the environment first.");
    home.assert_fixes("Recieve the message first.", "Receive the message first.");
    home.assert_fixes("This is a WARNNING to all users.", "This is a WARNING to all users.");
    home.assert_fixes("It is a well-knwon problem.", "It is a well-known problem.");
    home.assert_fixes("Open the compilre's output.", "Open the compiler's output.");
    home.assert_fixes("The server doesnt start.", "The server doesn't start.");
}

#[test]
fn spaces_are_added_removed_and_moved() {
    let home = Home::new();
    home.assert_fixes("Write the name ofthe file.", "Write the name of the file.");
    home.assert_fixes("Change the configu ration file.", "Change the configuration file.");
    home.assert_fixes("Write the name of th efile here.", "Write the name of the file here.");
}

#[test]
fn a_real_word_is_fixed_only_where_it_is_a_slip() {
    let home = Home::new();
    home.assert_fixes("Read the data form the file.", "Read the data from the file.");
    home.assert_fixes("This value can by changed later.", "This value can be changed later.");
    home.assert_fixes(
        "The limit is lower then the default.",
        "The limit is lower than the default.",
    );
    home.assert_fixes("We could of left earlier.", "We could have left earlier.");
    home.assert_clean("Fill in the form, and then send it by post.");
}

#[test]
fn both_dialects_pass_until_one_is_chosen() {
    let home = Home::new();
    let mixed = "The colour of the center is organised by the Labour Party.";
    home.assert_clean(mixed);
    home.write("gramd.toml", "dialect = \"us\"");
    home.assert_fixes(mixed, "The color of the center is organized by the Labour Party.");
    home.write("gramd.toml", "dialect = \"gb\"");
    home.assert_fixes(mixed, "The colour of the centre is organised by the Labour Party.");
}

#[test]
fn an_unknown_word_is_reported_at_picky_unless_accepted() {
    let home = Home::new();
    let sentence = "We store it in the zxqvorbik now.";
    home.assert_clean(sentence);
    let found = home.findings(sentence, &["--level", "picky"]);
    assert_contains(&text(&found[0]["message"]), "zxqvorbik");
    home.write("gramd.toml", r#"words = ["zxqvorbik", "enviromnent"]"#);
    assert_eq!(home.findings(sentence, &["--level", "picky"]), [] as [Value; 0]);
    home.assert_clean("Set up the enviromnent first.");
}

#[test]
fn a_users_set_is_judged_in_context() {
    let home = Home::new();
    let wrong = "Run it from the command row with no arguments.";
    home.assert_clean(wrong);
    home.write("gramd.toml", r#"confusions = [["row", "line"]]"#);
    home.assert_fixes(wrong, "Run it from the command line with no arguments.");
    home.assert_clean("Delete the last row of the table.");
}

#[test]
fn a_set_that_is_not_judged_always_gives_its_first_member() {
    let home = Home::new();
    let set = r#"{ words = ["allowlist", "white list", "white-list"], message = "House style", judge = false }"#;
    home.write("gramd.toml", format!("confusions = [{set}]"));
    home.assert_fixes(
        "White list it, or use the white-list.",
        "Allowlist it, or use the allowlist.",
    );
    assert_contains(
        &text(&home.findings("Add it to the white list.", &[])[0]["message"]),
        "House style",
    );
    home.assert_clean("Add it to the allowlist.");
}

#[test]
fn a_malformed_set_fails_the_check() {
    let home = Home::new();
    home.write("gramd.toml", "[plugins.confusion]\nsets = [[\"a\", \"b\"], [\"alone\"]]");
    assert_contains(&home.check("All is well.", &[]).expect(2).stderr, "confusion set 2");
}

#[test]
fn spell_corrects_by_letters_spaces_and_grammar() {
    let cases = [
        ("acomodate", "accommodate"),
        ("teached", "taught"),
        ("Wendsday", "Wednesday"),
        ("thisidea", "this idea"),
        ("data base", "database"),
        ("house", "house"),
    ];
    assert_best(&Home::new(), "spell", &cases);
}

#[test]
fn spell_finds_a_word_by_sound_however_far_its_letters_are() {
    let found = answers(&Home::new(), &["spell", "--top", "3", "fizicks", "nolij"]);
    assert!(found[0].contains(&"physics".to_owned()), "{found:?}");
    assert!(found[1].contains(&"knowledge".to_owned()), "{found:?}");
}

#[test]
fn spell_has_no_answer_for_what_is_no_word() {
    let long = "x".repeat(500);
    assert!(answers(&Home::new(), &["spell", "12345", "🦊", &long]).concat().is_empty());
}

#[test]
fn an_index_of_another_language_is_its_own_dictionary() {
    let home = Home::new();
    let sentence = "Die alte Straße führt über die Brücke und dann weiter in den Wald.";
    home.write("de.txt", format!("{sentence}\n\nМы читаем книгу.\n\n").repeat(50));
    home.run(&["index", "build", "--text", "de.txt", "-o", "de.gramd"]).expect(0);
    let found = answers(&home, &["spell", "--index", "de.gramd", "--top", "1", "brucke", "книгк"]);
    assert_eq!(found, [["brücke"], ["книгу"]]);

    home.write("gramd.toml", "[languages]\nde = \"de.gramd\"");
    home.assert_clean(sentence);
    home.assert_fixes(&sentence.replace("Brücke", "Brükce"), sentence);
}

#[test]
fn a_layer_makes_its_words_known_and_suggested() {
    let home = Home::new();
    let sentence = "Restart the quillomatron before you deploy.";
    home.write("ours.txt", format!("{sentence}\n\n").repeat(50));
    home.run(&["index", "build", "--text", "ours.txt", "-o", "ours.gramd"]).expect(0);
    home.write("gramd.toml", r#"layers = ["ours.gramd"]"#);
    assert_eq!(home.findings(sentence, &["--level", "picky"]), [] as [Value; 0]);
    assert_best(&home, "spell", &[("quilomatron", "quillomatron")]);
    home.assert_fixes("Restart the quilomatron before you deploy.", sentence);
}

#[test]
fn choose_reads_both_sides() {
    let cases = [
        ("I don't know [weather whether] to go.", "whether"),
        ("The [weather whether] was cold.", "weather"),
        ("[Their There They're] is no such file.", "There"),
        ("She sat [among between] her very tall older brother and the window.", "between"),
        (r#"This [maybe "may be"] too late."#, "may be"),
    ];
    assert_best(&Home::new(), "choose", &cases);
}

#[test]
fn choose_says_what_is_wrong_with_a_question() {
    assert_contains(
        &Home::new().run(&["choose", "Nothing to choose."]).expect(2).stderr,
        "brackets",
    );
}

#[test]
fn identifiers_from_a_few_manuals_are_never_suggested() {
    let home = Home::new();
    for (typed, obscure) in
        [("groupoids", "groupids"), ("regsett", "regset"), ("stringifiable", "stringifyable")]
    {
        let asked = home.run(&["spell", typed, "--format", "json"]).stdout;
        let found = home.check(&format!("Save the {typed} now."), &["--level", "picky"]).stdout;
        assert!(
            asked.contains(typed)
                && !(asked + &found).to_lowercase().contains(&format!("\"{obscure}\"")),
            "{typed}"
        );
    }
}
