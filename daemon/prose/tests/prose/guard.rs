//! Which edits the guard lets through.

use gramd_prose::Protection::{self, *};
use gramd_prose::{Edit, parse, parse_in_parts};

use crate::format;

/// The guard's verdicts on putting `new` in the place of each `old`.
fn verdicts(name: &str, text: &str, old: &str, new: &str) -> Vec<Option<Protection>> {
    let edit = |(at, _)| Edit { span: at..at + old.len(), replacement: new };
    let edits: Vec<_> = text.match_indices(old).map(edit).collect();
    parse(text, format(name)).guard(text, format(name), &edits)
}

/// Each text has `wrng` where the verdict is `expected`, and any `fne` may be fixed, however the file is saved.
#[track_caller]
fn assert_verdict(expected: Protection, cases: &[(&str, &str)]) {
    let mut wrong = String::new();
    for (name, text) in cases {
        for text in [text.to_string(), format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
            let document = parse(&text, format(name));
            let [kept, free] = [("wrng", "wrong"), ("fne", "fine")].map(|(old, replacement)| {
                let words = document.tokens.iter().filter(|it| document.key(it) == old);
                let edits: Vec<_> =
                    words.map(|it| Edit { span: it.span.range(), replacement }).collect();
                document.guard(&text, format(name), &edits)
            });
            let is_kept = !kept.is_empty() && kept.iter().all(|it| *it == Some(expected));
            if !is_kept || free != vec![None; text.matches("fne").count()] {
                wrong += &format!("\n{name} {text:?}: {kept:?}, {free:?}");
            }
        }
    }
    assert!(wrong.is_empty(), "not {expected:?}:{wrong}");
}

#[test]
fn block_quotes_stay() {
    assert_verdict(
        BlockQuote,
        &[
            (
                "md",
                "It is fne.\n\n> It is wrng\nand wrng.\n\nIt is fne.\n\n> [!NOTE]\n> It is fne.\n",
            ),
            ("md", "A Vec<Quote> is fne.\n\n<blockquote>\n\nIt is wrng.\n\nIt is wrng.\n"),
            ("html", "<p>It is fne.<blockquote><p>It is wrng."),
            ("md", "It is fne. {{< quote >}} It is wrng. {{< /quote >}} It is fne.\n"),
            ("md", "{{% quote %}}\nIt is wrng.\n{{% /quote %}}\n\nIt is fne.\n"),
            ("tex", "It is fne.\n\\quote\nIt is wrng.\n\\endquote\nIt is fne.\n"),
            (
                "tex",
                "\\newenvironment{note}{\\begin{quote}}{\\end{quote}}\\begin{note}It is wrng.\\end{note}It is fne.",
            ),
            ("md", "- It is fne.\n  > It is wrng.\n"),
            ("md", "<blockquote>\n\nIt is wrng.\n\n</blockquote>\n\nIt is fne.\n"),
            ("md", "```{epigraph}\nIt is wrng.\n```\n\n```{note}\nIt is fne.\n```\n"),
            ("md", "::: quote\nIt is wrng.\n:::\n\n::: tip\nIt is fne.\n:::\n"),
            ("md", "!!! quote\n\n    It is the wrng one of them.\n\nIt is fne.\n"),
            ("md", "::: {.wide .epigraph}\nIt is wrng.\n:::\n"),
            ("md", "{{< quote >}}\nIt is wrng.\n{{< /quote >}}\n\nIt is fne.\n"),
            ("mdx", "<PullQuote>\n\nIt is wrng.\n\n</PullQuote>\n\n<Quote />\n\nIt is fne.\n"),
            ("html", "<BLOCKQUOTE><p>It is wrng.</p></BLOCKQUOTE><p>It is fne.</p>"),
            ("rst", "It is fne.\n\n   It is wrng.\n\n   - It is wrng.\n\nIt is fne.\n"),
            ("rst", "- It is fne.\n\n  It is fne.\n\n     It is wrng.\n\n- It is fne.\n"),
            ("rst", ".. epigraph::\n\n   It is wrng.\n\n.. note::\n\n   It is fne.\n"),
            (
                "rst",
                "Term\n   It is fne.\n\n   It is fne.\n\nIt is fne.\n\n - It is fne.\n\nSo:\n\n  It is wrng.\n",
            ),
            ("adoc", "____\nIt is wrng.\n\nIt is wrng.\n____\n\nIt is fne.\n"),
            ("adoc", "[quote,Ann]\nIt is wrng.\n\n[NOTE]\nIt is fne.\n"),
            ("adoc", "[quote]\n--\nIt is wrng.\n\nIt is wrng.\n--\n\nIt is fne.\n"),
            ("org", "#+BEGIN_QUOTE\nIt is wrng.\n#+END_QUOTE\nIt is fne.\n"),
            ("tex", "\\begin{quote}It is wrng.\\end{quote}\n% \\begin{quote}\nIt is fne.\n"),
            ("typ", "#quote(block: true)[It is wrng.]\n\nIt is fne. #figure(quote[It is wrng.])\n"),
            (
                "txt",
                "> It is wrng.\n\nIt is fne, and she wrote:\n\n    It is the wrng one of them.\n",
            ),
            ("commit", "Make it fne\n\n> It is wrng.\n"),
            ("rust", "/// > It is wrng.\n///\n/// It is fne.\nfn a() {}\n"),
            (
                "ipynb",
                r#"{"cells": [{"cell_type": "markdown", "source": ["> It is wrng.\n", "\n", "It is fne."]}]}"#,
            ),
        ],
    );
}

