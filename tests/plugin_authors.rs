//! `gramd plugin`, as the author of a plugin uses it.

use std::fs;

use serde_json::json;

use crate::support::{Fixture, Home};

const WRONG: &str = "Irregardless of the result, the file is closed.";
const RIGHT: &str = "Regardless of the result, the file is closed.";

fn checks_finding(home: &Home, text: &str) -> String {
    home.findings(text, &[]).iter().map(|finding| finding["check"].to_string()).collect()
}

/// Runs the tutorial's commands and writes its files, in order.
#[test]
fn the_tutorial_works() {
    let home = Home::new();
    let page = include_str!("../docs/plugins.md");
    home.follow(page.split("\n## Commands").next().unwrap()).expect(0).prints("house-style");

    // A panic needs a Rust plugin, and this one is already set up.
    let source = home.read("house-style/src/terms.rs");
    let opening = "edits: &mut Edits) {";
    let panic = format!("{opening} assert!(sentence.token_count() == 0, \"no luck\");");
    home.write("house-style/src/terms.rs", source.replace(opening, &panic));
    home.run(&["plugin", "test", "house-style"]).expect(2).says("no luck");
    home.run(&["plugin", "install", "house-style"]).expect(0);
    for flags in [&[][..], &["--no-daemon"]] {
        let run = home.check("Please chekc the file.", flags).expect(2).prints("\"check\"]");
        run.says("house-style").says("panicked").says("incomplete");
    }
}

#[test]
fn a_c_plugin_is_made_tested_installed_listed_and_removed() {
    let home = Home::new();
    home.start();
    home.run(&["plugin", "new", "some where/My Style", "--lang", "c"]).expect(0);
    home.run(&["plugin", "test", "some where/My Style"]).expect(0).prints("4 passed, 0 failed");
    assert!(!checks_finding(&home, WRONG).contains("my-style"), "testing installs nothing");

    home.run(&["plugin", "install", "some where/My Style"]).expect(0).says("my-style 0.1.0");
    home.assert_fixes(WRONG, RIGHT);
    assert_eq!(checks_finding(&home, WRONG), "\"my-style\"");
    let plugins = home.run(&["plugin", "list", "--format", "json"]).expect(0).json_lines();
    let mine = plugins.iter().find(|plugin| plugin["name"] == "my-style").unwrap();
    assert_eq!((&mine["origin"], &mine["checks"]), (&json!("installed"), &json!(["my-style"])));

    home.run(&["plugin", "remove", "my-style"]).expect(0);
    assert!(!checks_finding(&home, WRONG).contains("my-style"));
    home.run(&["plugin", "remove", "my-style"]).expect(2).says("no installed plugin");
    home.run(&["plugin", "remove", "spell"]).expect(2).says("part of gramd");
}

#[test]
fn new_overwrites_nothing() {
    let home = Home::cold();
    home.write("mine/plugin.c", "precious");
    home.run(&["plugin", "new", "mine", "--lang", "c"]).expect(2).says("not empty");
    assert_eq!(home.read("mine/plugin.c"), "precious");
}

#[test]
fn test_names_each_case_that_fails() {
    let home = Home::new();
    let library = Fixture::named("mine").build(&home);
    home.write("cases.txt", "A zorp. => A first.\nA zorp. => A last.\nA zorp.\nA cat. => A dog.\n");
    let run = home.run(&["plugin", "test", library.to_str().unwrap(), "cases.txt"]).expect(1);
    run.prints("cases.txt:2: expected \"A last.\", got \"A first.\"")
        .prints("cases.txt:3: expected no finding")
        .prints("cases.txt:4: expected \"A dog.\", got no finding")
        .prints("1 passed, 3 failed");

    home.write("empty.txt", "# nothing\n");
    home.run(&["plugin", "test", "spell", "empty.txt"]).expect(2).says("no cases");
    home.run(&["plugin", "test", "absent", "cases.txt"]).expect(2).says("called absent");
}

