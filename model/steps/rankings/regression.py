"""Multinomial logistic regression: the weights that best pick each query's answer."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]

# A result's score is a log10.
SCALE = math.log(10)
FOLDS = 5


@dataclass
class Choices:
    """Queries whose answer is among their results, by query and then by result."""

    # With a last axis for the kinds of evidence.
    evidence: Numbers
    # The part of the score that is not fitted. Minus infinity fills up a short list of results.
    rest: Numbers
    answers: NDArray[np.int64]

    def where(self, kept: NDArray[np.bool_]) -> "Choices":
        return Choices(self.evidence[kept], self.rest[kept], self.answers[kept])

    def keeping(self, kinds: list[int]) -> "Choices":
        return Choices(self.evidence[:, :, kinds], self.rest, self.answers)

    def log_chances(self, weights: Numbers) -> Numbers:
        scores = SCALE * (self.evidence @ weights + self.rest)
        return np.asarray(scores - np.logaddexp.reduce(scores, axis=1, keepdims=True))

    def of_answers(self, values: Numbers) -> Numbers:
        return values[np.arange(len(self.answers)), self.answers]


def fit(choices: Choices) -> Numbers:
    """By Newton's method, with a standard normal prior for each weight."""

    def loss(weights: Numbers) -> float:
        return float(weights @ weights / 2 - choices.of_answers(choices.log_chances(weights)).sum())

    weights: Numbers = np.zeros(choices.evidence.shape[2])
    for _ in range(50):
        chances = np.exp(choices.log_chances(weights))[..., None]
        spread = SCALE * (choices.evidence - (chances * choices.evidence).sum(1, keepdims=True))
        curvature = np.tensordot(spread * chances, spread, ([0, 1], [0, 1])) + np.eye(len(weights))
        step = np.linalg.solve(curvature, choices.of_answers(spread).sum(0) - weights)
        while loss(weights + step) > loss(weights) + 1e-9:
            step /= 2
        weights = weights + step
        if np.abs(step).max() < 1e-5:
            break
    return weights


def cross_validated(choices: Choices) -> Numbers:
    """Each result's log chance, by weights that were fitted without its query."""
    folds = np.arange(len(choices.answers)) % FOLDS
    found = np.zeros_like(choices.rest)
    for fold in range(FOLDS):
        weights = fit(choices.where(folds != fold))
        found[folds == fold] = choices.where(folds == fold).log_chances(weights)
    return found