#[test]
fn a_block_knows_that_it_is_in_a_block_quote() {
    let document = parse("one\n\n   two\n\nthree", format("rst"));
    let quoted: Vec<_> = document.places.iter().map(|place| place.in_quotation).collect();
    assert_eq!(quoted, [false, true, false]);
}

#[test]
fn quotations_stay() {
    assert_verdict(
        Quotation,
        &[
            ("md", "A fne man said, “It is wrng. It is wrng.” That is fne."),
            ("md", "A fne man said \"it is *wrng*\", a fne man (\"wrng\") and so fne."),
            ("md", "A fne man said, ‘The dogs’ bowl isn’t wrng,’ and that is fne."),
            ("md", "A fne man said, 'It is wrng.' That is fne."),
            ("md", "“It is wrng.\n\nIt is wrng.\n\nIt is wrng.” That is fne.\n\nIt is fne."),
            ("md", "“It is wrng.\n\n“It is wrng.” That is fne."),
            ("md", "The fne 5\" disk of the '90s is fne, and « it is wrng » is fne."),
            ("html", "<p>A fne <q>wrng</q> and &ldquo;it is wrng&rdquo; are fne.</p>"),
            ("tex", "A fne ``it is wrng'' and \\enquote{it is wrng} are fne."),
            (
                "tex",
                "A fne \\textquotedblleft it is wrng\\textquotedblright{} and \\og it is wrng\\fg{} are fne.",
            ),
            ("txt", "A fne `it is wrng' is fne, and ``it is wrng'' is fne."),
            ("adoc", "A fne \"`it is wrng`\" is fne."),
            ("man", "A fne \\(lqit is wrng\\(rq is fne.\n"),
        ],
    );
}

#[test]
fn expected_output_stays() {
    assert_verdict(
        ExpectedOutput,
        &[
            (
                "go",
                "// It is fne.\nfunc a() {\n\t// Output:\n\t// It is wrng\n\t//\n\t// It is wrng\n}\n",
            ),
            ("go", "func a() {\n\t// Unordered output: It is wrng\n}\n// It is fne.\n"),
            ("rust", "a(); //~ ERROR it is wrng\n\n// It is fne.\nb(); //~^ WARN it is wrng\n"),
            ("c", "// CHECK: it is wrng\n// ARM-NEXT: it is wrng\n// TODO: it is fne\n"),
            ("c", "int a; // expected-error it is wrng\n"),
            ("rust", "//@ error-pattern: it is wrng\n"),
            ("zig", "// :1:2: error: it is the wrng one of them\n"),
            ("julia", "# It is fne.\na()\n\n# output\n\n# It is wrng.\n\n# It is fne.\n"),
            ("julia", "#=\nIt is fne.\n\n# output\nIt is wrng.\n=#\n"),
            ("c", "// It is fne.\n// It has this output:\n// It is wrng.\nint a; // It is fne.\n"),
            ("swift", "a() // Prints It is wrng\n\n// Prints the fne one.\n"),
            ("solidity", "// It is fne.\n// ----\n// It is wrng.\n"),
            ("js", "a() // Error: it is wrng\n"),
            ("ruby", "a # => it is the wrng one of them\n"),
            ("python", "a()  # E: it is wrng\n"),
        ],
    );
}

