"""Learns the judge's forests.

Each verdict forest first learns from injected errors alone. A few small trees then adapt it to real
commits, and a straight line calibrates it. Only those two steps see the real sets, and they are
cross-validated by project.
"""

from dataclasses import dataclass

import numpy as np

from .forest import LANES, Forest, grow
from .rows import COMMITS, Mask, Rows, Scores

# The shares of the errors that the judge would have caught which the gate and the sieve let through.
GATE_RECALL = 0.98
SIEVE_RECALL = 0.99

# In the screen's log-odds, at the rate of injected errors: the least that it lets through, and the
# least that the gate and the sieve try to keep for it.
SCREEN_CUT, WANTED = -4.6, -3.2

# Kinds that pass all three whatever their features.
BY_RULE = ("a-an", "doubled-word")

# The commits are lone paragraphs and the clean texts are whole documents. Given these features, the
# adapting trees would learn to tell the two sets apart, not errors from correct text.
TELLING = ("Echo", "RoleClass", "HasFullStop", "IsMarkedUp")

# A project's commits and its documents are left out together.
FOLDS = [("rust-lang",), ("kubernetes", "heroku"), ("python",), ("reactjs",)]


def early_cuts(rows: Rows) -> list[Forest]:
    """The gate, the sieve and the screen, from the rows of a judge that had none of them."""
    rows = rows.where(~rows.is_unknown_word & ~rows.is_real & ~rows.of_kinds(*BY_RULE))
    by_ngrams = rows.features_before("ClozeOld")
    screen = Forest([grow(rows, by_ngrams, 6 * LANES, learning_rate=0.22, num_leaves=48, max_depth=7)])
    *early, last = screen.running_sums(rows.where(rows.is_right))
    screen.floors = _floors([sums[last >= SCREEN_CUT] for sums in early]) | {len(early): SCREEN_CUT}

    # The other two learn to keep the right edits that have a good chance in the end.
    is_wanted = ~rows.is_right
    is_wanted[rows.is_right] = last > WANTED
    rows = rows.where(is_wanted)
    gate = _cut(rows, rows.features_before("KindClass"), 2 * LANES, 4, GATE_RECALL)
    rows = rows.where(gate.score(rows) > gate.cut - 1)
    return [gate, _cut(rows, rows.features_before("WordGain"), 3 * LANES, 5, SIEVE_RECALL), screen]


def _cut(rows: Rows, features: list[str], trees: int, depth: int, recall: float) -> Forest:
    # With the rare right rows weighted up, few trees need not spend themselves on the base rate.
    weights = rows["Weight"] * np.where(rows.is_right, 20.0, 1.0)
    shape = {"max_depth": depth, "num_leaves": 2**depth, "learning_rate": 0.45}
    forest = Forest([grow(rows, features, trees, weights, None, **shape)])
    *early, last = forest.running_sums(rows.where(rows.is_right))
    cut = float(np.quantile(last, 1 - recall))
    forest.floors = _floors([sums[last >= cut] for sums in early]) | {len(early): cut}
    return forest


def _floors(running_sums: list[Scores]) -> dict[int, float]:
    """For each group of trees, a sum that next to none of these rows falls below."""
    return {group: float(np.quantile(sums, 0.001)) - 0.1 for group, sums in enumerate(running_sums)}


@dataclass
class Verdicts:
    """The forests for real and for unknown words, and their out-of-source confidences."""

    forests: list[Forest]
    real: Rows
    confidences: Scores


def verdicts(rows: Rows) -> Verdicts:
    real = rows.where(rows.is_real)
    log_odds = np.zeros(len(real))
    forests = []
    for is_unknown, trees, leaves in [(False, 48 * LANES, 64), (True, 24 * LANES, 32)]:
        injected = rows.where(~rows.is_real & (rows.is_unknown_word == is_unknown))
        shape = {"num_leaves": leaves, "max_depth": 8, "feature_fraction": 0.4}
        base = Forest([grow(injected, rows.about.features, trees, None, None, learning_rate=0.08, **shape)])
        own = real.is_unknown_word == is_unknown
        forest, log_odds[own] = _adapt(base, real.where(own))
        if not is_unknown:
            hopeful = injected.where(injected.is_right & (injected["Text"] % 4 == 0))
            *early, last = forest.running_sums(hopeful)
            forest.floors = _floors([sums[last > -2.0] for sums in early])
        forests.append(forest)
    return Verdicts(forests, real, 1 / (1 + np.exp(-log_odds)))


def _adapt(base: Forest, real: Rows) -> tuple[Forest, Scores]:
    """The forest adapted to all real rows, and each row's log-odds when its project was left out."""
    features = [name for name in real.about.features if not name.startswith(TELLING)]
    # Far-off and neighbouring classes have too many values for so few errors.
    features = [name for name in features if not name.endswith(("LeftClass", "RightClass"))]
    start = base.score(real)
    # A paragraph that needed one correction often has another error, which nobody labelled.
    weights = np.where((real["Set"] == COMMITS) & ~real.is_right, 0.5, 1.0)

    def adapted(mask: Mask) -> Forest:
        mask = mask & (start > -7)
        shape = {"num_leaves": 10, "max_depth": 5, "learning_rate": 0.05, "feature_fraction": 0.4}
        trees = grow(real.where(mask), features, 12 * LANES, weights[mask], start[mask], **shape)
        return Forest([*base.boosters, trees])

    owners = np.array([name.split("/")[0] for name in real.about.sources])[real["Source"].astype(int)]
    log_odds = start.copy()
    for fold in FOLDS:
        left_out = np.isin(owners, fold)
        log_odds[left_out] += Forest(adapted(~left_out).boosters[-1:]).score(real.where(left_out))
    forest = adapted(np.full(len(real), True))
    forest.scale, forest.shift = _calibrate(log_odds, real.is_right)
    return forest, forest.scale * log_odds + forest.shift


def _calibrate(log_odds: Scores, is_right: Mask) -> tuple[float, float]:
    """Platt's scaling, by Newton's method, on the rows that could ever be shown."""
    near = log_odds > -3.5
    inputs = np.stack([log_odds[near], np.ones(near.sum())], axis=1)
    line = np.array([1.0, 0.0])
    for _ in range(20):
        chance = 1 / (1 + np.exp(-inputs @ line))
        curvature = inputs.T @ (inputs * (chance * (1 - chance))[:, None])
        line += np.linalg.solve(curvature, inputs.T @ (is_right[near] - chance))
    return float(line[0]), float(line[1])
