//! Fixes in each format: the error is mended, the file stays valid, and every other byte stays as it was.

use crate::support::Home;

/// Each text has `wrong` once, and `--fix` has to put `right` there and change nothing else.
#[track_caller]
fn assert_fixes(flags: &[&str], cases: &[(&str, &str, &str, &str)]) {
    let home = Home::new();
    for &(name, text, wrong, right) in cases {
        assert_eq!(text.matches(wrong).count(), 1, "{name}");
        home.write(name, text);
        home.run(&[&["check", "--fix", name], flags].concat()).expect(0);
        assert_eq!(home.read(name), text.replace(wrong, right), "{name}");
    }
}

#[test]
fn a_misspelling_is_fixed_in_prose_and_left_in_markup() {
    let cases = [
        ("a.typ", "#let seperate = 1\nYou will recieve a *reply* soon. <seperate>\n"),
        ("a.org", "* Mail :seperate:\nYou will recieve a reply from =seperate= soon.\n"),
        ("a.1", ".TH A 1\n.SH NAME\nYou will recieve a reply from\n.B seperate\nsoon.\n"),
        (
            "a.po",
            "\"Language: en\"\nmsgctxt \"seperate\"\nmsgid \"a\"\nmsgstr \"You will recieve \"\n\"a reply.\\n\"\n",
        ),
        ("a.yml", "name: seperate\r\ndescription: >\r\n  You will recieve\r\n  a reply.\r\n"),
        (
            "a.json",
            r#"{"seperate": {"description": "Caf\u00e9 news.\nYou will recieve a reply."}}"#,
        ),
        ("a.vue", "<template><p :a=\"seperate\">You will recieve a reply.</p></template>\n"),
        ("a.svelte", "{#if seperate}<p>You will recieve a reply.</p>{/if}\n"),
        ("a.astro", "---\nlet seperate\n---\n{seperate && <p>You will recieve a reply.</p>}\n"),
        ("a.tsx", "const a = <p id=\"seperate\">You will recieve a {seperate}.</p>;\n"),
        ("a.html.erb", "<% if seperate %>\n<p>You will recieve a reply.</p>\n<% end %>\n"),
        ("a.php", "<?php seperate(); ?>\n<p>You will recieve a reply.</p>\n"),
        ("a.cshtml", "@if (seperate) { <p>You will recieve a reply.</p> }\n"),
        ("a.dita", "<p>You will recieve a reply from <cmdname>seperate</cmdname>.</p>\n"),
        ("a.xml", "<chapter id=\"seperate\"><para>You will recieve a reply.</para></chapter>\n"),
        ("a.srt", "1\r\n00:00:01,000 --> 00:00:02,000\r\nYou will recieve a reply.\r\n"),
        ("en.json", r#"{"seperate": "You will recieve a reply from {seperate}."}"#),
        ("en.ftl", "seperate = You will recieve a reply from { $seperate }.\n"),
        ("messages.properties", "seperate = You will recieve a reply from {0}.\n"),
        ("en.po", "msgid \"The seperate one\"\nmsgstr \"You will recieve the reply.\"\n"),
        ("a.ml", "(* You will recieve a reply. *)\nlet a = \"seperate\"\n"),
        ("b.html", "<p lang=\"fr\">The seperate one.</p><p>You will recieve a reply.</p>\n"),
        ("a.ps1", "<#\n.SYNOPSIS\n    You will recieve a reply.\n#>\nWrite-Host 'seperate'\n"),
        ("a.md", "```{note}\n:class: seperate\nYou will recieve a reply in [[seperate]].\n```\n"),
        (
            "a.html",
            "---\nlayout: seperate\n---\n<img src=\"seperate\" alt=\"You will recieve a reply.\">\n",
        ),
    ];
    assert_fixes(&[], &cases.map(|(name, text)| (name, text, "will recieve", "will receive")));
}

#[test]
fn a_misplaced_apostrophe_moves_unless_it_closes_a_quotation() {
    assert_fixes(&[], &[("a.md", "The server isnt' running now.\n", "isnt'", "isn't")]);
    let home = Home::new();
    home.write("b.md", "It says 'the server is up but the client isnt' in the log.\n");
    home.run(&["check", "--fix", "b.md"]);
    assert!(home.read("b.md").contains("t' in the log"));
}

#[test]
fn a_word_that_is_hyphenated_at_the_end_of_a_line_stays_so() {
    let text = "Ask for infor-\nmation about the well-\nknown and non-\nblocking enviro-\nment.\n";
    assert_fixes(&[], &[("a.txt", text, "enviro-", "environ-")]);
}

#[test]
fn a_new_apostrophe_is_escaped() {
    assert_fixes(
        &[],
        &[
            ("a.yaml", "summary: 'The server doesnt start.'\n", "doesnt", "doesn''t"),
            ("a.html", "<img alt='The server doesnt start.'>\n", "doesnt", "doesn&#39;t"),
        ],
    );
    assert_fixes(
        &["--as", "python+strings"],
        &[("a.py", "print('The server doesnt start.')\n", "doesnt", "doesn\\'t")],
    );
}

#[test]
fn a_word_doubled_across_strings_or_lines_goes_without_their_edges() {
    let notebook = r#"{"cells": [{"cell_type": "markdown", "source": ["Open the\n",
  "the file now."]}]}"#;
    let home = Home::new();
    for (name, text, mended) in [
        ("a.ipynb", notebook, [("Open the", "Open"), ("the file", "file")]),
        (
            "a.po",
            "\"Language: en\"\nmsgid \"a\"\nmsgstr \"Open the \"\n\"the file now.\"\n",
            [("Open the ", "Open "), ("the file", "file")],
        ),
        (
            "a.json",
            r#"{"summary": "Open the\nthe file now."}"#,
            [("Open the", "Open"), ("the file", "file")],
        ),
    ] {
        home.write(name, text);
        home.run(&["check", "--fix", name]).expect(0);
        let fixed = home.read(name);
        assert!(mended.iter().any(|(old, new)| fixed == text.replace(old, new)), "{fixed}");
    }
}

#[test]
fn mentions_names_and_the_words_of_other_checkers_get_no_findings() {
    let home = Home::new();
    for (name, text) in [
        ("COMMIT_EDITMSG", "Fix typo: recieve -> receive\n"),
        ("a.md", "Correct \"recieve\" to \"receive\" in the help text.\n"),
        ("b.md", "<!-- cspell:ignore recieve -->\n\nYou will recieve a reply.\n"),
        ("a.go", "package a\n\n// The handler calls recieve for each packet.\nfunc recieve() {}\n"),
    ] {
        home.write(name, text);
        home.run(&["check", name]).expect(0);
    }
    home.assert_fixes(
        "She said, \"You will recieve a reply.\"",
        "She said, \"You will receive a reply.\"",
    );
}
