//! What each format's reader takes for prose.

use std::path::Path;

use gramd_prose::{Format, Role, parse};

use crate::{assert_reads, format};

#[test]
fn text() {
    assert_reads(
        "text",
        &[
            (
                "Title\n=====\nSome text\n\n- one\n  more\n- two",
                "title | some text | one more | two",
            ),
            ("Run:\n\n    make all\n    make test\n\nDone.", "run : | done ."),
            ("Run:\n$ make all\n```\nteh\n```\nDone.", "run : | done ."),
            ("> quoted and\n> wrapped", "quoted and wrapped"),
            (
                "    An indented paragraph is still\n    read as prose.",
                "an indented paragraph is still read as prose .",
            ),
        ],
    );
}

#[test]
fn markdown() {
    assert_reads(
        "markdown",
        &[
            ("---\nlayout: teh\n---\n# Head {#id}\nText", "head | text"),
            ("+++\nslug = 'teh'\n+++\n## Head {/*some-id*/}", "head"),
            ("Use `a\nb`, $x + y$ and <https://a.org> now.", "use <code> , <code> and <url> now ."),
            ("It costs $5 or $6.", "it costs <num> or <num> ."),
            ("One\n\n```\nteh\n```\n\n    we could of left it\n\nTwo", "one | two"),
            ("| a b | c |\n|---|---|\n| d | `e` |", "a b | c | d | <code>"),
            ("A note[^1] and[^x] more [3].\n\n[^1]: Its text.", "a note and more . | its text ."),
            (
                "See [the guide][nowhere], [this] and [that](a/teh 'teh').",
                "see the guide , this and that .",
            ),
            ("> [!NOTE]\n> Wrapped in\n> a quote.", "wrapped in a quote ."),
            ("- [x] done\n- to\n  do\n  1. nested", "done | to do | nested"),
            (
                "Press <kbd>Ctrl C</kbd> <b>now</b><br>or<!-- teh --> <name>.",
                "press <code> now or <code> .",
            ),
            ("Don&#39;t caf&eacute; &amp; a\\_b don\\'t", "don't café & <code> don't"),
            ("un*believ*able `Vec`'s end", "<code> <code> end"),
            (
                "![A red fox](a.png)\n\nClick ![teh](b.png) twice.",
                "a red fox | click <code> twice .",
            ),
            (
                "<table><tr><td>One <code>x</code></td>\n<td>Two</td></tr></table>",
                "one <code> | two",
            ),
            ("<!--\nteh\n\nteh\n-->\n<pre>\nteh\n</pre>\n\nText", "text"),
            ("{{< note >}}\nUse {{< param \"a b\" >}} now.\n{{< /note >}}", "use <code> now ."),
            ("{% highlight c %}\nint teh;\n{% endhighlight %}\nText", "text"),
            (
                ":::tip\nOne\n:::\n\n!!! note\n\n    This is the text of it.",
                "one | this is the text of it .",
            ),
            ("<Note>\nSome **bold** [text](a).\n</Note>", "some bold text ."),
            ("<Demo>\n```js\nteh\n\nteh\n```\n</Demo>\n\nText", "text"),
            (
                "<Card a={() => 1}\n  b=\"teh\">\n\n    This is the text of it.\n\n</Card>",
                "this is the text of it .",
            ),
            ("A <Step n={1}>first step</Step> here", "a first step here"),
            (
                "     This paragraph was cut out of\n     a nested list.",
                "this paragraph was cut out of a nested list .",
            ),
            ("    let teh = new Thing();", ""),
        ],
    );
}

#[test]
fn mdx() {
    assert_reads(
        "mdx",
        &[
            ("import {A} from './a'\nexport const b = {\n  teh: 1 }\n\nText", "text"),
            ("{/* teh\n\nteh */}\n\nA {/* teh */} sum {1 + 2} here", "a sum <code> here"),
            (
                "<Tabs>\n    <Tab>\n        Short text\n    </Tab>\n</Tabs>\n\n    More",
                "short text | more",
            ),
        ],
    );
}

