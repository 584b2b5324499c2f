"""Boosted trees, learned with LightGBM."""

from dataclasses import dataclass, field, replace
from typing import Any

import lightgbm
import numpy as np

from .rows import Mask, Rows, Scores

# The evaluator in Rust walks this many trees at a time, and can stop only between such groups.
LANES = 8


@dataclass
class Forest:
    """A linear term and sets of trees, whose sum is log-odds."""

    # Each set of trees with its factor.
    boosters: list[tuple[lightgbm.Booster, float]] = field(default_factory=list)
    slopes: dict[str, float] = field(default_factory=dict)
    shift: float = 0.0
    # For each group of trees, the sum below which scoring stops.
    floors: dict[int, float] = field(default_factory=dict)

    @property
    def cut(self) -> float:
        """The least score that passes the last floor."""
        return self.floors[max(self.floors)]

    def rescale(self, scale: float, shift: float) -> None:
        """Makes each score `scale * score + shift`. The forest must have no floors."""
        self.boosters = [(booster, scale * factor) for booster, factor in self.boosters]
        self.slopes = {name: scale * slope for name, slope in self.slopes.items()}
        self.shift = scale * self.shift + shift

    def score(self, rows: Rows) -> Scores:
        trees = sum(factor * _predict(booster, rows) for booster, factor in self.boosters)
        return np.asarray(self._line(rows) + trees)

    def running_sums(self, rows: Rows) -> list[Scores]:
        """The score after each group of trees."""
        sums = [self._line(rows)]
        for booster, factor in self.boosters:
            for first in range(0, booster.num_trees(), LANES):
                sums.append(sums[-1] + factor * _predict(booster, rows, first, LANES))
        return sums[1:]

    def _line(self, rows: Rows) -> Scores:
        line = rows.matrix(list(self.slopes)) @ np.array(list(self.slopes.values()))
        return np.asarray(line + self.shift)


def logistic(inputs: Scores, is_right: Mask, weights: Scores) -> tuple[Scores, float]:
    """The slopes and intercept of a logistic regression, by damped Newton steps."""
    inputs = np.column_stack([inputs, np.ones(len(inputs))])
    line, ridge = np.zeros(inputs.shape[1]), np.eye(inputs.shape[1])
    for _ in range(12):
        chance = 1 / (1 + np.exp(-inputs @ line))
        curvature = inputs.T @ (inputs * (weights * chance * (1 - chance))[:, None]) + ridge
        line += np.linalg.solve(curvature, inputs.T @ (weights * (is_right - chance)) - line)
    return line[:-1], float(line[-1])


def line(rows: Rows, features: list[str], weights: Scores) -> Forest:
    """A forest with no trees yet."""
    slopes, intercept = logistic(rows.matrix(features).astype(float), rows.is_right, weights)
    return Forest([], dict(zip(features, slopes.tolist(), strict=True)), shift=intercept)


def _predict(booster: lightgbm.Booster, rows: Rows, first: int = 0, count: int = -1) -> Scores:
    matrix = rows.matrix(booster.feature_name())
    options: dict[str, Any] = {"start_iteration": first, "num_iteration": count}
    return np.asarray(booster.predict(matrix, raw_score=True, **options))


# Where more evidence for an edit must never lower its confidence, or raise it.
RISING = {"Likelihood", "IsListed", "Gain", "Strength", "NearStrength", "LeadHere", "LeadNearby"}
RISING |= {"WordGain", "TagGain", "GeneralGain", "ClozeGain", "ClozeStrength"}
RISING |= {"FirstVerdict", "TagOdds", "TagShare", "TagMargin", "ErrorHere"}
RISING |= {"UsesNew", "UsesNewLeft", "UsesNewRight"}
FALLING = {"UsesOld", "UsesOldLeft", "UsesOldRight", "UsesOldBoth", "UsesInCode", "UsesInProject"}
FALLING |= {"EditedHere", "EditedNear", "UndoOdds"}


def floors(forest: Forest, right: Rows, cut: float) -> dict[int, float]:
    """For each group of trees, a sum that next to no right row that passes the cut falls below."""
    *early, last = forest.running_sums(right)
    lowest = [float(np.quantile(sums[last >= cut], 0.001)) - 0.1 for sums in early]
    return dict(enumerate([*lowest, cut]))


def grow(
    forest: Forest, rows: Rows, features: list[str], weights: Scores, trees: int, **options: float
) -> Forest:
    """The forest with more trees, which learn what it gets wrong."""
    settings: dict[str, Any] = {
        "objective": "binary",
        "max_bin": 63,
        "min_data_in_leaf": 40,
        "lambda_l2": 20.0,
        "max_delta_step": 2.0,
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
        weight=weights,
        init_score=forest.score(rows),
        feature_name=features,
        categorical_feature=[name for name in features if name.endswith("Class")],
    )
    booster = lightgbm.train(settings | options, dataset, trees)
    return replace(forest, boosters=[*forest.boosters, (booster, 1.0)])
