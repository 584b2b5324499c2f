//! Typst, Org, manual pages, and the components of Vue, Svelte and Astro.

use gramd_prose::{Format, parse};

use crate::{assert_reads, assert_teh_is_checked};

#[test]
fn typst() {
    assert_reads(
        "typst",
        &[
            (
                "#set text(font: \"teh\")\n= Head <teh>\nIt's *one*~and // teh\n_two_.",
                "head | it's one and two .",
            ),
            (
                "See @teh, `teh`, $teh$, #teh and https://a.org.",
                "see <code> , <code> , <code> , <code> and <url> .",
            ),
            ("A #link(\"teh\")[b c] d#footnote[Its source] e.", "a b c d ( its source ) e ."),
            ("#emph[One] and\n#teh(1) two.", "one and <code> two ."),
            ("- one\n  more\n+ two\n/ Term: three", "one more | two | term | three"),
            (
                "#figure(image(\"teh\"), caption: [A fox]) <teh>\n\n```c\nteh\n```\n#table([a], [b])",
                "a fox | a | b",
            ),
            ("#let teh(x) = { let y = \"teh\"; [One] }\n#import \"teh\": teh\nTwo", "one | two"),
        ],
    );
}

#[test]
fn a_long_typst_file_is_not_cut_inside_code() {
    let text = "One two.\n\n#let teh = (\n\n  teh: 1,\n)\n\n".repeat(10_000);
    let document = parse(&text, Format::Typst);
    assert_eq!(document.tokens.len(), 30_000);
}

#[test]
fn org() {
    assert_reads(
        "org",
        &[
            (
                "#+TITLE: Notes\n#+OPTIONS: teh\n** TODO [#A] Head [1/2] :teh:\nSCHEDULED: <2020-01-01 Wed>\n:PROPERTIES:\n:ID: teh\n:END:\nText",
                "notes | head | text",
            ),
            (
                "Use =teh=, ~a\nteh~, *one /two/* and $teh$ {{{teh(a)}}}.",
                "use <code> , <code> , one two and <code> <code> .",
            ),
            (
                "See [[teh][the /guide/]], [[*Teh]] and it[fn:1][fn::Its note].",
                "see the guide , <code> and it ( its note ) .",
            ),
            (
                "#+BEGIN_SRC c\nteh\n#+end_src\n#+begin_quote\nOne\n#+end_quote\n: teh\n# teh\nTwo",
                "one | two",
            ),
            (
                "- [X] one\n  more\n1. term :: two\n\n| a | b c |\n|---+---|\n[fn:1] Note",
                "one more | term | two | a | b c | note",
            ),
            ("* COMMENT teh\n** teh\nteh\n* Head\n\\begin{align}\nteh\n\\end{align}", "head"),
        ],
    );
}

#[test]
fn man() {
    assert_reads(
        "man",
        &[
            (
                ".TH TEH 1\n.SH \"SEE ALSO\"\nOne\n.\\\" teh\nand \\fItwo\\fP \\\" teh\n.BR teh (1),\ndon\\(aqt\n.B \\-\\-teh",
                "see also | one and two <code> , don't <code>",
            ),
            (
                ".SH SYNOPSIS\n.B teh\nteh\n.SH OPTIONS\n.TP\n\\fBteh\\fR\nOne\n.IP teh 4\nTwo",
                "synopsis | options | one | two",
            ),
            (
                ".de X\nteh\n..\n.ie n \\{\\\nteh\n.\\}\n.nf\nteh\n.fi\n.EX\nteh\n.EE\n.TS\nteh\n.TE\nText",
                "text",
            ),
            (
                ".Dd May 1\n.Sh NAME\n.Nd does it\n.Bl -tag\n.It Fl teh\nThe\n.Nm\ntool reads\n.Ar teh .\n.El\n.Bd -literal\nteh\n.Ed",
                "name | does it | the <code> tool reads <code> .",
            ),
        ],
    );
    assert_teh_is_checked(
        "man",
        "spelling",
        false,
        &[".SH NAME\nteh \\- a tool\n.PP\nRun teh now"],
    );
    assert_teh_is_checked("man", "spell", false, &["Run \\fBgit teh\\fR now", "The\n.I teh\nfile"]);
    assert_teh_is_checked(
        "man",
        "spell",
        true,
        &["\\fBRun\\fR teh \\fItool\\fR", ".I Never open teh file"],
    );
}

#[test]
fn components() {
    assert_reads(
        "vue",
        &[
            (
                "<script setup>\n// One\nlet teh = '<p>teh'\n</script>\n<template>\n<p :a=\"b > teh\">Two {{ a <teh }} three</p>\n<template v-if=\"a\"><A>Save</A>\n<Btn>Open</Btn><Btn>Shut</Btn></template>\n</template>\n<style>a { teh: 1 }</style>\n<i18n>\nteh\n</i18n>",
                "one | two <code> three | save open | shut",
            ),
            ("<template lang=\"pug\">\np teh\n</template>", ""),
        ],
    );
    assert_reads(
        "svelte",
        &[(
            "{#if a < teh}One {f('}', teh)} two{:else}<p on:click={() => teh}>Three</p>{/if}",
            "one <code> two | three",
        )],
    );
    assert_reads("svelte", &[("One {/’", "one")]);
    assert_reads(
        "astro",
        &[(
            "---\n// One\nconst teh = 1\n---\n<ul>{a.map((teh) => (<li>Two {teh}<br>more</li>))}</ul>{a && <>Three</>}",
            "one | two <code> more | three",
        )],
    );
}
