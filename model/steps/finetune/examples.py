"""The examples that `gramd-recipe examples` wrote, as the encoder's pieces, in batches."""

import json
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from .encoder import Encoder

# As in recipe/src/examples/tags.rs. The first of each leaves the text as it is.
WORD_TAGS = [
    *("keep", "delete", "respell", "small", "similar", "other"),
    *("with-s", "with-ing", "plain", "participle", "past", "comparative", "superlative"),
    *("adverb", "adjective", "noun", "verb", "join", "split", "swap", "move"),
    *("add-apostrophe", "drop-apostrophe", "capital", "lower", "upper"),
]
GAP_TAGS = ["nothing", "insert", "comma", "hyphen", "mark", "moved", "add-space", "drop-space"]
# The tags whose word the network has to name.
NAMING = ["respell", "small", "similar", "other", "insert", "mark"]

# The label that PyTorch's losses skip.
IGNORED = -100
NO_NAME = -1

# A batch has this many groups of sentences, each of one length, so that it needs no padding.
GROUPS = 5


@dataclass
class Example:
    """A window of a sentence. Its places are the start mark, each word, and the end mark."""

    pieces: list[int]
    # For each place: its first piece, its own name, its word's tag, and that of the gap before it.
    places: list[list[int]]
    # For each tag that names a word: its place, its number in NAMING, and the name.
    names: list[tuple[int, int, int]]

    @staticmethod
    def parse(encoder: Encoder, line: str) -> "Example":
        row = json.loads(line)
        is_cut_before, is_cut_after = row["cut"]
        ellipsis = encoder.pieces(" ...")
        pieces = [encoder.start, *(ellipsis if is_cut_before else [])]
        places = [[0, NO_NAME, IGNORED, IGNORED]]
        for word in row["words"]:
            places.append([len(pieces), encoder.names.get(word.strip().lower(), NO_NAME), 0, 0])
            pieces += encoder.pieces(word)
        places.append([len(pieces), NO_NAME, IGNORED, IGNORED if is_cut_after else 0])
        pieces += ellipsis if is_cut_after else [encoder.end]
        names = []
        for place, tag, key in row["edits"]:
            side, tags = (3, GAP_TAGS) if tag in GAP_TAGS else (2, WORD_TAGS)
            places[place + 1][side] = tags.index(tag)
            name = encoder.name(key) if tag in NAMING else None
            if name is not None and (tag in GAP_TAGS or name != places[place + 1][1]):
                names.append((place + 1, NAMING.index(tag), name))
        return Example(pieces, places, names)


class Batch:
    """Examples end to end. Each of `groups` is a number of examples, and their length."""

    def __init__(self, groups: list[list[Example]]) -> None:
        self.groups = [(len(group), len(group[0].pieces)) for group in groups]
        pieces: list[int] = []
        positions: list[int] = []
        places: list[list[int]] = []
        names: list[list[int]] = []
        for example in (example for group in groups for example in group):
            names += [[len(places) + place, *rest] for place, *rest in example.names]
            places += [[len(pieces) + first, *tags] for first, *tags in example.places]
            positions += range(len(example.pieces))
            pieces += example.pieces
        self.pieces, self.positions = torch.tensor(pieces), torch.tensor(positions)
        self.firsts, self.own_names, self.words, self.gaps = torch.tensor(places).T
        self.names: Tensor = torch.tensor(names, dtype=torch.long).view(-1, 3)


def read(encoder: Encoder, path: Path, most: int | None = None) -> list[Example]:
    lines = path.read_text(encoding="utf-8").split("\n")[:-1]
    return [Example.parse(encoder, line) for line in lines[:most]]


def batches(examples: list[Example], pieces: int, seed: int) -> list[Batch]:
    """Batches of about this many pieces, in a random order."""
    random = np.random.default_rng(seed)
    by_length = defaultdict(list)
    for number in random.permutation(len(examples)):
        by_length[len(examples[number].pieces)].append(examples[number])
    groups = []
    for length, alike in by_length.items():
        count = max(round(pieces / GROUPS / length), 1)
        groups += [alike[first : first + count] for first in range(0, len(alike), count)]
    order = random.permutation(len(groups))
    starts = range(0, len(order), GROUPS)
    return [Batch([groups[it] for it in order[first : first + GROUPS]]) for first in starts]
