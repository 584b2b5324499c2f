//! What holds for any text in any format.

use gramd_prose::{Format, MAX_SENTENCE_TOKENS, TokenKind, key, parse};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::format;

/// Bits of every format's syntax, and characters that are easy to cut in half.
#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    " ", " ", " ", "\n", "\n", "\n\n", "\r\n", "\r", "\t", "    ", "word", "The", "it's", "a", "1", "e.g.",
    ".", ",", ":", "::", ";", "!", "?", "-", "--", "---", "=", "====", "+", "*", "**", "_", "__", "`", "``",
    "```", "~", "#", "# ", "> ", "- ", "1. ", "|", "|-|", "|===", "\\", "/", "//", "///", "/*", "/**", "*/",
    "(", ")", "[", "]", "](", "![", "[^", "]: ", "{", "}", "{{", "}}", "{%", "%}", "{/*", "*/}", "${", "<", ">",
    "<<", ">>", "</", "/>", "<!--", "-->", "<p>", "</p>", "<code>", "</code>", "<Note>", "</Note>", "<pre>",
    "<script>", "<sup>", "</sup>", "&", "&amp;", "&eacute;", "&nvlt;", "&#0;", "\"", "'", "\"\"\"", "r#\"", "$", "$$",
    "%", "@", "@param ", "^", ".. ", ".. note:: ", ":ref:", "+--+", "http://", "link:", "footnote:", "\\emph{",
    "\\begin{x}", "\\end{x}", "\\verb", "\\'", "\\item", "gramd: disable-line", "gramd: disable ", "é", "e\u{301}",
    "’", "“", "—", "…", "€", "²", "\u{a0}", "\u{ad}", "\u{feff}", "\u{2028}", "🦊", "日本", "ไม่", "İ", "ʼ", "\0", "\x1b", "[no-]", "\u{b}", "\u{c}",
];

/// Pieces that may follow one another in any order. Only "prose" is prose in them.
#[rustfmt::skip]
const CONSTRUCTS: &[(&str, &[&str])] = &[
    ("md", &["prose ", "*prose* ", "`no` ", "[prose](no) ", "\n\n```\nno\n```\n", "\n\n- prose ", "prose <!-- no --> "]),
    ("rst", &["prose ", "*prose* ", "``no`` ", "`prose <no>`_ ", "prose::\n\n  no\n\n", "\n\n.. no\n\n"]),
    ("adoc", &["prose ", "_prose_ ", "`no` ", "link:no[prose] ", "\n\n----\nno\n----\n", "\n// no\n"]),
    ("html", &["prose ", "<p id=no>", "<code>no</code> ", "<pre>no</pre>", "<!-- no -->", "<i>prose</i> "]),
    ("tex", &["prose ", "\\emph{prose} ", "$no$ ", "% no\n", "\\label{no}", "\n\n", "\\no{no} "]),
    ("rust", &["no ", "// prose\n", "/* prose */ ", "\"// no\" ", "'\"' ", "\n"]),
    ("python", &["no ", "# prose\n", "\n\"\"\"prose\"\"\"\n", "'# no' ", "no(\"\"\"no\"\"\") "]),
];

fn markup() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(FRAGMENTS), 0..30).prop_map(|parts| parts.concat())
}

fn check(text: &str, format: Format) {
    let document = parse(text, format);
    let mut end = 0;
    for token in &document.tokens {
        assert!(end <= token.span.start && token.span.start < token.span.end, "{format:?}");
        end = token.span.end;
        let source = text.get(token.span.range()).expect("a span on character boundaries");
        let (written, token_key) = (document.text(token), document.key(token));
        assert!(!token_key.is_empty() && !token_key.contains(char::is_whitespace), "{format:?}");
        if token.kind == TokenKind::Word && !source.contains(['&', '\\', '\0']) {
            assert_eq!(source, written, "{format:?}");
            assert_eq!(key(written).trim_end_matches('.'), token_key.trim_end_matches('.'));
        }
    }
    let mut next = 0;
    for sentence in &document.sentences {
        assert_eq!(sentence.tokens.start, next);
        assert!((1..=MAX_SENTENCE_TOKENS).contains(&sentence.tokens.len()));
        next = sentence.tokens.end;
    }
    assert_eq!(next as usize, document.tokens.len());
}

proptest! {
    #![proptest_config(Config {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: Config::default().cases * 8,
        ..Config::default()
    })]

    #[test]
    fn spans_are_ordered_exact_and_on_character_boundaries(text in markup()) {
        Format::all().for_each(|format| check(&text, format));
        check(&format!("/** {text} */"), format("java"));
        check(&format!("\"\"\"{text}\"\"\""), format("python"));
    }

    #[test]
    fn words_lie_inside_prose(parts in prop::collection::vec(any::<prop::sample::Index>(), 1..12)) {
        for (name, constructs) in CONSTRUCTS {
            let text: String = parts.iter().map(|part| *part.get(constructs)).collect();
            let document = parse(&text, format(name));
            let words = document.tokens.iter().filter(|token| token.kind == TokenKind::Word);
            let starts: Vec<_> = words.map(|word| word.span.start as usize).collect();
            let expected: Vec<_> = text.match_indices("prose").map(|(at, _)| at).collect();
            prop_assert_eq!(starts, expected, "{}: {:?}", name, text);
        }
    }
}

#[test]
fn deep_nesting_needs_no_stack() {
    let cases = [
        ("md", "> "),
        ("md", "- "),
        ("md", "["),
        ("md", "<A>\n"),
        ("mdx", "    "),
        ("rst", "- "),
        ("html", "<div>"),
        ("tex", "\\emph{"),
        ("adoc", "footnote:["),
        ("rust", "/* "),
    ];
    for (name, opener) in cases {
        let text = format!("{} 0 or the last few words", opener.repeat(20_000));
        let document = parse(&text, format(name));
        assert_eq!(
            document.tokens.last().map(|token| document.key(token)),
            Some("words"),
            "{opener}"
        );
    }
}
