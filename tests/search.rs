//! `gramd search`, on small indexes of known counts and on the default model.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use crate::support::Home;

/// A home whose `own.index` holds these counts.
fn with_counts<'a>(counts: impl IntoIterator<Item = (&'a str, u64)>) -> Home {
    let home = Home::new();
    let lines = counts.into_iter().map(|(phrase, count)| format!("{phrase}\t{count}\n"));
    home.write("counts.tsv", lines.collect::<String>());
    home.run(&["index", "build", "--counts", "counts.tsv", "-o", "own.index"]).expect(0);
    home
}

fn answers(home: &Home, flags: &[&str], queries: &str) -> Vec<Value> {
    home.run_with_input(&[&["search", "--format", "json"], flags].concat(), queries).json_lines()
}

fn rows(home: &Home, flags: &[&str], query: &str) -> Vec<Value> {
    let answer = answers(home, flags, query).remove(0);
    assert_eq!(answer["error"], Value::Null, "{query}");
    answer["results"].as_array().unwrap().clone()
}

fn texts(home: &Home, flags: &[&str], query: &str) -> Vec<String> {
    rows(home, flags, query).iter().map(|row| row["text"].as_str().unwrap().to_owned()).collect()
}

const OWN: &[&str] = &["--index", "own.index"];
const OWN_EXACT: &[&str] = &["--index", "own.index", "--exact"];

/// Words that share many letters, so that patterns fit several.
const WORDS: &[&str] =
    &["at", "bat", "tab", "cat", "act", "cart", "trace", "crate", "abate", "tact", "café", "a"];

/// Some of [`WORDS`], as bits.
type WordSet = u16;

fn words_that(fit: impl Fn(&str) -> bool) -> WordSet {
    WORDS.iter().enumerate().filter(|(_, word)| fit(word)).map(|(bit, _)| 1 << bit).sum()
}

/// Some text of a query, and the phrases that it stands for: the words allowed at each place.
#[derive(Clone, Debug)]
struct Term {
    text: String,
    meanings: Vec<Vec<WordSet>>,
}

fn term(text: impl Into<String>, meanings: impl IntoIterator<Item = Vec<WordSet>>) -> Term {
    Term { text: text.into(), meanings: meanings.into_iter().collect() }
}

fn word_terms() -> impl Strategy<Value = Term> {
    let pattern = |text, fits: fn(&str) -> bool| term(text, [vec![words_that(fits)]]);
    let patterns = vec![
        pattern("*t", |word| word.ends_with('t')),
        pattern("ca...", |word| word.starts_with("ca")),
        pattern("*ra*", |word| word.contains("ra")),
        pattern("a+", |word| word.starts_with('a') && word.len() > 1),
        pattern("????", |word| word.chars().count() == 4),
        pattern("c*e", |word| word == "crate"),
        pattern("*é", |word| word == "café"),
        pattern("[bc]at", |word| matches!(word, "bat" | "cat")),
        pattern("ca[r]t", |word| matches!(word, "cat" | "cart")),
        pattern("{ca}t", |word| matches!(word, "cat" | "act")),
        pattern("z*", |_| false),
    ];
    let literal = |text| term(text, [vec![words_that(|word| word == text)]]);
    prop_oneof![select(WORDS).prop_map(literal), select(patterns)]
}

/// Every way to follow a meaning of one term with a meaning of the next.
fn joined(first: &Term, second: &Term) -> Term {
    let pairs = first
        .meanings
        .iter()
        .flat_map(|a| second.meanings.iter().map(move |b| [&a[..], b].concat()));
    term(format!("{} {}", first.text, second.text), pairs.filter(|meaning| meaning.len() <= 5))
}

fn terms() -> impl Strategy<Value = Term> {
    let any = |text, least, most| term(text, (least..=most).map(|words| vec![WordSet::MAX; words]));
    let optional = |a: Term| term(format!("[ {} ]", a.text), [a.meanings, vec![vec![]]].concat());
    let one_of = |[a, b, c]: [Term; 3]| {
        let both = joined(&b, &c);
        term(format!("[{} \"{}\"]", a.text, both.text), [a.meanings, both.meanings].concat())
    };
    let any_order = |[a, b]: [Term; 2]| {
        let orders = [joined(&a, &b).meanings, joined(&b, &a).meanings];
        term(format!("{{ {} {} }}", a.text, b.text), orders.concat())
    };
    prop_oneof![
        4 => word_terms(),
        4 => select(vec![any("?", 1, 1), any("*", 0, 5), any("...", 0, 5), any("+", 1, 5)]),
        1 => word_terms().prop_map(optional),
        1 => [word_terms(), word_terms(), word_terms()].prop_map(one_of),
        1 => [word_terms(), word_terms()].prop_map(any_order),
    ]
}

