//! Each query follows the tiny model to answers that the n-grams would never give.

use serde_json::Value;

use super::tiny::SENTENCE;
use super::{answer, best, results, with_model};
use crate::lsp::editor::Editor;
use crate::support::Home;

fn number(row: &Value, name: &str) -> f64 {
    row[name].as_f64().unwrap_or_else(|| panic!("no {name} in {row}"))
}

#[test]
fn search_gets_proposals_which_are_estimates() {
    let home = with_model();
    let found = &results(&home, &["search", "sorry for the ? reply"])[0];
    assert_eq!(found["text"], "sorry for the soggy reply");
    assert_eq!(found["highlights"], serde_json::json!([[14, 19]]));
    assert!(found["estimated"] == true && found["count"].is_null(), "{found}");
    assert_eq!(best(&home, &["search", "purple ? ? the"]), "purple juggle beneath the");
    assert_eq!(best(&home, &["search", "{ juggle purple elephants }"]), "elephants purple juggle");
    assert_eq!(best(&home, &["search", "beneath the s*y"]), "beneath the soggy");
}

#[test]
fn counts_stay_exact_and_only_small_ones_yield_to_an_estimate() {
    let (home, without) = (with_model(), Home::new());
    let counts = "beneath the table\t2\nunder the table\t900\nsoggy\t5\n";
    let index = home.write("counts.tsv", counts).with_extension("index");
    let index = index.to_str().unwrap();
    home.run(&["index", "build", "--counts", "counts.tsv", "-o", index]).expect(0);
    let search =
        |home, args: &[&str]| results(home, &[&["search", "--index", index], args].concat());

    let rare = search(&home, &["beneath the ?"]);
    assert_eq!([&rare[0]["text"], &rare[1]["text"]], ["beneath the soggy", "beneath the table"]);
    assert_eq!(rare[1]["count"], 2);
    assert!((rare.iter().map(|row| number(row, "share")).sum::<f64>() - 1.0).abs() < 0.01);
    assert_eq!(search(&home, &["under the ?"])[0]["count"], 900);
    assert_eq!(search(&without, &["beneath the ?"])[0]["count"], 2);
    let exact = ["--exact", "beneath the ?"];
    assert_eq!(search(&home, &exact), search(&without, &exact));
}

#[test]
fn a_counted_phrase_is_never_shown_as_an_estimate() {
    let home = with_model();
    let found = results(&home, &["search", "looks ? to"]);
    for row in &found {
        let exact = results(&home, &["search", "--exact", row["text"].as_str().unwrap()]);
        assert_eq!(row["count"], exact.first().map_or(Value::Null, |it| it["count"].clone()));
    }
    assert!(found.iter().any(|row| row["count"].is_u64()));
}

#[test]
fn reorder_follows_the_model_and_keeps_the_words() {
    let home = with_model();
    let jumbled = "reply juggle the elephants I soggy beneath purple";
    assert_eq!(best(&home, &["reorder", jumbled]), format!("I {SENTENCE}"));
    let long = "the file is not in a folder that you can read ".repeat(3);
    let digits = (0..24).map(|word| format!("{word:032} ")).collect::<String>();
    for input in ["word", "zxqv <|endoftext|> 🙂 `a end.", "to to to be be", &long, &digits] {
        let sorted = |text: &str| {
            let mut words: Vec<_> = text.split_whitespace().map(str::to_owned).collect();
            words.sort();
            words
        };
        let found = results(&home, &["reorder", "--top", "70", input]);
        let mut orders: Vec<_> = found.iter().map(|row| row["text"].as_str().unwrap()).collect();
        assert!(!orders.is_empty() && orders.iter().all(|order| sorted(order) == sorted(input)));
        assert!(found.is_sorted_by(|a, b| number(a, "score") >= number(b, "score")), "{found:?}");
        orders.sort_unstable();
        assert!(orders.windows(2).all(|pair| pair[0] != pair[1]), "{orders:?}");
    }
}

#[test]
fn idiom_and_choose_follow_the_model() {
    let home = with_model();
    assert_eq!(
        best(&home, &["idiom", "juggle beneath soggy reply"]),
        "juggle beneath the soggy reply"
    );
    assert_eq!(
        best(&home, &["idiom", "juggle beneath the soggy answer"]),
        "juggle beneath the soggy reply"
    );
    let question = "Thanks for the [quick soggy] reply";
    assert_eq!(best(&home, &["choose", question]), "soggy");
    assert_eq!(
        best(&home, &["choose", &format!("{}{question}", "Très long. ".repeat(5000))]),
        "soggy"
    );
    assert_eq!(best(&Home::new(), &["choose", question]), "quick");
}

#[test]
fn score_is_the_models_unless_it_is_about_the_index() {
    let home = with_model();
    let scored = &results(&home, &["score", "--words", SENTENCE])[0];
    let words = scored["words"].as_array().unwrap();
    assert_eq!((&scored["language_model"], &scored["tokens"]), (&true.into(), &7.into()));
    // The first word is one among some 300 pieces, and the others are sure.
    assert!((number(&words[0], "log10_probability") + 2.5).abs() < 0.5, "{scored}");
    assert!(words[1..].iter().all(|word| number(word, "log10_probability") > -0.2), "{scored}");

    let by_index = results(&Home::new(), &["score", SENTENCE]);
    assert_eq!(results(&home, &["score", "--smoothing", "kneser-ney", SENTENCE]), by_index);
    home.write("a.txt", SENTENCE);
    assert_eq!(
        results(&home, &["score", "--file", "a.txt"])[0]["perplexity"],
        by_index[0]["perplexity"]
    );
    home.run(&["score", &"A word. ".repeat(700)]).expect(2).says("at most 2000").says("smoothing");
}

#[test]
fn a_score_does_not_depend_on_what_is_read_with_it() {
    let home = with_model();
    let texts: Vec<_> =
        (0..40).map(|number| format!("the purple {number} <|endoftext|> reply")).collect();
    let together =
        home.run_with_input(&["score", "--format", "json"], texts.join("\n")).json_lines();
    assert_ne!(together[0]["results"][0]["perplexity"], together[39]["results"][0]["perplexity"]);
    for place in [0, 17, 39] {
        assert_eq!(together[place], answer(&home, &["score", &texts[place]]));
    }
}

#[test]
fn an_editor_is_offered_what_the_model_prefers() {
    let home = with_model();
    let mut editor = Editor::start(&home);
    editor.open("a.md", "They juggle beneath the reply soggy.");
    editor.act("a.md", "the reply soggy", "Reorder as “the soggy reply” (estimated)");
    assert_eq!(editor.text("a.md"), "They juggle beneath the soggy reply.");
}
