//! Inline comments that switch checks off.

use gramd_prose::{Span, ignore_edit, parse};

use crate::format;

/// The keys of the tokens at which `check` is still on.
fn checked(text: &str, format_name: &str, check: &str) -> String {
    let document = parse(text, format(format_name));
    let tokens = document.tokens.iter().filter(|token| !document.is_suppressed(token.span, check));
    tokens.map(|token| document.key(token)).collect::<Vec<_>>().join(" ")
}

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
