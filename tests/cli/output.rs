//! The forms of output, and what reaches a terminal.

use std::process::Stdio;

use serde_json::{Value, json};

use super::*;

#[test]
fn the_human_form_shows_the_line_and_the_summary_goes_to_standard_error() {
    let home = Home::new();
    home.write("a.md", format!("{FINE}\n{WRONG}"));
    let run = home.run(&["check"]).expect(1);
    assert_says(&run.stdout, "--> a.md:3:10");
    assert_says(&run.stdout, "3 | You will recieve a message.\n  |          ^^^^^^^ \"receive\"");
    assert_says(&run.stderr, "Checked 1 file (12 words): 1 finding");
    assert_eq!(home.run(&["check", "--quiet"]).stderr, "");

    let short = home.run(&["check", "--format", "short"]).expect(1).stdout;
    assert!(short.starts_with("a.md:3:10: ") && short.lines().count() == 1, "{short}");
    assert_says(&short, "receive");
}

#[test]
fn an_endless_line_is_shown_in_part() {
    let home = Home::new();
    let filler = FINE.replace('\n', " ").repeat(100);
    home.write("a.txt", format!("{filler}{} {filler}", WRONG.trim_end()));
    let shown = home.run(&["check"]).expect(1).stdout;
    assert_says(&shown, &format!("a.txt:1:{}", filler.len() + 10));
    assert!(shown.len() < 1000, "{shown}");
}

