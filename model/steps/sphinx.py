"""Reads a CMU Sphinx trigram model as the counts of an imagined text."""

import re
import struct
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .errors import RecipeError

# The size of the imagined text. The model's rarest n-grams are still expected in it.
TOKENS = 4e9
STEPS_PER_OCTAVE = 4

_MAGIC = b"Trie Language Model\x03"
_LOG_BASE = np.log(1.0001)
_BINS = 1 << 16

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]


def _field(data: bytes, start: int, records: int, width: int, offset: int, bits: int) -> Integers:
    """One field of an array of records of `width` bits that begins at byte `start`."""
    first_bits = np.arange(records, dtype=np.int64) * width + offset
    unaligned: Integers = np.ndarray(len(data) - start - 7, "<i8", data, start, (1,))
    field: Integers = (unaligned[first_bits >> 3] >> (first_bits & 7)) & ((1 << bits) - 1)
    return field


def _parents(first_children: Integers) -> Integers:
    return np.repeat(np.arange(len(first_children) - 1), np.diff(first_children))


def _sphinx_counts(data: bytes) -> tuple[list[str], list[tuple[list[Integers], Floats]]]:
    """The words of a CMU Sphinx trigram model, and for each order its n-grams and their counts.

    The file is a bit-packed trie that leads from an n-gram's last word back to its first.
    """
    if not data.startswith(_MAGIC):
        raise RecipeError("the language model is not a Sphinx trie of order 3")
    sizes = struct.unpack_from("<3I", data, len(_MAGIC))
    at = len(_MAGIC) + 16
    bins = np.frombuffer(data, "<f4", 3 * _BINS, at).astype(np.float64)
    bigram_bins, _backoff_bins, trigram_bins = np.exp(bins * _LOG_BASE).reshape(3, _BINS)
    at += 12 * _BINS
    unigrams = np.frombuffer(data, "<f4,<f4,<u4", sizes[0] + 1, at)
    at += unigrams.nbytes
    word_bits, pointer_bits = sizes[0].bit_length(), sizes[2].bit_length()

    second = _parents(unigrams["f2"].astype(np.int64))
    width = word_bits + 32 + pointer_bits
    first = _field(data, at, len(second), width, 0, word_bits)
    bigram_odds = bigram_bins[_field(data, at, len(second), width, word_bits + 16, 16)]
    tail = _parents(_field(data, at, len(second) + 1, width, word_bits + 32, pointer_bits))
    at += ((sizes[1] + 1) * width + 7) // 8 + 8

    width = word_bits + 16
    head = _field(data, at, len(tail), width, 0, word_bits)
    trigram_odds = trigram_bins[_field(data, at, len(tail), width, word_bits, 16)]
    at += ((sizes[2] + 1) * width + 7) // 8 + 8
    words = data[at + 4 :].decode().split("\0")[:-1]

    ones = TOKENS * np.exp(unigrams["f0"][:-1].astype(np.float64) * _LOG_BASE)
    ones[words.index("<s>")] = ones[words.index("</s>")]
    twos = ones[first] * bigram_odds
    codes, wanted = second * len(words) + first, first[tail] * len(words) + head
    order = np.argsort(codes)
    context = order[np.searchsorted(codes[order], wanted).clip(max=len(codes) - 1)]
    threes = np.where(codes[context] == wanted, twos[context] * trigram_odds, 0)
    return words, [
        ([np.arange(len(words))], ones),
        ([first, second], twos),
        ([head, first[tail], second[tail]], threes),
    ]


def write_counts(path: Path, model: bytes, key: re.Pattern[str], least: int) -> None:
    """Writes the n-grams above a least count whose words all match `key`.

    The counts are rounded, so that they pack well.
    """
    words, orders = _sphinx_counts(model)
    is_key = np.array([bool(key.fullmatch(word)) for word in words])
    spelled = np.array(words, dtype=object)
    with path.open("w", encoding="utf-8") as file:
        for columns, counts in orders:
            keep = np.logical_and.reduce([counts > least, *(is_key[column] for column in columns)])
            steps = np.round(np.log2(counts[keep].clip(min=2)) * STEPS_PER_OCTAVE)
            rounded = np.round(2 ** (steps / STEPS_PER_OCTAVE)).astype(np.int64).tolist()
            phrases = map(" ".join, zip(*(spelled[ids[keep]] for ids in columns), strict=True))
            file.writelines(f"{text}\t{n}\n" for text, n in zip(phrases, rounded, strict=True))
