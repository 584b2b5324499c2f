//! Comments and docstrings.

use crate::assert_reads;

#[test]
fn strings_that_look_like_comments_are_not_comments() {
    let cases = [
        ("rust", "let a = (\"// teh\\\"\", r#\"\" // teh\"#, '\"', '\\''); fn f<'a>() {} // Yes"),
        ("c", "s = R\"x(\" // teh)x\"; c = '\"'; n = 1'000; /* Yes */"),
        ("csharp", "s = @\"\\\"; t = @\"\"\" // teh\"; // Yes"),
        ("go", "s := `\n// teh\\` // Yes"),
        ("java", "s = \"\"\"\n// teh\n\"\"\"; // Yes"),
        ("js", "s = `${f(`// teh`)}\n// teh`; r = /[/*]\"/; x = a / b; <a>http://teh</a> // Yes"),
        ("python", "s = '''\n# teh\n'''; t = \"# teh\"\nf(\n    \"\"\"teh\"\"\"\n) # Yes"),
        ("ruby", "s = \"#{a}\" + %w[# teh]\nt = <<~END\n  # teh\n  END\n# Yes"),
        ("perl", "$#a; $s =~ /# teh/;\n=pod\n\n# teh\n=cut\n# Yes"),
        ("php", "<a href=//teh><?php #[Teh]\n$s = <<<END\n// teh\nEND;\n# Yes\n?> // teh"),
        ("sh", "#!/bin/sh\necho $# ${#a} '# teh' \\' $((1 << N))\ncat <<'END'\n# teh\nEND\n# Yes"),
        ("yaml", "a: it's b#teh\nc: |\n  # teh\nd: '# teh' # Yes"),
        ("toml", "a = 'C:\\' # Yes\nb = \"\"\"\n# teh\"\"\""),
        ("lua", "s = [==[\n-- teh]]]==] --[[ Yes ]]"),
        ("sql", "SELECT '-- teh', 'it''s' -- Yes"),
        ("haskell", "{-# LANGUAGE Teh #-}\nf' = a --> \"-- teh\" -- | Yes"),
        ("css", "a { b: url(//teh) } /* Yes */"),
        ("zig", "s = \\\\ // teh\n; /// Yes"),
    ];
    for (language, text) in cases {
        assert_reads(language, &[(text, "yes")]);
    }
}

#[test]
fn the_lines_of_a_comment_form_paragraphs() {
    assert_reads(
        "rust",
        &[
            ("// One and\n// two.\n//\n// Three\nf(); // Four", "one and two . | three | four"),
            (
                "//! Module\n/// Item with [`a`].\n/// ```\n/// teh\n/// ```",
                "module | item with <code> .",
            ),
            (
                "/*\n * One and\n * two /* nested */ here.\n */ teh",
                "one and two <code> nested <code> here .",
            ),
            ("// ======\n// Part\n// ======", "part"),
        ],
    );
}

#[test]
fn pragmas_licences_and_commented_out_code_are_not_prose() {
    assert_reads(
        "c",
        &[
            ("// SPDX-License-Identifier: MIT\n// Copyright 2020 Teh\n// Text", "text"),
            ("// NOLINT(teh)\n//go:generate teh\n/* eslint-disable teh */", ""),
            ("// Old way:\n// if (teh) {\n//     teh = teh(1);\n//     break;\n// }", ""),
            (
                "// We try the cache first;\n// the disk is next.\n// return teh(a);",
                "we try the cache first ; the disk is next .",
            ),
        ],
    );
    assert_reads(
        "python",
        &[("# -*- coding: teh -*-\n# import teh\n# print(teh)\na = 1  # noqa: E501", "")],
    );
}

#[test]
fn doc_tags_leave_their_descriptions() {
    assert_reads(
        "js",
        &[(
            "/**\n * Adds {@link teh} up.\n * @param {Teh} teh - The first\n *     value.\n * @example\n * teh teh\n * @returns {Teh} The sum.\n * @author Teh\n */",
            "adds <code> up . | the first value . | the sum .",
        )],
    );
    assert_reads(
        "java",
        &[(
            "/** One.\n * <p>Two.\n * <pre>\n * teh\n * </pre>\n * @throws Teh if so */",
            "one . | two . | if so",
        )],
    );
    assert_reads(
        "csharp",
        &[(
            "/// <summary>Gets <see cref=\"Teh\"/> back.</summary>\n/// <param name=\"teh\">The key</param>",
            "gets <code> back . | the key",
        )],
    );
}

#[test]
fn docstrings_are_read_in_their_usual_styles() {
    assert_reads(
        "python",
        &[
            (
                "def f():\n    \"\"\"One and\n    two :class:`teh`.\n\n    >>> teh\n    teh\n    \"\"\"",
                "one and two <code> .",
            ),
            (
                "'''Sum.\n\nArgs:\n    teh (int): The first\n        value.\n'''",
                "sum . | args : | the first value .",
            ),
            (
                "r\"\"\"Sum.\n\nParameters\n----------\nteh : int\n    The value.\n\"\"\"",
                "sum . | parameters | the value .",
            ),
        ],
    );
    assert_reads(
        "elixir",
        &[("@doc \"\"\"\nAdds `a`.\n\"\"\"\ns = \"\"\"\nteh\n\"\"\"", "adds <code> .")],
    );
}
