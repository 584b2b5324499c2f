//! What the default model fixes and what it leaves alone, kind by kind.

use crate::support::Home;

fn assert_all_fixed(cases: &[(&str, &str)]) {
    let home = Home::new();
    cases.iter().for_each(|(wrong, right)| home.assert_fixes(wrong, right));
}

fn assert_all_clean(texts: &[&str]) {
    let home = Home::new();
    texts.iter().for_each(|text| home.assert_clean(text));
}

#[test]
fn a_doubled_word_goes_unless_people_write_it() {
    assert_all_fixed(&[
        ("Open the the file.", "Open the file."),
        ("Note that that the file must exist.", "Note that the file must exist."),
        ("The The server starts at once.", "The server starts at once."),
        ("It is one of the of the best options.", "It is one of the best options."),
    ]);
    assert_all_clean(&["By noon we had had enough.", "It turns out that that is not needed."]);
}

#[test]
fn a_and_an_go_by_sound() {
    assert_all_fixed(&[
        ("This returns a error code.", "This returns an error code."),
        ("Each row has an unique key.", "Each row has a unique key."),
        ("Fit a SSD first.", "Fit an SSD first."),
        ("It takes about a hour.", "It takes about an hour."),
    ]);
    assert_all_clean(&[
        "Fit an SSD and a UART.",
        "It needs an 8-bit value, a URL and an `Option`.",
        "Send a SQL query, or an SQL query if you say it that way.",
        "Plan A is to wait.",
    ]);
}

#[test]
fn a_verb_agrees_with_its_subject() {
    assert_all_fixed(&[
        (
            "The page also check the size of each file.",
            "The page also checks the size of each file.",
        ),
        ("These options is ignored on Windows.", "These options are ignored on Windows."),
        ("It have no effect on the result.", "It has no effect on the result."),
    ]);
    assert_all_clean(&["The list of files is sorted by name.", "A number of files are missing."]);
}

#[test]
fn words_take_the_form_that_their_place_needs() {
    assert_all_fixed(&[
        ("The value can be change at any time.", "The value can be changed at any time."),
        ("This will creates a new file.", "This will create a new file."),
        ("Choose one of these option.", "Choose one of these options."),
        ("The file was successful removed.", "The file was successfully removed."),
    ]);
}

#[test]
fn small_words_are_added_dropped_and_replaced() {
    assert_all_fixed(&[
        ("This option can used to change the port.", "This option can be used to change the port."),
        (
            "If you want change the port, edit the file.",
            "If you want to change the port, edit the file.",
        ),
        ("The problem with the this code is speed.", "The problem with this code is speed."),
        ("The result depends of the order.", "The result depends on the order."),
    ]);
}

#[test]
fn an_auxiliary_decides_the_form_of_its_verb() {
    assert_all_fixed(&[
        ("She don't like it.", "She doesn't like it."),
        ("Does it works?", "Does it work?"),
        ("We have already wrote the report.", "We have already written the report."),
        ("They didn't found the key.", "They didn't find the key."),
        ("You should of asked me first.", "You should have asked me first."),
    ]);
    assert_all_clean(&["Whatever he does works in the end.", "The car we had broke down twice."]);
}

#[test]
fn noun_phrases_are_mended() {
    assert_all_fixed(&[
        ("This way is more easier for beginners.", "This way is easier for beginners."),
        ("We stayed there for three week.", "We stayed there for three weeks."),
        ("There is two buses every hour.", "There are two buses every hour."),
        ("Thank you for the informations.", "Thank you for the information."),
    ]);
}

#[test]
fn a_clause_gets_its_verb_its_preposition_and_its_order() {
    assert_all_fixed(&[
        ("I very tired after the long flight.", "I am very tired after the long flight."),
        ("Do you know where is the station?", "Do you know where the station is?"),
        ("She has worked here since five years.", "She has worked here for five years."),
    ]);
}

