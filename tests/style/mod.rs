//! Rules in Vale's format.

mod fixes;
mod kinds;
mod settings;

use serde_json::Value;

use crate::support::Home;

/// A project whose style `T` has these rules, each by its name. A rule without a message gets `%s`.
fn with_style(rules: &[(&str, &str)]) -> Home {
    let home = Home::new();
    home.write("gramd.toml", "styles = ['styles/T']\nuse-plugins = ['style']\n");
    rules.iter().for_each(|(name, rule)| write_rule(&home, &format!("T/{name}"), rule));
    home
}

fn write_rule(home: &Home, name: &str, rule: &str) {
    let message = if rule.contains("message:") { "" } else { "message: '%s'\n" };
    home.write(format!("styles/{name}.yml"), format!("{message}{rule}\n"));
}

/// The rule that reports these tokens.
fn banning(tokens: &str) -> String {
    format!("extends: existence\ntokens: [{tokens}]")
}

#[track_caller]
fn findings(home: &Home, name: &str, text: &str) -> Vec<Value> {
    home.write(name, text);
    let run = home.run(&["check", "--format", "json", name]);
    assert!(run.code < 2 && !run.stderr.contains("warning"), "{run:#?}");
    run.json_lines()
}

/// Each finding in a Markdown file, as its line, its rule and its message.
#[track_caller]
fn alerts(home: &Home, text: &str) -> Vec<String> {
    let show = |it: &Value| {
        format!(
            "{} {} {}",
            it["line"],
            it["kind"].as_str().unwrap(),
            it["message"].as_str().unwrap()
        )
    };
    findings(home, "a.md", text).iter().map(show).collect()
}

#[test]
fn the_examples_of_the_manual_work() {
    Home::new().follow(include_str!("../../docs/rules.md"));
}

#[test]
fn plugin_test_names_the_cases_that_fail_and_the_rules_that_cannot_run() {
    let home = with_style(&[("Very", &banning("very"))]);
    home.write(
        "styles/T/tests.txt",
        "It is very good. ~> T.Very\nIt is good. ~> T.Very\nA very bad one.\n",
    );
    let run = home.run(&["plugin", "test", "styles/T"]).expect(1).prints("1 passed, 2 failed");
    run.prints("tests.txt:2: expected T.Very, got no finding")
        .prints("tests.txt:3: expected no finding");
    home.write("styles/T/tests.txt", "It is good.\n");
    home.run(&["plugin", "test", "styles/T"]).expect(0);
    write_rule(&home, "T/Broken", &banning("'a('"));
    home.run(&["plugin", "test", "styles/T"]).expect(1).says("T.Broken");
}
