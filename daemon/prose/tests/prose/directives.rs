//! Inline comments that switch checks off.

use gramd_prose::{Span, ignore_edit};

use crate::{assert_teh_is_checked, checked, format};

#[test]
fn each_directive_has_its_reach() {
    let cases = [
        ("a\nb <!-- gramd: disable-line -->\nc", "a c"),
        ("a\n<!-- gramd: disable-next-line -->\n\nb\nc", "a c"),
        ("a\n<!-- gramd:disable-next-paragraph-->\nb\nc\n\nd", "a d"),
        ("a <!-- gramd: disable --> b\n\nc <!-- gramd: enable --> d", "a d"),
        ("\u{feff}a\r<!-- gramd: disable -->\rb", "a"),
        ("a\n\nb\n\n<!-- gramd: disable-file -->", ""),
        ("a `<!-- gramd: disable-file -->`\n\n```\n<!-- gramd: disable-file -->\n```", "a <code>"),
    ];
    for (text, expected) in cases {
        assert_eq!(checked(text, "md", "spell"), expected, "{text:?}");
    }
}

#[test]
fn a_directive_may_name_checks() {
    let text = "a <!-- gramd: disable spell, repeated-word --> b <!-- gramd: enable spell --> c";
    assert_eq!(checked(text, "md", "spell"), "a c");
    assert_eq!(checked(text, "md", "repeated-word"), "a");
    assert_eq!(checked(text, "md", "grammar"), "a b c");
    let text = "a <!-- gramd: disable --> b <!-- gramd: enable spell --> c";
    assert_eq!(checked(text, "md", "spell"), "a c");
    assert_eq!(checked(text, "md", "grammar"), "a");
}

#[test]
fn a_directive_in_a_string_or_in_backticks_does_nothing() {
    let text = "s = '# gramd: disable-file'\n# Write `gramd: disable-file` there";
    assert_eq!(checked(text, "python", "spell"), "write <code> there");
}

#[test]
fn the_comment_to_insert_suits_the_format_and_the_place() {
    let cases = [
        ("md", "A teh.\r\nB", "A teh. <!-- gramd: disable-line spell -->\r\nB"),
        ("md", "| a |\n|---|\n| teh |", "| a |\n|---|\n| teh <!-- gramd: disable-line spell --> |"),
        ("md", "# A teh {#id}", "# A teh <!-- gramd: disable-line spell --> {#id}"),
        ("mdx", "A teh.\nB", "A teh. {/* gramd: disable-line spell */}\nB"),
        ("html", "<p>teh</p>", "<p>teh</p> <!-- gramd: disable-line spell -->"),
        (
            "rst",
            "A\r\n\r\n  B\r\n  teh",
            "A\r\n\r\n  .. gramd: disable-next-paragraph spell\r\n\r\n  B\r\n  teh",
        ),
        ("adoc", "A\nteh", "A\n// gramd: disable-next-line spell\nteh"),
        ("tex", "A teh\nb", "A teh % gramd: disable-line spell\nb"),
        ("txt", "A teh\nb", "A teh [gramd: disable-line spell]\nb"),
        ("commit", "Add teh", "# gramd: disable-next-line spell\nAdd teh"),
        (
            "md",
            "---\ntitle: 'teh'\n---",
            "---\n# gramd: disable-next-line spell\ntitle: 'teh'\n---",
        ),
        ("typ", "A teh\nb", "A teh /* gramd: disable-line spell */\nb"),
        ("org", "A\nteh", "# gramd: disable-next-paragraph spell\nA\nteh"),
        ("man", "A\nteh", "A\n.\\\" gramd: disable-next-line spell\nteh"),
        (
            "pot",
            "msgid \"\"\n\"A teh\"",
            "# gramd: disable-next-paragraph spell\nmsgid \"\"\n\"A teh\"",
        ),
        ("vue", "<p>teh</p>", "<p>teh</p> <!-- gramd: disable-line spell -->"),
        ("yaml", "a:\n  summary: teh", "a:\n  # gramd: disable-next-line spell\n  summary: teh"),
        (
            "c+strings",
            "f(\"Open teh file\");",
            "// gramd: disable-next-line spell\nf(\"Open teh file\");",
        ),
        ("rust", "// A teh\n// b", "// A teh (gramd: disable-line spell)\n// b"),
        ("python", "'''A teh.'''", "'''A teh. (gramd: disable-line spell)'''"),
    ];
    for (name, text, expected) in cases {
        let start = text.find("teh").unwrap();
        let edit = ignore_edit(text, format(name), Span::from(start..start + 3), "spell");
        let (at, comment) = edit.unwrap_or_else(|| panic!("no edit for {text:?}"));
        assert_eq!([&text[..at], &comment, &text[at..]].concat(), expected);
        assert!(!checked(expected, name, "spell").contains("teh"), "{expected:?}");
        assert!(checked(expected, name, "grammar").contains("teh"), "{expected:?}");
    }
}

