//! The less common places where each format has prose, or has code that looks like it.

use crate::{assert_reads, assert_tells_apart};

#[test]
fn asciidoc() {
    assert_tells_apart(
        "adoc",
        &[
            "So, \"`Open the `teh` prose.`\" and '`prose `teh` prose`' or (`\"teh\"`) $$teh teh$$.",
            "[cols=\"m,d\"]\n|===\n|teh\n\nteh\n|prose\n|teh |prose\n|===\nprose",
            "[cols=\"1,2*l\"]\n|===\n|prose |prose |prose\n\n|prose |teh d|prose\n2+|prose |teh\n|===",
            "[cols=\"d,m\"]\n[%header]\n|===\n|prose |prose\n.2+|prose |teh\n|teh\n|prose |teh\n|===",
            "|===\nl|teh\n|prose m|teh\na|\n[source]\n----\nteh\n----\nprose\n|a|prose\n|===",
            "[cols=\"1,a\"]\n|===\n|prose\n|\n!===\n!prose l!teh\n!===\n|===",
            ",===\nteh,teh\n,===\n\n[format=csv]\n|===\nteh,teh\n|===\n\nprose",
            "[source,sh]\nifdef::a[]\nteh\nendif::[]\n\nprose",
            "[source]\n.A prose title\n\n- teh\n\n[literal]\n== A prose title\n\nprose",
            "[plantuml, teh]\n--\nteh\n--\n\n[mermaid]\nteh\n\n[\"source\"]\nteh\n\n[passage]\nprose",
            "Term::\n\n  prose\n  prose\n\n  teh\n\n[normal]\n  prose",
            "ifdef::teh[prose]\nprose\nifndef::teh[prose]\n\nifdef::a[:teh: teh]\nifeval::[teh > 1]",
            ":a: teh \\\nteh\n\nSee {teh}/teh/[the prose] and {teh}[prose^].",
        ],
    );
}

#[test]
fn latex() {
    assert_tells_apart(
        "tex",
        &[
            "prose \\cite {teh} \\ref\n{teh} \\includegraphics[teh] % a\n {teh} \\unknown {teh} \\LaTeX {\\em prose}",
            "\\begin{BVerbatim}\nteh\n\\end{BVerbatim}\\begin {pythoncode*}{teh}\nteh\n\\end {pythoncode*} prose",
            "\\begin{tikzcd}teh\\end{tikzcd} prose \\begin{IEEEeqnarray*}{c}teh\\end{IEEEeqnarray*}",
            "\\lstnewenvironment{a}[1][]{teh}{teh}\\newminted[b]{c}{teh}\n\\begin{document}\\begin{a}teh\\end{a}\\begin{b}teh\\end{b}prose",
            "\\DefineVerbatimEnvironment{a}{Verbatim}{teh}\\newenvironment{b}{\\begin{alltt}}{teh}\\begin{a}teh\\end{a}\\begin{b}teh\\end{b}prose",
            "\\MakeShortVerb{\\|}|teh $| prose \\DeleteShortVerb{\\|} | prose | \\lstMakeShortInline[a]!!teh! prose",
            "\\mintinline{teh}|teh {| \\mintinline{c}{teh {a}} \\Verb+teh+ \\url{teh%} prose \\newmintinline{c}{}\\cinline|teh|",
            "\\newcommand\\a{teh}\\def\\b#1{teh #1}\\let\\c=\\teh\\NewDocumentCommand{\\d}{m}{\\texttt{teh}} prose \\d{all of the teh words}",
            "\\newcommand{\\bq}{\\begin{equation}}\\newcommand{\\eq}{\\end{equation}}\\bq teh \\eq prose \\be teh \\ee prose",
            "$teh \\\\$ prose $teh \\text{ if $teh$ teh}$ prose \\[teh\\\\\\] prose $\\$ teh$ prose",
            "\\iffalse teh \\ifx a teh \\fi teh \\else prose \\fi \\makeatletter teh \\makeatother prose",
            "\\begin{verbatim}\n\\begin{document}\nteh\n\\end{document}\n\\end{verbatim}\nprose \\verb|\\end{document}| prose",
            "\\documentclass{teh}\nteh\n\\title{prose}\\begin{abstract}prose\\end{abstract}\n\\begin{document}prose\n\\end{document}\nteh",
            "\\captionof{teh}{prose}\\footnotemark\\footnotetext[1]{prose}\\sidenote[][1]{prose} \\textcquote[1]{teh}{prose}",
            "\\hypertarget{teh}{%\n\\section{prose}\\label{teh}}\\begin{center}{\\Large prose}\\end{center}{prose}",
            "\\parbox[t]{teh}{prose}\\resizebox{teh}{!}{prose}\\texorpdfstring{prose}{teh} \\multirow{2}{teh}{prose}",
            "\\begin{minipage}[t]{teh}{prose}\\end{minipage}\\begin{theorem}[A prose title]prose\\end{theorem}",
            "\\section[A prose title]{prose}\\subfloat[A prose title]{\\input{teh}}\\item[A prose term]",
            "\\newcommand{\\a}{\\texttt}\\a{teh} prose",
            "\\RecustomVerbatimEnvironment{example}{Verbatim}{}\\begin{example}teh\\end{example}prose",
            "\\let\\note\\verbatim prose \\begin{note}teh\\end{note}\\verbatim teh \\endverbatim prose",
            "\\input teh prose \\tikz \\draw (teh); prose",
            "\\mybox{teh}{This is the prose of it.}{teh} \\shellcmd{all of the teh words} \\texttt{all of the teh words}",
        ],
    );
}

