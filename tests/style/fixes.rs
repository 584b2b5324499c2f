//! Which of the rules' replacements `--fix` applies, and how.

use serde_json::json;

use super::{alerts, banning, findings, with_style};
use crate::support::Home;

fn fixed(home: &Home, text: &str) -> String {
    home.write("a.md", text);
    let run = home.run(&["check", "--fix", "a.md"]);
    assert!(run.code < 2, "{run:#?}");
    home.read("a.md")
}

fn replacing(swaps: &str) -> String {
    format!("extends: substitution\nignorecase: true\naction:\n  name: replace\n{swaps}")
}

#[test]
fn only_a_single_replacement_that_the_rule_asks_for_is_applied() {
    let asked = replacing("swap:\n  utilize: use\n  kill: stop|end\n  airman: pilot(s)");
    let removal = format!("action:\n  name: remove\n{}", banning("really"));
    let home = with_style(&[
        ("Asked", &asked),
        ("Plain", "extends: substitution\nswap:\n  leverage: use"),
        ("Gone", &removal),
    ]);
    let text = "Utilize it, kill it, leverage it, and really ask an airman.\n";
    assert_eq!(fixed(&home, text), text.replace("Utilize", "Use"));
    let offers: Vec<_> = findings(&home, "a.md", text)
        .iter()
        .map(|it| json!([it["replacements"], it["fixable"]]))
        .collect();
    let expected = json!([
        [["Use"], true],
        [["stop", "end"], false],
        [["use"], false],
        [[""], false],
        [["pilot(s)"], false]
    ]);
    assert_eq!(json!(offers), expected);
}

#[test]
fn a_fix_keeps_capitals_spaces_and_markup() {
    let latin = replacing("nonword: true\nswap:\n  '\\be\\.g\\.[\\s,]': for example");
    let home = with_style(&[("Latin", &latin), ("Short", &replacing("swap:\n  it is: it's"))]);
    let before =
        "It is red, e.g. this, e.g., that. So it *is* and **it is** and `it is`.\n\n> So it is.\n";
    let after = "It's red, for example this, for example, that. So it *is* and **it's** and `it is`.\n\n> So it is.\n";
    assert_eq!(fixed(&home, before), after);
}

#[test]
fn a_fix_that_would_need_another_article_is_left_to_the_writer() {
    let home = with_style(&[("Term", &replacing("swap:\n  agent: helper"))]);
    assert_eq!(fixed(&home, "Ask an agent, or the agent.\n"), "Ask an agent, or the helper.\n");
}

#[test]
fn overlapping_findings_are_all_shown_and_fixed_once() {
    let swap = replacing("swap:\n  is not: isn't");
    let around = "extends: existence\nnonword: true\ntokens: ['\\(.+\\)']";
    let home =
        with_style(&[("A", &swap), ("B", &swap), ("Is", &banning("is")), ("Parens", around)]);
    let text = "Café (it is not here) is open.\n";
    assert_eq!(alerts(&home, text).len(), 5);
    for format in ["human", "short", "sarif", "github"] {
        home.run(&["check", "--format", format, "a.md"]).expect(0);
    }
    home.run(&["check", "--update-baseline", "a.md"]).expect(0);
    assert_eq!(alerts(&home, text), [""; 0]);
    std::fs::remove_file(home.project().join(".gramd-baseline")).unwrap();
    home.run(&["check", "--diff", "a.md"]).prints("+Café (it isn't here) is open.");
    let left = home.run(&["check", "--fix", "--format", "json", "a.md"]).expect(0).json_lines();
    let after = home.read("a.md");
    assert_eq!(after, "Café (it isn't here) is open.\n");
    let shown = left.iter().map(|it| {
        &after[it["start"].as_u64().unwrap() as usize..it["end"].as_u64().unwrap() as usize]
    });
    assert_eq!(Vec::from_iter(shown), ["(it isn't here)", "is"]);
}

#[test]
fn advice_does_not_hide_a_misspelling() {
    let home = with_style(&[("Long", "extends: existence\ntokens: ['Please .+ file']")]);
    home.write("gramd.toml", "styles = ['styles/T']\n");
    assert_eq!(fixed(&home, "Please chekc the file.\n"), "Please check the file.\n");
}

#[test]
fn a_judged_substitution_is_reported_only_where_it_fits() {
    let text = "The setup is easy.\n\nYou need to setup the server.\n";
    let rule = "extends: substitution\nmessage: Two words.\nswap:\n  setup: set up";
    let home = with_style(&[("Verb", rule)]);
    let lines = || {
        Vec::from_iter(
            findings(&home, "a.md", text)
                .iter()
                .map(|it| json!([it["line"], it["kind"], it["severity"]])),
        )
    };
    assert_eq!(lines().len(), 2);
    home.write("gramd.toml", home.read("gramd.toml") + "[plugins.style]\njudge = ['T.Verb']\n");
    assert_eq!(lines(), [json!([3, "T.Verb", "advice"])]);
    assert_eq!(fixed(&home, text), text);
    assert_eq!(alerts(&with_style(&[("Verb", &format!("judge: true\n{rule}"))]), text).len(), 1);
}

#[test]
fn a_list_of_choices_a_deletion_and_a_lost_capital_are_left_to_the_writer() {
    let home =
        with_style(&[("Word", &replacing("swap:\n  may: can, might\n  easy: ''\n  unzip: unzip"))]);
    let text = "Unzip it. That may make it easy to run, so Unzip it.\n";
    assert_eq!(alerts(&home, text).len(), 4);
    assert_eq!(fixed(&home, text), text.replace("so Unzip", "so unzip"));
}
