"""The tagged sentences that `gramd-recipe lessons` wrote, in batches."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray

# As in daemon/tagger/src/input.rs.
PIECES, TRAITS, START_PIECE = 5, 40, 2
POSITION = np.dtype([("pieces", "<u2", PIECES), ("traits", "<u8"), ("word", "u1"), ("gap", "u1")])

Lesson = NDArray[np.void]


@dataclass
class Batch:
    """Sentences end to end, with no padding. Each group is `count` sentences of one length."""

    pieces: torch.Tensor
    traits: torch.Tensor
    places: torch.Tensor
    words: torch.Tensor
    gaps: torch.Tensor
    groups: list[tuple[int, int]]

    def __len__(self) -> int:
        return len(self.places)

    @staticmethod
    def of(groups: list[list[Lesson]]) -> "Batch":
        lessons = [lesson for group in groups for lesson in group]
        positions = np.concatenate(lessons)
        traits = positions["traits"][:, None] >> np.arange(TRAITS, dtype=np.uint64) & np.uint64(1)
        return Batch(
            torch.from_numpy(positions["pieces"].astype(np.int64)),
            torch.from_numpy(traits.astype(np.float32)),
            torch.cat([torch.arange(len(lesson)) for lesson in lessons]),
            torch.from_numpy(positions["word"].astype(np.int64)),
            torch.from_numpy(positions["gap"].astype(np.int64)),
            [(len(group), len(group[0])) for group in groups],
        )


def read(path: Path) -> list[Lesson]:
    positions = np.fromfile(path, dtype=POSITION)
    return np.split(positions, np.flatnonzero(positions["pieces"][:, 0] == START_PIECE)[1:])


def batches(lessons: list[Lesson], tokens: int, seed: int) -> list[list[list[Lesson]]]:
    """Batches of about this many tokens. Each mixes a few lengths, and so kinds of text."""
    random = np.random.default_rng(seed)
    by_length: dict[int, list[Lesson]] = {}
    for place in random.permutation(len(lessons)):
        by_length.setdefault(len(lessons[place]), []).append(lessons[place])
    groups = []
    for length, alike in by_length.items():
        count = max(round(tokens / 3 / length), 1)
        groups += [alike[first : first + count] for first in range(0, len(alike), count)]
    order = random.permutation(len(groups))
    return [[groups[it] for it in order[first : first + 3]] for first in range(0, len(order), 3)]