#[test]
fn rst() {
    assert_reads(
        "rst",
        &[
            ("=====\nTitle\n=====\n\nSub\n---\nText", "title | sub | text"),
            (
                "Use ``a\nb``, :func:`c`, `d`, |e| and *f g* [1]_.",
                "use <code> , <code> , <code> , <code> and f g .",
            ),
            (
                "See `the guide <http://a.org>`_, :ref:`this <x>`, Python_ and __init__.",
                "see the guide , this , python and <code> .",
            ),
            ("Like so::\n\n    teh\n\n    teh\n\nDone ::\n\n  teh", "like so : | done"),
            (">>> teh\nteh\n\nText", "text"),
            (
                ".. code-block:: c\n   :linenos:\n\n   teh\n\n.. teh\n   teh\n\n.. _teh: http://a.org\n\nText",
                "text",
            ),
            (".. note:: One and\n   two.\n\n   Three.", "one and two . | three ."),
            (".. py:function:: teh(a)\n   :noindex:\n\n   Does it.", "does it ."),
            (":param teh: The first\n    value.\n:type teh: teh", "the first value ."),
            ("- one\n  more\n- two\n\n#. three", "one more | two | three"),
            ("term\n    Its meaning.\n\n.. [1] A note.", "term | its meaning . | a note ."),
            ("+---+-----+\n| a | b c |\n+---+-----+\n\n==  ==\nd   e\n==  ==", "a | b c | d | e"),
            ("PEP: 1\nTitle: teh\nAuthor: teh\n\nText", "text"),
        ],
    );
}

#[test]
fn asciidoc() {
    assert_reads(
        "asciidoc",
        &[
            (
                "= Title\nTeh Author\n:toc: teh\n\n== Part\n\nText\n// teh\ngoes on",
                "title | part | text goes on",
            ),
            (
                "[source,c]\n.Listing\n----\nteh\n\nteh\n----\n\n////\nteh\n////\n\n  teh\n\nText",
                "listing | text",
            ),
            ("[source]\nteh\n\n[NOTE]\n====\nOne\n====\n\nTIP: Two", "one | two"),
            (
                "Use `a b`, +c d+, {e}, kbd:[F1] and *_f g_* [.x]#h#.",
                "use <code> , <code> , <code> , <code> and f g h .",
            ),
            (
                "See https://a.org[the site^], <<id,this>>, <<id>> or link:a[].",
                "see the site , this , <code> or <url> .",
            ),
            ("A factfootnote:[Its source] stands.", "a fact ( its source ) stands ."),
            (
                "* one\nmore\n** two\n+\nthree\n\nterm:: four\n\nimage::teh.png[]",
                "one more | two | three | term | four",
            ),
            ("|===\n|a b |c\n\n2+|d\ne\n|===", "a b | c | d e"),
            ("one;; two", "one | two"),
            ("Name\n----\nText", "name | text"),
        ],
    );
}

#[test]
fn html() {
    assert_reads(
        "html",
        &[
            (
                "<!DOCTYPE html><title>Head</title><style>teh{}</style><script>a<b;'</p>teh'</script><p>Text",
                "head | text",
            ),
            ("<code title='Runs the tests'>check</code>", "runs the tests | <code>"),
            ("<nav><nav>teh</nav>teh</nav><pre>teh</pre><p title='teh'>One<p>Two", "one | two"),
            (
                "<p>It&rsquo;s <code>a <b>b</b></code>s in\n<a href=x>caf&eacute;</a><sup>1</sup>.<!-- teh -->",
                "it's <code> in café .",
            ),
            ("<ul><li>a &lt; b<br>c<li>d</ul><td>e</td><a hre", "a < b c | d | e"),
            ("<p>An <code>open</p><p>Next", "an <code> | next"),
        ],
    );
}

