//! What holds for any text in any format.

use gramd_prose::{Format, MAX_SENTENCE_TOKENS, TokenKind, key, parse};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{format, read};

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
    "[[", "]]", "{note}", ":::", ":alt: ", "---\ntitle: ", "\n---\n", "+++\n", "description: ", "\"summary\":", "\\n", "\\u00e9",
    "\\u", "\\x", "''", "\n.B ", "\n.BR ", "\n.SH ", "\n.TP", "\\fB", "\\f", "\\(", "\\*", "\\s", "\\-", "\nmsgid \"", "\n* ",
    "#+title: ", "#+begin_src", "[fn::", "#emph[", "#footnote[", "#let ", "<img alt=\"", "<template>", "{#if ", "<#", "\\p ", "\\f$",
    "#[", "\\begin{frame}", "\\title", " -> ", "typo", "s/", "cspell:ignore ", "vale off", "It is the ",
    "<%", "%>", "<?php ", "?>", "{{!", "{#", "#}", "@{", "@if ", "@*", "*@", "@:", "<a b={", "<>", "</>", "<A/>", " lang=\"fr\"", "<i", "<li>",
    "<![CDATA[", "]]>", "<fn>", "</fn>", "<footnote>", "<xref/>", "\u{1}", "\u{2}", "\n0:1 --> 0:2\n", "\na = ", " ->\n", "\n *[a] ", "{n, plural, ",
    "(*", "*)", "{[", "]}", "{|", "$(", "wo-\nrd", "\n: ", "\n|===\n", "m|", "[cols=\"m,d\"]", "ifdef::a[", "\\def", "\\newcommand", "\\MakeShortVerb",
    "\\begin{align}", "\\end{align}", "\\begin{document}", "\\footnote{", "\\foreignlanguage{a}{", "\\be ", "\\iffalse", "\n.de ", "\n.TS\n", "T{\n", "\n.ft ",
    "#+RESULTS:", "#+caption[", "#text(lang: \"fr\")", "#footnote(", "caption: ", "{ref}`", " title=\"", ":::note[", "LTeX: ", "language=de", "textlint-disable",
];

/// Pieces that may follow one another in any order. Only "prose" is prose in them.
#[rustfmt::skip]
const CONSTRUCTS: &[(&str, &[&str])] = &[
    ("md", &["prose ", "*prose* ", "`no` ", "[prose](no) ", "\n\n```\nno\n```\n", "\n\n- prose ", "prose <!-- no --> "]),
    ("rst", &["prose ", "*prose* ", "``no`` ", "`prose <no>`_ ", "prose::\n\n  no\n\n", "\n\n.. no\n\n"]),
    ("adoc", &["prose ", "_prose_ ", "`no` ", "link:no[prose] ", "\n\n----\nno\n----\n", "\n// no\n"]),
    ("html", &["prose ", "<p id=no>", "<code>no</code> ", "<pre>no</pre>", "<!-- no -->", "<i>prose</i> "]),
    ("tex", &["prose ", "\\emph{prose} ", "$no$ ", "% no\n", "\\label{no}", "\n\n", "\\no{no} "]),
    ("md", &["\n\n```{note}\n:no: no\nprose\n```\n", "\n\n:::{code} no\nno\n:::\n", "\n% no\n", "[[no]] ", "[[no|prose]] "]),
    ("typ", &["prose ", "*prose* ", "`no` ", "$no$ ", "#no(\"no\") ", "#emph[prose] ", "/* no */ ", "\n#let no = 1\n", "@no "]),
    ("org", &["prose ", "/prose/ ", "=no= ", "[[no][prose]] ", "\n* prose :no:\n", "\n#+begin_src no\nno\n#+end_src\n"]),
    ("man", &["prose\n", "\\fIprose\\fR\n", ".BR no (1)\n", ".nf\nno\n.fi\n", ".\\\" no\n", ".TP\nno\n", ".SH prose\n"]),
    ("pot", &["msgid \"prose\"\n", "msgstr \"no\"\n", "#: no\n", "msgctxt \"no\"\n", "msgid \"\"\n\"prose\\n\"\n"]),
    ("json", &["{\"summary\": \"prose\\nprose\"}", "{\"no\": \"no\"}", "[\"summary\", \"no\"]", "/* no */"]),
    ("yaml", &["- summary: prose\n", "- no: no # prose\n", "- summary: |\n    prose\n", "- {summary: 'prose', no: no}\n"]),
    ("vue", &["prose ", "{{ no < no }} ", "<p :no=\"no\">", "<script>no // prose\n</script>", "<template #no>"]),
    ("svelte", &["prose ", "{no > no} ", "{#if no}", "<p no={() => no}>", "<style>no {}</style>"]),
    ("astro", &["prose ", "{no} ", "{no.map(no => <p>prose</p>)} ", "{/* no */} "]),
    ("tsx", &["no; ", "// prose\n", "no = <p no={no > no}>prose {no} </p>; ", "(<>{no && <b>prose</b>}</>); ", "'<p>no</p>'; "]),
    ("html", &["prose ", "<%= no > no %> ", "{{!-- no --}}", "{% no %} ", "<i lang=fr>no</i> "]),
    ("php", &["<p>prose ", "<p><?php no(); // prose\n?>", "<p no=\"<?= no ?>\">"]),
    ("razor", &["prose ", "@no.no(no) ", "@if (no) { no; <p>prose</p> } ", "@* no *@ ", "\n@using no\n"]),
    ("dita", &["<p>prose</p>", "<codeph>no</codeph> ", "<xref no='no'/> ", "<fn>prose</fn> "]),
    ("docbook", &["<para>prose</para>", "<screen>no</screen>", "<![CDATA[ prose ]]>", "&no; "]),
    ("srt", &["1\n0:1 --> 0:2\nprose\n\n", "no\n0:1 --> 0:2 no\n<font no>prose</font>\n\n"]),
    ("ftl", &["no = prose { $no }\n", "# no\n", "no =\n  .no = prose prose\n"]),
    ("properties", &["no = prose {0}\n", "# no\n", "no: prose \\\n  prose\n", "no=no\n"]),
    ("json-messages", &["{\"no\": \"prose {no}\"}", "{\"no\": \"no\"}"]),
    ("po", &["msgid \"no\"\nmsgstr \"\"\n", "#: no\n"]),
    ("nix", &["no ", "# prose\n", "\"${\"# no\"}\" ", "''# no'' "]),
    ("ml", &["no' ", "(* prose [no] *) ", "\"(* no *)\" "]),
    ("erl", &["no ", "% prose\n", "$% ", "'% no' "]),
    ("clj", &["no ", "; prose\n", "\\; ", "\"; no\" "]),
    ("ps1", &["no ", "# prose\n", "<# prose #> ", "'# no' ", "\"`\" # no\" "]),
    ("rust", &["no ", "// prose\n", "/* prose */ ", "\"// no\" ", "'\"' ", "\n"]),
    ("python", &["no ", "# prose\n", "\n\"\"\"prose\"\"\"\n", "'# no' ", "no(\"\"\"no\"\"\") "]),
];

