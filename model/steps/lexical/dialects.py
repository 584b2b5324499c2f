"""Pairs British spellings with American ones, and tells which Canada and Australia use."""

import re
from collections import defaultdict
from pathlib import Path

from .sources import Sources
from .word import ENGLISH, Flag, Words

_AMERICAN = ("english", "american")
_BRITISH = ("english", "british", "british_z")
# SCOWL's size for a desk dictionary.
_TABLE_SIZE = 60


def _americanized(keys: set[str]) -> set[str]:
    """All that one change makes of these words."""
    return {
        key[: match.start()] + replacement + key[match.end() :]
        for key in keys
        for pattern, replacement in ENGLISH["american"]
        for match in re.finditer(pattern, key)
    }


def _american_forms(key: str, american: set[str]) -> set[str]:
    """The American words that one change makes of a spelling, or else two."""
    once = _americanized({key})
    return (once & american or _americanized(once) & american) - {key}


def pair(words: Words, sources: Sources) -> list[list[str]]:
    """Returns pairs of a British and an American spelling, and flags those of one dialect only."""
    lists: dict[str, set[str]] = {}
    for dialect, category, size, spellings in sources.scowl():
        # The largest lists of shared words hold both dialects' spellings.
        if category == "words" and size <= (70 if dialect == "english" else 80):
            lists.setdefault(dialect, set()).update(words.keys() & spellings)
    american = set().union(*(lists[name] for name in _AMERICAN))
    british = set().union(*(lists[name] for name in _BRITISH))

    pairs = []
    for key in sorted(lists["british"] | lists["british_z"]):
        others = _american_forms(key, american)
        if not others:
            continue
        other = min(others, key=lambda other: (other in british, words[other].rarity, other))
        pairs.append([key, other])
        if key not in american and key not in lists["variant_1"]:
            words[key].flags.add(Flag.GB)
        if other not in british and other not in lists["british_variant_1"]:
            words[other].flags.add(Flag.US)
    return pairs


def _marks(key: str, lists: dict[str, set[str]]) -> str:
    """As `plugins/spell/src/variants.rs` describes them."""
    # SCOWL lets Canada have most American spellings too. Who chooses a dialect does not want them.
    is_american_only = key in lists["american"] and key not in lists["british_variant_1"]
    tests = {
        "C": key in lists["canadian"],
        "c": key in lists["canadian_variant_1"] and not is_american_only,
        "A": key in lists["australian"],
        "a": key in lists["australian_variant_1"],
        "*": key in lists["english"],
    }
    return "".join(mark for mark, holds in tests.items() if holds)


def run(work: Path) -> None:
    """Write the spell plugin's table of American, British, Canadian and Australian spellings."""
    lists: dict[str, set[str]] = defaultdict(set)
    for dialect, category, size, spellings in Sources(work).scowl():
        if category == "words" and size <= _TABLE_SIZE:
            lists[dialect].update(it for it in spellings if re.fullmatch("[a-z]+", it))
    american = lists["english"] | lists["american"]
    groups = defaultdict(list)
    others = [lists[name] for name in ("british", "british_z", "canadian", "australian")]
    for key in sorted(set().union(*others) - lists["english"]):
        if found := _american_forms(key, american):
            groups[min(found, key=lambda it: (it not in lists["american"], it))].append(key)

    def entry(key: str) -> str:
        marks = _marks(key, lists)
        return f"{key}:{marks}" if marks else key

    lines = []
    for first, rest in sorted(groups.items()):
        entries = [entry(key) for key in [first, *rest]]
        # A spelling that all dialects have is preferred by those that have none of their own.
        if first in lists["english"]:
            entries[0] += "".join(mark for mark in "CA" if mark not in "".join(entries))
        lines.append(" ".join(entries) + "\n")
    folder = work / "plugins" / "spell" / "data"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "dialects.txt").write_text("".join(lines), encoding="utf-8")
    print(f"{len(lines)} words with several spellings")