#[test]
fn markdown() {
    assert_tells_apart(
        "md",
        &[
            "\\begin{align*}\nteh \\\\\n\n- teh\n\\end{align*}\n\nprose\n\n$$\nteh\n\n+ teh\n$$\n\nprose\n\\[\nteh\n\\]",
            "- ```{note}\n  prose\n  ```\n1. prose\n\n    ```{figure} teh\n    :name: teh\n\n    prose\n    ```\n\nprose",
            "> ```{note}\n> :class: teh\n> prose\n> ```\n\n> :::{code} teh\n> teh\n> :::\n\nprose",
            "````{tab-set}\n```{tab-item} A prose title\n:sync: teh\nprose\n```\n````",
            "So \\(teh + 1\\) and \\begin{pmatrix} teh \\end{pmatrix} \\(prose\\)",
            "```{versionadded} teh prose\n```",
            "Term\n: prose\n\n    prose\n\n      ```\n      teh\n      ```",
            "See {ref}`the prose <teh>` and {func}`teh`.",
            "!!! teh \"A prose title\"\n\n::: tip A prose title\n:::\n\n::: {.teh title=\"A prose title\"}\n:::",
        ],
    );
    assert_tells_apart(
        "mdx",
        &[
            "<A b=\"teh\">{`\nteh\n\nteh ${`}`}\n`}</A>\n\nprose",
            "export const a = {\n  teh: `\n\nteh`,\n\n  teh: 1 }\n\nprose",
            "<A label=\"A prose label\">\n\nprose <A.B c=\"teh\">prose</A.B>",
            "prose {a.map(teh => {\n\nteh('}')\n})} prose `{` prose",
            "prose <A b={() => teh > 1} {...teh}>prose</A> <a b={{teh: 1}}>prose</a>",
            ":::note[A prose title]{teh}\nprose\n:::\n\n<Card\n  title=\"A prose title\"\n  a=\"teh teh\">\nprose\n</Card>",
        ],
    );
}

#[test]
fn typst() {
    assert_tells_apart(
        "typ",
        &[
            "A #footnote([prose], numbering: \"teh\") and #footnote(\"prose\") prose #emph(\"prose\") #raw(\"teh\")",
            "A #grid(columns: 2)[prose][prose] and #box(teh(a: [prose])) prose #link(\"teh\")[prose]",
            "See @teh[the prose] and @teh[p. 1].",
            "#figure(image(\"teh\", alt: \"prose\"), caption: \"prose\", kind: \"teh\")",
        ],
    );
}

#[test]
fn org() {
    assert_tells_apart(
        "org",
        &[
            "#+RESULTS:\n| teh |\nprose\n#+RESULTS[teh]: teh\n- teh\n- teh\n\nprose",
            "#+results:\n:results:\nteh\n\nteh\n:end:\nprose\n#+RESULTS:\n\nprose",
            "\\begin{equation} teh \\end{equation}\nprose \\cite{teh teh} call_a(teh, teh) src_c[:a teh]{teh}",
            "- \\begin{align} teh \\end{align} prose",
            "With <5 prose >9 and a << prose >> b <2020-01-01 teh>",
            "#+CAPTION[prose]: prose",
        ],
    );
}

#[test]
fn man() {
    assert_tells_apart(
        "man",
        &[
            ".ft CW\nteh\n.br\nteh\n\n.sp\n.B a\nteh\n.ft\nprose\n\\f(CWteh \\fBa\\fP teh\n.PP\nprose",
            ".de Xs\n.nf\n..\n.de Xe\n.fi\n..\n.Xs\nteh\n.Xe\nprose",
            ".ds a teh \\\nteh\n.Bf -literal\nteh\n.Ef\n.B\nteh\nprose",
            ".TS\nl l.\nteh\tT{\nprose\nT}\nteh\n.TE",
        ],
    );
}

