"""What a judge's confidences come to on the real sets, choosing among edits as the engine does."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from .rows import CLEAN, Rows, Scores

# As in daemon/engine/src/check/decide.rs. Its second round is not imitated, so figures run low.
CLEARANCE = 3
LEAST_CONFIDENCE = 0.02


@dataclass
class Finding:
    row: int
    confidence: float


def findings(rows: Rows, confidences: Scores) -> list[Finding]:
    """The best edits that are clear of each other, whatever the threshold."""
    places = rows.matrix(["Text", "Sentence", "First", "End"]).tolist()
    order = [int(row) for row in np.argsort(-confidences) if confidences[row] > LEAST_CONFIDENCE]
    taken: dict[tuple[float, float], list[tuple[float, float]]] = defaultdict(list)
    found = []
    for row in order:
        text, sentence, first, end = places[row]
        others = taken[text, sentence]
        if all(max(first, start) - min(end, stop) >= CLEARANCE for start, stop in others):
            others.append((first, end))
            found.append(Finding(row, float(confidences[row])))
    return found


def threshold_for(rows: Rows, found: list[Finding], alarms_per_1000: float) -> float:
    """The threshold that gives this rate of false alarms on the clean set."""
    is_clean = rows["Set"] == CLEAN
    alarms = sorted(
        (finding.confidence for finding in found if is_clean[finding.row]), reverse=True
    )
    return alarms[int(alarms_per_1000 * sum(words for _, words in rows.about.words) / 1000)]


def figures(rows: Rows, found: list[Finding], threshold: float, source: str | None = None) -> str:
    """The shares of errors fixed, and false alarms per 1,000 words, in one source or in all."""
    about, errors, is_clean = rows.about, rows["Error"], rows["Set"] == CLEAN
    sources = [about.sources[int(number)] for number in rows["Source"]]
    shown = [f.row for f in found if f.confidence > threshold and source in (None, sources[f.row])]
    fixed = Counter(about.errors[error][1] for error in {int(errors[r]) for r in shown} - {-1})
    total = Counter(kind for name, kind in about.errors if source in (None, name))
    words = sum(count for name, count in about.words if source in (None, name))
    parts = [f"{kind} {100 * fixed[kind] / total[kind]:.1f}%" for kind in sorted(total)]
    if words:
        parts.append(f"alarms {1000 * int(is_clean[shown].sum()) / words:.2f}")
    return ", ".join(parts)


def coverage(rows: Rows) -> str:
    """How often the right edit is among the rows at all."""
    found = {int(error) for error in rows["Error"][rows.is_right & rows.is_real]}
    covered = Counter(rows.about.errors[error][1] for error in found)
    total = Counter(kind for _, kind in rows.about.errors)
    return ", ".join(f"{kind} {100 * covered[kind] / total[kind]:.1f}%" for kind in sorted(total))


def reliability(rows: Rows, found: list[Finding]) -> str:
    """For each band of confidence: its findings, their mean confidence, and the share right."""
    confidences = np.array([finding.confidence for finding in found])
    is_right = rows.is_right[[finding.row for finding in found]]
    edges = [0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 1.0]
    lines = []
    for low, high in zip(edges, edges[1:], strict=False):
        band = (confidences > low) & (confidences <= high)
        mean, right = confidences[band].mean(), is_right[band].mean()
        lines.append(f"| {low} to {high} | {band.sum()} | {mean:.2f} | {right:.2f} |")
    return "\n".join(lines)


def report(rows: Rows, found: list[Finding], threshold: float) -> str:
    """The out-of-source figures of docs/accuracy.md."""
    sources = sorted({name for name, _ in [*rows.about.errors, *rows.about.words]})
    lines = [f"At a threshold of {threshold:.3f}: {figures(rows, found, threshold)}"]
    lines += [f"  {source}: {figures(rows, found, threshold, source)}" for source in sources]
    return "\n".join([*lines, reliability(rows, found)])