#[test]
fn headings_that_have_anchors_stay() {
    assert_verdict(
        Anchor,
        &[
            ("md", "## The wrng one\n\nIt is fne.\n\nThe wrng one\n---\n"),
            (
                "md",
                "---\ntitle: The wrng one\ndescription: It is fne.\n---\n<h2>The wrng one</h2>\n\nIt is fne.\n",
            ),
            ("mdx", "<Heading>The wrng one</Heading>\n\nIt is fne.\n"),
            ("rst", "The wrng one\n====================\n\nIt is fne.\n"),
            (
                "adoc",
                "== The wrng one\n\n.The fne caption\nIt is fne.\n\nThe wrng one\n------------\n",
            ),
            ("txt", "## The wrng one\n\nIt is [fne](#the-one).\n"),
            ("org", "* TODO The wrng one\nIt is fne.\n"),
            ("man", ".SH The wrng one\nIt is fne.\n"),
        ],
    );
    for (name, text) in [("html", "<h1>The fne one</h1>"), ("tex", "\\section{The fne one}")] {
        assert_eq!(verdicts(name, text, "fne", "fine"), [None], "{name}");
    }
}

#[test]
fn the_names_of_links_stay() {
    assert_verdict(
        Name,
        &[
            ("md", "See [the wrng one], [the wrng one][] and [a fne one][b] or [a fne one](c).\n"),
            ("md", "![The wrng picture of it]\n\n[the wrng picture of it]: a.png\n"),
            ("md", "```{glossary}\nThe wrng term\n  It is fne.\n```\n"),
            ("rst", "See `the wrng one`_, wrng_, _`the wrng one` and `a fne one <b>`__ here.\n"),
            ("rst", "See `the wrng one <b>`_, :term:`wrng one` and :ref:`a fne one <b>`.\n"),
            ("rst", ".. glossary::\n\n   The wrng term\n      It is fne.\n"),
            ("txt", "See [the wrng one] for a fne one.\n\n[the one]: a.md\n"),
            ("python", "\"\"\"See `the wrng one`_ for a fne one.\"\"\"\n"),
            ("org", "A <<<wrng one>>> is fne.\n\nSee the wrng one.\n"),
            ("html", "<option>The wrng one</option><option value=a>The fne one</option>"),
            ("pot", "msgid \"\"\n\"It is wrng.\"\nmsgstr \"\"\n"),
        ],
    );
}

#[test]
fn what_may_be_code_stays() {
    assert_verdict(
        MaybeCode,
        &[
            (
                "tex",
                "\\begin{mine}It is wrng.\\end{mine}\\begin{itemize}\\item It is fne.\\end{itemize}",
            ),
            ("tex", "\\mine\n  {it is wrng}\n\n{\\small It is fne.}\n"),
            ("tex", "{\\small\\ttfamily it {is} wrng} It is fne."),
            ("md", ":::{mine}\nIt is wrng.\n:::\n\nIt is fne.\n"),
            ("md", "    It is the wrng one of them.\n\nIt is fne.\n"),
            ("adoc", "[mine]\nIt is wrng.\n\n[tabs]\n====\nIt is fne.\n====\n"),
            ("org", "#+begin_mine\nIt is wrng.\n#+end_mine\nIt is fne.\n"),
            ("c", "// X86: it is wrng\n// NOTE: it is fne\n"),
            ("go", "// It is wrng.\nimport \"C\"\n"),
        ],
    );
    assert_eq!(
        verdicts("md", "Call `the_wrng` now.\n\n    wrng\n", "wrng", "wrgn"),
        [Some(MaybeCode); 2]
    );
}

