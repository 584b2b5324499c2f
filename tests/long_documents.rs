//! Documents that are checked in parts: very long ones, those with very many findings, and selected spans.

use serde_json::{Value, json};

use crate::support::{Home, Wire};

/// A rule that is quick to apply, so that a test can have tens of thousands of findings.
const RULE: &str =
    "use-plugins = ['wildcard']\nphrases = [{ pattern = 'utilize', replacement = 'use' }]";
const DENSE: &str = "Utilize it, or utilize that. ";

fn starts(report: &Value) -> Vec<u64> {
    let findings = report["findings"].as_array().unwrap();
    findings.iter().map(|finding| finding["start"].as_u64().unwrap()).collect()
}

#[test]
fn every_finding_of_a_dense_line_is_printed_once_and_fixed() {
    let home = Home::new();
    home.write("gramd.toml", RULE);
    home.write("a.md", DENSE.repeat(14_000));
    let run = home.run(&["check", "a.md", "--format", "json"]).expect(1);
    let starts = run.json_lines().into_iter().map(|it| it["start"].as_u64().unwrap() as usize);
    let expected = (0..14_000).flat_map(|number| [0, 15].map(|at| number * DENSE.len() + at));
    assert!(starts.eq(expected));
    run.says("1 file (70,000 words): 28,000 findings");

    let log = &home.run(&["check", "a.md", "--format", "sarif"]).expect(1).json_lines()[0];
    assert_eq!(log["runs"][0]["results"].as_array().unwrap().len(), 28_000);

    let mended = "Use it, or use that. ".repeat(14_000);
    assert!(home.run(&["check", "a.md", "--diff"]).stdout.contains(&format!("\n+{mended}\n")));

    home.run(&["check", "a.md", "--fix"]).expect(0);
    assert!(home.read("a.md") == mended);
}

#[test]
fn a_check_stops_at_enough_findings_and_goes_on_from_there() {
    let home = Home::new();
    let mut wire = Wire::to(&home);
    let text = DENSE.repeat(3000);
    let settings = json!({ "plugins": ["wildcard"], "phrases": [{ "pattern": "utilize" }] });
    let mut check = |from: &Value| {
        let documents = [json!({ "text": text, "only": [{ "start": from, "end": text.len() }] })];
        let params = json!({ "documents": documents, "settings": settings, "enough_findings": 1 });
        wire.call("check", params)["documents"][0].take()
    };
    let first = check(&json!(0));
    let rest = check(&first["stopped_at"]);
    assert_eq!(starts(&rest)[0], first["stopped_at"]);
    assert_eq!(
        (starts(&first).len() + starts(&rest).len(), &rest["stopped_at"]),
        (6000, &json!(null))
    );
}

#[test]
fn only_the_paragraphs_that_are_asked_for_are_checked() {
    let home = Home::new();
    let mut wire = Wire::to(&home);
    let text = "We recieve one.\n\nWe recieve two.\n\nWe recieve three.\n";
    let mut check = |only: Value| {
        let params = json!({ "documents": [{ "text": text, "only": only }] });
        wire.call("check", params)["documents"][0].take()
    };
    let (whole, part) = (check(json!(null)), check(json!([{ "start": 30, "end": 31 }])));
    assert_eq!((&part["findings"], &part["words"]), (&json!([whole["findings"][1]]), &json!(3)));
    let unordered =
        json!([{ "start": 40, "end": 999 }, { "start": 9, "end": 2 }, { "start": 0, "end": 1 }]);
    assert_eq!(starts(&check(unordered)), [3, 37]);
    assert!(starts(&check(json!([]))).is_empty());
}

/// `bench/memory_cap.py` does the same with every check, and with more shapes of text.
#[cfg(target_os = "linux")]
#[test]
fn a_long_text_is_checked_under_a_memory_cap() {
    let home = Home::new();
    home.write("gramd.toml", RULE);
    home.write("short.md", DENSE);
    home.run(&["check", "short.md"]).expect(1);
    // Its tokens alone would take 200 MB, and so would the parser's tree.
    home.write("long.md", format!("{}\n\n{DENSE}", "[(".repeat(3 << 20)));
    let capped =
        "ulimit -d 300000; RAYON_NUM_THREADS=2 gramd check long.md --no-daemon --format short";
    home.shell(capped).expect(1).says("2 findings");
}

#[cfg(target_os = "linux")]
#[test]
fn a_change_to_very_many_lines_is_found_under_a_memory_cap() {
    let home = Home::new();
    let blank = "\n".repeat(4 << 20);
    home.write("a.txt", format!("It is fine.{blank}We recieve one.\n"));
    home.shell("git init -q && git add a.txt && git commit -qm Start").expect(0);
    home.write("a.txt", format!("We recieve one.{blank}We recieve two.\n"));
    let capped = "ulimit -d 300000; RAYON_NUM_THREADS=2 gramd check --since HEAD --no-daemon";
    home.shell(capped).expect(1).says("1 finding").prints("two");
}
