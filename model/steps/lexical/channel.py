"""Learns from real misspellings how likely each edit is, for `plugins/spell`.

An edit turns up to two letters of the intended word into up to two others. Its rate is how often
it was made, over how often it could have been. The letters before and after it, or the word's
ends, each scale that rate, and so do both together; a factor shrinks towards 1 where examples are
few. `plugins/spell/src/channel.rs` describes the files.
"""

import math
import re
import struct
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from .. import size
from .sources import Sources

_LETTERS = "abcdefghijklmnopqrstuvwxyz'"
_EDGE = "#"
_CODES = {letter: code for code, letter in enumerate(_LETTERS + _EDGE, 1)}
_WORD = re.compile(f"[{_LETTERS}]{{2,30}}")
_SHAPES = [(meant, typed) for meant in range(3) for typed in range(3) if meant + typed]
_MOST_EDITS = 3
# As many examples as this weigh as much as the estimate without the context.
_SHRINKAGE = 2.0
_STEPS_PER_DECADE = 16

# The letter before, what was meant, the letter after, and what was typed. "" is any context.
Edit = tuple[str, str, str, str]
Example = tuple[str, str, float]


def _alignments(word: str, typo: str, at: int, typo_at: int, budget: int) -> Iterator[list[Edit]]:
    """The ways to explain the rest of a typo. Edits stand as late as they can."""
    while at < len(word) and word[at] == typo[typo_at]:
        at, typo_at = at + 1, typo_at + 1
    if at == len(word):
        yield []
        return
    for meant_length, typed_length in _SHAPES:
        end, typo_end = at + meant_length, typo_at + typed_length
        if end >= len(word) or typo_end >= len(typo):
            continue
        meant, typed = word[at:end], typo[typo_at:typo_end]
        left = budget - (1 if meant == typed[::-1] else max(meant_length, typed_length))
        if meant[-1:] != typed[-1:] and abs(len(word) - end - len(typo) + typo_end) <= left:
            for rest in _alignments(word, typo, end, typo_end, left):
                yield [(word[at - 1], meant, word[end], typed), *rest]


def _explanations(word: str, typo: str) -> list[list[Edit]]:
    """Of the alignments at the least distance, those with the fewest edits."""
    for budget in range(1, _MOST_EDITS + 1):
        if found := list(_alignments(_EDGE + word + _EDGE, _EDGE + typo + _EDGE, 0, 0, budget)):
            fewest = min(map(len, found))
            return [edits for edits in found if len(edits) == fewest]
    return []


def _contexts(before: str, after: str) -> list[tuple[str, str]]:
    return [("", ""), (before, ""), ("", after), (before, after)]


def learn(examples: Iterable[Example]) -> dict[Edit, float]:
    """The rate of each edit in misspelled words, and the factor of each context that matters."""
    made: dict[Edit, float] = defaultdict(float)
    intended: dict[str, float] = defaultdict(float)
    for typo, word, weight in examples:
        explanations = _explanations(word, typo)
        intended[_EDGE + word + _EDGE] += weight if explanations else 0
        for edits in explanations:
            for before, meant, after, typed in edits:
                for left, right in _contexts(before, after):
                    made[left, meant, right, typed] += weight / len(explanations)

    chances: dict[str, dict[tuple[str, str], float]] = defaultdict(lambda: defaultdict(float))
    for word, weight in intended.items():
        for at in range(1, len(word)):
            for end in range(at, min(at + 3, len(word))):
                for context in _contexts(word[at - 1], word[end]):
                    chances[word[at:end]][context] += weight

    singles = {(meant, typed) for meant in ("", *_LETTERS) for typed in ("", *_LETTERS)}
    common = {(meant, typed) for (_, meant, _, typed), count in made.items() if count >= 3}
    table: dict[Edit, float] = {}
    for meant, typed in sorted(singles | common):
        if meant == typed:
            continue
        rate = (made["", meant, "", typed] + 0.5) / (chances[meant]["", ""] + 200)
        factors = {("", ""): rate}
        # Contexts of one letter first, since longer ones depend on them.
        for (left, right), count in sorted(chances[meant].items(), key=lambda item: all(item[0])):
            expected = count * rate
            if left and right:
                expected *= factors.get((left, ""), 1) * factors.get(("", right), 1)
            seen = made.get((left, meant, right, typed), 0)
            factor = (seen + _SHRINKAGE) / (expected + _SHRINKAGE)
            if (left or right) and abs(math.log10(factor)) >= 0.12:
                factors[left, right] = factor
        table |= {(left, meant, right, typed): value for (left, right), value in factors.items()}
    return table


def _key(edit: Edit) -> int:
    key = 0
    for letters, width in zip(edit, (1, 2, 1, 2), strict=True):
        for letter in letters.rjust(width):
            key = key << 5 | _CODES.get(letter, 0)
    return key


def write(examples: list[Example], folder: Path) -> None:
    """Writes the learned edits, and the fingerprints of the pairs themselves."""
    steps = {
        _key(edit): max(-128, round(math.log10(value) * _STEPS_PER_DECADE))
        for edit, value in learn(examples).items()
    }
    pairs = sorted({zlib.crc32(f"{typo}>{word}".encode()) for typo, word, _ in examples})
    folder.mkdir(parents=True, exist_ok=True)
    edits = b"".join(struct.pack("<Ib", *item) for item in sorted(steps.items()))
    (folder / "edits.bin").write_bytes(edits)
    (folder / "listed.bin").write_bytes(struct.pack(f"<{len(pairs)}I", *pairs))
    print(f"{len(steps)} figures from {len(pairs)} misspellings")


def examples(sources: Sources) -> list[Example]:
    """Each misspelling, its correction and its weight.

    The lists name a slip that was seen once as they name one that is made daily. Those common
    enough to have a frequency of their own count for more.
    """
    frequencies = sources.frequencies()
    return [
        (typo, word, (4 if typo in frequencies and len(typo) > 4 else 1) / len(words))
        for typo, words in sources.misspellings().items()
        for word in words
        if _WORD.fullmatch(typo) and _WORD.fullmatch(word) and typo != word
    ]


def run(work: Path) -> None:
    """Learn the spell plugin's edit probabilities from lists of real misspellings."""
    write(examples(Sources(work))[:: size.choose(1, 10)], work / "plugins" / "spell" / "data")
