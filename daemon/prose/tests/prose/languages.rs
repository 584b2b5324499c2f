//! Text that is marked as another language, and the inline switches of LTeX, textlint and Sphinx.

use crate::{assert_reads, assert_tells_apart};

#[test]
fn marked_text_is_not_checked_as_english() {
    assert_tells_apart(
        "html",
        &[
            "<p>prose <i lang=\"es\">teh</i> <span translate=\"no\">teh</span> <b lang=en-GB>prose</b>",
            "<div lang=\"fr\"><div>teh</div>teh <i lang=\"en\">prose</i> teh</div>prose",
            "<html lang=\"de\"><p>teh<p lang=\"en\">prose<p>teh",
            "<ul><li lang=\"fr\">teh<ul><li>teh</ul>teh<li>prose</ul><img lang=\"fr\" alt=\"teh\">prose",
        ],
    );
    assert_tells_apart(
        "md",
        &[
            "prose <span lang=\"fr\">teh</span> [teh]{lang=fr} prose",
            "<div lang=\"fr\">\n\nteh\n\n</div>\n\nprose\n\n::: {lang=fr}\nteh\n:::\n\nprose",
            "---\nlang: fr\ntitle: teh\n---\nteh",
            "---\nlang: go\n---\nprose",
        ],
    );
    assert_tells_apart("rust", &["// <div lang=\"fr\">\n\n// prose"]);
    assert_tells_apart(
        "tex",
        &[
            "prose \\foreignlanguage{french}{teh} \\textgerman[a]{teh} \\foreignlanguage{british}{prose} \\foreignquote{dutch}{teh}",
            "\\begin{otherlanguage*}{french}teh \\textenglish{prose} teh\\end{otherlanguage*} prose \\begin{german}teh\\end{german} prose",
            "{\\selectlanguage{french}teh} prose \\selectlanguage{ngerman} teh \\selectlanguage{english} prose",
            "\\usepackage[english,french]{babel}\n\\begin{document}teh",
            "\\usepackage[main=english,french]{babel}\n\\begin{document}prose",
        ],
    );
    assert_tells_apart(
        "typ",
        &[
            "prose #text(lang: \"fr\")[teh] #[#set text(lang: \"de\"); teh] prose\n#set text(lang: \"fr\")\nteh #text(lang: \"en\")[prose] teh",
        ],
    );
    assert_tells_apart("adoc", &[":lang: fr\n\nteh"]);
    assert_tells_apart("org", &["#+LANGUAGE: fr\nteh"]);
    assert_tells_apart(
        "dita",
        &["<p>prose <ph xml:lang=\"fr\">teh</ph></p><p xml:lang=\"de\">teh</p><p>prose</p>"],
    );
    assert_tells_apart("tsx", &["<p>prose <i lang=\"fr\">teh</i></p>"]);
}

#[test]
fn other_checkers_switches_are_obeyed() {
    assert_tells_apart(
        "tex",
        &[
            "% LTeX: enabled=false\nteh\n%ltex:enabled=true\nprose",
            "% LTeX: language=de-DE\nteh\n% LTeX: language=en-US dictionary+=teh\nprose teh",
            "% In LTeX: enabled=false\nprose",
        ],
    );
    assert_tells_apart(
        "md",
        &[
            "[comment]: <> \"LTeX: enabled=false\"\n\nteh\n\n<!-- LTeX: enabled=true -->\n\nprose",
            "<!-- textlint-disable -->\n\nteh\n\n<!-- textlint-enable -->\n\nprose `<!-- textlint-disable -->` prose",
            "<!-- textlint-disable no-todo -->\n\nprose\n\n<!-- textlint-disable a, spelling -- why -->\n\nteh",
            "```{spelling:word-list}\nteh\n```\n\nteh prose",
            "{spelling:word}`teh` teh prose",
        ],
    );
    assert_tells_apart(
        "rst",
        &[
            "teh prose\n\n.. spelling:word-list::\n\n   one\n   teh\n\nprose",
            ".. spelling:: teh\n\nteh prose",
            ":spelling:word:`teh` teh prose",
            ".. LTeX: enabled=false\n\nteh",
        ],
    );
}

#[test]
fn a_foreign_phrase_stands_in_its_sentence_as_a_name() {
    assert_reads(
        "html",
        &[("It grew in <i lang=la>in vitro</i> tests", "it grew in <code> tests")],
    );
}