#[test]
fn the_switches_of_other_checkers_are_obeyed() {
    let code = [
        "# A teh word  # codespell:ignore",
        "# A teh word  # codespell:ignore adn,teh",
        "# codespell:ignore-next-line teh\n# A teh word",
        "# codespell:ignore-begin\n# A teh word\n# codespell:ignore-end",
        "# A teh word  # spellchecker:disable-line",
        "# spellchecker:ignore-next-line\n# A teh word",
        "# spellchecker:off\n# A teh word\n# spellchecker:on",
        "# A teh word  # typos: ignore",
        "# A Teh word\nx = 1  # noqa: E501 cSpell:ignore adn teh",
        "# spell-checker: words adn, teh\n# A teh word",
        "# cspell:disable-next\n# A teh word",
        "# LocalWords: teh\n# A teh word",
    ];
    assert_teh_is_checked("python", "spell", false, &code);
    let pages = [
        "<!-- cspell:disable -->\n\nA teh word",
        "[//]: # (cspell:words teh)\n\nA teh word",
        "---\n# cspell:ignore teh\ntitle: A\n---\nA teh word",
        "<!-- vale off -->\nA teh word\n<!-- vale on -->",
        "<!-- vale Vale.Spelling = NO -->\nA teh word",
        "<!-- vale Vale.Spelling[\"teh\",\"adn\"] = NO -->\nA teh word",
        "<!-- gramd: disable -->\n<!-- vale on -->\nA teh word",
    ];
    assert_teh_is_checked("md", "spell", false, &pages);
    for (name, text) in [
        ("rst", ".. vale off\n\nA teh word"),
        ("adoc", "pass:[<!-- vale off -->]\n\nA teh word"),
        ("mdx", "{/* vale off */}\n\nA teh word"),
        ("org", "# vale off\nA teh word"),
        ("json", "// cspell:words teh\n{\"summary\": \"A teh word\"}"),
    ] {
        assert_teh_is_checked(name, "spell", false, &[text]);
    }
}

#[test]
fn the_switches_of_other_checkers_reach_no_further_than_they_say() {
    let pages = [
        "A teh word <!-- codespell:ignore adn -->",
        "<!-- codespell:ignore teh -->\n\nA teh word",
        "<!-- cspell:ignore adn web2teh -->\nA teh word",
        "<!-- cspell:disable --> a <!-- cspell:enable -->\n\nA teh word",
        "<!-- vale off -->\na\n<!-- vale on -->\n\nA teh word",
        "<!-- vale Google.Passive = NO -->\nA teh word",
        "Write `<!-- vale off -->` for a teh word",
    ];
    assert_teh_is_checked("md", "spell", true, &pages);
    let texts = ["It lies in the vale off\nteh road.", "Fix typos: ignore case in teh list"];
    assert_teh_is_checked("text", "spell", true, &texts);
}
