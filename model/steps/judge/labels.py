"""Labels for findings in maintained text, whose errors nobody has marked.

`model/labels.tsv` has them under a hash of the finding in its context, and so none of the text.
"""

import hashlib
import json
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..pins import MODEL
from . import measure
from .rows import MAINTAINED, Mask, Rows, Scores

# The confidence from which a finding is worth a label.
WANTED = 0.08


@dataclass
class Note:
    """Where a row's edit is, and how it reads."""

    path: str
    start: int
    end: int
    replacement: str
    excerpt: str

    @property
    def key(self) -> str:
        return hashlib.sha256(self.excerpt.encode()).hexdigest()[:12]


def notes(folder: Path) -> list[Note | None]:
    """One for each row. Those of injected errors have none."""
    with (folder / "notes.jsonl").open(encoding="utf-8") as lines:
        return [fields and Note(*fields) for fields in map(json.loads, lines)]


def apply(rows: Rows, of_rows: list[Note | None]) -> Mask:
    """Marks rows as right or excused, and returns those whose very edit has a label."""
    lines = (MODEL / "labels.tsv").read_text(encoding="utf-8").splitlines()
    labels = dict(line.split("\t") for line in lines if not line.startswith("#"))
    maintained = [(row, of_rows[row]) for row in np.flatnonzero(rows.of_sets(*MAINTAINED))]
    places = rows.matrix(["Text", "Sentence", "First", "End"]).astype(int).tolist()
    is_labelled = np.zeros(len(rows), dtype=bool)
    errors: dict[str, int] = {}
    excused = defaultdict(list)
    for row, note in maintained:
        if note is None or note.key not in labels or rows.is_right[row] or rows["IsExcused"][row]:
            continue
        text, sentence, first, end = places[row]
        is_labelled[row] = True
        if labels[note.key] != "false":
            excused[text, sentence].append((first, end))
        if labels[note.key] == "error":
            if errors.setdefault(note.key, len(rows.about.errors)) == len(rows.about.errors):
                rows.about.errors.append((text, "labelled"))
            rows["Error"][row] = errors[note.key]
    is_right = rows.is_right
    for row, _ in maintained:
        text, sentence, first, end = places[row]
        if not is_right[row] and any(a <= end and first <= b for a, b in excused[text, sentence]):
            rows["IsExcused"][row] = 1
    return is_labelled


def write_wanted(
    path: Path, rows: Rows, of_rows: list[Note], is_labelled: Mask, confidences: Scores
) -> None:
    """Lists the findings that count as false only for lack of a label, without their confidence."""
    is_open = ~is_labelled & ~rows.is_right & (rows["IsExcused"] == 0) & rows.of_sets(*MAINTAINED)
    is_wanted = is_open & measure.findings(rows, confidences) & (confidences >= WANTED)
    wanted = {of_rows[row].key: of_rows[row].excerpt for row in np.flatnonzero(is_wanted)}
    lines = (f"{key}\t{excerpt}\n" for key, excerpt in sorted(wanted.items()))
    path.write_text("".join(lines), encoding="utf-8")
    print(f"{len(wanted)} findings have no label; they are in {path}")
