//! How a fix has to be written inside strings, attributes and manual pages.

use gramd_prose::parse;

use crate::format;

/// The text with `new` in the place of its first `old`, unless that is refused.
fn fix(name: &str, text: &str, old: &str, new: &str) -> Option<String> {
    let document = parse(text, format(name));
    let start = text.find(old).expect("the old words");
    let span = start..start + old.len();
    let new = document.fit(text, span.clone(), document.escape(start, new)?)?;
    Some([&text[..span.start], &new, &text[span.end..]].concat())
}

#[test]
fn an_apostrophe_is_written_as_its_place_requires() {
    let cases = [
        ("md", "So its here", Some("it's")),
        ("yaml", "summary: 'So its here'", Some("it''s")),
        ("yaml", "summary: \"So its here\"", Some("it's")),
        ("md", "\u{feff}---\ntitle: 'So its here'\n---\n", Some("it''s")),
        ("md", "+++\ntitle = 'So its here'\n+++\n", None),
        ("html", "<img alt='So its here'>", Some("it&#39;s")),
        ("python+strings", "f('So its here')", Some("it\\'s")),
        ("python+strings", "f(r'So its here')", None),
        ("sh+strings", "echo 'So its here'", Some("it'\\''s")),
        ("sql+strings", "RAISE 'So its here'", Some("it''s")),
        ("ps1+strings", "throw 'So its here'", Some("it''s")),
        ("properties", "a = So its here", Some("it's")),
        ("properties", "a = So its {0}", Some("it''s")),
        ("jsx", "<p>So its here</p>", Some("it's")),
        ("jsx+strings", "<A b='So its here'/>", None),
        (
            "ipynb",
            r#"{"cells": [{"cell_type": "markdown", "source": "<img alt='So its here'>"}]}"#,
            Some("it&#39;s"),
        ),
    ];
    for (name, text, written) in cases {
        let expected = written.map(|written| text.replace("its", written));
        assert_eq!(fix(name, text, "its", "it's"), expected, "{name}: {text}");
    }
}

#[test]
fn a_fix_that_would_break_the_file_is_mended_or_refused() {
    let cases = [
        ("json", r#"{"summary": "Say hi"}"#, "hi", "\"hi\"", Some(r#"{"summary": "Say \"hi\""}"#)),
        ("yaml", "summary: Yes it is", "Yes", "Yes,", Some("summary: Yes, it is")),
        ("yaml", "{summary: Yes it is}", "Yes", "Yes,", None),
        ("yaml", "summary: Note it is", "Note", "Note:", None),
        ("yaml", "summary: A \"b\" c", "A ", "", None),
        ("man", "One\ntis so", "tis", "'tis", Some("One\n\\&'tis so")),
        ("man", "One\nthe 'a' b", "the ", "", Some("One\n\\&'a' b")),
        ("man", ".I the\nthe file", "the\n", "", None),
        ("man", ".BR ls (1)", ".BR ls (1)", "the .BR ls (1)", None),
    ];
    for (name, text, old, new, expected) in cases {
        assert_eq!(fix(name, text, old, new).as_deref(), expected, "{text}");
    }
}
