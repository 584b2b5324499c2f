//! `gramd.toml`, `gramd init` and `gramd words`, as they bear on a check.

use super::*;
use crate::support::code_blocks;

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
fn other_tools_words_and_exclusions_hold_and_doctor_names_their_files() {
    let home = repository();
    home.run(&["hook", "install"]).expect(0);
    stage(&home, "a.md", WRONG);
    stage(&home, "b.md", "The adress is on the next page.\n");
    assert_eq!(places(&home, &[]).len(), 2);
    home.write("_typos.toml", "files.extend-exclude = ['/*', '!a.md']");
    home.write(".codespellrc", "[codespell]\nignore-words = .words\n");
    home.write(".words", "recieve\n");
    home.write("cspell.config.js", "module.exports = {}");
    assert!(places(&home, &[]).is_empty());
    let doctor = home.run(&["doctor"]).expect(0).prints("/_typos.toml\n").prints("/.words\n");
    doctor.prints("cspell.config.js: only JSON, YAML and TOML are read");

    let refused =
        try_git(&home, &["commit", "--message", "Change the adress of the page"]).expect(1);
    refused.says("COMMIT_EDITMSG:1:12").says("warning: ").says("cspell.config.js");
    git(&home, &["commit", "--message", "Add two pages"]);
}

#[test]
fn every_settings_example_of_the_manual_runs_without_a_complaint() {
    let home = Home::new();
    home.write("corpus.txt", FINE);
    home.run(&["index", "build", "--text", "corpus.txt", "-o", "sample.index"]).expect(0);
    let index = fs::read(home.project().join("sample.index")).unwrap();
    home.write("docs/a.md", FINE);
    write_styles(&home);

    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = fs::read_dir(top.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages =
        pages.chain([top.join("README.md")]).filter(|it| it.extension() == Some("md".as_ref()));
    let mut examples = vec![gramd_config::TEMPLATE.replace("\n# ", "\n")];
    for page in pages {
        let text = fs::read_to_string(page).unwrap();
        let blocks = code_blocks(&text).filter(|(language, _)| *language == "toml");
        // Helix has its settings in TOML too.
        let ours = blocks.filter(|(_, block)| !block.contains("language-server"));
        examples.extend(ours.map(|(_, block)| block.to_owned()));
    }
    assert!(examples.len() >= 8, "{examples:?}");
    for example in examples {
        home.write("gramd.toml", &example);
        for name in example.split('"') {
            if name.ends_with(".index") {
                home.write(name, &index);
            } else if name.ends_with(".txt") {
                home.write(name, "Zorvik\n");
            }
        }
        // A misnamed check or plugin is only a warning, so nothing at all may be printed.
        let run = home.run(&["check", "--quiet", "docs/a.md"]);
        assert_eq!((run.code, run.stderr.as_str()), (0, ""), "{example}");
    }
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
    write_styles(&home);
    assert_eq!(home.run(&["words", "list"]).expect(0).stdout, "listed\n");
}

/// The styles and rules that the examples name.
fn write_styles(home: &Home) {
    for rule in ["Google/We", "Google/Passive", "write-good/So", "Acme/Setup"] {
        home.write(
            format!("styles/{rule}.yml"),
            "extends: substitution\nmessage: No.\nswap: {zorp: zap}\n",
        );
    }
    home.write(".vale.ini", "StylesPath = styles\n[*.rst]\nBasedOnStyles = Acme\n");
}
