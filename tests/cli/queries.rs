//! What all query commands share.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::Value;

use super::*;

fn inputs(run: &Run) -> Vec<String> {
    run.json_lines().iter().map(|line| line["input"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn loose_words_are_one_input_and_quoted_phrases_one_each() {
    let home = Home::new();
    let ask = |args: &[&str]| inputs(&home.run(&[args, &["--format", "json"]].concat()).expect(0));
    assert_eq!(ask(&["search", "as", "?", "as"]), ["as ? as"]);
    assert_eq!(ask(&["search", "as ? as", "in ? to"]), ["as ? as", "in ? to"]);
    assert_eq!(ask(&["spell", "teh", "recieve"]), ["teh", "recieve"]);
}

#[test]
fn every_line_gets_one_line_of_json_even_if_it_is_refused() {
    let home = Home::new();
    let long = "a ".repeat(600_000);
    let lines = ["as well ?", "", "as [well", "a\0b", &long, "in order ?"];
    let args = ["search", "--format", "json", "--top", "1"];
    let run = home.run_with_input(&args, lines.join("\r\n")).expect(2);
    assert_eq!(inputs(&run), lines);
    let answers = run.json_lines();
    assert_eq!(answers[0]["results"][0]["text"], "as well as");
    assert_eq!(answers[5]["results"].as_array().unwrap().len(), 1);
    for refused in [&answers[2], &answers[4]] {
        assert_eq!(refused["results"], Value::Array(Vec::new()));
        assert!(refused["error"]["message"].is_string());
    }

    let args = ["spell", "--format", "json", "--index", "missing"];
    assert_eq!(inputs(&home.run_with_input(&args, "teh\nadn\n").expect(2)), ["teh", "adn"]);
}

#[test]
fn lines_may_come_in_utf16() {
    let home = Home::new();
    let lines = utf16("\u{feff}teh\r\nrecieve\r\n", u16::to_le_bytes);
    let run = home.run_with_input(&["spell", "--format", "json"], lines).expect(0);
    assert_eq!(inputs(&run), ["teh", "recieve"]);
}

#[test]
fn a_program_can_wait_for_each_answer() {
    let home = Home::new();
    let mut command = home.command(&["spell", "--format", "json"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut questions = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (word, right) in [("teh\n", "the"), ("recieve\n", "receive")] {
        questions.write_all(word.as_bytes()).unwrap();
        let answer: Value = serde_json::from_str(&answers.next().unwrap().unwrap()).unwrap();
        assert_eq!(answer["results"][0]["text"], right);
    }
    drop(questions);
    assert!(child.wait().unwrap().success());
}

#[test]
fn search_shows_counts_shares_bars_and_estimates() {
    let home = Home::new();
    let mut command = home.command(&["search", "as well ?"]);
    command.env("CLICOLOR_FORCE", "1");
    let table = Run::of(command).expect(0).stdout;
    let first = table.lines().next().unwrap();
    for part in ["as well \x1b[1m\x1b[32mas\x1b[0m", "%", "█"] {
        assert_says(first, part);
    }
    let unseen = "the purple walrus wants ? sleep";
    home.run(&["search", unseen]).expect(0).prints("estimated");
    assert_eq!(home.run(&["search", "--exact", unseen]).expect(0).stdout, "  no results\n");
}

#[test]
fn a_syntax_error_points_at_its_place() {
    let said = Home::new().run(&["search", "é well ] as"]).expect(2).stderr;
    let column = |mark| said.lines().rev().find_map(|line| line.chars().position(|c| c == mark));
    assert_eq!(column('^').unwrap(), column(']').unwrap(), "{said}");
}

#[test]
fn any_plugins_command_runs_with_its_options() {
    let home = Home::new();
    let unseen = "the purple walrus wants ? sleep";
    let results = |more: &[&str]| {
        let run = home.run(&[&["query", "search", unseen, "--format", "json"], more].concat());
        run.expect(0).json_lines()[0]["results"].as_array().unwrap().len()
    };
    assert_eq!((results(&["--top", "2"]), results(&["--option", "exact"])), (2, 0));
    home.run(&["query", "rhyme", "cat"]).expect(2).says("rhyme");
    home.run(&["lang", "--method", "guess", "a text"]).expect(2).says("guess");
}
