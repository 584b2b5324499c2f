//! The rules that users write under `phrases` in gramd.toml.

use serde_json::{Value, json};

use crate::support::Home;

fn with_rules(rules: &str) -> Home {
    let home = Home::new();
    home.write("gramd.toml", format!("phrases = [{rules}]\n"));
    home
}

/// What the rules find in some Markdown: each finding's text, and its replacement if it has one.
fn found(home: &Home, text: &str) -> Vec<String> {
    let show = |finding: &Value| {
        let [start, end] = ["start", "end"].map(|name| finding[name].as_u64().unwrap() as usize);
        let replacement = finding["replacements"][0].as_str().map(|new| format!(" -> {new}"));
        format!("{}{}", &text[start..end], replacement.unwrap_or_default())
    };
    findings(home, text).iter().map(show).collect()
}

fn findings(home: &Home, text: &str) -> Vec<Value> {
    home.write("a.md", text);
    let run = home.run(&["check", "--format", "json", "a.md"]);
    assert!(run.code < 2, "{}", run.stderr);
    run.json_lines().into_iter().filter(|finding| finding["check"] == "phrases").collect()
}

#[test]
fn a_banned_phrase_is_reported_with_its_own_message() {
    let home = with_rules(
        r#""of course", { pattern = "click here", message = "Name the link's target." }"#,
    );
    let findings = findings(&home, "Of course you can click\nhere, but not `click here`.");
    let messages: Vec<_> = findings.iter().map(|finding| &finding["message"]).collect();
    assert_eq!(messages, ["Avoid “Of course”.", "Name the link's target."]);
    assert_eq!(findings[0]["replacements"], json!([]));
}

#[test]
fn a_replacement_follows_the_capitals_of_the_text_unless_it_has_its_own() {
    let home = with_rules(
        r#"{ pattern = "in order to", replacement = "to" }, { pattern = "zorvik", replacement = "ZorVik" },
           { pattern = "node.js | nodejs", replacement = "Node.js" }"#,
    );
    assert_eq!(found(&home, "In order to start, run it."), ["In order to -> To"]);
    assert_eq!(found(&home, "Use zorvik, not ZorVik or Quarzle."), ["zorvik -> ZorVik"]);
    assert_eq!(found(&home, "Use node.js, Node.js, `node.js` or main.js."), ["node.js -> Node.js"]);
}

#[test]
fn a_replacement_can_keep_what_wildcards_matched() {
    let home = with_rules(
        r#"{ pattern = "[is are] able to", replacement = "can" },
           { pattern = "? off of", replacement = "$1 off" },
           { pattern = "whitelist*", replacement = "" },
           { pattern = "switch + on", replacement = "enable $1" }"#,
    );
    assert_eq!(found(&home, "They are able to run."), ["are able to -> can"]);
    assert_eq!(found(&home, "Take `x` off of it."), ["off of -> off"]);
    assert_eq!(
        found(&home, "Then switch the TLS log on on it."),
        ["switch the TLS log on -> enable the TLS log"]
    );
    home.assert_fixes("Add the whitelisted hosts.", "Add the hosts.");
}

#[test]
fn markup_inside_a_match_is_never_replaced() {
    let home = with_rules(r#"{ pattern = "switch + on", replacement = "enable $1" }"#);
    assert_eq!(found(&home, "Then switch `log` on."), ["switch `log` on"]);
    assert_eq!(found(&home, "Then switch the *log* on."), ["switch the *log* on"]);
}

#[test]
fn a_pattern_can_be_tied_to_the_ends_of_a_sentence() {
    let home = with_rules(r#""<s> so", "etc. </s>", "<s> *ly,""#);
    let text = "So it is so. Sadly, it is only, as ever, for cats etc. and for dogs etc.";
    assert_eq!(found(&home, text), ["So", "Sadly,", "etc."]);
}

#[test]
fn the_judge_passes_a_rule_only_where_the_replacement_fits() {
    let home = with_rules(
        r#"{ pattern = "then", replacement = "than", judge = true, message = "Compare." }"#,
    );
    home.write("gramd.toml", home.read("gramd.toml") + "use-plugins = [\"wildcard\"]\n");
    assert_eq!(found(&home, "The value must be greater then or equal to zero."), ["then -> than"]);
    assert_eq!(found(&home, "Save the file, and then run the tests."), [""; 0]);
}

#[test]
fn a_rule_is_judged_as_well_as_a_bundled_check() {
    let home = with_rules(r#"{ pattern = "setup", replacement = "set up", judge = true }"#);
    home.write("gramd.toml", home.read("gramd.toml") + "use-plugins = [\"wildcard\"]\n");
    for wrong in ["You need to setup the database first.", "We will setup a new server tomorrow."] {
        assert_eq!(found(&home, wrong), ["setup -> set up"], "{wrong}");
    }
    assert_eq!(found(&home, "The setup takes a minute. Run the setup script."), [""; 0]);
}

#[test]
fn a_bad_rule_fails_the_check_and_is_named() {
    let home = Home::new();
    home.write("a.md", "This is fine.");
    for (rule, complaint) in [
        (r#""a [ b""#, "in the rule `a [ b`, at character 3: this `[` has no `]`"),
        (r#""[ very ] ?""#, "matches everywhere"),
        (r#"{ pattern = "a ?", replacement = "$2" }"#, "`$2`"),
        (r#"{ pattern = "a", judge = true }"#, "`replacement`"),
    ] {
        home.write("gramd.toml", format!("phrases = [{rule}]\n"));
        let run = home.run(&["check", "a.md"]).expect(2);
        assert!(run.stderr.contains(complaint), "{rule}: {}", run.stderr);
    }
}

#[test]
fn a_case_sensitive_phrase_matches_only_as_it_is_typed() {
    let home = with_rules(
        r#"{ pattern = "GO | Golang's", replacement = "Go", case-sensitive = true },
           { pattern = "the Web*", replacement = "the web", case-sensitive = true }"#,
    );
    assert_eq!(
        found(&home, "Now go home. Go on, learn GO, golang's or Golang’s way."),
        ["GO -> Go", "Golang’s -> Go"]
    );
    assert_eq!(found(&home, "See the website, the Web, and The Web."), ["the Web -> the web"]);
}

#[test]
fn a_phrase_has_a_name_by_which_it_is_switched_off_and_a_severity() {
    let rule = r#"{ pattern = "of course", name = "obvious", severity = "suggestion", link = "https://example.com/" }"#;
    let home = with_rules(rule);
    let finding = home.check("It works, of course.", &[]).expect(0).json_lines().remove(0);
    let labels = json!([finding["check"], finding["kind"], finding["severity"], finding["link"]]);
    assert_eq!(labels, json!(["phrases", "obvious", "advice", "https://example.com/"]));
    home.assert_clean("It works, of course. <!-- gramd: disable-line obvious -->");
    home.write("gramd.toml", format!("phrases = [{rule}]\nchecks.obvious = false\n"));
    let run = home.check("It works, of course.", &["--quiet"]).expect(0);
    assert_eq!([run.stdout, run.stderr], ["", ""]);
}
