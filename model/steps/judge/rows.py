"""The proposals that `gramd-recipe study` wrote, with their features and labels."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Scores = NDArray[np.float64]
Mask = NDArray[np.bool_]

COMMITS, CLEAN, TECHNICAL, GENERAL = range(4)


@dataclass
class About:
    """What the rows' numbers stand for, and what the real sets hold."""

    columns: list[str]
    features: list[str]
    kinds: list[str]
    sources: list[str]
    # For each real error, its source and kind. For each clean document, its source and words.
    errors: list[tuple[str, str]]
    words: list[tuple[str, int]]


@dataclass
class Rows:
    """A table with one proposal a row."""

    about: About
    table: Floats

    @staticmethod
    def load(folder: Path) -> "Rows":
        about = About(**json.loads((folder / "about.json").read_text()))
        table = np.fromfile(folder / "rows.f32", dtype="<f4").reshape(-1, len(about.columns))
        return Rows(about, table)

    def __len__(self) -> int:
        return len(self.table)

    def __getitem__(self, column: str) -> Floats:
        return self.table[:, self.about.columns.index(column)]

    def where(self, mask: Mask) -> "Rows":
        return Rows(self.about, self.table[mask])

    def matrix(self, features: list[str]) -> Floats:
        return self.table.take([self.about.columns.index(name) for name in features], axis=1)

    def features_before(self, feature: str) -> list[str]:
        return self.about.features[: self.about.features.index(feature)]

    def of_kinds(self, *kinds: str) -> Mask:
        return np.isin(self["KindClass"], [self.about.kinds.index(kind) for kind in kinds])

    @property
    def is_right(self) -> Mask:
        return self["Error"] >= 0

    @property
    def is_real(self) -> Mask:
        return self["Set"] <= CLEAN

    @property
    def is_unknown_word(self) -> Mask:
        return self["OldUnknown"] > 0
