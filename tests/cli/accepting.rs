//! Accepted phrases, patterns of text to ignore, and the settings of other tools.

use super::*;

#[test]
fn a_phrase_is_accepted_only_as_a_whole() {
    let home = Home::new();
    home.write(
        "gramd.toml",
        "words = ['Bring Your Own Key', 'A/B testing']\nword-files = ['list']",
    );
    home.write("list", "post-recieve # a hook\nthe the band\n");
    home.run(&["words", "add", "Recieve Buffer"]).expect(0);
    home.assert_fixes("Tell us if your going to be late.", "Tell us if you're going to be late.");
    home.assert_fixes("It is a error to skip it.", "It is an error to skip it.");
    home.assert_fixes("You will recieve a message.", "You will receive a message.");
    home.assert_clean("Empty the recieve\nbuffers in the post-recieve hook.");
    home.assert_clean("We listened to the the band all night.");
}

#[test]
fn a_name_does_not_accept_the_function_word_that_it_looks_like() {
    let home = Home::new();
    home.write("gramd.toml", "words = ['IT', 'YOUR', 'A']");
    home.assert_fixes("Tell us if your going to be late.", "Tell us if you're going to be late.");
    home.assert_fixes("The file lost it's name.", "The file lost its name.");
    home.write("gramd.toml", "words = ['your']");
    home.assert_clean("Tell us if your going to be late.");
}

#[test]
fn a_pattern_hides_what_it_overlaps_with_any_line_ends() {
    let home = Home::new();
    home.write("gramd.toml", r"ignore-patterns = ['^Error: .*\.$', '(?<=they )recieve']");
    let text = "Error: you will recieve it.\n\nThen they recieve it.\n\nYou will recieve it.\n";
    for text in [text.to_owned(), format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
        home.write("a.md", text);
        assert_eq!(places(&home, &["a.md"]), ["a.md:5:10"]);
    }
    home.write("gramd.toml", "ignore-patterns = [\n'a',\n'(b']");
    let error = home.run(&["check", "a.md"]).expect(2).stderr;
    assert_says(&error, "gramd.toml:3: `ignore-patterns` takes valid regular expressions");
}

#[test]
fn a_spell_checkers_pattern_of_words_leaves_grammar_on() {
    let home = Home::new();
    home.write("typos.toml", "default.extend-ignore-words-re = ['^.{1,7}$', '[z-a]']");
    home.write("a.md", "Tell us if your going to be late.\n\nYou will recieve it.\n");
    assert_eq!(places(&home, &["a.md"]), ["a.md:1:12"]);
    home.write("a.md", "We like the enviroment here.\n");
    assert_says(&home.run(&["check", "a.md"]).expect(1).stderr, "[z-a]\" hides nothing");
}

#[test]
fn the_settings_of_other_tools_mean_what_they_mean_there() {
    let cases: toml::Table = include_str!("../fixtures/other-tools.toml").parse().unwrap();
    let (home, mut expected, mut documents) = (Home::new(), Vec::new(), Vec::new());
    for (case, table) in &cases {
        for key in ["passed", "reported"] {
            for name in table.get(key).into_iter().flat_map(|it| it.as_array().unwrap()) {
                let path = format!("{case}/{}", name.as_str().unwrap());
                home.write(&path, "You will recieve the data.\n");
                expected.extend((key == "reported").then(|| path.clone()));
                documents.push(path);
            }
        }
        for (name, text) in table["files"].as_table().unwrap() {
            home.write(format!("{case}/{name}"), text.as_str().unwrap());
        }
    }
    expected.sort();
    // Named one by one, and found by walking the folders.
    for paths in [documents.iter().map(String::as_str).collect(), Vec::new()] {
        let run = home.run(&[&["check", "--format", "json"], &paths[..]].concat()).expect(1);
        let findings = run.json_lines();
        let mut found: Vec<_> = findings.iter().map(|it| it["path"].as_str().unwrap()).collect();
        found.retain(|path| documents.iter().any(|document| document == path));
        assert_eq!(found, expected);
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    }
}