#[test]
fn yaml() {
    assert_tells_apart(
        "yaml",
        &[
            "properties:\n  a:\n    default:\n      description: teh\n  default:\n    description: prose",
            "a:\n  type: object\n  default: {summary: teh}\nresponses:\n  default:\n    description: prose",
            "description: |2\n      all of the teh words\n\n  prose",
            "parameters:\n  example:\n    description: prose\n    example: {summary: teh}",
        ],
    );
}

#[test]
fn comments() {
    assert_tells_apart(
        "ps1",
        &[
            "\"$(a \"b #teh\" ')') #teh\" # prose",
            "<#\n.EXAMPLE\nGet-A for the teh words\n\nThis is the prose of it,\nprose.\n\nPS> teh\n\nReturns all prose.\n.LINK\nteh\n#>",
        ],
    );
    assert_tells_apart(
        "nix",
        &[
            "# prose\na' = \"${f \"#teh\"} #teh\"; /* prose */ b = ''\n# teh ''${a} ${\"''\"} #teh\n''; # prose",
        ],
    );
    assert_tells_apart(
        "ml",
        &[
            "(* prose (* prose *) prose *) let a' = '\"' (** prose [teh teh] {[ teh ]} *) \"(* teh *)\" {a|(* teh *)|a}",
            "(** prose\n{[\nteh\n]}\nprose *)",
        ],
    );
    assert_tells_apart(
        "erl",
        &[
            "%% @doc prose `teh teh' prose\na($%, teh, $\", \"% teh\", '% teh'). % prose",
            "-doc \"\"\"\nprose\n\"\"\".",
        ],
    );
    assert_tells_apart(
        "clj",
        &[";; prose\n(defn a \"prose\" [] (b \\; teh \\\" \"; teh\")) ; prose"],
    );
    assert_tells_apart("gleam", &["//// prose\n/// prose\nconst a = \"\n// teh\" // prose"]);
    assert_tells_apart(
        "sol",
        &[
            "// SPDX-License-Identifier: teh\n/// @notice prose\n/// @param teh prose\n/// @inheritdoc teh\nstring a = \"// teh\"; /* prose */",
        ],
    );
}

#[test]
fn a_cell_of_a_notebook_may_be_in_another_language() {
    let cell =
        |code: &str| format!(r#"{{"cells": [{{"cell_type": "code", "source": "{code}"}}]}}"#);
    let cells = [
        "%%time\\n# prose",
        "%%bash\\necho a#teh # prose",
        "%%writefile a.c\\n#teh\\n// prose",
        "%%other\\n# teh",
        "!curl a/#teh \\\\\\n b#teh\\na = %b c#teh\\n# prose",
    ];
    assert_tells_apart("ipynb", &cells.map(cell).each_ref().map(String::as_str));
}

#[test]
fn an_empty_link_stands_for_a_word() {
    assert_reads("md", &[("in [](#a) in <a href=\"b\"></a> in", "in <code> in <code> in")]);
    assert_reads("html", &[("in <a href=b></a> in <a id=c></a>it", "in <code> in it")]);
    assert_reads("typ", &[("in #link(<a>)[] in", "in <code> in")]);
    assert_reads("org", &[("in [[a][]] in", "in <code> in")]);
}

#[test]
fn a_word_may_be_broken_at_the_end_of_a_line() {
    assert_reads(
        "text",
        &[
            ("For infor-\n  mation, ask.", "for information , ask ."),
            ("> For infor-\n> mation", "for information"),
            (
                "Both pre-\nand post-\nWar, up-to-\ndate",
                "both pre - and post - war , up - to - date",
            ),
        ],
    );
}

#[test]
fn the_name_of_a_manual_page_is_not_the_subject_of_its_description() {
    assert_reads("man", &[(".Sh NAME\n.Nm tool\n.Nd do things", "name | <code> | do things")]);
}

#[test]
fn fences_in_plain_text() {
    assert_tells_apart(
        "txt",
        &[
            "Run:\n~~~\nall of the teh words\n```\n~~~\nprose\n\n~~~ sh\nteh\n\nteh\n~~~\nprose",
            "One\n~~~\nprose\n\nTwo\n~~~\nprose\n\n~~~\n\nprose\n\n~~~\n\n~~~~~\nprose\n~~~~~",
            "Title\n`````\n\nprose\n\n```\nteh\n\nprose",
        ],
    );
}

#[test]
fn short_admonitions_and_titles_of_data() {
    assert_tells_apart("md", &["!!! note\n    Some prose.\n", "!!! note\n\n    teh --all\n"]);
    assert_tells_apart("rst", &[".. csv-table:: A prose title\n\n   teh,teh\n"]);
}