#[test]
fn latex() {
    assert_reads(
        "latex",
        &[
            (
                "\\usepackage{teh}\nteh\n\\begin{document}\n\\section*{Head}\\label{teh}Text\n\\end{document}\nteh",
                "head | text",
            ),
            (
                "Let $a$ and \\(b\\) be % teh\n% teh\n\\emph{very} \\texttt{teh} \\verb|}|.\n\nNext",
                "let <code> and <code> be very <code> <code> . | next",
            ),
            (
                "So\n\\begin{align*}\nteh\n\\end{align*}\nholds.\\begin{verbatim}\nteh\\end{verbatim}",
                "so <code> holds .",
            ),
            (
                "A way~\\cite{teh} is in \\cite{teh}, Table~\\ref{t}.",
                "a way is in <code> , table <num> .",
            ),
            (
                "``Caf\\'e'' na\\\"{i}ve hy\\-phen 5\\% --- \\LaTeX{} ok",
                "\" café \" naïve hyphen <num> — <code> ok",
            ),
            ("A fact\\footnote{Its source} \\href{teh}{stands}.", "a fact ( its source ) stands ."),
            (
                "\\begin{itemize}\\item one \\item[x] two\\end{itemize}\\begin{tabular}{ll}a & b \\\\ c\\end{tabular}",
                "one | two | a | b | c",
            ),
        ],
    );
}

#[test]
fn commit() {
    let scissors = "# ------------------------ >8 ------------------------";
    assert_reads(
        "commit",
        &[
            ("fix(cli)!: Add a flag\n\nIt is\n# teh\nneeded.\n", "add a flag | it is needed ."),
            (&format!("Add it\n\n{scissors}\n+We could of left.\n"), "add it"),
            (&format!("Add it\n\n; teh\n;{}\nteh", &scissors[1..]), "add it"),
            (
                "[PATCH v2] net: Add it\n\nWhy.\n\nFixes: teh\nSigned-off-by: Teh\n  Teh\n",
                "add it | why .",
            ),
            ("Add it\n\n  tool --to teh\n", "add it"),
            ("Merge branch 'teh' into teh\n\nWhy.", "why ."),
            ("# teh\n\n", ""),
        ],
    );
}

#[test]
fn sentences_know_their_block_and_role() {
    use Role::*;
    let blocks = |text, name| -> Vec<_> {
        parse(text, format(name)).sentences.iter().map(|s| (s.block, s.role)).collect()
    };
    assert_eq!(
        blocks("# A\n\nOne. Two.\n\n- b\n\n| c |\n|---|", "md"),
        [(0, Heading), (1, Paragraph), (1, Paragraph), (2, ListItem), (3, Cell)]
    );
    assert_eq!(blocks("Add it\n\nWhy.", "commit"), [(0, Subject), (1, Paragraph)]);
    assert_eq!(blocks("/// # Errors", "rust"), [(0, Comment)]);
}

#[test]
fn formats_are_found_by_path_and_by_name() {
    let cases = [
        ("docs/A.MD", Some("markdown")),
        ("README", Some("text")),
        ("a.rst.txt", Some("rst")),
        (".git/COMMIT_EDITMSG", Some("commit")),
        ("a.tsx", Some("javascript")),
        ("CMakeLists.txt", Some("make")),
        ("requirements-dev.txt", None),
        ("ls.3p.in", Some("man")),
        ("libz.so.1", None),
        ("a.7z", None),
        ("package-lock.json", None),
        ("a.png", None),
        ("gramd", None),
    ];
    for (path, name) in cases {
        assert_eq!(Format::from_path(Path::new(path)).map(Format::name), name, "{path}");
    }
    for format in Format::all() {
        assert_eq!(Format::from_name(format.name()), Some(format));
    }
}

#[test]
fn wikilinks_keep_their_targets() {
    assert_reads(
        "markdown",
        &[
            (
                "See [[Teh notes]], ![[teh.png|100]] and [[a#teh]].",
                "see <code> , <code> and <code> .",
            ),
            ("[[Teh notes|My notes]] help.", "my notes help ."),
            ("| a |\n|---|\n| [[Teh\\|b]] |", "a | b"),
        ],
    );
}

