//! What a SARIF log says about each check.

/// The bundled checks, each with a title and a description.
const BUNDLED: [(&str, &str, &str); 9] = [
    ("spell", "Misspelled word", "A word is unknown, and is close to one that fits the sentence."),
    (
        "confusion",
        "Confused words",
        "A real word stands where people write another that looks or sounds like it.",
    ),
    (
        "grammar",
        "Grammar mistake",
        "A word is missing, doubled or in the wrong form, or does not agree with its neighbours.",
    ),
    (
        "consistency",
        "Two forms of one word",
        "The document spells or hyphenates this word another way more often.",
    ),
    ("word-order", "Words out of order", "People write these words in another order."),
    ("idiom", "Unusual phrase", "People write a close phrase far more often than this one."),
    ("phrases", "Phrase to avoid", "The text matches one of the phrase rules in gramd.toml."),
    ("style", "House style", "The text breaks a rule of a style that gramd.toml names."),
    ("language", "Other language", "A passage is not in English."),
];

/// A check's title and description.
pub fn describe(check: &str) -> (String, String) {
    match BUNDLED.iter().find(|(name, ..)| *name == check) {
        Some(&(_, title, description)) => (title.into(), description.into()),
        None => (
            format!("gramd's {check} check"),
            format!("The check {check}, from an installed plugin, doubts this wording."),
        ),
    }
}

/// What a reader can do about a check's findings.
pub fn help(name: &str) -> String {
    let check = if name.contains('.') { format!("\"{name}\"") } else { name.to_owned() };
    format!(
        "`gramd check --fix` applies the confident fixes, and `gramd check --interactive` asks at \
         each finding. If the text is right, accept the finding with `gramd ignore PATH:LINE`, or \
         a word with `gramd words add WORD`. To switch the check off, set \
         `checks.{check} = false` in gramd.toml."
    )
}
