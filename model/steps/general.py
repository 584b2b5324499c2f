"""Counts of general English from published figures: `general.tsv` and `bigrams.tsv`."""

import re
from collections import Counter
from pathlib import Path

from . import fetch, pins

# Spelled letters and hyphenated words are not tokens of ours.
_KEY = re.compile(r"</?s>|[a-z]+(?:'[a-z]+)*")


def _write_bigrams(path: Path, table: bytes) -> None:
    counts: Counter[str] = Counter()
    for first, second, count in map(str.split, table.decode().splitlines()):
        if _KEY.fullmatch(first) and _KEY.fullmatch(second):
            counts[f"{first} {second}"] += int(count)
    path.write_text("".join(f"{text}\t{n}\n" for text, n in counts.most_common()), "utf-8")


def run(work: Path) -> None:
    """Turn published n-gram figures of general English into counts (needs numpy)."""
    from . import sphinx

    files = {
        source.name: content
        for source in pins.of_kind("figures")
        for _, content in fetch.files(work, source)
    }
    sphinx.write_counts(work / "general.tsv", files["pocketsphinx"], _KEY)
    _write_bigrams(work / "bigrams.tsv", files["symspellpy"])
