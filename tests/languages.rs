//! Naming languages, skipping foreign passages, and checking them against the user's own index.

use crate::support::Home;

const GERMAN: &str = "Das Programm liest die Datei und schreibt das Ergebnis in ein Verzeichnis. \
    Wenn die Datei nicht gefunden wird, gibt das Programm eine Warnung aus. \
    Mit dieser Option wird das Verzeichnis vorher gelöscht.\n\n";

#[test]
fn lang_answers_each_line_by_either_method() {
    let home = Home::new();
    let input = "Hier soir, nous avons mangé chez nos voisins.\n12345\nWe ate with our neighbours last night.\n";
    for (method, figure) in [("bayes", "share"), ("cavnar-trenkle", "distance")] {
        let args = ["lang", "--format", "json", "--top", "2", "--method", method];
        let answers = home.run_with_input(&args, input).expect(0).json_lines();
        let best: Vec<_> =
            answers.iter().map(|answer| answer["results"][0]["text"].as_str()).collect();
        assert_eq!(best, [Some("fr"), None, Some("en")]);
        assert_eq!(answers[0]["results"].as_array().map(Vec::len), Some(2));
        assert!(answers[0]["results"][0][figure].is_number());
    }
    home.run(&["lang", "--method", "guess", "hello"]).expect(2).says("cavnar-trenkle");
}

#[test]
fn a_foreign_passage_is_skipped_and_the_summary_says_so() {
    let home = Home::new();
    home.write("a.md", format!("{GERMAN}You will recieve a reply.\n\nЭто не по-английски.\n"));
    let run = home.run(&["check", "--format", "json", "a.md"]).expect(1);
    let findings = run.says("2 passages in another language (de, ru)").json_lines();
    assert_eq!(findings.len(), 1, "{findings:?}");
    assert_eq!(findings[0]["replacements"][0], "receive");
}

#[test]
fn fragments_names_jargon_and_bad_spelling_stay_english() {
    let home = Home::new();
    let texts = [
        "# Usage",
        "- Data, via API",
        "Jürgen Müller, Søren Østergaard and José Núñez",
        "Run kubectl, etcd, systemd, nginx",
        "Becaus peple dont beleive in advertisments enymore",
        "De facto standard, ad hoc fixes, et cetera",
        "The sign on the door says 请勿在此吸烟谢谢 in red",
        "Set α, β and γ",
    ];
    home.write("a.md", texts.join("\n\n"));
    let run = home.run(&["check", "a.md"]).expect(1).prints("believe");
    assert!(!run.stderr.contains("Skipped"), "{}", run.stderr);
}

#[test]
fn words_quoted_in_another_script_are_left_alone() {
    let text = "The sign on the door of the shop says 谢谢, and the other one says спасибо.";
    let findings = Home::new().findings(text, &["--level", "picky"]);
    assert!(findings.is_empty(), "{findings:?}");
}

#[test]
fn a_language_with_an_index_is_checked_against_it() {
    let home = Home::new();
    home.write("german.txt", GERMAN.repeat(20));
    home.run(&["index", "build", "--text", "german.txt", "-o", "german.index"]).expect(0);
    home.write("gramd.toml", "[languages]\nde = \"german.index\"\n");
    home.write("a.md", GERMAN);
    let clean = home.run(&["check", "a.md"]).expect(0);
    assert!(!clean.stderr.contains("Skipped"), "{}", clean.stderr);

    home.write("a.md", GERMAN.replace("Ergebnis", "Ergbenis") + "You will recieve a reply.\n");
    let findings = home.run(&["check", "--format", "json", "a.md"]).expect(1).json_lines();
    let fixes: Vec<_> = findings.iter().map(|finding| &finding["replacements"][0]).collect();
    assert_eq!(fixes, ["Ergebnis", "receive"]);
}
