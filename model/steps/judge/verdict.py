"""Learns the last verdict, and calibrates it.

Forests first learn from injected errors, which are many. They are then adapted to real corrections,
written sentences and maintained text, and last to maintained text alone. They are scaled so that
the confidence is the chance of being right there, by scores that left each project out.
"""

import re
from dataclasses import dataclass, replace

import numpy as np

from . import measure
from .forest import LANES, Forest, grow, line, logistic
from .rows import COMMITS, INJECTED, INTACT, MAINTAINED, WRITTEN, Mask, Rows, Scores

# The features of each forest's linear term.
LINE = ["FirstVerdict", "TagOdds", "TagShare", "LeadHere", "UsesOldLeft", "UsesOldRight"]
REAL_WORD_LINE = [*LINE, "EditedHere", "EditedNear", "UndoOdds"]
UNKNOWN_WORD_LINE = [*LINE, "UsesOld", "UsesInCode", "UsesInProject"]

# Real errors differ from injected ones in how far these can be trusted.
RETRUSTED = ["FirstVerdict", "TagOdds", "EditedHere", "UndoOdds", "IsListed"]

# Only some rows have these. They are for the tagger's exits.
FOR_EXITS = re.compile("IsDoubt|Exit.*")

# What the adapting trees may not see. Corrections come as lone paragraphs and maintained text as
# whole projects, so some features would tell the sets apart, not errors from correct text. Word
# classes have too many values for so few errors.
NOT_ADAPTED = re.compile("Uses.*|HasFullStop|IsMarkedUp|(?!Change|Link|Role).*Class")

# What the trees for maintained text alone may see: how a project and a document use the words, and
# what kind of place it is.
SITUATION = ["UsesOld", "UsesOldLeft", "UsesOldRight", "UsesOldBoth", "UsesInCode", "UsesInProject"]
SITUATION += ["HasFullStop", "IsMarkedUp", "RoleClass", "OldCase"]

FOLDS = 4
SAMPLING = 5

# The weight of a written sentence's rows, against those of real text.
WRITTEN_WEIGHT = 0.5

# Real text comes with no confusion sets of a user's own, so their injected rows stand in.
# They are known by their likelihood, as in plugins/confusion/src/options.rs.
OWN_SET_LIKELIHOOD, OWN_SET_WEIGHT = -0.5, 3.0


@dataclass
class Verdicts:
    """The forests for real and for unknown words, and each real row's out-of-source confidence."""

    forests: list[Forest]
    confidences: Scores


def learn(injected: Rows, real: Rows) -> Verdicts:
    of_own_sets = injected.where(injected["Likelihood"] == OWN_SET_LIKELIHOOD)
    rows = Rows(real.about, np.concatenate([real.table, of_own_sets.table]))
    forests, log_odds = [], np.zeros(len(rows))
    for of_unknown in (False, True):
        base = _from_injected(injected.where(injected.is_unknown_word == of_unknown), of_unknown)
        own = rows.is_unknown_word == of_unknown
        forest, log_odds[own] = _adapt(base, rows.where(own))
        forests.append(forest)
    log_odds = _calibrate(forests, real, log_odds[: len(real)])
    return Verdicts(forests, 1 / (1 + np.exp(-log_odds)))


def _from_injected(rows: Rows, is_unknown: bool) -> Forest:
    assert rows.of_sets(*INJECTED).all()
    linear, trees = (UNKNOWN_WORD_LINE, 10) if is_unknown else (REAL_WORD_LINE, 16)
    shape = {"num_leaves": 24, "max_depth": 6, "feature_fraction": 0.3, "learning_rate": 0.08}
    weights = np.ones(len(rows))
    return grow(line(rows, linear, weights), rows, _features(rows), weights, trees * LANES, **shape)


def _features(rows: Rows) -> list[str]:
    return [name for name in rows.about.features if not FOR_EXITS.fullmatch(name)]


