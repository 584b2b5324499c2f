"""Mines real corrections: paragraphs before and after the commits that speak of mending prose."""

import json
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

from . import clones, fetch, pins
from .pins import Source

_SUBJECT = re.compile(
    r"(?i)typo|gramm[ae]|spell|wording|proof-?read|punctuat|english|copy-?edit|capitali[sz]"
    r"|apostroph|\bcommas?\b|hyphen|missing (?:word|article)|(?:duplicated?|repeated|extra) word"
)
_FORMATS = {
    **dict.fromkeys(("md", "markdown", "txt", "rmd", "erb"), "markdown"),
    **{"mdx": "mdx", "rst": "rst", "adoc": "asciidoc", "asciidoc": "asciidoc", "tex": "latex"},
}
_COMMENT_MARK = re.compile(r"(?m)^[ \t]*(?://[/!]?|/?\*+/?|#'?|--|\"\"\")?[ \t]*")

# A commit that changes more is a rewrite, or the work of a tool.
_MOST_HUNKS = 300
_MOST_LINES = 12


def _commits(clone: Path, source: Source) -> list[str]:
    log = clones.git(clone, "log", "--no-merges", "--format=%H %s", source.version)
    lines = log.decode(errors="replace").split("\n")
    return [line[:40] for line in lines if _SUBJECT.search(line)]


def _paragraphs(hunk: str) -> Iterator[tuple[str, str]]:
    """Each run of lines with a change in it, before and after. Empty lines end a run."""
    for run in re.split(r"\n(?: [ \t/*#]*\n)+", hunk):
        lines = run.split("\n")
        before, after = ([it[1:] for it in lines if it[:1] in (" ", sign)] for sign in "-+")
        changed = sum(line.startswith(("-", "+")) for line in lines)
        if before and after and 0 < changed <= 2 * _MOST_LINES:
            yield "\n".join(before), "\n".join(after)


def _rows(source: Source, patch: str) -> Iterator[dict[str, str]]:
    """The changed paragraphs of one commit. Those of source code lose their comment marks."""
    if patch.count("\n@@ ") > _MOST_HUNKS:
        return
    for file in patch.split("\ndiff --git ")[1:]:
        head, *hunks = re.split(r"\n@@ [^\n]*\n", file.replace("\r", ""))
        markup = _FORMATS.get(head.rstrip().rpartition(".")[2].lower())
        for pair in (pair for hunk in hunks for pair in _paragraphs(hunk)):
            plain = (textwrap.dedent(it) if markup else _COMMENT_MARK.sub("", it) for it in pair)
            row = dict(zip(("before", "after"), plain, strict=True))
            yield row | {"format": markup or "markdown", "source": source.name}


def _mine(work: Path, source: Source, path: Path) -> None:
    clone = fetch.archive(work, source)
    wanted = [f":(icase){glob}" for glob in source.files]
    options = ("--stdin", "-r", "-p", "-U5", "--diff-filter=M")
    commits = "".join(f"{commit}\n" for commit in _commits(clone, source))
    patches = clones.git(clone, "diff-tree", *options, "--", *wanted, lines=commits)
    rows = (
        json.dumps(row) + "\n"
        for patch in re.split(r"(?m)^[0-9a-f]{40}$", patches.decode(errors="replace"))
        for row in _rows(source, patch)
    )
    unfinished = path.with_suffix(".part")
    unfinished.write_text("".join(dict.fromkeys(rows)), encoding="utf-8")
    unfinished.rename(path)


def mined(work: Path) -> list[Path]:
    """The file of each pinned project."""
    sources = pins.of_kind("corrections")
    return [work / "corrections" / f"{it.slug}-{it.version[:8]}.jsonl" for it in sources]


def run(work: Path) -> None:
    """Mine the paragraphs that projects' commits corrected."""
    (work / "corrections").mkdir(exist_ok=True)
    for source, path in zip(pins.of_kind("corrections"), mined(work), strict=True):
        if not path.exists():
            _mine(work, source, path)