#[test]
fn myst() {
    assert_reads(
        "markdown",
        &[
            ("```{note}\nOne\n```\nTwo", "one | two"),
            (
                "````{admonition} A title\n:class: teh\nOne\n```sh\nteh\n```\n````\nTwo",
                "a title | one | two",
            ),
            ("```{figure} teh.png\n---\nname: teh\n---\nIts caption\n```", "its caption"),
            ("```{image} teh.png\n:alt: A fox\n:class: teh\n```\nText", "a fox | text"),
            ("::::{grid} 2\n:::{grid-item-card} Head\n:link: teh\nOne\n:::\n::::", "head | one"),
            (":::{code-block} sh\n:caption: teh\n\necho teh\n:::\nText", "text"),
            ("```{code-cell} python\nteh\n```\n```{r teh}\nteh\n```\n```{teh}\nteh\n```", ""),
            ("```{eval-rst}\n.. note:: One\n\n.. teh::\n```", "one"),
            (
                "(teh)=\n# Head\n% teh\nA {term}`teh` b\n% teh\n\n+++ {\"teh\": 1}",
                "head | a <code> b",
            ),
            ("$$\n% teh\nteh\n$$", "<code>"),
            ("- item\n\n  ```{tip}\n  One\n  ```\n- next", "item | one | next"),
            ("````md\n```{note}\nteh\n```\n````", ""),
            ("::: {.callout-note}\nOne\n:::", "one"),
        ],
    );
}

#[test]
fn front_matter_gives_its_title_and_description() {
    let yaml = "---\ntitle: 'It''s here'\nlayout: teh\ndescription: >\n  One and\n  two.\n---\n";
    assert_reads(
        "markdown",
        &[
            (&format!("{yaml}Text"), "it's here | one and two . | text"),
            (
                "+++\ntitle = \"A \\\"b\\\"\"\nx = '''\ntitle = 'teh'\n'''\n+++\nText",
                "a \" b \" | text",
            ),
        ],
    );
    assert_reads("html", &[(&format!("{yaml}<p>Text"), "it's here | one and two . | text")]);
}

#[test]
fn alt_text_is_prose() {
    assert_reads(
        "html",
        &[
            ("<p><img src='teh' alt='A fox &amp; a dog'></p>", "a fox & a dog"),
            ("<p>Click <img alt=\"teh\"> twice.", "click <code> twice ."),
            ("<p>Look: <img alt=\"A red fox\"> Nice.", "look : | a red fox | nice ."),
            (
                "<meta content=\"Our site\" name=\"description\"><meta name=\"a\" content=\"teh teh\">",
                "our site",
            ),
        ],
    );
    assert_reads(
        "md",
        &[(
            "Look: ![A red fox](a) and <img alt='A grey dog'>",
            "look : | a red fox | and | a grey dog",
        )],
    );
    assert_reads(
        "rst",
        &[(".. image:: teh.png\n   :alt: A red\n      fox\n   :class: teh", "a red fox")],
    );
    assert_reads("adoc", &[("image::teh.png[A fox,width=1]\n\nimage::a[id=teh]", "a fox")]);
}

#[test]
fn containers_of_sphinx_and_beamer_have_titles() {
    let grid =
        ".. grid:: 2\n   :gutter: 1\n\n   .. grid-item-card:: Head\n      :link: teh\n\n      One";
    assert_reads("rst", &[(grid, "head | one")]);
    let talk = "\\title[teh]{Talk}\n\\begin{document}\\begin{frame}<1>[fragile]{Head}{Sub}\n\\item<2-> One\\begin{block}{Box}Two";
    assert_reads("latex", &[(talk, "talk | head | sub | one | box | two")]);
}

#[test]
fn the_tags_of_a_template_are_not_html() {
    assert_reads(
        "html",
        &[("{# teh #}<p>A {% if a <teh %} b {{ c|f(\"teh\") }}", "a <code> b <code>")],
    );
}

#[test]
fn drawn_tables_and_indented_commands_are_not_prose() {
    assert_reads(
        "text",
        &[
            ("Mode   Linux   Mac\nfast   teh     teh\n\nText", "text"),
            ("a | teh\n--+----\nb | teh", ""),
            ("-a    teh\n-bc   Shows all of the files", "shows all of the files"),
            (
                "It failed:\n\n  tool --shell=\"/a teh\" run\n\nRun:\n  git remote add teh teh",
                "it failed : | run :",
            ),
            (
                "Two things:\n\n  the first is short\n\n  Another one",
                "two things : | the first is short | another one",
            ),
            ("One.  Two and\nSix.  Ten", "one . | two and six . | ten"),
        ],
    );
}
