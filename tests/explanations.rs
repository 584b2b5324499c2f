//! What a finding says: the rule where there is one, and counts only where they are the reason.

use crate::support::Home;

/// Each sentence with the end of its first finding's message.
const RULES: [(&str, &str); 27] = [
    ("He throwed the ball.", "“threw” rather than “throwed”? “throw” has an irregular past tense."),
    ("The childs are in the garden.", "“child” has an irregular plural."),
    ("We stoped the server.", "“stop” doubles its last letter before “-ed”."),
    ("It is writting the file.", "“write” doubles no letter before “-ing”."),
    ("The two companys merged.", "After a consonant, “y” becomes “i” before the ending."),
    ("The informations are in the file.", "“information” has no plural."),
    ("You will recieve a message.", "“recieve” looks misspelled. Did you mean “receive”?"),
    ("These options is set by default.", "“are” goes with a plural or “you”."),
    ("She don't like it.", "“doesn't” goes with one person or thing."),
    ("One of these option is wrong.", "“one of” takes a plural noun."),
    ("Each users has a key.", "“each” takes a singular noun."),
    ("It can be change at any time.", "The passive is a form of “be” with a past participle."),
    ("It can used to read any file.", "The passive is a form of “be” with a past participle."),
    ("I have wrote a letter.", "“have” makes a perfect tense with a past participle."),
    ("It does not works.", "After “does”, a verb has its plain form."),
    ("Did you went there?", "After “did”, a verb has its plain form."),
    ("Thank you for help me.", "Where “for” is a preposition, a verb after it ends in “-ing”."),
    ("I enjoy to read books.", "Some words take the “-ing” form of a verb, and not “to”."),
    ("We have met last week.", "takes the simple past."),
    (
        "The file was successful removed.",
        "“successfully” is the adverb, and “successful” is the adjective.",
    ),
    (
        "It has it's own cache.",
        "“its” shows whose something is, and “it's” is short for “it is” or “it has”.",
    ),
    (
        "It is much faster then the old one.",
        "“than” compares, and “then” is about time or a result.",
    ),
    ("The user's are happy.", "A plain plural has no apostrophe."),
    ("You need to setup the server.", "The verb is two words, and the noun is one."),
    ("I am agree with you.", "A verb in the simple present needs no form of “be”."),
    ("Between you and I, it works.", "“me” is for an object, and “I” is for a subject."),
    ("Open the the file.", "“the” is written twice."),
];

#[test]
fn a_mistake_with_a_rule_is_told_the_rule_and_no_counts() {
    let home = Home::new();
    let text = RULES.map(|(sentence, _)| sentence).join("\n\n");
    let findings = home.findings(&text, &["--level", "picky"]);
    let wrong = RULES.iter().enumerate().filter_map(|(number, (sentence, end))| {
        let finding = findings.iter().find(|it| it["line"] == 2 * number + 1);
        let message = finding.and_then(|it| it["message"].as_str()).unwrap_or_default();
        (!message.ends_with(end)).then(|| format!("{sentence} {message}"))
    });
    assert_eq!(wrong.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn without_a_rule_the_counts_of_a_long_phrase_are_cited() {
    let finding = Home::new().findings("It depends of the size of the file.", &[]).remove(0);
    let [written, meant] = [0, 1].map(|side| finding["evidence"][side]["phrase"].as_str().unwrap());
    assert_eq!(
        (written.replacen(" of ", " on ", 1).as_str(), meant.split(' ').count()),
        (meant, 5)
    );
    assert!(finding["message"].as_str().unwrap().contains(&format!("“{meant}”")), "{finding}");
}

#[test]
fn two_words_are_not_enough_to_cite() {
    let finding = Home::new().findings("The `a` depends of `b`.", &["--level", "picky"]).remove(0);
    assert_eq!(finding["message"], "Did you mean “on” rather than “of”?");
}