#[test]
fn the_speaker_comes_last_and_has_a_capital() {
    let findings = Home::new().findings("Me and my brother share a room.", &[]);
    assert_eq!(findings[0]["replacements"][0], "My brother and I");
}

#[test]
fn unusual_but_correct_grammar_passes() {
    assert_all_clean(&[
        "We recommend that every developer keep a backup.",
        "The committee have not reached a decision.",
        "Open the permissions dialog and pick a settings file.",
        "The format has been stable for decades.",
        "These commands form a workflow.",
    ]);
}

#[test]
fn apostrophes_and_spaces_are_mended() {
    assert_all_fixed(&[
        ("Each page has it's own title.", "Each page has its own title."),
        ("There is an other way to do it.", "There is another way to do it."),
        ("Use it when ever you need a copy.", "Use it whenever you need a copy."),
    ]);
}

#[test]
fn two_errors_side_by_side_are_both_found() {
    assert_all_fixed(&[
        ("It is much fastr then the old one.", "It is much faster than the old one."),
        ("Open the the fiel and read it's contents.", "Open the file and read its contents."),
    ]);
}

#[test]
fn names_and_coinages_are_no_misspellings() {
    assert_all_clean(&[
        "Ask Priyamvada Okonkwo about the Zorvik cluster.",
        "The unindented lines are deserializable.",
        "A map is an equivalence iff its fibres are contractible, as with groupoids.",
        "We reserialize the stringly-typed records.",
        "The design is credited to Raph Levien.",
        "It is a library for deserialising forms.",
        "Each call takes about 20 µs on this machine.",
        "For a client, consider [reqwest](https://example.org/reqwest) instead.",
        "Each frobnet has a name. A frobnet can hold another frobnet. Delete the frobnet last.",
    ]);
}

#[test]
fn picky_adds_capitals_spacing_and_unknown_words() {
    let home = Home::new();
    let text = "yesterday i read the notes , and found a qzxwvk.";
    home.assert_clean(text);
    let findings = home.findings(text, &["--level", "picky"]);
    let has = |kind: &str, replacement: &str| {
        findings
            .iter()
            .any(|found| found["kind"] == kind && found["replacements"][0] == replacement)
    };
    assert!(
        has("capital", "Yesterday") && has("capital", "I") && has("punctuation", "notes,"),
        "{findings:?}"
    );
    assert!(
        findings.iter().any(|found| found["start"] == text.find("qzx").unwrap()),
        "{findings:?}"
    );
}

#[test]
fn a_fix_keeps_the_markup_spaces_and_capitals_around_it() {
    assert_all_fixed(&[
        ("Open the\nthe file.", "Open the\nfile."),
        ("Open the [the file](a.md) now.", "Open [the file](a.md) now."),
        (
            "This option can **used** to change the port.",
            "This option can be **used** to change the port.",
        ),
        ("Each page has it’s own title, hasn’t it?", "Each page has its own title, hasn’t it?"),
        ("# FASTER THEN THE OLD ONE", "# FASTER THAN THE OLD ONE"),
        ("Teh server starts at once.", "The server starts at once."),
    ]);
}

#[test]
fn a_finding_gives_its_evidence() {
    let findings = Home::new().findings("It is much faster then the old one.", &[]);
    assert_eq!(findings[0]["check"], "confusion");
    let phrase = |side: usize| findings[0]["evidence"][side]["phrase"].as_str().unwrap();
    assert!(phrase(0).contains("faster then") && phrase(1).contains("faster than"), "{findings:?}");
}

#[test]
fn a_paragraph_seen_before_gives_the_findings_of_a_fresh_check() {
    let home = Home::new();
    let paragraph = "This option can used to recieve the the data.\n\n";
    home.check(paragraph, &[]).expect(1);
    let text =
        format!("A new first paragraph moves it.\n\n{paragraph}It is much faster then before.\n");
    let fresh = home.findings(&text, &["--no-cache"]);
    assert_eq!(fresh.len(), 4, "{fresh:?}");
    assert_eq!(home.findings(&text, &[]), fresh);
}
