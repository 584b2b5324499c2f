"""Lists the words that are spelled right, but too rare for the lexicon."""

import re
from pathlib import Path

from .. import fetch, pins
from ..recipe import recipe
from .sources import Sources, corpus_words
from .vocabulary import Evidence
from .word import listed

# As `RareWords::NAME` in daemon/lookup/src/rare.rs.
NAME = "^"

# A word this common has misspellings enough to outnumber a rare word that looks like one of them.
COMMON = 1.5e-5


def _lexicon_keys(work: Path) -> set[str]:
    words = (work / "lexicon.tsv").read_text(encoding="utf-8").partition("\n[")[0]
    return {line.partition("\t")[0] for line in words.splitlines()}


def _spellings(work: Path, sources: Sources) -> dict[str, bool]:
    """Each spelling, and whether it is a term of computing."""
    spellings = {word: False for *_, words in sources.scowl() for word in words}
    for source in pins.of_kind("rare-words"):
        for _, content in fetch.files(work, source):
            # A line that begins with "!" forbids its word, and one with "#" is a comment.
            for line in content.decode().splitlines():
                if not line.startswith(("!", "#")):
                    spellings |= dict.fromkeys(line.partition("#")[0].split(), True)
    return spellings


def run(work: Path) -> None:
    """Write packed/rare-words.fst: words that pass, and are never suggested."""
    sources = Sources(work)
    evidence = Evidence(sources, corpus_words(work))
    settled = _lexicon_keys(work) | evidence.misspellings.keys() | set(listed("mistakes"))
    keys = set()
    for spelling, is_term in _spellings(work, sources).items():
        key = spelling.lower()
        if key in settled or not re.fullmatch(r"[^\W\d_]{3,30}", key):
            continue
        # Programmers' lists also hold many abbreviations, and a few slips from the names in APIs.
        if evidence.rival(key) < COMMON * (10 if is_term and len(key) > 5 else 1):
            keys.add(key if key == spelling or is_term else NAME + key)
    (work / "rare-words.txt").write_text("\n".join(sorted(keys)) + "\n", encoding="utf-8")
    recipe("rare-words", work)
    print(f"{len(keys)} rare words")