#[test]
fn colour_follows_the_usual_variables() {
    let home = Home::new();
    home.write("a.md", WRONG);
    let is_coloured = |variables: &[&str]| {
        let mut command = home.command(&["check"]);
        command.envs(variables.iter().map(|name| (name, "1")));
        Run::of(command).expect(1).stdout.contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn control_characters_in_text_names_and_messages_stay_harmless() {
    let home = Home::new();
    let steering = "\x1b]0;title\x07\u{9b}\u{202e}\x7f";
    home.write(format!("a{steering}\n::stop.md"), format!("{} {steering}\n", WRONG.trim_end()));
    home.write("b.md", "We utilize it.\n");
    home.write("gramd.toml", r#"phrases = [{ pattern = "utilize", message = "\u001b]0;\u009b" }]"#);
    let missing = format!("missing{steering}.md");
    for flag in ["human", "short", "json", "sarif", "github"]
        .map(|it| format!("--format={it}"))
        .iter()
        .map(String::as_str)
        .chain(["--diff"])
    {
        let mut command = home.command(&["check", flag, ".", &missing]);
        // With colour on, the stream strips nothing by itself.
        command.env("CLICOLOR_FORCE", "1");
        let run = Run::of(command).expect(2);
        assert_says(&run.stdout, "receive");
        let all = run.stdout + &run.stderr;
        for bad in ["\x1b]", "\x07", "\u{9b}", "\u{202e}", "\x7f", "\n::stop"] {
            assert!(!all.contains(bad), "{flag} lets {bad:?} through: {all:?}");
        }
    }
    let path = &home.run(&["check", "--format", "json"]).json_lines()[0]["path"];
    assert_eq!(*path, format!("a{steering}\n::stop.md"));
}

#[test]
fn github_annotations_are_escaped() {
    let home = Home::new();
    home.write("a,b:100%.md", "We utilize it.\n");
    home.write("gramd.toml", r#"phrases = [{ pattern = "utilize", message = "100%: no,\n::x" }]"#);
    assert_eq!(
        home.run(&["check", "--format", "github"]).expect(1).stdout,
        "::error file=a%2Cb%3A100%25.md,line=1,col=4,endColumn=10,title=gramd (phrases)\
         ::a,b:100%25.md:1:4: 100%25: no,%0A::x\n"
    );
}

#[test]
fn a_gitlab_fingerprint_is_unique_and_outlives_its_line_number() {
    let home = repository();
    let issues = |text: &str| {
        home.write("docs/a.md", text);
        let run = run_in(&home, "docs", &["check", "--format", "gitlab"]).expect(1);
        serde_json::from_str::<Vec<Value>>(&run.stdout).unwrap()
    };
    let before = issues(&format!("{WRONG}\n{WRONG}"));
    let after = issues(&format!("Open teh file.\n\n{WRONG}\n{}", WRONG.replace(" a ", "\na ")));
    assert_eq!(
        after[1]["location"],
        json!({ "path": "docs/a.md", "lines": { "begin": 3, "end": 3 } })
    );
    let prints =
        |issues: &[Value]| Vec::from_iter(issues.iter().map(|it| it["fingerprint"].clone()));
    assert_eq!(prints(&before), prints(&after[1..]));
    assert_ne!(before[0]["fingerprint"], before[1]["fingerprint"]);
}

#[test]
fn sarif_has_places_fixes_and_failures() {
    let home = Home::new();
    home.write("my café.md", format!("🦊 {WRONG}"));
    let log = |args: &[&str], code| {
        let run = home.run(&[&["check", "--format", "sarif"], args].concat()).expect(code);
        serde_json::from_str::<Value>(&run.stdout).unwrap()["runs"][0].take()
    };
    let run = log(&[], 1);
    let result = &run["results"][0];
    assert_eq!(
        result["locations"][0]["physicalLocation"],
        json!({
            "artifactLocation": { "uri": "my%20caf%C3%A9.md" },
            "region": { "startLine": 1, "startColumn": 12, "endLine": 1, "endColumn": 19 },
        })
    );
    let fix = &result["fixes"][0]["artifactChanges"][0]["replacements"][0];
    assert_eq!(fix["insertedContent"]["text"], "receive");
    assert_eq!(run["invocations"][0]["executionSuccessful"], true);
    assert_eq!(log(&["missing.md"], 2)["invocations"][0]["executionSuccessful"], false);
}

#[test]
fn github_gets_paths_from_the_top_of_the_repository_and_described_rules() {
    let home = repository();
    let absolute = home.write("docs/a.md", WRONG);
    for path in ["a.md", "../docs/a.md", absolute.to_str().unwrap()] {
        let check = |format| run_in(&home, "docs", &["check", "--format", format, path]).expect(1);
        check("github").prints(" file=docs/a.md,");
        let run = check("sarif").json_lines()[0]["runs"][0].take();
        let place = &run["results"][0]["locations"][0]["physicalLocation"];
        assert_eq!(place["artifactLocation"]["uri"], "docs/a.md");
        let rule = &run["tool"]["driver"]["rules"][0];
        assert_says(rule["fullDescription"]["text"].as_str().unwrap(), "word is unknown");
        assert_says(rule["help"]["text"].as_str().unwrap(), "checks.spell = false");
    }
}

#[test]
fn sarif_fingerprints_are_githubs_and_survive_edits_above_them() {
    let home = Home::new();
    home.write("gramd.toml", "phrases = ['hello', 'world']");
    let fingerprints = |text: &str| {
        home.write("a.txt", text);
        let log = &home.run(&["check", "--format", "sarif", "a.txt"]).expect(1).json_lines()[0];
        let results = log["runs"][0]["results"].as_array().unwrap().iter();
        results.map(|result| result["partialFingerprints"].clone()).collect::<Vec<_>>()
    };
    // The text and its hash are a test vector of github/codeql-action.
    let text = " hello; \t\nworld!!!\n\n\n  \t\tGreetings\n End\n";
    let first = fingerprints(text);
    assert_eq!(first.last().unwrap()["primaryLocationLineHash"], "fb7c023a8b9ccb3f:1");
    assert_eq!(fingerprints(&format!("{FINE}\n{text}").replace('\n', "\r\n")), first);

    let repeated = fingerprints(&"We say hello and then we say hello again.\n\n".repeat(8));
    let distinct: std::collections::HashSet<_> = repeated.iter().map(Value::to_string).collect();
    assert_eq!(distinct.len(), 16);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let home = Home::new();
    home.write("a.md", WRONG);
    home.run(&["check"]).expect(1);
    for (args, code) in
        [(&["check"][..], 1), (&["spell", "teh"], 0), (&["completions", "zsh"], 0), (&["man"], 0)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = home.command(args).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{args:?}");
        assert_eq!(output.status.code(), Some(code), "{args:?}");
    }
}

#[test]
fn the_summary_tells_of_passages_in_other_languages() {
    let home = Home::new();
    let german = "Der Dienst wird bei Bedarf gestartet und beendet sich, wenn niemand ihn braucht.";
    home.write("a.md", format!("{FINE}\n{german}\n"));
    home.run(&["check"]).expect(0).says("Skipped 1 passage in another language (de)");
}

#[test]
fn completions_and_man_pages_cover_the_commands() {
    let home = Home::new();
    for shell in ["bash", "zsh", "fish"] {
        home.run(&["completions", shell]).expect(0).prints("stdin-name");
    }
    home.run(&["man"]).expect(0).prints(".TH gramd 1");
    home.run(&["man", "--output", "pages"]).expect(0);
    assert_says(&home.read("pages/gramd-check.1"), "staged");
}