fn queries() -> impl Strategy<Value = Term> {
    let sequence = prop::collection::vec(terms(), 1..=3)
        .prop_map(|terms| terms.into_iter().reduce(|a, b| joined(&a, &b)).unwrap());
    let either = |a: Term, b: Term| {
        term(format!("{} | {}", a.text, b.text), [a.meanings, b.meanings].concat())
    };
    prop::collection::vec(sequence, 1..=2)
        .prop_map(move |all| all.into_iter().reduce(either).unwrap())
}

#[test]
fn the_top_results_are_those_of_a_plain_scan() {
    let mut runner = TestRunner::deterministic();
    let phrase = prop::collection::vec(select(WORDS), 1..=5).prop_map(|words| words.join(" "));
    // As in published counts, a phrase may be commoner than its parts, or they may be missing.
    let count = (1..100_000u64, 0..17u32).prop_map(|(count, halvings)| (count >> halvings).max(1));
    let counts = prop::collection::vec((phrase, count), 2000).new_tree(&mut runner).unwrap();
    let counts: BTreeMap<String, u64> = counts.current().into_iter().collect();
    let queries = prop::collection::vec(queries(), 200).new_tree(&mut runner).unwrap().current();
    let home = with_counts(counts.iter().map(|(phrase, &count)| (phrase.as_str(), count)));

    let split = |text: &str| -> Vec<_> {
        text.split(' ').map(|word| words_that(|other| other == word)).collect()
    };
    let phrases: Vec<_> = counts.iter().map(|(text, &count)| (split(text), text, count)).collect();
    let input: String = queries.iter().map(|query| format!("{}\n", query.text)).collect();
    let tops = [3, 120];
    let answers =
        tops.map(|top| answers(&home, &[OWN_EXACT, &["--top", &top.to_string()]].concat(), &input));
    let mut cut_short = 0;
    for (number, query) in queries.iter().enumerate() {
        let meanings: BTreeSet<_> = query.meanings.iter().collect();
        let fits = |words: &[WordSet], meaning: &[WordSet]| {
            words.len() == meaning.len() && words.iter().zip(meaning).all(|(a, b)| a & b != 0)
        };
        let scanned = phrases
            .iter()
            .filter(|(words, ..)| meanings.iter().any(|meaning| fits(words, meaning)));
        let scanned: BTreeMap<&str, u64> =
            scanned.map(|&(_, text, count)| (text.as_str(), count)).collect();
        let mut falling: Vec<_> = scanned.values().copied().collect();
        falling.sort_by(|a, b| b.cmp(a));
        cut_short += usize::from(falling.len() > 120);

        for (top, answers) in tops.iter().zip(&answers) {
            assert_eq!(answers[number]["error"], Value::Null, "{}", query.text);
            let mut unseen = scanned.clone();
            let rows = answers[number]["results"].as_array().unwrap();
            for row in rows {
                let count = unseen.remove(row["text"].as_str().unwrap());
                assert_eq!(count, row["count"].as_u64(), "{}: {row}", query.text);
            }
            let found: Vec<_> = rows.iter().map(|row| row["count"].as_u64().unwrap()).collect();
            assert_eq!(found, falling[..falling.len().min(*top)], "{}", query.text);
        }
    }
    assert!(cut_short > 30, "too few queries tried early stopping: {cut_short}");
}

#[test]
fn a_row_has_its_count_its_share_and_the_words_filled_in() {
    let home = with_counts([("looks good to me", 75), ("looks good for me", 25)]);
    let best =
        json!({"text": "looks good to me", "count": 75, "share": 0.75, "highlights": [[11, 13]]});
    assert_eq!(rows(&home, &[OWN, &["--top", "1"]].concat(), "Looks GOOD ? me"), [best]);
}

