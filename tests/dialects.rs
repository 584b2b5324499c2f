//! Canadian and Australian spellings, and one form for each word in a document.

use crate::support::Home;

fn replacements(home: &Home, text: &str, flags: &[&str]) -> Vec<String> {
    let findings = home.findings(text, flags);
    findings.iter().map(|it| it["replacements"][0].as_str().unwrap().to_owned()).collect()
}

#[test]
fn canada_and_australia_each_have_their_own_spellings() {
    let home = Home::new();
    let canadian = "We organize the colour of each tire at the centre, and analyze the aluminum.";
    let australian =
        "We organise the colour of each tyre at the centre, and analyse the aluminium.";
    let american = "Color is what we organize at the center of the Labor Party.";
    home.write("gramd.toml", "dialect = 'ca'");
    home.assert_clean(canadian);
    assert_eq!(replacements(&home, australian, &[]), ["organize", "tire", "aluminum"]);
    assert_eq!(replacements(&home, american, &[]), ["Colour", "centre"]);
    home.write("gramd.toml", "dialect = 'au'");
    home.assert_clean(australian);
    home.assert_clean("The program will tire you, but check the meter.");
    assert_eq!(replacements(&home, canadian, &[]), ["organise", "analyse", "aluminium"]);
}

/// Each finding of the check as `line:replacement`.
fn inconsistent(home: &Home, paragraphs: &[&str], level: &str) -> Vec<String> {
    let findings = home.findings(&paragraphs.join("\n\n"), &["--level", level]);
    let own = findings.iter().filter(|it| it["check"] == "consistency");
    own.map(|it| format!("{}:{}", it["line"], it["replacements"][0].as_str().unwrap())).collect()
}

#[test]
fn the_rarer_form_of_a_word_is_reported_at_picky() {
    let home = Home::new();
    let colours =
        ["Pick a color for the page.", "Pick a colour for the text.", "Both colours are dark."];
    assert_eq!(inconsistent(&home, &colours, "picky"), ["1:colour"]);
    assert!(inconsistent(&home, &colours, "default").is_empty());
    let mail = ["Send an email to us.", "E-mail is the best way.", "We read all emails."];
    assert_eq!(inconsistent(&home, &mail, "picky"), ["3:Email"]);
    assert_eq!(inconsistent(&home, &mail[1..], "picky"), ["3:e-mails"]);

    home.write("gramd.toml", "dialect = 'gb'");
    assert!(inconsistent(&home, &colours, "picky").is_empty());
    let endings = ["We organise the work.", "They organized the rest.", "You organise the files."];
    assert_eq!(inconsistent(&home, &endings, "picky"), ["3:organised"]);
}

#[test]
fn other_words_names_code_and_quotations_are_no_second_form() {
    let paragraphs = [
        "Please check the cheque, and read the meter that is a metre away.",
        "Do not resign before you re-sign the lease.",
        "The labour of the Labor Party has the colour of `color`.",
        "> The color was fine.",
    ];
    assert_eq!(inconsistent(&Home::new(), &paragraphs, "picky"), [""; 0]);
}
