"""Learns the judge's forests.

All learn from injected errors. A few small trees then adapt the verdicts to real commits, and
Platt's scaling calibrates them. Only those two steps see the real sets, and they are
cross-validated by project.
"""

import re
from dataclasses import dataclass

import numpy as np

from .forest import LANES, Forest, grow, line, logistic
from .rows import COMMITS, Mask, Rows, Scores

# In the screen's log-odds, at the rate of injected errors: the least that it lets through, and the
# least that the gate and the sieve try to keep for it.
SCREEN_CUT, WANTED = -2.5, -2.0

# The shares of those wanted that the gate and the sieve let through.
GATE_RECALL = 0.985
SIEVE_RECALL = 0.985

# Kinds that pass all three whatever their features.
BY_RULE = ("a-an", "doubled-word")

# The features of each forest's straight line.
GATE_LINE = ["PlaceFit", "GapFit", "HereWordFit", "NextWordFit", "HereOrder", "NextOrder"]
SIEVE_LINE = ["NearWordGain", "NearTagGain", "Likelihood", "PlaceFit", "GapFit", "NewNextWordFit"]
SCREEN_LINE = ["WordGain", "TagGain", "ClusterGain", "GeneralGain", "Likelihood", "FrequencyGain"]
REAL_WORD_LINE = [*SCREEN_LINE, "ClozeGain", "ClozeStrength", "ClozeNew", "EchoOldLeft"]
UNKNOWN_WORD_LINE = [*SCREEN_LINE, "EchoOld", "EchoInCode"]

# What the trees that adapt to real text may not see. The commits are lone paragraphs and the clean
# texts whole documents, so some features would teach them to tell the two sets apart, not errors
# from correct text. Word classes have too many values for so few errors.
NOT_ADAPTED = re.compile("Echo.*|HasFullStop|IsMarkedUp|(?!Kind).*Class")

# A project's commits and its documents are left out together.
FOLDS = [("rust-lang",), ("kubernetes", "heroku"), ("python",), ("reactjs",)]


def _weights(rows: Rows) -> Scores:
    return rows["Weight"].astype(float)


def early_cuts(rows: Rows) -> list[Forest]:
    """The gate, the sieve and the screen, from the rows of a judge that had none of them."""
    rows = rows.where(~rows.is_unknown_word & ~rows.is_real & ~rows.of_kinds(*BY_RULE))
    weights, shape = _weights(rows), {"learning_rate": 0.3, "num_leaves": 32, "max_depth": 5}
    features = [name for name in rows.features_before("ClozeOld") if not name.startswith("Far")]
    screen = grow(line(rows, SCREEN_LINE, weights), rows, features, weights, 4 * LANES, **shape)
    *early, last = screen.running_sums(rows.where(rows.is_right))
    screen.floors = _floors([sums[last >= SCREEN_CUT] for sums in early]) | {len(early): SCREEN_CUT}

    is_wanted = ~rows.is_right
    is_wanted[rows.is_right] = last > WANTED
    rows = rows.where(is_wanted)
    gate = _cut(rows, GATE_LINE, rows.features_before("KindClass"), 2 * LANES, GATE_RECALL)
    rows = rows.where(gate.score(rows) > gate.cut - 1)
    sieve = _cut(rows, SIEVE_LINE, rows.features_before("WordGain"), 2 * LANES, SIEVE_RECALL)
    return [gate, sieve, screen]


def _cut(rows: Rows, linear: list[str], features: list[str], trees: int, recall: float) -> Forest:
    # With the rare right rows weighted up, the trees attend to the low scores where the cut lies.
    weights = _weights(rows) * np.where(rows.is_right, 20.0, 1.0)
    shape = {"max_depth": 4, "num_leaves": 16, "learning_rate": 0.5}
    forest = grow(line(rows, linear, weights), rows, features, weights, trees, **shape)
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
    for is_unknown in (False, True):
        injected = rows.where(~rows.is_real & (rows.is_unknown_word == is_unknown))
        own = real.is_unknown_word == is_unknown
        forest, log_odds[own] = adapt(from_injected(injected, is_unknown), real.where(own))
        if not is_unknown:
            hopeful = injected.where(injected.is_right & (injected["Text"] % 8 == 0))
            *early, last = forest.running_sums(hopeful)
            forest.floors = _floors([sums[last > -2.5] for sums in early])
        forests.append(forest)
    return Verdicts(forests, real, 1 / (1 + np.exp(-log_odds)))


def from_injected(rows: Rows, is_unknown: bool) -> Forest:
    linear, trees = (UNKNOWN_WORD_LINE, 16) if is_unknown else (REAL_WORD_LINE, 56)
    shape = {"num_leaves": 48, "max_depth": 7, "feature_fraction": 0.3, "learning_rate": 0.08}
    start = line(rows, linear, _weights(rows))
    return grow(start, rows, rows.about.features, _weights(rows), trees * LANES, **shape)


def adapt(base: Forest, real: Rows) -> tuple[Forest, Scores]:
    """The forest fitted to all real rows, and each row's log-odds when its project was left out."""
    # A paragraph that needed one correction often has another error, which nobody labelled.
    weights = np.where((real["Set"] == COMMITS) & ~real.is_right, 0.5, 1.0)

    about = real.about
    features = [name for name in about.features if not NOT_ADAPTED.fullmatch(name)]
    shape = {"num_leaves": 6, "learning_rate": 0.05, "feature_fraction": 0.3}

    def adapted(left_out: tuple[str, ...]) -> Forest:
        # Errors and clean words keep their ratio, or each fold would learn a base rate of its own.
        errors = np.mean([not name.startswith(left_out) for name, _ in about.errors])
        words = np.average(
            [not name.startswith(left_out) for name, _ in about.words],
            weights=[count for _, count in about.words],
        )
        scaled, kept = weights / np.where(real["Set"] == COMMITS, errors, words), ~of(left_out)
        return grow(base, real.where(kept), features, scaled[kept], 12 * LANES, **shape)

    def of(projects: tuple[str, ...]) -> Mask:
        return np.isin(
            real["Source"], np.flatnonzero([s.startswith(projects) for s in about.sources])
        )

    log_odds = np.zeros(len(real))
    for fold in FOLDS:
        log_odds[of(fold)] = adapted(fold).score(real.where(of(fold)))
    forest = adapted(())
    # Platt's scaling, on the rows that could ever be shown.
    near = log_odds > -3.5
    (scale,), shift = logistic(log_odds[near], real.is_right[near], weights[near])
    forest.scale, forest.shift = float(scale), float(scale * forest.shift + shift)
    return forest, scale * log_odds + shift
