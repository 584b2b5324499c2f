"""Boosted trees, learned with LightGBM."""

from dataclasses import dataclass, field
from typing import Any

import lightgbm
import numpy as np

from .rows import Rows, Scores

# The evaluator in Rust walks this many trees at a time, and can stop only between such groups.
LANES = 8


@dataclass
class Forest:
    """Sets of trees whose sums add up to log-odds."""

    boosters: list[lightgbm.Booster]
    scale: float = 1.0
    shift: float = 0.0
    # For each group of trees, the sum below which scoring stops.
    floors: dict[int, float] = field(default_factory=dict)

    @property
    def cut(self) -> float:
        """The least score that passes the last floor."""
        return self.floors[max(self.floors)]

    def score(self, rows: Rows) -> Scores:
        total = sum(_predict(booster, rows) for booster in self.boosters)
        return np.asarray(self.scale * total + self.shift)

    def running_sums(self, rows: Rows) -> list[Scores]:
        """The score after each group of trees."""
        sums = [np.full(len(rows), self.shift)]
        for booster in self.boosters:
            for first in range(0, booster.num_trees(), LANES):
                sums.append(sums[-1] + self.scale * _predict(booster, rows, first, LANES))
        return sums[1:]


def _predict(booster: lightgbm.Booster, rows: Rows, first: int = 0, count: int = -1) -> Scores:
    matrix = rows.matrix(booster.feature_name())
    options: dict[str, Any] = {"start_iteration": first, "num_iteration": count}
    return np.asarray(booster.predict(matrix, raw_score=True, **options))


# Where more evidence for an edit must never lower its confidence, or raise it.
RISING = {"Likelihood", "Gain", "Strength", "NearStrength", "WordGain", "TagGain", "ClusterGain"}
RISING |= {"ClozeGain", "ClozeStrength", "GeneralGain", "LeadHere", "LeadNearby", "EchoNewLeft", "EchoNewRight", "EchoNew"}
FALLING = {"EchoOld", "EchoOldLeft", "EchoOldRight", "EchoOldBoth", "EchoInCode"}


def grow(
    rows: Rows,
    features: list[str],
    trees: int,
    weights: Scores | None = None,
    start: Scores | None = None,
    **options: float,
) -> lightgbm.Booster:
    """Learns which rows are right, on top of the scores in `start`."""
    settings: dict[str, Any] = {
        "objective": "binary",
        "max_bin": 63,
        "min_data_in_leaf": 40,
        "lambda_l2": 10.0,
        "cat_l2": 30.0,
        "cat_smooth": 30.0,
        "max_cat_threshold": 48,
        "monotone_constraints": [(name in RISING) - (name in FALLING) for name in features],
        "deterministic": True,
        "force_col_wise": True,
        # Its threads spin while they wait, which is slower than one thread on a busy machine.
        "num_threads": 1,
        "verbosity": -1,
    }
    dataset = lightgbm.Dataset(
        rows.matrix(features),
        rows.is_right,
        weight=rows["Weight"] if weights is None else weights,
        init_score=start,
        feature_name=features,
        categorical_feature=[name for name in features if name.endswith("Class")],
    )
    return lightgbm.train(settings | options, dataset, trees)