#[test]
fn what_is_lined_up_keeps_its_width() {
    let cases = [
        ("rst", "+----------+---+\n| The wrng | a |\n+----------+---+\n\nIt is fne.\n"),
        ("rst", "======== =====\nThe wrng A fne one\n\nThe wrng b\n======== =====\n\nIt is fne.\n"),
        ("md", "+----------+---+\n| The wrng | a |\n+----------+---+\n\nIt is fne.\n"),
        ("md", "| The wrng | a |\n|----------|---|\n\n| The fne | a |\n|-|-|\n"),
        ("txt", "The wrng one\n============\n\nIt is fne.\n"),
    ];
    assert_verdict(Columns, &cases);
    for (name, text) in cases {
        assert!(verdicts(name, text, "wrng", "rung").iter().all(Option::is_none), "{text}");
    }
}

#[test]
fn only_the_edit_that_changes_the_structure_is_left_out() {
    for (name, middle, old, new) in [
        ("md", "X 1. is the number.", "X ", ""),
        ("md", "It goes on\nX\nand on.", "X", ""),
        ("md", "It is X a* star.", "X ", "*"),
        ("md", "X is the mark.", "X", "```"),
        ("md", "| X | b |\n|-|-|", "X", "a | c"),
        ("rst", "It ends so X\n\n- with this", "X", "::\n\n.."),
        ("tex", "It is 5 X of all.", "X", "%"),
        ("tex", "It is a X b.", "X", "&"),
        ("org", "X is the mark.", "X", "#"),
        ("typ", "It is X of all.", "X", "//"),
        ("html", "<p>It is X of all.</p>", "X", "<b"),
        ("c", "/* It is the X of all. */", "X", "*/"),
    ] {
        let plain = if name == "c" { "/* It is fne. */" } else { "It is fne." };
        let text = format!("{plain}\n\n{middle}\n\n{plain}\n");
        let edit =
            |at: usize, old: &str, replacement| Edit { span: at..at + old.len(), replacement };
        let edits = [
            edit(text.find("fne").unwrap(), "fne", "fine"),
            edit(text.find(old).unwrap(), old, new),
            edit(text.rfind("fne").unwrap(), "fne", "fine"),
        ];
        let verdicts = parse(&text, format(name)).guard(&text, format(name), &edits);
        assert!(matches!(verdicts[..], [None, Some(_), None]), "{name} {middle:?}: {verdicts:?}");
    }
}

#[test]
fn of_two_edits_of_the_same_words_the_first_is_made() {
    let text = "Use it in order to win.";
    let edits =
        [(7..18, "to"), (10..15, "ordr")].map(|(span, replacement)| Edit { span, replacement });
    assert_eq!(parse(text, format("md")).guard(text, format("md"), &edits), [None, Some(Overlap)]);
}

#[test]
fn ordinary_edits_next_to_markup_pass() {
    for (name, text, old, new) in [
        ("md", "- **Server** starts.", "**Server", "The **server"),
        ("md", "See [it](a) then.", "it](a)", "it](a),"),
        ("md", "The the `a` is here.", "The the", "The"),
        ("md", "Open the\nthe file.", "\nthe", ""),
        ("md", "So `a` here.", "`a`", "`a` is"),
        ("md", "Use nodejs here.", "nodejs", "Node.js"),
        ("rust", "// It is a\n// apple here.\n", "a\n// apple", "an\n// apple"),
        ("yaml", "summary: 'It doesnt start.'", "doesnt", "doesn''t"),
    ] {
        assert_eq!(verdicts(name, text, old, new), [None], "{text:?}");
    }
}

#[test]
fn each_part_of_a_long_text_is_guarded() {
    for separator in ["\n\n", " "] {
        let text = format!("It is a *fne* line\nX 1. and it goes on.{separator}").repeat(4000);
        let mut parts = 0;
        for document in
            parse_in_parts(&text, format("md"), 40_000).filter(|it| it.tokens.len() > 99)
        {
            let at = |key| {
                let last = document.tokens.iter().rev().skip(20).find(|it| document.key(it) == key);
                last.unwrap().span.start as usize
            };
            let (fine, harmful) = (at("fne"), at("x"));
            let edits = [(fine..fine + 3, "much finer"), (harmful..harmful + 2, "")];
            let verdicts = edits.map(|(span, replacement)| {
                document.guard(&text, format("md"), &[Edit { span, replacement }])[0]
            });
            assert_eq!(verdicts, [None, Some(Structure)]);
            parts += 1;
        }
        assert!(parts > 2);
    }
}
