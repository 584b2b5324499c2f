//! The block and document stages, as a plugin in C sees them.

use gramd_plugin::abi::*;
use serde_json::{Value, json};

use crate::support::{Home, Wire};

fn with_probe() -> Home {
    let home = Home::new();
    home.write("probe/gramd.h", include_str!("../plugin-api/include/gramd.h"));
    home.write("probe/plugin.c", include_str!("fixtures/blocks.c"));
    home.run(&["plugin", "install", "probe"]).expect(0);
    home
}

/// Switches off all kinds of the probe's but this one.
fn only(home: &Home, kind: &str) {
    home.write(
        "gramd.toml",
        format!("use-plugins = ['probe']\n[checks]\nProbe = false\n'Probe.{kind}' = true\n"),
    );
}

fn findings(home: &Home, name: &str, text: &str) -> Vec<Value> {
    let run = home.run_with_input(&["check", "-", "--stdin-name", name, "--format", "json"], text);
    assert!(run.code < 2, "{run:#?}");
    run.json_lines()
}

fn messages(home: &Home, name: &str, text: &str) -> Vec<String> {
    findings(home, name, text).iter().map(|it| it["message"].as_str().unwrap().to_owned()).collect()
}

fn block(role: u32, level: u32, flags: u32, text: &str) -> String {
    format!("role {role} level {level} flags {flags}: {text}")
}

#[test]
fn a_block_has_its_text_and_its_place() {
    let home = with_probe();
    only(&home, "Block");
    let page = "---\ntitle: A page\n---\n\n## The *first* part\n\nRun `make` on\n  Node.js &amp; more.\n\n\
        - One item\n\n  And more\n\n> A quotation\n\n| Name |\n|---|\n| Value |\n";
    let expected = [
        block(ROLE_HEADING, 0, BLOCK_FRONT_MATTER, "A page"),
        block(ROLE_HEADING, 2, 0, "The first part"),
        block(ROLE_PARAGRAPH, 0, 0, "Run **** on\nNode.js & more."),
        block(ROLE_LIST_ITEM, 0, BLOCK_IN_LIST, "One item"),
        block(ROLE_LIST_ITEM, 0, BLOCK_IN_LIST | BLOCK_CONTINUED, "And more"),
        block(ROLE_PARAGRAPH, 0, BLOCK_IN_QUOTATION, "A quotation"),
        block(ROLE_CELL, 0, BLOCK_TABLE_HEADER, "Name"),
        block(ROLE_CELL, 0, 0, "Value"),
    ];
    assert_eq!(messages(&home, "a.md", page), expected);
    assert_eq!(
        messages(&home, "b.md", &format!("\u{feff}{}", page.replace('\n', "\r\n"))),
        expected
    );

    let headings = [
        ("a.html", "<h1>Top</h1><h3>Below</h3>", [1, 3]),
        ("a.rst", "===\nTop\n===\n\nBelow\n=====\n", [1, 2]),
        ("a.adoc", "== Top\n\n=== Below\n", [2, 3]),
        ("a.org", "* Top\n*** Below\n", [1, 3]),
        ("a.typ", "= Top\n== Below\n", [1, 2]),
        ("a.tex", "\\section{Top}\n\\subsection{Below}\n", [2, 3]),
    ];
    for (name, text, [top, below]) in headings {
        let expected = [block(ROLE_HEADING, top, 0, "Top"), block(ROLE_HEADING, below, 0, "Below")];
        assert_eq!(messages(&home, name, text), expected, "{name}");
    }
}

#[test]
fn a_word_has_the_part_of_speech_that_its_sentence_gives_it() {
    let home = with_probe();
    only(&home, "Tags");
    let text = "The file was closed.\n\nWe closed the `main` file.\n\nThey don’t file reports.\n";
    assert_eq!(
        messages(&home, "a.md", text),
        ["DT NN VBD VBN .", "PRP VBD DT NN NN .", "PRP VBP+RB VB NNS ."]
    );
}

#[test]
fn a_replacement_is_escaped_or_dropped_as_the_markup_needs() {
    let home = with_probe();
    only(&home, "Swap");
    let replaced = |name, text: &str| {
        let found = findings(&home, name, text).remove(0);
        let [start, end] = ["start", "end"].map(|key| found[key].as_u64().unwrap() as usize);
        (text[start..end].to_owned(), found["replacements"].clone())
    };
    assert_eq!(replaced("a.md", "Café is the old way."), ("old way".into(), json!(["team's way"])));
    assert_eq!(replaced("a.md", "It is the *old* way."), ("old* way".into(), json!([])));
    assert_eq!(
        replaced("a.yaml", "description: 'It is the old way.'"),
        ("old way".into(), json!(["team''s way"]))
    );
    assert_eq!(
        messages(&home, "a.md", "<!-- gramd: disable-next-line Probe.Swap -->\nThe old way."),
        [""; 0]
    );
}

#[test]
fn the_document_stage_sees_all_blocks_and_the_source() {
    let home = with_probe();
    only(&home, "Token");
    home.assert_clean("Zebra herds move.\n");
    home.assert_fixes(
        "I see a zebra.\n\nZebra herds move.\n",
        "I see a zebra.\n\nHorse herds move.\n",
    );
    only(&home, "Document");
    assert_eq!(
        messages(&home, "docs/a.md", "```\r\nx\r\nTODO\r\n```\r\n"),
        ["a.md as markdown at 8"]
    );
}

#[test]
fn findings_with_a_severity_overlap_and_only_web_links_are_kept() {
    let home = with_probe();
    let params = json!({ "documents": [{ "text": "It is the old way." }], "settings": { "plugins": ["probe"] } });
    let result = Wire::to(&home).call("check", params);
    let found = result["documents"][0]["findings"].as_array().unwrap();
    let labels: Vec<_> =
        found.iter().map(|it| json!([it["kind"], it["severity"], it["link"]])).collect();
    let expected = json!([
        ["Probe.Block", "warning", null],
        ["Probe.Tags", "warning", null],
        ["Probe.Swap", "error", "https://example.com/swap"]
    ]);
    assert_eq!(json!(labels), expected);
}

#[test]
fn a_check_can_rest_warn_or_stop_halfway() {
    let home = with_probe();
    let settings =
        |more: &str| home.write("gramd.toml", format!("[checks]\n'Probe.Tags' = false\n{more}"));
    settings("[plugins.probe]\nidle = true\n");
    home.assert_clean("All is well.");
    settings("[plugins.probe]\nwarn = true\n");
    for _cached in 0..2 {
        home.check("All is well.", &[]).expect(0).prints("advice").says("take care");
        home.check("It is halfway.", &[]).expect(2).prints("Probe.Block").says("it gave up");
    }
    home.check("It is an overrun.", &[]).expect(2).says("bad span");
    settings("Probe = { severity = 'error' }\n'Probe.Blocks' = false\n");
    home.check("All is well.", &[]).expect(1).says("did you mean Probe.Block?");
}
