#!/usr/bin/env python3
"""How CPU time and peak memory grow when a document is ten times as large."""

import os
import random
import subprocess
from collections.abc import Callable

from common import ROOT, Bench, BenchError, Row, main

# Linear growth gives 10 and quadratic growth 100. The margin is for caches and noise.
MOST = 15.0


def sentences(size: int, separator: str) -> str:
    """About that many bytes of the manual's own sentences, in a seeded order."""
    pages = " ".join(path.read_text() for path in sorted((ROOT / "docs").glob("*.md")))
    stock = [" ".join(part.split()) for part in pages.split(". ")]
    stock = [text for text in stock if text.replace(" ", "").replace(",", "").isalpha()]
    mean = sum(map(len, stock)) // len(stock)
    return separator.join(random.Random(1).choices(stock, k=size // mean))


MARKDOWN: dict[str, Callable[[int], str]] = {
    "paragraphs": lambda size: sentences(size, ".\n\n"),
    "one endless line": lambda size: sentences(size, ". "),
    "one endless sentence": lambda size: sentences(size, " and "),
    "one endless word": lambda size: "ab" * (size // 2),
    "nested quotations": lambda size: "> " * (size // 2) + "text",
    "nested brackets": lambda size: "[(" * (size // 4) + "text" + ")]" * (size // 4),
    "nested HTML": lambda size: "<div>" * (size // 11) + "text" + "</div>" * (size // 11),
}


def each(template: str, start: str = "", end: str = "") -> Callable[[int], str]:
    """Makes a text that has the template once for each sentence, which stands in for its `@`."""

    def make(size: int) -> str:
        lines = sentences(size, "\n").split("\n")
        return start + "".join(template.replace("@", line) for line in lines) + end

    return make


def nested(opener: str, start: str = "") -> Callable[[int], str]:
    return lambda size: start + opener * (size // len(opener))


CELL = '{"cell_type": "markdown", "source": ['

# The name of each shape, its format, and what makes a text of a given size.
SHAPES: list[tuple[str, str, Callable[[int], str]]] = [
    *((name, "markdown", make) for name, make in MARKDOWN.items()),
    ("MyST directives", "markdown", each("```{note}\n:class: a\n@ [[a|b]].\n```\n")),
    ("nested MyST directives", "markdown", nested(":::{note}\n")),
    ("mentions", "text", each('@: "a" -> "b".\n')),
    ("drawn table", "text", nested("one   two   three\n")),
    ("word lists", "python", each("# cspell:ignore @\n# @.\n")),
    ("strings", "python+strings", each("print('@.\\n')\n")),
    ("PowerShell", "powershell", each("<#\n.SYNOPSIS\n    @.\n#>\n")),
    ("Typst", "typst", each("= Part\n@ #emph[here].\n\n")),
    ("nested Typst", "typst", nested("#emph[")),
    ("chained Typst", "typst", nested(".b", "#a")),
    ("Org", "org", each("* Part\n@ [[a][here]].\n")),
    ("nested Org", "org", nested("[fn::*/")),
    ("manual page", "man", each(".PP\n@\n.BR ls (1).\n")),
    ("gettext", "gettext", each('msgid "@.\\n"\nmsgstr ""\n\n')),
    ("YAML", "yaml", each("- description: >\n    @.\n")),
    ("nested YAML", "yaml", nested("- ")),
    ("JSON", "json", each('{"description": "@."},', "[", "{}]")),
    ("nested JSON", "json", nested('{"a":[')),
    ("notebook", "notebook", each('"@.\\n",\n', '{"cells": [' + CELL, '""]}]}')),
    ("Vue", "vue", each("<p>@ {{ a }}.</p>\n", "<template>\n", "</template>\n")),
    ("Svelte", "svelte", each("{#if a}<p>@ {b}.</p>{/if}\n")),
    ("JSX", "tsx", each("a = <p b={c}>@ {d}.</p>; // @.\n")),
    ("nested JSX", "tsx", nested("<p a={", "'</p>'; a = ")),
    ("PHP", "php", each("<p>@ <?= $a ?>.</p>\n")),
    ("unclosed template tags", "html", nested("{{ <% {# ")),
    ("unclosed HTML", "html", nested("<p><pre>a")),
    ("Razor", "razor", each("<p>@.</p>\n", "@if (a) {\n", "}\n")),
    ("nested Razor", "razor", nested("@{<p>")),
    ("DITA", "dita", each("<p>@ <xref/>.</p>\n")),
    ("DocBook", "docbook", each("<para>@<footnote><para>@.</para></footnote>.</para>\n")),
    ("subtitles", "subtitles", each("1\n00:00:01,000 --> 00:00:02,000\n<i>@.</i>\n\n")),
    ("Fluent", "fluent", each("a = @ { $b }.\n")),
    ("properties", "properties", each("a = @ {0}.\n")),
    ("JSON messages", "json-messages", each('"{n, plural, other {@.}}",', "[", '""]')),
    ("faulty YAML", "yaml", each("a: b: c\nsummary: @.\n")),
    ("unclosed LaTeX", "latex", nested("\\a{ \\begin{align} $ \\iffalse\n\n")),
    ("AsciiDoc table", "asciidoc", each("|a |@.\n", '[cols="m,d"]\n|===\n', "|===\n")),
    ("unclosed MDX", "mdx", nested("a {`\n\n")),
    ("Nix", "nix", each('a = "${b}"; # @.\n')),
    ("nested Astro", "astro", nested("{a && <p>")),
]


def cost(bench: Bench, text: str, format_name: str) -> tuple[float, float]:
    """The CPU seconds and peak resident MiB of checking the text in one process."""
    (bench.scratch / "growth.md").write_text(text)
    command = [str(bench.gramd), "check", "growth.md", "--no-daemon", "--no-cache", "--format=json"]
    command += ["--as", format_name]
    with subprocess.Popen(
        command, cwd=bench.scratch, env=bench.env, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    ) as child:
        errors = child.stderr.read().decode() if child.stderr else ""
        _, status, usage = os.wait4(child.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):
        raise BenchError(f"the check failed: {errors[-2000:]}")
    per_mebibyte = 1 << 20 if os.uname().sysname == "Darwin" else 1 << 10
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / per_mebibyte


def measure(bench: Bench) -> list[Row]:
    size = 100_000 if bench.quick else 1_000_000
    cost(bench, "This expands the modle, and builds the tables of the plugins.", "markdown")
    rows = []
    for name, format_name, make in SHAPES:
        small, large = (cost(bench, make(n), format_name) for n in (size, 10 * size))
        for what, unit, little, much in zip(
            ("CPU", "memory"), ("s", "MiB"), small, large, strict=True
        ):
            work = f"{name}, {10 * size // 1_000_000} MB: {what}"
            rows.append(Row(work, much, unit, ("a tenth", little), ("<=", MOST)))
    return rows


if __name__ == "__main__":
    main(measure)
