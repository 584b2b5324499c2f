//! Prose in YAML, JSON, notebooks and the catalogues of gettext.

use crate::assert_reads;

#[test]
fn yaml() {
    assert_reads(
        "yaml",
        &[
            (
                "é: teh\n# One\ndescription: Two and\n  three # Four\nname: teh",
                "one | two and three | four",
            ),
            (
                "summary: 'It''s # one' # Two\nb: {summary: \"Caf\\u00e9\\nopen\", c: teh}",
                "it's # one | two | café open",
            ),
            ("description: |\n  # Head\n\n  One\n\n      teh\nrun: |\n  teh", "head | one"),
            ("- description: >- # One\n    Two\n    three\n  b: teh", "one | two three"),
            ("description:\n  type: teh\nexample:\n  summary: teh\nsummary: ''", ""),
            ("Description:\n  - One\n  - Two", "one | two"),
            ("properties:\n  example:\n    description: &a !b One", "one"),
            ("a: {{ teh }} b\n{{- end }}\nsummary: One\n---\nsummary: Two", "one | two"),
        ],
    );
}

#[test]
fn json() {
    assert_reads(
        "json",
        &[
            (
                r#"{"name": "teh", "description": "A \"b\"\n\n`c` \ud83e\udd8a d"}"#,
                "a \" b \" | <code> d",
            ),
            (
                r#"{"description": {"type": "teh", "summary" : "One"}, "required": ["summary", "teh"]}"#,
                "one",
            ),
            (
                r#"{"examples": [{"summary": "teh"}], "a": {"examples": {"b": {"summary": "One", "value": {"summary": "teh"}}}}}"#,
                "one",
            ),
        ],
    );
}

#[test]
fn notebook() {
    let notebook = |cells: &str| format!(r#"{{"cells": [{cells}], "metadata": {{"a": "teh"}}}}"#);
    let markdown = r##"{"source": ["# Head\n", "One and\n", "two, br", "oken\n", "```\n", "teh"], "cell_type": "markdown"}"##;
    let code = r##"{"cell_type": "code", "outputs": [{"text": ["teh"]}], "source": "f(\"# teh\") # One"}"##;
    let raw = r#"{"cell_type": "raw", "source": ["teh"]}"#;
    let in_rust = r#"{"cells": [{"cell_type": "code", "source": ["a # teh // One"]}], "metadata": {"language_info": {"name": "rust"}}}"#;
    assert_reads(
        "ipynb",
        &[
            (&notebook(markdown), "head | one and two , <code>"),
            (&notebook(&format!("{raw}, {code}")), "one"),
            (in_rust, "one"),
        ],
    );
}

#[test]
fn gettext() {
    let header = |language: &str| {
        format!("msgid \"\"\nmsgstr \"Teh: teh\\n\"\n\"Language: {language}\\n\"\n\n")
    };
    let entry = "#. teh\nmsgctxt \"teh\"\nmsgid \"\"\n\"One <b>and</b> \"\n\"%s\\n\\nTwo\"\nmsgid_plural \"Three\"\nmsgstr[0] \"Four\"\n#~ msgid \"teh\"";
    assert_reads("pot", &[(&(header("") + entry), "one and <code> | two | three")]);
    assert_reads(
        "po",
        &[
            (&(header("") + entry), ""),
            ("msgid \"teh\"\nmsgstr \"Open the file\"", "open the file"),
            (&(header("en_GB") + entry), "four"),
            (&(header("de") + entry), ""),
        ],
    );
}
