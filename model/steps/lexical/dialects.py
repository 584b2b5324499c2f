"""Pairs British spellings with American ones."""

import re

from .sources import Sources
from .word import ENGLISH, Flag, Words

_AMERICAN = ("english", "american")
_BRITISH = ("english", "british", "british_z")


def _americanized(keys: set[str]) -> set[str]:
    """All that one change makes of these words."""
    return {
        key[: match.start()] + replacement + key[match.end() :]
        for key in keys
        for pattern, replacement in ENGLISH["american"]
        for match in re.finditer(pattern, key)
    }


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
        once = _americanized({key})
        others = (once & american or _americanized(once) & american) - {key}
        if not others:
            continue
        other = min(others, key=lambda other: (other in british, words[other].rarity, other))
        pairs.append([key, other])
        if key not in american and key not in lists["variant_1"]:
            words[key].flags.add(Flag.GB)
        if other not in british and other not in lists["british_variant_1"]:
            words[other].flags.add(Flag.US)
    return pairs
