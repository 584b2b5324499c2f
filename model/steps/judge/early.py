"""Learns the stages before the tagger, from injected errors and written sentences alone."""

import numpy as np

from .forest import LANES, Forest, floors, grow, line
from .rows import INJECTED, WRITTEN, Rows, Scores

# In the screen's log-odds, at the rate of injected errors: the least that it lets through, and the
# least that the gate and the sieve try to keep for it.
SCREEN_CUT, WANTED = -3.6, -3.0

# The shares of those wanted that the gate and the sieve let through.
GATE_RECALL = 0.985
SIEVE_RECALL = 0.985

# Plugins propose slips that are this likely whatever the gate says, so it need not allow for them.
UNGATED = -1.55

# The first verdict below which an edit of a real word is dropped.
FIRST_CUT = -5.0

# The features of each forest's linear term.
GATE_LINE = ["PlaceFit", "GapFit", "HereWordFit", "NextWordFit", "HereOrder", "NextOrder"]
SIEVE_LINE = ["NearWordGain", "NearTagGain", "Likelihood", "PlaceFit", "GapFit", "NewNextWordFit"]
SCREEN_LINE = ["WordGain", "TagGain", "GeneralGain", "Likelihood", "FrequencyGain"]
REAL_WORD_LINE = [*SCREEN_LINE, "ClozeGain", "ClozeStrength", "ClozeNew"]
UNKNOWN_WORD_LINE = [*SCREEN_LINE, "IsListed"]


def _weights(rows: Rows) -> Scores:
    return rows["Weight"].astype(float)


def cuts(rows: Rows) -> list[Forest]:
    """The gate, the sieve and the screen, from the rows of a judge that had none of them."""
    rows = rows.where(~rows.is_unknown_word)
    weights, shape = _weights(rows), {"learning_rate": 0.3, "num_leaves": 32, "max_depth": 5}
    features = [name for name in rows.features_before("ClozeOld") if not name.startswith("Far")]
    screen = grow(line(rows, SCREEN_LINE, weights), rows, features, weights, 5 * LANES, **shape)
    screen.floors = floors(screen, rows.where(rows.is_right), SCREEN_CUT)

    is_wanted = ~rows.is_right
    is_wanted[rows.is_right] = screen.score(rows.where(rows.is_right)) > WANTED
    rows = rows.where(is_wanted)
    gated = rows.where(rows["Likelihood"] < UNGATED)
    gate = _cut(gated, GATE_LINE, rows.features_before("Likelihood"), GATE_RECALL)
    rows = rows.where((gate.score(rows) > gate.cut - 1) | (rows["Likelihood"] >= UNGATED))
    return [gate, _cut(rows, SIEVE_LINE, rows.features_before("WordGain"), SIEVE_RECALL), screen]


def _cut(rows: Rows, linear: list[str], features: list[str], recall: float) -> Forest:
    # With the rare right rows weighted up, the trees attend to the low scores where the cut lies.
    weights = _weights(rows) * np.where(rows.is_right, 20.0, 1.0)
    shape = {"max_depth": 4, "num_leaves": 16, "learning_rate": 0.5}
    forest = grow(line(rows, linear, weights), rows, features, weights, 2 * LANES, **shape)
    right = rows.where(rows.is_right)
    forest.floors = floors(forest, right, float(np.quantile(forest.score(right), 1 - recall)))
    return forest


def first_verdicts(rows: Rows) -> list[Forest]:
    """The forests for real and for unknown words, from the rows that pass the cuts."""
    forests = []
    shape = {"num_leaves": 40, "max_depth": 7, "feature_fraction": 0.3, "learning_rate": 0.13}
    features = rows.features_before("FirstVerdict")
    for is_unknown, linear, trees in ((False, REAL_WORD_LINE, 26), (True, UNKNOWN_WORD_LINE, 10)):
        own = rows.where(rows.of_sets(*INJECTED, WRITTEN) & (rows.is_unknown_word == is_unknown))
        start = line(own, linear, _weights(own))
        forest = grow(start, own, features, _weights(own), trees * LANES, **shape)
        if not is_unknown:
            sample = own.where(own.is_right & (own["Text"] % 8 == 0))
            forest.floors = floors(forest, sample, FIRST_CUT)
        forests.append(forest)
    return forests
