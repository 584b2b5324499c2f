//! Spans, and what tokens know about the markup around them.

use gramd_prose::{Format, parse};

use crate::format;

#[test]
fn a_word_is_found_at_its_bytes() {
    let cases = [
        ("text", "🦊🦊 We could of left.", 18..20),
        ("text", "Hi.\r\nWe could of left.\r\n", 14..16),
        ("md", "\u{feff}We could of left.", 12..14),
        ("md", "Use `could of` here. We could of left.", 30..32),
        ("md", "We could **of** left.", 11..13),
        ("md", "> <p>We could\r\n> of left.</p>", 17..19),
        ("html", "&eacute; o&#102; x", 9..16),
        ("rust", "// Fine.\n//\n// We could of left.", 24..26),
    ];
    for (name, text, expected) in cases {
        let document = parse(text, format(name));
        let found = document.tokens.iter().filter(|token| document.key(token) == "of");
        assert_eq!(
            found.map(|token| token.span.range()).collect::<Vec<_>>(),
            [expected],
            "{text:?}"
        );
    }
}

#[test]
fn tokens_know_the_markup_around_them() {
    let document = parse("It’s\n*so* [far](a), `a b`", Format::Markdown);
    let tokens = document.tokens.iter();
    let seen: Vec<_> = tokens
        .map(|t| (document.text(t), t.space_before, t.markup_before, t.emphasized, t.in_link))
        .collect();
    assert_eq!(
        seen,
        [
            ("It’s", false, false, false, false),
            ("so", true, true, true, false),
            ("far", true, true, false, true),
            (",", false, true, false, false),
            ("a b", true, false, false, false),
        ]
    );
}
