//! Words, placeholders, punctuation and the ends of sentences.

use gramd_prose::{Case, Format, MAX_SENTENCE_TOKENS, key, parse};

use crate::assert_reads;

#[test]
fn words_keep_their_apostrophes_and_split_at_hyphens() {
    assert_reads(
        "text",
        &[
            ("It's the user's well-known file.", "it's the user's well - known file ."),
            ("The users' 'own' files", "the users ' ' own ' files"),
            (
                "Use one and/or the other, e.g. this, i.e that.",
                "use one and / or the other , e.g. this , i.e. that .",
            ),
            (
                "A 64-bit UTF-8 pre- and post-check",
                "a <num> - bit utf - <num> pre - and post - check",
            ),
            ("So - no -- yes--well—then – go", "so — no — yes — well — then — go"),
            ("Wait...what… now", "wait ... what ... now"),
            ("This is *very* **good** news", "this is very good news"),
        ],
    );
}

#[test]
fn what_is_not_a_word_becomes_one_placeholder() {
    let code = [
        "foo_bar",
        "fooBar",
        "a.b()",
        "max(a, b)",
        "--flag=1",
        "--[no-]flag",
        "-v",
        "x86",
        "src/main.rs",
        "./run",
        "../up",
        "/usr/bin",
        "~/.config",
        "C:\\Users\\me",
        "$HOME",
        "${HOME}",
        "@name",
        "v1.2.3",
        "3f9a2c71",
        "C++",
        "C#",
        ".gitignore",
        "*.md",
        "std::mem",
        "Vec<T>",
        "a[i]",
        "__init__",
        "`a b`",
        "`impl`s",
        "{{ a.b }}",
        "I/O",
        "file(s)",
        "->",
        "==",
        "%s",
    ];
    let numbers = [
        "7",
        "-1",
        "1,000.5",
        "1.2.3",
        "21st",
        "10ms",
        "50%",
        "$5",
        "€5",
        "#12",
        "2024-01-31",
        "9:30",
        "1–2",
    ];
    let urls =
        ["https://a.org/b_(c)?d=1,2#e", "www.example.org", "me@example.org", "git+ssh://a.org/b"];
    for (texts, key) in [(&code[..], "<code>"), (&numbers, "<num>"), (&urls, "<url>")] {
        let sentences: Vec<_> =
            texts.iter().map(|t| format!("See {t}, or ({t}) and {t}. Go")).collect();
        let expected = format!("see {key} , or ( {key} ) and {key} . | go");
        let cases: Vec<_> =
            sentences.iter().map(|text| (text.as_str(), expected.as_str())).collect();
        assert_reads("text", &cases);
    }
}

#[test]
fn sentences_end_at_stops_but_not_at_abbreviations_or_line_ends() {
    assert_reads(
        "text",
        &[
            (
                "It rained. (Still, nobody left.) Why? So!",
                "it rained . | ( still , nobody left . ) | why ? | so !",
            ),
            ("He said \"stop.\" We did.", "he said \" stop . \" | we did ."),
            ("Type \"why?\" and wait.", "type \" why ? \" and wait ."),
            ("Ask Dr. Lee or J. Smith, etc. and go.", "ask dr . lee or j . smith , etc . and go ."),
            ("Cats, dogs, etc. They bite.", "cats , dogs , etc . | they bite ."),
            ("It is in C. The rest is not.", "it is in c . | the rest is not ."),
            ("Come at 9 a.m. We open then.", "come at <num> a.m. | we open then ."),
            (
                "She wanted neither tea\nnor coffee in\nParis.",
                "she wanted neither tea nor coffee in paris .",
            ),
            ("one. two", "one . | two"),
            ("A title\nThe text follows.", "a title | the text follows ."),
        ],
    );
}

#[test]
fn typography_does_not_change_keys() {
    assert_reads(
        "text",
        &[
            ("It’s “so”\u{a0}well‑known", "it's \" so \" well - known"),
            ("A \x1b[1;31mred\x1b[0m word", "a red word"),
            ("hy\u{ad}phen cafe\u{301} CAFÉ ﬁle", "hyphen café café file"),
            ("🦊🦊 We 👍🏽 left❤️. :tada:", "we left ."),
        ],
    );
    assert_eq!(key("Cafe\u{301}’S"), "café's");
    assert_eq!(key("ΟΔΟΣ"), key("οδος"));
}

#[test]
fn every_script_yields_tokens() {
    assert_reads(
        "text",
        &[
            ("日本語です。はい", "日 本 語 で す 。 | は い"),
            ("ไม่ดี", "ไ ม่ ดี"),
            ("Привет, мир. Да", "привет , мир . | да"),
            ("यह ठीक है। हाँ", "यह ठीक है । | हाँ"),
        ],
    );
}

#[test]
fn words_know_their_capitals() {
    use Case::*;
    let document = parse("word Word WORD GitHub I API's APIs Élan I'M", Format::Text);
    let cases: Vec<_> = document.tokens.iter().map(|token| token.case).collect();
    assert_eq!(cases, [Lower, Title, Upper, Mixed, Title, Upper, Mixed, Title, Upper]);
}

#[test]
fn endless_words_and_sentences_are_cut() {
    assert_reads("text", &[(&format!("a {} b", "x".repeat(49)), "a <code> b")]);
    let document = parse(&"word ".repeat(MAX_SENTENCE_TOKENS + 1), Format::Text);
    let lengths: Vec<_> = document.sentences.iter().map(|sentence| sentence.tokens.len()).collect();
    assert_eq!(lengths, [MAX_SENTENCE_TOKENS, 1]);
}
