//! `gramd score`.

use serde_json::{Value, json};

use crate::support::Home;

fn result(home: &Home, flags: &[&str]) -> Value {
    let run = home.run(&[&["score", "--format", "json"], flags].concat()).expect(0);
    run.json_lines().remove(0)["results"][0].take()
}

fn figure(result: &Value, name: &str) -> f64 {
    result[name].as_f64().unwrap_or_else(|| panic!("{result} has no {name}"))
}

fn with_tiny_index() -> Home {
    let home = Home::new();
    let flags = ["--text", "-", "--input-format", "tokens", "--order", "2", "-o", "tiny.index"];
    home.run_with_input(&[&["index", "build"], &flags[..]].concat(), "a b\na c\nb\n").expect(0);
    home
}

#[test]
fn every_smoothing_prefers_words_in_their_order() {
    let home = Home::new();
    for name in ["kneser-ney", "add-lambda", "interpolation", "absolute-discounting", "katz"] {
        let perplexity = |text| figure(&result(&home, &["--smoothing", name, text]), "perplexity");
        assert!(perplexity("This is the default.") < perplexity("Default the is this."), "{name}");
    }
}

#[test]
fn add_one_is_as_worked_out_word_by_word() {
    let flags = ["--index", "tiny.index", "--smoothing", "add-lambda", "--lambda", "1", "--words"];
    let result = result(&with_tiny_index(), &[&flags[..], &["A zebra"]].concat());
    // Five words can be predicted. "a" follows two of three starts; the others were never seen.
    let probability: f64 = 3.0 / 8.0 * (1.0 / 7.0) * (1.0 / 5.0);
    assert!((figure(&result, "log10_probability") - probability.log10()).abs() < 1e-9);
    assert!((figure(&result, "perplexity") - probability.powf(-1.0 / 3.0)).abs() < 1e-9);
    let words = result["words"].as_array().unwrap().iter();
    let words: Vec<_> =
        words.map(|word| json!([word["token"], word["order"], word["unknown"]])).collect();
    assert_eq!(json!(words), json!([["a", 2, false], ["zebra", 1, true], ["</s>", 1, false]]));
}

#[test]
fn a_file_scores_the_sum_of_its_prose() {
    let home = with_tiny_index();
    home.write("a.md", "# A *b*\n\n```\nc c c\n```\n\nA\nc\n");
    let score = |input: &[&str]| result(&home, &[&["--index", "tiny.index"], input].concat());
    let whole = score(&["--file", "a.md"]);
    let sum: f64 = ["a b", "a c"].iter().map(|s| figure(&score(&[s]), "log10_probability")).sum();
    assert!((figure(&whole, "log10_probability") - sum).abs() < 1e-9);
    assert_eq!((&whole["text"], &whole["tokens"]), (&json!("a.md"), &json!(6)));
}

#[test]
fn each_line_of_input_gets_a_line_even_if_it_is_empty() {
    let run =
        Home::new().run_with_input(&["score", "--format", "json"], "One.\n\nTwo.\n").expect(0);
    let results =
        run.json_lines().into_iter().map(|line| line["results"].as_array().unwrap().len());
    assert_eq!(results.collect::<Vec<_>>(), [1, 0, 1]);
}

#[test]
fn a_setting_that_would_do_nothing_or_make_no_sense_is_refused() {
    let home = with_tiny_index();
    for (flags, message) in [
        (&["--lambda", "1"][..], "for the smoothing add-lambda"),
        (&["--smoothing", "add-lambda", "--lambda", "0"], "lambda must be"),
        (&["--smoothing", "add-lambda", "--lambda", "inf"], "must be a number"),
        (&["--order", "3"], "from 1 to 2"),
        (&["--layer", "tiny.index"], "one index alone"),
    ] {
        home.run(&[&["score", "--index", "tiny.index", "a b"], flags].concat())
            .expect(2)
            .says(message);
    }
}

#[test]
fn numbers_in_imported_counts_are_known_whether_kept_or_folded() {
    let home = Home::new();
    home.write("a.tsv", "in\t90\n1999\t50\n2,004\t30\nmp3\t5\nin 1999\t50\nin 2,004\t30\n");
    let build = |flags: &[&str]| {
        let build = ["index", "build", "--counts", "a.tsv", "-o", "a.index"];
        home.run(&[&build, flags].concat()).expect(0).stderr
    };
    let second_word = |text| {
        let word = result(&home, &["--index", "a.index", "--words", text])["words"][1].take();
        json!([word["token"], word["order"], word["unknown"]])
    };
    let count = |query| {
        let search = ["search", "--index", "a.index", "--exact", "--format", "json", query];
        home.run(&search).expect(0).json_lines()[0]["results"][0]["count"].clone()
    };

    assert!(build(&[]).contains("--fold-numbers"));
    assert_eq!(second_word("in 1999"), json!(["1999", 2, false]));
    assert_eq!(second_word("in mp3"), json!(["mp3", 1, false]));
    assert_eq!(second_word("in 1066"), json!(["<num>", 1, true]));
    assert_eq!(count("in 1999"), 50);

    home.write("b.tsv", "in 1999\t5\n");
    home.run(&["index", "build", "--counts", "b.tsv", "-o", "b.index"]).expect(0);
    home.run(&["search", "--index", "b.index", "--exact", "in 1999"]).expect(0).prints(" 5");

    assert!(!build(&["--fold-numbers"]).contains("--fold-numbers"));
    assert_eq!(second_word("in 1999"), json!(["<num>", 2, false]));
    assert_eq!(second_word("in 1066"), json!(["<num>", 2, false]));
    assert_eq!((count("in 1999"), count("mp3")), (80.into(), 5.into()));
}
