"""Counts the profiles and writes them in the layout that plugins/langid/src/profiles.rs reads."""

import itertools
import math
import struct
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from ..errors import RecipeError
from .words import Frequencies, load

MAX_BYTES = 3_000_000

GRAM, WORD, RANK = range(3)
BUCKET_BITS, CHECK_BITS, LANGUAGE_BITS, VALUE_BITS = 16, 17, 6, 9
# A weight is a natural logarithm in these parts.
WEIGHT_SCALE = 32
RANKS = 400

# What a language does not list has this share in it. One floor for all keeps weights comparable.
GRAM_FLOOR = 4e-5
WORD_FLOOR = 9e-6
# N-grams matter for the words that are not listed, so rare words get more say in counting them.
DAMPING = 0.7
# Languages that share a script need long profiles; the others are told by their letters.
SHARED_SCRIPTS = (("a", "\u024f"), ("\u0400", "\u06ff"), ("\u3040", "\u9fff"))
SHORT_PROFILE = 600


def _hash(kind: int, text: str) -> int:
    """FNV-1a over the kind and the code points, with a final mix, as the top bits are used."""
    mask = 2**64 - 1
    state = 0xCBF29CE484222325
    for character in chr(kind) + text:
        state = (state ^ ord(character)) * 0x100000001B3 & mask
    return (state ^ state >> 32) * 0x9E3779B97F4A7C15 & mask


def _grams(words: Frequencies, damping: float) -> Frequencies:
    """How often each 1- to 5-gram starts at a place in a word, with a space at either end."""
    counts: Frequencies = defaultdict(float)
    places = 0.0
    for word, share in words.items():
        padded, weight = f" {word} ", share**damping
        places += weight * (len(padded) - 1)
        for length in range(1, 6):
            for start in range(len(padded) - length + 1):
                counts[padded[start : start + length]] += weight
    del counts[" "]
    return {gram: count / places for gram, count in counts.items()}


def _commonest(shares: Frequencies, most: int | None) -> list[str]:
    return sorted(shares, key=lambda text: (-shares[text], text))[:most]


def _profile(words: Frequencies) -> Iterator[tuple[int, str, int]]:
    """The kind, text and value of each entry of one language."""
    letter = _commonest(words, 1)[0][0]
    is_shared = any(first <= letter <= last for first, last in SHARED_SCRIPTS)
    for kind, shares, floor in (
        (GRAM, _grams(words, DAMPING), GRAM_FLOOR),
        (WORD, words, WORD_FLOOR),
    ):
        # What is barely above the floor says too little to earn its place.
        listed = {text: share for text, share in shares.items() if share > 1.2 * floor}
        for text in _commonest(listed, None if is_shared else SHORT_PROFILE):
            yield kind, text, round(WEIGHT_SCALE * math.log(listed[text] / floor))
    common = {word: words[word] for word in _commonest(words, 10_000)}
    for rank, gram in enumerate(_commonest(_grams(common, 1), RANKS)):
        yield RANK, gram, rank


def run(work: Path) -> None:
    """Count the character n-gram profiles that tell languages apart."""
    codes: list[str] = []
    buckets: list[list[int]] = [[] for _ in range(2**BUCKET_BITS)]
    for code, words in load(work):
        for kind, text, value in _profile(words):
            top = _hash(kind, text) >> (64 - BUCKET_BITS - CHECK_BITS)
            bucket, check = divmod(top, 2**CHECK_BITS)
            buckets[bucket].append((check << LANGUAGE_BITS | len(codes)) << VALUE_BITS | value)
        codes.append(code)
    starts = itertools.accumulate(map(len, buckets), initial=0)
    numbers = [*starts, *(entry for bucket in buckets for entry in sorted(bucket))]
    content = "".join(codes).encode().ljust(2 * 2**LANGUAGE_BITS)
    content += struct.pack(f"<{len(numbers)}I", *numbers)
    if len(codes) > 2**LANGUAGE_BITS or len(content) > MAX_BYTES:
        raise RecipeError(f"{len(codes)} profiles in {len(content):,} bytes are too many")
    folder = work / "plugins" / "langid"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "profiles.bin").write_bytes(content)
    print(f"{len(codes)} languages in {len(content):,} bytes")
