//! Locale files and subtitles.

use crate::{assert_reads, assert_tells_apart};

#[test]
fn json() {
    assert_reads(
        "json-messages",
        &[
            (
                r#"{"a": {"b": "Ask {{name}} <1>now</1>", "c": "teh"}, "d": ["Two"]}"#,
                "ask <code> now | two",
            ),
            (r#"{"a": "No car | Two cars", "icon": "teh teh"}"#, "no car | two cars"),
            (r#"{"a": "Of {n, plural, one {# car} other {# cars}} left"}"#, "of <code> left"),
            (
                r#"{"a": "{n, plural, one {You have one car} other {You have {n} cars}}"}"#,
                "you have one car | you have <code> cars",
            ),
            (r#"{"a": {"message": "One", "placeholders": {"b": {"example": "Teh"}}}}"#, "one"),
        ],
    );
}

#[test]
fn fluent() {
    assert_reads(
        "fluent",
        &[
            (
                "# teh\na = One { $b } and\n    two\n    .title = Three\n    .accesskey = T",
                "one <code> and two | three",
            ),
            (
                "a = Of { $n ->\n [one] a car\n *[other] cars\n } left\nb = Two",
                "of <code> left | two",
            ),
            (
                "a =\n  { $n ->\n    [one] You have one car\n   *[other] You have { $n } cars\n  }\n-b = Two",
                "you have one car | you have <code> cars | two",
            ),
        ],
    );
}

#[test]
fn properties() {
    assert_reads(
        "properties",
        &[
            (
                "# teh\n! teh\na.b = One and \\\n    two\nteh\\ teh: Caf\\u00e9\nc=teh",
                "one and two | café",
            ),
            ("a It''s {0} now", "it's <code> now"),
        ],
    );
}

#[test]
fn subtitles() {
    let cue =
        |number: u8, text: &str| format!("{number}\n00:00:01,000 --> 00:00:02,000\n{text}\n\n");
    let film =
        cue(1, "{\\an8}<i>One and</i>\ntwo,") + &cue(2, "and three") + &cue(3, "- Four\n- five");
    assert_reads("srt", &[(&film, "one and two , and three | four | five")]);
    assert_tells_apart(
        "vtt",
        &[
            "WEBVTT teh\n\nNOTE teh\nteh\n\nSTYLE\nteh\n\nteh\n00:01.000 --> 00:02.000 teh\n<v Teh teh>prose <lang fr>teh</lang> <c.teh>prose</c>",
            "WEBVTT\nLanguage: de\n\n00:01.000 --> 00:02.000\nteh",
        ],
    );
}