#[test]
fn wildcards_stand_for_words_and_the_rest_is_asked_for_by_name() {
    let home = Home::new();
    let text =
        "However, it is well-known. However it is 12 times cloud-based. Is it? We stop however.";
    home.write("text.txt", text);
    home.run(&["index", "build", "--text", "text.txt", "-o", "own.index"]).expect(0);
    for (query, expected) in [
        ("however ?", "however it"),
        ("however, ?", "however, it"),
        ("<s> however, it", "<s> however, it"),
        ("? . </s> | zorvik", "based. </s>"),
        ("is well-known", "is well-known"),
        ("well-*", "well-known"),
        ("*-based.", "cloud-based."),
        ("is 99 ?", "is <num> times"),
        ("is <num> ?", "is <num> times"),
        ("is it\\?", "is it?"),
    ] {
        let found = texts(&home, OWN_EXACT, query);
        assert!(found.contains(&expected.to_owned()), "{query}: {found:?}");
        assert!(found.len() == 1 || query.contains('|'), "{query}: {found:?}");
    }
    let mut found = texts(&home, &[OWN_EXACT, &["--punctuation"]].concat(), "however ?");
    found.sort();
    assert_eq!(found, ["however it", "however,", "however."]);
}

#[test]
fn estimates_follow_the_counted_phrases_and_have_no_count() {
    let home = with_counts([("works well for us", 3), ("well with", 9), ("with us", 9)]);
    let found = rows(&home, OWN, "works well ? us");
    assert_eq!((&found[0]["text"], &found[0]["count"]), (&json!("works well for us"), &json!(3)));
    let estimate = json!({"text": "works well with us", "estimated": true, "share": 0.0, "highlights": [[11, 15]]});
    assert_eq!(found[1..], [estimate]);
    assert_eq!(texts(&home, OWN_EXACT, "works well ? us"), ["works well for us"]);
    for hopeless in ["zorvik ? zorvik", "works with us", "[zorvik zarvok] us"] {
        assert_eq!(texts(&home, OWN, hopeless), [""; 0]);
    }
}

#[test]
fn the_default_model_answers_beyond_its_counts() {
    let home = Home::new();
    assert_eq!(texts(&home, &[], "looks fine ? me")[0], "looks fine to me");
    let long = "the size of the file depends ? the number of users";
    assert_eq!(texts(&home, &[], long)[0], long.replace('?', "on"));
    assert_eq!(texts(&home, &["--exact"], long), [""; 0]);
    let choice = texts(&home, &[], "zorvik is much faster [then than] the other tools");
    assert_eq!(choice[0], "zorvik is much faster than the other tools");
    assert!(texts(&home, &[], "a #big number").contains(&"a large number".to_owned()));
}

#[test]
fn a_refusal_points_at_its_place_and_spares_the_other_queries() {
    let cases = [
        ("é [ b c", "[", "has no `]`"),
        ("a { b ]", "]", "expected `}`"),
        ("a ] b", "]", "closes nothing"),
        ("[ a { b c } ]", "{", "nested"),
        ("[ a ... ]", "...", "wildcard"),
        ("[ a #b ]", "#", "cannot hold"),
        ("[ \"a b ]", "\"", "never closed"),
        ("a \"b c\"", "\"", "only inside"),
        ("gr[ae y", "[", "in its word"),
        ("a #b* c", "#b*", "plain word"),
        ("a |", "|", "each side"),
        ("a \\", "\\", "needs a character"),
        ("a 🦊 ?", "🦊", "no word"),
        ("a { b c d e f g h i }", "{ b c d e f g h i }", "10000 variants"),
        ("* * * * * +", "+", "10000 variants"),
    ];
    let home = with_counts([("a b", 1)]);
    let input: String = cases.iter().map(|(query, ..)| format!("{query}\n")).collect();
    let answers = answers(&home, OWN_EXACT, &(input + "a ?\n"));
    for ((query, place, words), answer) in cases.iter().zip(&answers) {
        let error = &answer["error"];
        let [start, end] = ["start", "end"].map(|name| error[name].as_u64().unwrap() as usize);
        assert_eq!(&query[start..end], *place, "{query}");
        assert!(error["message"].as_str().unwrap().contains(words), "{query}: {error}");
    }
    assert_eq!(answers[cases.len()]["results"][0]["text"], "a b");
    home.run(&["search", "--index", "own.index", "a ["]).expect(2);
}

#[test]
fn patterns_that_would_take_too_long_are_refused_rather_than_answered_in_part() {
    // No character is spelled out, so each alternative has to try the whole vocabulary.
    let query = ["[qz][qz][qz][qz]"; 40].join("|");
    let run = Home::new().run(&["search", &query]).expect(2);
    assert!(run.stderr.contains("too many words") && run.stdout.is_empty(), "{}", run.stdout);
}
