//! `reorder`, `idiom`, and the check for word order.

use serde_json::Value;

use crate::support::Home;

fn results(home: &Home, args: &[&str], input: &str) -> Vec<Value> {
    let args = [args, &["--format", "json"]].concat();
    let answers = home.run_with_input(&args, input).expect(0).json_lines();
    answers[0]["results"].as_array().expect("a list of results").clone()
}

fn texts(home: &Home, args: &[&str], input: &str) -> Vec<String> {
    let text = |result: &Value| result["text"].as_str().expect("a text").to_owned();
    results(home, args, input).iter().map(text).collect()
}

fn sorted(text: &str) -> Vec<&str> {
    let mut words: Vec<&str> = text.split_whitespace().collect();
    words.sort_unstable();
    words
}

#[test]
fn reorder_finds_the_sentence_by_either_method() {
    let home = Home::new();
    let input = "store the to go to want I";
    assert_eq!(texts(&home, &["reorder"], input)[0], "I want to go to the store");
    let by_paper = results(&home, &["reorder", "--method", "paper"], "to have not you do");
    assert_eq!(by_paper[0]["text"], "you do not have to");
    assert_eq!(by_paper[0]["trigram_hits"], 3);
    home.run(&["reorder", "--method", "guess", "a", "b"]).expect(2).says("beam and paper");
}

#[test]
fn reorder_keeps_capitals_and_punctuation_and_takes_their_hints() {
    let orders = texts(&Home::new(), &["reorder"], "the cat. saw The well-known dog");
    assert!(orders[0].starts_with("The ") && orders[0].ends_with(" cat."), "{orders:?}");
}

#[test]
fn reorder_always_answers_with_the_same_words_in_distinct_orders() {
    let home = Home::new();
    let long = "the file is not in a folder that you can read ".repeat(200);
    for method in ["beam", "paper"] {
        for input in ["word", "zxqv qvzx vvxq 🙂 `a", "to to to be be", &long] {
            let mut orders = texts(&home, &["reorder", "--method", method], input);
            let count = orders.len();
            assert!(count > 0 && orders.iter().all(|order| sorted(order) == sorted(input)));
            orders.sort();
            orders.dedup();
            assert_eq!(orders.len(), count, "{input}");
        }
    }
}

#[test]
fn local_slips_of_order_are_repaired() {
    let home = Home::new();
    home.assert_fixes("This is one the of best ways.", "This is one of the best ways.");
    home.assert_fixes("I don't know where is he.", "I don't know where he is.");
    home.assert_fixes("Tell me why did she leave.", "Tell me why she left.");
    home.assert_fixes("We asked how long can we stay.", "We asked how long we can stay.");
}

#[test]
fn direct_questions_and_their_lookalikes_stay() {
    let home = Home::new();
    home.assert_clean("Where is he? I asked, where is he?");
    home.assert_clean("You can see which users have it enabled.");
    home.assert_clean("They know what is best for you.");
}

#[test]
fn idiom_varies_particles_inflections_and_light_verbs() {
    let home = Home::new();
    for (asked, written) in [
        ("consist from three parts", "consist of three parts"),
        ("take care problem", "take care of the problem"),
        ("in the other hand", "on the other hand"),
        ("instead of use it", "instead of using it"),
        ("do a decision", "make a decision"),
        ("as soon as possible", "as soon as possible"),
    ] {
        assert_eq!(texts(&home, &["idiom"], asked)[0], written);
    }
}

#[test]
fn idiom_shows_what_it_changed_and_whether_it_counted_the_phrase() {
    let home = Home::new();
    for method in ["smoothed", "paper"] {
        let best = &results(&home, &["idiom", "--method", method], "in the other hand")[0];
        assert_eq!(best["highlights"], serde_json::json!([[0, 2]]));
        assert!(best["count"].as_u64() > Some(100) && best["estimated"].is_null(), "{best}");
    }
    let unseen = &results(&home, &["idiom"], "afraid of zxqv")[0];
    assert!(unseen["estimated"] == true && unseen["count"].is_null(), "{unseen}");
}

/// The recipe fits the weights to this evidence, so it must be all that the ranking rests on.
#[test]
fn the_explained_evidence_and_the_fitted_weights_give_each_score() {
    let home = Home::new();
    for (command, plugin, input) in [
        ("reorder", "reorder", "store the to go to want we"),
        ("idiom", "idiom", "take care problem"),
        ("choose", "confusion", "We [accept except] it."),
        ("choose", "confusion", "It is a [plain plane] one."),
    ] {
        home.write("gramd.toml", format!("[plugins.{plugin}]\nexplain = true"));
        let path =
            format!("{}/../plugins/{plugin}/src/coefficients.rs", env!("CARGO_MANIFEST_DIR"));
        let fitted = std::fs::read_to_string(path).expect("the weights").replace('_', "");
        let weight = |name: &str| -> f64 {
            let start = format!("const {}: f32 = ", name.to_uppercase());
            let (_, rest) = fitted.split_once(&start).expect(name);
            rest.split(';').next().and_then(|number| number.parse().ok()).expect(name)
        };
        // Scores are only known up to a constant.
        let unexplained = |result: &Value| {
            let fields = result.as_object().expect("a result").iter();
            let parts = fields.filter_map(|(field, amount)| {
                Some(weight(field.strip_prefix("evidence.")?) * amount.as_f64()?)
            });
            let score = result["score"].as_f64().or(result["share"].as_f64().map(f64::log10));
            score.expect("a score") - parts.sum::<f64>() - result["rest"].as_f64().unwrap_or(0.0)
        };
        let found = results(&home, &[command], input);
        assert!((unexplained(&found[0]) - unexplained(&found[1])).abs() < 0.05, "{found:?}");
    }
}

#[test]
fn idiom_refuses_a_whole_paragraph() {
    Home::new().run(&["idiom", &"word ".repeat(17)]).expect(2).says("the limit is 16");
}