fn markup() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(FRAGMENTS), 0..30).prop_map(|parts| parts.concat())
}

/// Besides entities and backslashes, there are doubled apostrophes, the backticks of PowerShell, the
/// soft hyphen of Typst, and the line break in a hyphenated word.
fn has_escape(word: &str) -> bool {
    word.contains(['&', '\\', '\0', '`', '\n', '\r']) || word.contains("''") || word.contains("-?")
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
        if token.kind == TokenKind::Word && !has_escape(source) {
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
        for name in ["python", "rust", "js", "c", "sh", "ps1", "yaml"] {
            check(&text, format(name).with_strings());
            check(&format!("'It is the {text}' \"It is the {text}\""), format(name).with_strings());
        }
        for start in ["", "'", "\"", "|\n  "] {
            check(&format!("summary: {start}{text}{start}"), format("yaml"));
        }
        let string = text.replace('\n', "\\n");
        for kind in ["markdown", "code"] {
            let cell = format!(r#"{{"cell_type": "{kind}", "source": ["{string}", "{string}"]}}"#);
            check(&format!(r#"{{"cells": [{cell}]}}"#), Format::Notebook);
        }
        check(&format!("<p>{text}</p>"), format("tsx"));
        check(&format!("<p>{text}</p>"), format("php"));
        check(&format!("0:1 --> 0:2\n{text}"), format("srt"));
        check(&format!("|===\n{text}\n|==="), format("adoc"));
        check(&format!("\"A {string}\""), format("json-messages"));
        for name in ["ftl", "properties"] {
            check(&format!("a = A {text}"), format(name));
        }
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
fn no_token_ends_inside_a_character_of_a_long_expression() {
    let cases = [
        ("vue", "<p>One {{ a < ", " }} two</p>"),
        ("svelte", "One {", "} two"),
        ("svelte", "<img alt=\"One {", "} two\">"),
        ("astro", "One {", "} two"),
        ("html", "One {{ \"", " }} two"),
        ("html", "One {% \"", " %} two"),
    ];
    for (name, start, end) in cases {
        for (character, count) in [("é", 115..125), ("€", 75..85), ("🦊", 55..65)] {
            for (count, shift) in count.flat_map(|count| (0..4).map(move |shift| (count, shift))) {
                let text = format!("{start}{}{}{end}", "a".repeat(shift), character.repeat(count));
                check(&text, format(name));
                let keys = read(&text, format(name));
                assert!(keys.starts_with("one ") && keys.ends_with(" two"), "{text}: {keys}");
            }
        }
    }
}

#[test]
fn overwritten_markup_in_a_title_gives_no_word() {
    for (name, markup) in [("vue", "<template a>"), ("svelte", "{#if a}")] {
        check(&format!("<title>One {}{markup} two</title>", "<".repeat(20)), format(name));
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

#[test]
fn deep_nesting_in_data_and_code_needs_no_stack() {
    let cases = [
        ("typ", "#((", "1+", "1) => 1)"),
        ("typ", "#a", ".b", ""),
        ("typ", "#a", "()", ""),
        ("typ", "", "#emph[", ""),
        ("typ", "$", "a/", "b$"),
        ("typ", "", "- ", ""),
        ("org", "", "[fn::*/", ""),
        ("man", "", ".if n \\{\\\n", ""),
        ("json", "", "{\"a\":[", ""),
        ("yaml", "", "- ", ""),
        ("yaml", "", "{a: [", ""),
        ("astro", "", "{a && <p>", ""),
        ("md", "", "```{note}\n", ""),
        ("tsx", "a = ", "<p a={", "</p>"),
        ("razor", "", "@{<p>", "</p>"),
        ("dita", "", "<fn>", ""),
    ];
    for (name, start, opener, end) in cases {
        let first = match name {
            "json" => "{\"summary\": \"Words\"}",
            "yaml" => "# Words",
            "tsx" => "// Words",
            _ => "Words",
        };
        let text = format!("{first}\n\n{start}{}{end}", opener.repeat(30_000));
        let document = parse(&text, format(name));
        assert_eq!(document.key(&document.tokens[0]), "words", "{opener}");
    }
}
