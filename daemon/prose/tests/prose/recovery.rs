//! Nothing that is unclosed, or that only looks like an opener, hides the rest of a file.

use crate::assert_tells_apart;

#[test]
fn in_markup() {
    assert_tells_apart(
        "md",
        &[
            "````{list-table}\n* - ```sh\n    teh\n    ```\n  - prose\n````\n\nprose",
            "````{note}\n```sh\nteh\n````\n\n```{tip}\nprose\n```",
            ":::{code-block} sh\nteh\n\nprose",
            "```{figure} a\n---\nname: teh\n\nprose\n```\n\nprose",
            "> ```\n> teh\n\n```{note}\nprose\n```",
        ],
    );
    assert_tells_apart(
        "tex",
        &[
            "It costs $5\n\nprose $teh$ prose",
            "\\begin{equation}teh\n\nprose \\[ a\n\nprose \\]",
            "\\begin{verbatim}\nteh\n\nprose \\iffalse\n\nprose",
            "\\begin{document}\n\\newcommand{\\stop}{\n\\end{document}}\nprose",
        ],
    );
    assert_tells_apart(
        "man",
        &[
            ".ig END\nteh\n.END\nprose\n.de A B\nteh\n.B\n.PP\nprose",
            ".de A\nteh\n.PP\nprose\n.TS\nteh\n.PP\nprose",
            ".if n \\{\\\n.br\n.PP\nprose",
            ".do ig\nteh\n..\n.EX\nteh\n.fi\nprose",
        ],
    );
    assert_tells_apart("org", &["#+begin_src c\nteh\n\nprose\n:PROPERTIES:\n:a: teh\n\nprose"]);
    assert_tells_apart("typ", &["prose `teh\n\nprose", "prose $teh\n\nprose"]);
    assert_tells_apart("adoc", &["[cols=\"m\"]\n|===\n|a\n\nprose"]);
}

#[test]
fn in_html() {
    assert_tells_apart(
        "html",
        &[
            "<script src=\"a\"/><p>prose<title/><p>prose",
            "<script>teh\n<p>prose<pre>teh<h1>prose</h1><svg><p>prose",
            "<p>prose<!-- teh\n<p>prose<a href=\"teh\n<p>prose",
        ],
    );
    assert_tells_apart(
        "svelte",
        &[
            "{@html `<script type=\"a\">${teh}${'<'}/script>`}\n<p>prose</p><script>// prose\nteh</script>",
            "<textarea bind:value /><p title=\"<style>\">prose {a.replace(/['{]/, teh)} prose</p>",
            "<p>{teh\n</p><p>prose</p>",
        ],
    );
    assert_tells_apart(
        "vue",
        &["<template><p>{{ '<script>' }} prose</p><p>{{ teh }\n<p>prose</p></template>"],
    );
    assert_tells_apart(
        "astro",
        &["<A set:html={`<style>`} /><p>prose</p>{a && <p>It's prose</p>}<p>prose's</p>"],
    );
    assert_tells_apart(
        "tsx",
        &["a = <p>prose</p>; b = <p>\nc = () => teh // prose\nd = <b>prose</b>"],
    );
}

#[test]
fn in_yaml() {
    let templated =
        "a:\n  {{- if teh }}\n  b: {{ teh | f \"c: d\" }}\n  {{- end }}\n  summary: prose\n";
    let broken = "a:\n  b: c: d\n  summary: prose\n";
    let quote = "a:\n  b: \"open\n  summary: prose\nc:\n  summary: prose";
    let jinja = "a:\n{% for b in teh %}\n  - summary: {{ teh }} prose\n{% endfor %}";
    assert_tells_apart("yaml", &[&templated.repeat(50), &broken.repeat(50), jinja, quote]);
}
