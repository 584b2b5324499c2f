//! `gramd.toml`, `gramd init` and `gramd words`, as they bear on a check.

use super::*;

#[test]
fn the_nearest_settings_lie_over_the_outer_ones_and_the_users() {
    let home = Home::new();
    let text = "You will recieve a message.\n\nThe adress is on the next page.\n";
    for name in ["a.md", "docs/a.md", "docs/old/a.md"] {
        home.write(name, text);
    }
    home.run(&["words", "add", "--user", "adress"]).expect(0);
    assert_eq!(places(&home, &[]), ["a.md:1:10", "docs/a.md:1:10", "docs/old/a.md:1:10"]);
    home.write("gramd.toml", "checks.spell = false");
    home.write(
        "docs/gramd.toml",
        "checks.spell = true\n[[overrides]]\npaths = ['old/']\nwords = ['recieve']",
    );
    assert_eq!(places(&home, &[]), ["docs/a.md:1:10"]);
}

#[test]
fn the_level_comes_from_the_flag_or_else_from_the_settings() {
    let home = Home::new();
    home.write("a.md", "We keep the zorvikqux in the shed.\n");
    assert!(places(&home, &["a.md"]).is_empty());
    home.write("gramd.toml", "level = 'picky'");
    assert_eq!(places(&home, &["a.md"]), ["a.md:1:13"]);
    assert!(places(&home, &["--level", "default", "a.md"]).is_empty());
}

#[test]
fn a_dialect_refuses_the_other_spelling() {
    let home = Home::new();
    home.write("a.md", "Pick a colour for the page.\n\nPick a color for the page.\n");
    for (dialect, expected) in [("any", &[][..]), ("us", &["a.md:1:8"]), ("gb", &["a.md:3:8"])] {
        home.write("gramd.toml", format!("dialect = '{dialect}'"));
        assert_eq!(places(&home, &["a.md"]), expected, "{dialect}");
    }
}

#[test]
fn a_word_file_covers_plurals_and_possessives() {
    let home = Home::new();
    home.write("a.md", "The zorvikqux's lid fits both zorvikquxes.\n");
    assert_eq!(places(&home, &["--level", "picky", "a.md"]).len(), 2);
    home.write("gramd.toml", "word-files = ['names.list']");
    home.write("names.list", "# Our products\n");
    home.run(&["words", "add", "zorvikqux"]).expect(0);
    assert_eq!(home.read("names.list"), "# Our products\nzorvikqux\n");
    assert_eq!(home.run(&["words", "list"]).expect(0).stdout, "zorvikqux\n");
    assert!(places(&home, &["--level", "picky", "a.md"]).is_empty());
}

#[test]
fn own_phrases_and_confusion_sets_reach_their_plugins() {
    let home = Home::new();
    home.write(
        "gramd.toml",
        r#"confusions = [{ words = ["allowlist", "whitelist"], judge = false, message = "Ours." }]
           [[phrases]]
           pattern = "in order to"
           replacement = "to""#,
    );
    home.write("a.md", "Edit the whitelist in order to let it in.\n");
    home.run(&["check", "--format", "short", "a.md"]).prints("a.md:1:10: Ours.");
    home.run(&["check", "--fix", "a.md"]).expect(0);
    assert_eq!(home.read("a.md"), "Edit the allowlist to let it in.\n");
}

#[test]
fn plugins_are_chosen_by_name_and_a_wrong_name_never_passes() {
    let home = Home::new();
    home.write("a.md", WRONG);
    home.write("gramd.toml", "use-plugins = ['confusion']");
    assert!(places(&home, &["a.md"]).is_empty());
    home.write("gramd.toml", "use-plugins = ['spel']");
    home.run(&["check", "a.md"]).expect(2).says("spel");
    home.write("gramd.toml", "checks.spel = false");
    home.run(&["check", "a.md"]).says("spel");
}

#[test]
fn broken_settings_are_reported_once_and_spare_other_folders() {
    let home = Home::new();
    for name in ["a.md", "docs/a.md", "docs/b.md"] {
        home.write(name, WRONG);
    }
    home.write("docs/gramd.toml", "\nexclued = []");
    let run = home.run(&["check", "--format", "json"]).expect(2);
    assert_eq!(places_in(&run), ["a.md:1:10"]);
    let message = "docs/gramd.toml:2: unknown key `exclued`; the nearest valid key is `exclude`";
    assert_eq!(run.stderr.matches(message).count(), 1, "{}", run.stderr);
}

#[test]
fn init_writes_a_file_whose_examples_all_work_and_overwrites_none() {
    let home = Home::new();
    home.run(&["init"]).expect(0);
    let template = home.read("gramd.toml");
    home.run(&["words", "add", "Zorvik"]).expect(0);
    home.run(&["init"]).expect(2).says("already exists");
    assert_eq!(home.read("gramd.toml"), template.replace("words = []", "words = [\"Zorvik\"]"));

    home.write("gramd.toml", template.replace("\n# ", "\n"));
    for name in ["words.txt", "docs.index", "german.index"] {
        home.write(name, "listed");
    }
    assert_eq!(home.run(&["words", "list"]).expect(0).stdout, "listed\n");
}
