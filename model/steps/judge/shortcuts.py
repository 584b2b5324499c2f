"""Fits the shortcuts that save the tagger's time: what it reads, and where it may stop.

The last verdict was learned without them. Each may cost a set share of its right findings.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ..errors import RecipeError
from .forest import LANES, Forest, grow, line
from .rows import MAINTAINED, Mask, Rows, Scores

# As in daemon/tagger/src/shape.rs, and in daemon/judge/src/second.rs and lib.rs.
EXITS, LONGEST_PART, CONVINCING = 3, 28, 0.5

# The share of right findings that may be lost by not reading, at each exit, and by not reading the
# sentence as edited.
DOUBT_LOSS, EXIT_LOSS, PROMISING_LOSS = 0.005, 0.006, 0.003


@dataclass
class Shortcuts:
    doubt: float
    exits: list[Forest]
    promising: float
    report: str


def _sentences(rows: Rows) -> list[tuple[int, int]]:
    return [
        (text, number) for text, number in rows.matrix(["Text", "Sentence"]).astype(int).tolist()
    ]


def _beside(doubts: Rows, findings: Rows) -> list[list[int]]:
    """For each finding, the doubts that touch it."""
    by_sentence = defaultdict(list)
    for number, sentence in enumerate(_sentences(doubts)):
        by_sentence[sentence].append(number)
    spans = doubts.matrix(["First", "End"])
    return [
        [it for it in by_sentence[sentence] if spans[it, 0] <= end and first <= spans[it, 1]]
        for sentence, (first, end) in zip(
            _sentences(findings), findings.matrix(["First", "End"]), strict=True
        )
    ]


def _cut(scores: Scores, is_open: Mask, beside: list[list[int]], losses: int) -> float:
    """The highest cut that takes the last open doubt from no more than this many findings."""
    own = ([scores[it] for it in doubts if is_open[it]] for doubts in beside)
    best = sorted(max(scores) for scores in own if scores)
    return float(best[min(losses, len(best) - 1)]) - 1e-3


def _share_read(doubts: Rows) -> float:
    """About how much of maintained text lies in sentences with these doubts, in percent."""
    own = doubts.where(doubts.of_sets(*MAINTAINED))
    lengths = dict(zip(_sentences(own), np.minimum(own["Length"], LONGEST_PART), strict=True))
    words = sum(words for kind, _, words in doubts.about.texts if kind in MAINTAINED)
    return 100 * float(sum(lengths.values())) / words


def fit(rows: Rows, findings: Rows) -> Shortcuts:
    """`rows` are all proposals in real text at `default`, and `findings` the right findings."""
    doubts = rows.where(rows["IsDoubt"] > 0)
    findings = findings.where(~findings.is_unknown_word)
    # An edit that the tagger cannot rule out has its sentence read to the end.
    is_certain = findings["FirstVerdict"] > CONVINCING
    certain = set(_sentences(findings.where(is_certain)))
    is_at_risk = np.array([it not in certain for it in _sentences(findings)], dtype=bool)
    beside = _beside(doubts, findings.where(is_at_risk))
    if not any(beside):
        raise RecipeError(
            "no right finding depends on the tagger, so its shortcuts cannot be fitted"
        )
    is_wanted = np.zeros(len(doubts), dtype=bool)
    is_wanted[[it for own in beside for it in own]] = True
    doubts.table[:, doubts.about.columns.index("Error")] = np.where(is_wanted, 0, -1)

    is_open, lines = np.ones(len(doubts), dtype=bool), []

    def close(name: str, scores: Scores, loss: float) -> float:
        cut = _cut(scores, is_open, beside, int(loss * len(findings)))
        is_open[scores < cut] = False
        lost = 100 * sum(not is_open[own].any() for own in beside) / len(findings)
        read = _share_read(doubts.where(is_open))
        lines.append(f"after {name}: {read:.1f}% of the text is read on; {lost:.1f}% may be lost")
        return cut

    doubt = close("the first verdict", doubts["FirstVerdict"].astype(float), DOUBT_LOSS)
    exits, features = [], ["FirstVerdict", "Likelihood", "Removed", "Added", "PlaceFit"]
    for number in range(1, EXITS + 1):
        features += [f"Exit{number}Here", f"Exit{number}Near"]
        own, weights = doubts.where(is_open), np.ones(is_open.sum())
        shape = {"num_leaves": 6, "learning_rate": 0.15, "min_data_in_leaf": 200}
        forest = grow(line(own, features, weights), own, features, weights, LANES, **shape)
        forest.floors = {0: close(f"exit {number}", forest.score(doubts), EXIT_LOSS)}
        exits.append(forest)
    strengths = np.sort((findings["FirstVerdict"] + findings["TagOdds"])[~is_certain])
    promising = float(strengths[int(PROMISING_LOSS * len(findings))])
    lines.append(f"doubt from {doubt:.2f}; read as edited from {promising:.2f}")
    return Shortcuts(doubt, exits, promising, "\n".join(lines))
