//! How rules are switched on and off, and what happens to those that cannot run.

use super::{alerts, banning, findings, with_style, write_rule};
use crate::support::Home;

fn kinds(home: &Home, name: &str, text: &str) -> String {
    let found = findings(home, name, text);
    Vec::from_iter(found.iter().map(|it| it["kind"].as_str().unwrap())).join(" ")
}

fn with_two_rules() -> Home {
    with_style(&[("We", &banning("we, our")), ("Will", &banning("will"))])
}

#[test]
fn only_an_error_blocks() {
    let rule = |level: &str| {
        format!("level: {level}\nlink: https://example.com/{level}\n{}", banning(level))
    };
    let home =
        with_style(&[("S", &rule("suggestion")), ("W", &rule("warning")), ("E", &rule("error"))]);
    home.check("A suggestion and a warning.", &[]).expect(0).prints("T.S").prints("T.W");
    let error = home.check("An error.", &[]).expect(1).json_lines().remove(0);
    assert_eq!(
        [&error["check"], &error["kind"], &error["link"]],
        ["style", "T.E", "https://example.com/error"]
    );
    home.run_with_input(&["check", "-"], "An error.")
        .expect(1)
        .prints("T.E")
        .prints("https://example.com/error");
}

#[test]
fn the_settings_switch_a_rule_or_a_style_off() {
    let (home, text) = (with_two_rules(), "So we will.");
    let base = home.read("gramd.toml");
    for (checks, expected) in [
        ("'T.We' = false", "T.Will"),
        ("T = false", ""),
        ("T = false\n'T.We' = true", "T.We"),
        ("style = false", ""),
    ] {
        home.write("gramd.toml", format!("{base}[checks]\n{checks}\n"));
        assert_eq!(kinds(&home, "a.md", text), expected, "{checks}");
    }
    home.write(
        "gramd.toml",
        format!("{base}[checks]\n'T.We' = {{ severity = 'error' }}\n'T.Wil' = false\n"),
    );
    home.check(text, &[]).expect(1).says("did you mean T.Will?");
}

