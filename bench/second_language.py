#!/usr/bin/env python3
"""Checks German against an index that is built from Debian's translated manuals.

Nine pages in ten go into the index. Paragraphs of the others are checked as they are, and again
with two letters of one word swapped. Needs apt-get and dpkg-deb.
"""

import gzip
import json
import random
import re
from collections.abc import Iterator

from common import Bench, Row, main

PACKAGE = "manpages-de"
# Requests that set their arguments in another font, and so continue the paragraph.
FONT_REQUESTS = re.compile(r"\.(B|I|BR|BI|IR|IB|RB|RI|UR|MT) ")
STRESSED = re.compile(r"\\f[BI](.*?)\\f[PR]")
ESCAPES = {r"\-": "-", r"\ ": " ", r"\~": " ", r"\(em": "—", r"\(en": "–", r"\(aq": "'"}
OTHER_ESCAPES = re.compile(r"\\(\*?\(..|\*?\[.*?\]|f\(..|[f*].|.)")


def paragraphs(page: str) -> Iterator[str]:
    """The prose of a page in roff. What is bold or italic is mostly a name, and becomes code."""
    lines: list[str] = []
    in_example = False
    for line in [*page.splitlines(), ".PP"]:
        if line.startswith((".nf", ".EX", ".TS", ".fi", ".EE", ".TE")):
            in_example = line.startswith((".nf", ".EX", ".TS"))
        if FONT_REQUESTS.match(line):
            lines.append("`name`")
        elif line and not line.startswith((".", "'")) and not in_example:
            lines.append(line)
        elif lines:
            text = STRESSED.sub(r"`\1`", " ".join(lines))
            for escape, meaning in ESCAPES.items():
                text = text.replace(escape, meaning)
            lines = []
            if text.endswith(".") and len(text.split()) >= 8:
                yield OTHER_ESCAPES.sub("", text)


def read_manuals(bench: Bench) -> list[list[str]]:
    """The paragraphs of each page. One that several pages share, as a licence, is kept once."""
    bench.run(["apt-get", "download", PACKAGE])
    bench.run(["dpkg-deb", "--extract", next(bench.scratch.glob(f"{PACKAGE}_*.deb")), "manuals"])
    seen: set[str] = set()
    pages = []
    for path in sorted(bench.scratch.glob("manuals/usr/share/man/de/*/*.gz")):
        if not path.is_symlink():
            found = dict.fromkeys(paragraphs(gzip.decompress(path.read_bytes()).decode()))
            pages.append([text for text in found if text not in seen])
            seen.update(found)
    return pages


def misspell(text: str, chance: random.Random) -> str | None:
    """The text with two letters swapped in one of its longer words outside code, if it has any."""
    matches = re.finditer(r"`.*?`|(?<= )(\w{6,})(?= )", text)
    places = [
        at
        for word in matches
        if word[1] and word[1].isalpha()
        for at in range(word.start() + 1, word.end() - 1)
        if text[at] != text[at + 1]
    ]
    if not places:
        return None
    at = chance.choice(places)
    return text[:at] + text[at + 1] + text[at] + text[at + 2 :]


def corrections(bench: Bench, texts: list[str], level: str = "default") -> list[list[str]]:
    """For each text, what each of its findings would make of it."""
    (bench.scratch / "sample.txt").write_text("\n\n".join(texts) + "\n", encoding="utf-8")
    content = (bench.scratch / "sample.txt").read_bytes()
    found: list[list[str]] = [[] for _ in texts]
    arguments = ["check", "--level", level, "--format", "json", "sample.txt"]
    output = bench.run([bench.gramd, *arguments], ok=(0, 1))
    for finding in map(json.loads, output.splitlines()):
        before = content[: finding["start"]].rpartition(b"\n")[2].decode()
        after = content[finding["end"] :].partition(b"\n")[0].decode()
        found[finding["line"] // 2].append(before + "".join(finding["replacements"][:1]) + after)
    return found


def measure(bench: Bench) -> list[Row]:
    pages = read_manuals(bench)
    training = [text for number, page in enumerate(pages) if number % 10 for text in page]
    chance = random.Random(1)
    held_out = chance.sample([text for page in pages[::10] for text in page], 500)
    words = sum(len(text.split()) for text in held_out)
    pairs = [(wrong, text) for text in held_out if (wrong := misspell(text, chance))]

    def fixed(level: str) -> float:
        found = corrections(bench, [wrong for wrong, _ in pairs], level)
        hits = sum(right in fixes for (_, right), fixes in zip(pairs, found, strict=True))
        return 100 * hits / len(pairs)

    without_index = sum(map(len, corrections(bench, held_out)))

    (bench.scratch / "german.txt").write_text("\n\n".join(training), encoding="utf-8")
    bench.run([bench.gramd, "index", "build", "--text", "german.txt", "-o", "german.index"])
    settings = bench.scratch / "gramd.toml"
    settings.write_text('[languages]\nde = "german.index"\n')
    try:
        alarms = sum(map(len, corrections(bench, held_out)))
        by_default, when_picky = fixed("default"), fixed("picky")
    finally:
        settings.unlink()
    rate = "per 1,000 words"
    return [
        Row("German: words in the index", sum(len(text.split()) for text in training), "words"),
        Row("German: alarms without it", 1000 * without_index / words, rate, target=("<=", 1)),
        Row("German: alarms with it", 1000 * alarms / words, rate, target=("<=", 5)),
        Row("German: swapped letters fixed", by_default, "%"),
        Row("German: swapped letters fixed at picky", when_picky, "%", target=(">=", 30)),
    ]


if __name__ == "__main__":
    main(measure)