def _adapt(base: Forest, real: Rows) -> tuple[Forest, Scores]:
    """The forest fitted to all real rows, and each row's log-odds when its project was left out."""
    weights = np.where(real.of_sets(WRITTEN), WRITTEN_WEIGHT, 1.0) * (real["IsExcused"] == 0)
    weights *= np.where(real.of_sets(*INJECTED), OWN_SET_WEIGHT, 1.0)
    # A paragraph that needed one correction often has another error, which nobody labelled.
    weights *= np.where(real.of_sets(COMMITS) & ~real.is_right, _is_beside_error(real), 1.0)
    features = [name for name in _features(real) if not NOT_ADAPTED.fullmatch(name)]
    shape = {"num_leaves": 12, "learning_rate": 0.06, "feature_fraction": 0.3}
    shape["lambda_l2"] = 5.0 if real.is_unknown_word.all() else 20.0
    situation = {"num_leaves": 4, "learning_rate": 0.12}
    inputs = np.column_stack([base.score(real), real.matrix(RETRUSTED)])
    # Plainly wrong rows are so many that a sample of them will do.
    is_plainly_wrong = (inputs[:, 0] < -1.5) & real.of_sets(INTACT) & ~real.is_right
    weights *= np.where(is_plainly_wrong, SAMPLING * (np.arange(len(real)) % SAMPLING == 0), 1)

    def adapted(kept: Mask) -> Forest:
        rows = real.where(kept)
        (scale, *slopes), shift = logistic(inputs[kept], rows.is_right, weights[kept])
        forest = replace(base)
        forest.rescale(float(scale), shift)
        for name, slope in zip(RETRUSTED, slopes, strict=True):
            forest.slopes[name] = forest.slopes.get(name, 0.0) + float(slope)
        forest = grow(forest, rows, features, weights[kept], 44 * LANES, **shape)
        whole = kept & real.of_sets(*MAINTAINED)
        return grow(forest, real.where(whole), SITUATION, weights[whole], 6 * LANES, **situation)

    # Written sentences have few sources, and no two of them belong together.
    folds = np.where(real.of_sets(WRITTEN), real["Text"], real["Source"]) % FOLDS
    log_odds = np.zeros(len(real))
    for fold in range(FOLDS):
        log_odds[folds == fold] = adapted((folds != fold) & (weights > 0)).score(
            real.where(folds == fold)
        )
    return adapted(weights > 0), log_odds


def _is_beside_error(rows: Rows) -> Mask:
    """Whether a row touches the tokens of a right one."""
    places = rows.matrix(["Text", "Sentence", "First", "End"]).astype(int).tolist()
    right = (place for place, is_right in zip(places, rows.is_right, strict=True) if is_right)
    touched = {(text, sentence, at) for text, sentence, a, b in right for at in range(a, b + 1)}
    return np.array(
        [
            any((text, sentence, at) in touched for at in range(a, b + 1))
            for text, sentence, a, b in places
        ]
    )


def _calibrate(forests: list[Forest], rows: Rows, log_odds: Scores) -> Scores:
    """Fits Platt's scaling to the findings in maintained text, and applies it to the forests."""
    near = measure.findings(rows, log_odds) & (log_odds > -1.5)
    near &= rows.of_sets(*MAINTAINED) & (rows["IsExcused"] == 0)
    unknown, listed = rows.is_unknown_word, rows["IsListed"] > 0
    inputs = np.column_stack([log_odds * ~unknown, log_odds * unknown, unknown, listed])
    # The held-out packages have more errors than well-kept projects, so they get their own shift.
    # The latter have too few listed misspellings to tell whether that holds for those too.
    is_shifted = rows.of_sets(INTACT) & ~listed
    fitted = np.column_stack([inputs, is_shifted])[near]
    slopes, shift = logistic(fitted, rows.is_right[near], np.ones(near.sum()))
    forests[0].rescale(float(slopes[0]), shift)
    forests[1].rescale(float(slopes[1]), shift + float(slopes[2]))
    for forest in forests:
        forest.slopes["IsListed"] += float(slopes[3])
    return np.asarray(inputs @ slopes[:-1] + shift)
