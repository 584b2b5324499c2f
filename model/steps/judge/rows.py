"""The proposals that `gramd-recipe study` wrote, with their features and labels."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Scores = NDArray[np.float64]
Mask = NDArray[np.bool_]

# As `Set` in recipe/src/texts.rs.
COMMITS, CLEAN, TECHNICAL, GENERAL, WRITTEN, REPOSITORY, INTACT = range(7)
INJECTED = (TECHNICAL, GENERAL)
# Text as maintainers left it, where errors are rare.
MAINTAINED = (CLEAN, REPOSITORY, INTACT)


@dataclass
class About:
    """What the rows' numbers stand for, and what the texts hold."""

    columns: list[str]
    features: list[str]
    sources: list[str]
    # The set, source and number of words of each text, and the text and kind of each error.
    texts: list[tuple[int, int, int]]
    errors: list[tuple[int, str]]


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

    def of_sets(self, *sets: int) -> Mask:
        return np.isin(self["Set"], sets)

    @property
    def is_right(self) -> Mask:
        return self["Error"] >= 0

    @property
    def is_unknown_word(self) -> Mask:
        return self["OldUnknown"] > 0