#[test]
fn inline_comments_switch_a_rule_off() {
    let home = with_two_rules();
    let comments = [
        ("gramd: disable T.We", "gramd: enable T.We", "T.Will"),
        ("gramd: disable style", "gramd: enable", ""),
        ("vale T.We = NO", "vale T.We = YES", "T.Will"),
        ("vale T = NO", "vale T = YES", ""),
        (r#"vale T.We["our"] = NO"#, r#"vale T.We["our"] = YES"#, "T.We T.Will"),
        ("vale off", "vale on", ""),
    ];
    for (off, on, between) in comments {
        let text = format!(
            "<!-- {off} -->\n\nSo we will do our part.\n\n<!-- {on} -->\n\nIt is our part.\n"
        );
        assert_eq!(kinds(&home, "a.md", &text), format!("{between} T.We").trim(), "{off}");
    }
}

#[test]
fn a_vale_ini_chooses_styles_sections_and_levels_only_when_asked() {
    let home = with_two_rules();
    write_rule(&home, "U/So", &format!("level: suggestion\n{}", banning("So")));
    write_rule(&home, "U/Do", &banning("do"));
    let ini = "StylesPath = styles\nMinAlertLevel = warning\n\n[docs/*.md]\nBasedOnStyles = U\nT.We = error\n\n\
        [*]\nBasedOnStyles = T\n\n[*.txt]\nT.Will = NO\nU.So = warning\n";
    home.write(".vale.ini", ini);
    let text = "So we will do it.";
    home.write("gramd.toml", "");
    assert_eq!(kinds(&home, "a.md", text), "");

    home.write("gramd.toml", "vale-config = '.vale.ini'\n");
    assert_eq!(kinds(&home, "a.md", text), "T.We T.Will");
    assert_eq!(kinds(&home, "a.txt", text), "U.So T.We");
    assert_eq!(kinds(&home, "docs/deep/a.md", text), "T.We U.Do");
    home.run(&["check", "a.md"]).expect(0);
    home.run(&["check", "docs"]).expect(1);

    home.write(".vale.ini", ini.replace("= U\n", "= Absent\n"));
    home.run(&["check", "a.md"]).expect(2).says("no style Absent").says("vale sync");
}

#[test]
fn a_vocabulary_gives_capitals_exceptions_and_rejected_words() {
    let home = with_style(&[("Caps", &banning("'[A-Z]{4}'"))]);
    home.write("styles/config/vocabularies/V/accept.txt", "# Names\nZorVik\n[Kk]ubelet\nNATO\n");
    home.write("styles/config/vocabularies/V/reject.txt", "[Bb]lacklist\r\n");
    home.write(
        ".vale.ini",
        "StylesPath = styles\nVocab = V\n[*]\nBasedOnStyles = Vale, T\nVale.Spelling = NO\n",
    );
    let text = "ZorVik and zorvik use a kubelet, NATO, ACME and a blacklist.";
    let expected = [
        "1 Vale.Terms Use 'ZorVik' instead of 'zorvik'.",
        "1 T.Caps ACME",
        "1 Vale.Avoid Avoid using 'blacklist'.",
    ];
    for settings in
        ["vale-config = '.vale.ini'", "styles = ['styles/T', 'styles/config/vocabularies/V']"]
    {
        home.write("gramd.toml", settings);
        assert_eq!(alerts(&home, text), expected, "{settings}");
    }
}

#[test]
fn a_rule_that_cannot_run_is_named_once() {
    let script = "extends: script\nscript: 'matches := []'";
    let home = with_style(&[
        ("Code", script),
        ("Broken", &banning("'a('")),
        ("Spell", "extends: spelling"),
        ("We", &banning("we")),
    ]);
    home.write("a.md", "So we do.");
    home.write("b.md", "So we do.");
    for _cached in 0..2 {
        let run = home.run(&["check", "a.md", "b.md"]).expect(0).prints("T.We");
        assert_eq!(
            ["T.Code", "T.Broken", "T.Spell"].map(|name| run.stderr.matches(name).count()),
            [1, 1, 0]
        );
    }
    home.write("styles/T/Broken.yml", "extends: existence\ntokens: [a\n");
    home.run(&["check", "a.md"]).expect(2).says("Broken.yml").says("not valid YAML");
}

#[test]
fn a_pattern_that_backtracks_without_end_is_stopped_by_name() {
    let endless = "extends: existence\nnonword: true\ntokens: ['(a|aa|(?=a)a)+\\1(?=c)']";
    let home = with_style(&[("Endless", endless), ("We", &banning("we"))]);
    let text = format!("So we say c {}.\n\n", "a".repeat(45)).repeat(500);
    for _cached in 0..2 {
        let run = home.check(&text, &[]).expect(2).says("the rule T.Endless was stopped");
        assert_eq!(run.json_lines().len(), 500);
    }
    home.write("gramd.toml", home.read("gramd.toml") + "checks.'T.Endless' = false\n");
    home.check(&text, &[]).expect(0);
}

#[test]
fn a_project_names_only_its_own_folders() {
    let home = with_two_rules();
    home.write(home.root().join("outside/We.yml"), banning("we"));
    for folder in ["../home/outside", "absent"] {
        home.write("gramd.toml", format!("styles = ['{folder}']\n"));
        home.check("So we do.", &[]).expect(2).says("is not a folder in this project");
    }
    home.write("gramd.toml", "styles = ['styles']\n");
    std::os::unix::fs::symlink(
        home.root().join("outside/We.yml"),
        home.project().join("styles/T/Linked.yml"),
    )
    .unwrap();
    home.check("So we do.", &[]).expect(2).says("Linked.yml").says("in this project");
}