#[test]
fn a_failed_install_leaves_the_working_plugin() {
    let home = Home::new();
    let install =
        |fixture: Fixture| home.run(&["plugin", "install", fixture.build(&home).to_str().unwrap()]);
    install(Fixture::named("mine")).expect(0);
    install(Fixture::named("mine").with_fault("segfault-on-load")).expect(2).says("crashed");
    install(Fixture::named("mine").with_fault("wrong-abi")).expect(2).says("99");
    home.write("broken/plugin.c", "int main( {");
    home.run(&["plugin", "install", "broken"]).expect(2).says("does not compile");
    home.write("other/plugin.c", "int unrelated;");
    home.run(&["plugin", "install", "other"]).expect(2).says("gramd_plugin_entry");

    assert_eq!(fs::read_dir(home.root().join("plugins")).unwrap().count(), 1);
    home.assert_fixes("Take the zorp one.", "Take the first one.");
}

/// Never edit the folder `abi-v1`: it stands for the plugins that people have compiled.
#[test]
fn a_plugin_built_against_the_first_header_still_works() {
    let home = Home::new();
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/fixtures/abi-v1");
    home.run(&["plugin", "test", folder]).expect(0).prints(" 0 failed");
    home.run(&["plugin", "install", folder]).expect(0);
    let settings = json!({ "options": { "frozen": { "list": ["a", "b"] } } });
    let query = json!({ "command": "frozen", "inputs": ["of the", ""], "settings": settings });
    let answers = crate::support::Wire::to(&home).call("query", query)["answers"].take();
    let row = &answers[0]["results"][0];
    assert_eq!((&row["text"], &row["broken"]), (&json!("of the"), &json!("")), "{answers}");
    assert!(row["count"].as_u64().unwrap() > 0 && row["score"].as_f64().unwrap() < 0.0);
    assert_eq!((&row["highlights"], &row["whole"]), (&json!([[0, 2]]), &json!(true)));
    assert_eq!(answers[1]["error"]["message"], "two words, please");
}

#[test]
fn any_plugin_can_propose_the_edits_of_the_tagger_and_have_them_judged() {
    let home = Home::new();
    Fixture::named("hinted").drop_into(&home);
    home.write("gramd.toml", "use-plugins = [\"hinted\"]\nlevel = \"picky\"\n");
    let findings = home.findings("We have already wrote the report.", &[]);
    assert_eq!(findings.len(), 1, "{findings:?}");
    assert_eq!(findings[0]["check"], "hinted");
    assert_eq!(findings[0]["replacements"][0], "written");
    assert!(findings[0]["confidence"].as_f64().unwrap() > 0.5, "{findings:?}");
    home.assert_clean("We have already written the report.");
}

#[test]
fn a_plugin_names_its_kinds_and_asks_for_the_users_phrases() {
    let home = Home::new();
    let plugin = Fixture::named("mine").with_kind("slang").replacing_by_option("banned.0.pattern");
    plugin.with_about("banned").drop_into(&home);
    home.write("gramd.toml", "phrases = ['synergy']\nuse-plugins = ['mine']");
    home.assert_fixes("We want zorp.", "We want synergy.");

    home.write("gramd.toml", "use-plugins = ['mine']\n[checks]\nslang = false\njargon = true");
    assert_eq!(home.check("We want zorp.", &[]).expect(0).stderr.matches("installed").count(), 0);
    home.write("gramd.toml", "use-plugins = ['mine']\nchecks.jargn = true");
    home.check("We want zorp.", &[]).expect(2).says("did you mean jargon?");
}

#[test]
fn a_plugin_that_hides_a_bundled_one_gets_its_options() {
    let home = Home::new();
    Fixture::named("wildcard").replacing_by_option("rules.0.pattern").drop_into(&home);
    home.write("gramd.toml", "phrases = ['synergy']\nuse-plugins = ['wildcard']");
    home.assert_fixes("We want zorp.", "We want synergy.");
}

#[test]
fn a_finding_of_a_spelling_kind_names_its_word() {
    for (kind, word) in [("dialect", json!("lorry")), ("jargon", json!(null))] {
        let home = Home::new();
        Fixture::named("mine").replacing("lorry", "truck").with_kind(kind).drop_into(&home);
        assert_eq!(home.findings("We need a lorry.", &[])[0]["word"], word);
    }
}
