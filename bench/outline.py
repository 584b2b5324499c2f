"""Prints as JSON what cmark-gfm or docutils sees in each file of a folder, without the prose.

That is every element, with the targets of links and the anchors of headings.
"""

import json
import re
import sys
from pathlib import Path

import cmarkgfm
from cmarkgfm.cmark import Options
from docutils.core import publish_doctree
from docutils.nodes import Element

LINKS = ["ids", "names", "refid", "refname", "refuri", "morecols", "morerows"]
SETTINGS = {
    "report_level": 5,
    "halt_level": 5,
    "file_insertion_enabled": False,
    "raw_enabled": False,
    "syntax_highlight": "none",
}


def of_markdown(text: str) -> list[str]:
    # cmark would take front matter for a heading.
    text = re.sub(r"\A---\n.*?\n---\n", "", text, flags=re.DOTALL)
    html = cmarkgfm.github_flavored_markdown_to_html(text, Options.CMARK_OPT_UNSAFE)
    # A picture's description is prose.
    html = re.sub(r'\b(alt|title|aria-label)="[^"]*"', "", html)
    headings = re.findall(r"<h[1-6]>(.*?)</h[1-6]>", html, re.DOTALL)
    return re.findall(r"</?[A-Za-z][^<>]*>", html) + headings


def of_rst(text: str) -> list[str]:
    tree = publish_doctree(text, settings_overrides=SETTINGS)
    return [f"{it.tagname} {[it.get(name) for name in LINKS]}" for it in tree.findall(Element)]


if __name__ == "__main__":
    readers = {".md": of_markdown, ".rst": of_rst}
    paths = Path(sys.argv[1]).iterdir()
    print(json.dumps({it.name: readers[it.suffix](it.read_text("utf-8")) for it in paths}))
