"""What confidences come to on the judge's share of the sets, choosing edits as the engine does.

These figures guide the choice of thresholds. The published ones come from the real command.
"""

from collections import defaultdict

import numpy as np

from .rows import COMMITS, INTACT, MAINTAINED, REPOSITORY, WRITTEN, Mask, Rows, Scores

# As in daemon/engine/src/check/decide.rs. Its second round is not imitated.
CLEARANCE = 3
TERM_USES = 3


def findings(rows: Rows, scores: Scores) -> Mask:
    """The best edits that are clear of each other, whatever the threshold."""
    places = rows.matrix(["Text", "Sentence", "First", "End"]).tolist()
    is_listed = (rows["IsListed"] > 0) | (rows["OldIsListedMisspelling"] > 0)
    is_term = rows.is_unknown_word & ~is_listed & (rows["UsesInProject"] >= TERM_USES)
    taken: dict[tuple[float, float], list[tuple[float, float]]] = defaultdict(list)
    found = np.zeros(len(rows), dtype=bool)
    for row in np.argsort(-scores):
        text, sentence, first, end = places[row]
        others = taken[text, sentence]
        if not is_term[row] and all(max(first, a) - min(end, b) >= CLEARANCE for a, b in others):
            others.append((first, end))
            found[row] = True
    return found


def _fixed(shown: Rows, of_set: int, kind: str) -> float:
    about = shown.about
    wanted = {
        error
        for error, (text, own) in enumerate(about.errors)
        if own == kind and about.texts[text][0] == of_set
    }
    return 100 * len(wanted & set(shown["Error"].astype(int))) / max(len(wanted), 1)


def _precision(shown: Rows, *sets: int) -> str:
    right = shown.is_right[shown.of_sets(*sets) & (shown["IsExcused"] == 0)]
    return f"{100 * right.sum() / max(len(right), 1):.0f}% of {len(right)}"


def report(rows: Rows, confidences: Scores) -> str:
    """A table of figures by threshold."""
    is_finding = findings(rows, confidences)
    lines = ["threshold, right in repos, in held-out text, in both with clean; % fixed"]
    for threshold in (0.05, 0.1, 0.2, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7, 0.9, 0.95):
        shown = rows.where(is_finding & (confidences >= threshold))
        fixed = {
            "repos": _fixed(shown, REPOSITORY, "repos"),
            "context": _fixed(shown, COMMITS, "context"),
            "nonword": _fixed(shown, COMMITS, "nonword"),
            "written": _fixed(shown, WRITTEN, "context"),
        }
        right = [_precision(shown, *sets) for sets in ([REPOSITORY], [INTACT], MAINTAINED)]
        shares = ", ".join(f"{name} {share:.1f}" for name, share in fixed.items())
        lines.append(f"{threshold}: {', '.join(right)}; {shares}")
    return "\n".join(lines)
