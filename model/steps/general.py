"""Counts of general English from published figures: `general.tsv`."""

import re
from pathlib import Path

from . import fetch, pins, size

# Spelled letters and hyphenated words are not tokens of ours.
_KEY = re.compile(r"</?s>|[a-z]+(?:'[a-z]+)*")


def run(work: Path) -> None:
    """Turn published n-gram figures of general English into counts."""
    from . import sphinx

    files = {
        source.name: content
        for source in pins.of_kind("figures")
        for _, content in fetch.files(work, source)
    }
    least = size.choose(0, 20_000)
    sphinx.write_counts(work / "general.tsv", files["pocketsphinx"], _KEY, least)
