//! Words that are mentioned and not used.

use crate::assert_teh_is_checked;

#[test]
fn a_mentioned_word_is_not_checked() {
    let texts = [
        "Fix typo: teh -> the",
        "Docs: teh → the",
        "Reword teh file => the file",
        "Fix typo: \"teh\" → \"the\"",
        "Apply s/in teh file/in the file/ everywhere",
        "Correct \"teh\" to \"the\" in the help.",
        "It said 'in teh end' instead of 'in the end'.",
        "Replace “open teh file” with “open it”.",
        "Avoid the word \"teh,\" please.",
        "The word teh is wrong.",
        "Fix typo: teh",
        "Fix typos (adn, teh and wich) in the guide",
        "Fix the spelling of teh in the guide",
        "It was misspelled as teh.",
        "Fix teh typo",
        "He wrote of a teh [sic] once.",
        "It is now the (was teh).",
        "Change teh to the",
        "Rename teh to article",
        "It has teh instead of the.",
        "\"In teh end\" is a typo.",
        "People type \"git teh status\" by accident.",
        "It fails with 'tool teh --force' too.",
    ];
    for name in ["text", "markdown", "commit"] {
        assert_teh_is_checked(name, "spell", false, &texts);
    }
    assert_teh_is_checked("commit", "spell", false, &["typo: teh", "fix(typo): teh"]);
}

#[test]
fn speech_and_the_words_around_a_mention_are_checked() {
    let texts = [
        "She said, \"Open teh door.\"",
        "\"I will open teh door,\" he said.",
        "The sign read \"mind teh gap\" in red.",
        "He shouted \"teh\" twice.",
        "Fix typo in teh guide",
        "Fix typo: teh guide had one",
        "Fix typo: adn -> and in teh guide",
        "Open teh menu File -> Save",
        "Use teh cache instead of the disk.",
        "The users' teh and the owners' files",
    ];
    assert_teh_is_checked("text", "spell", true, &texts);
}
