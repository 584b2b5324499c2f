"""The measure of `repos`: whole projects, checked and fixed, against the labels of findings."""

import json
import math
import re
import statistics
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import Literal

from .findings import Finding, Score, excerpt, percent, words_after
from .sets import Row
from .tools import Gramd, folder_of, run

Verdict = Literal["right", "false", "neither"]

# Each range of confidence, by the least that it holds.
CONFIDENCE_RANGES = {"under 0.45": 0.0, "0.45 to 0.7": 0.45, "0.7 to 0.9": 0.7, "0.9 to 1": 0.9}


@dataclass(frozen=True)
class CheckedFile:
    row: Row
    findings: list[Finding]
    # The ranges of bytes that `--fix` changed.
    fixes: list[tuple[int, int]]


def differences(old: list[bytes], new: list[bytes]) -> Iterator[tuple[int, bytes, bytes]]:
    """Each run of parts that differs: its offset in the old parts, and its old and new bytes."""
    opcodes = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    for change, first, last, new_first, new_last in opcodes:
        if change != "equal":
            offset = sum(map(len, old[:first]))
            yield offset, b"".join(old[first:last]), b"".join(new[new_first:new_last])


def changed_spans(before: bytes, after: bytes) -> Iterator[tuple[int, int]]:
    """The ranges of `before` whose words were changed. Lines are compared first, for speed."""
    for start, *lines in differences(before.splitlines(True), after.splitlines(True)):
        old, new = (re.findall(rb"\w+|\W", side) for side in lines)
        for offset, changed, _ in differences(old, new):
            yield start + offset, start + offset + len(changed)


def check_project(rows: list[Row], gramd: Gramd, level: str) -> Iterator[CheckedFile]:
    """Checks the files in a git repository of their own, and then fixes them."""
    with folder_of({row["path"]: row["text"] for row in rows}) as folder:
        run(["git", "init", "--quiet"], folder, env=gramd.bench.env)
        run(["git", "add", "."], folder, env=gramd.bench.env)
        arguments = ["--hidden", "--level", level, "."]
        found = list(gramd.findings(folder, *arguments))
        gramd.run(folder, "check", "--fix", *arguments)
        for row in rows:
            findings = [finding for path, finding in found if path == row["path"]]
            before, after = row["text"].encode(), (folder / row["path"]).read_bytes()
            fixes = list(changed_spans(before, after)) if before != after else []
            yield CheckedFile(row, findings, fixes)


def touches(labels: list[Row], start: int, end: int) -> bool:
    return any(label["start"] - 1 <= end and start <= label["end"] + 1 for label in labels)


class Tally:
    """Judges files by their own labels, and by added ones at places that have none."""

    def __init__(self, files: list[CheckedFile], added: list[Row]) -> None:
        self.verdicts: list[tuple[Verdict, float]] = []
        self.misses: list[str] = []
        self.missed = self.unlabelled = self.harmful = 0
        self.fixes = sum(len(file.fixes) for file in files)
        self.words = sum({it.row["source"]: it.row["source_words"] for it in files}.values())
        for file in files:
            own = file.row["labels"]
            more = [
                label
                for label in added
                if (label["source"], label["path"]) == (file.row["source"], file.row["path"])
                and not touches(own, label["start"], label["end"])
            ]
            self.add(file, own + more)

    def add(self, file: CheckedFile, labels: list[Row]) -> None:
        text = file.row["text"].encode()
        excused = [label for label in labels if label["label"] != "false"]
        errors = [label for label in labels if label["label"] == "error"]
        unfound = {words_after(text, it["start"], it["end"], it["to"]) for it in errors}
        for start, end, replacement, confidence in file.findings:
            outcome = words_after(text, start, end, replacement or "") if unfound else None
            if outcome in unfound:
                unfound.remove(outcome)
                self.verdicts.append(("right", confidence))
            elif touches(excused, start, end):
                self.verdicts.append(("neither", confidence))
            else:
                self.verdicts.append(("false", confidence))
                is_labelled = touches(labels, start, end)
                self.unlabelled += not is_labelled
                self.note("false" if is_labelled else "unlabelled", file, start, end, replacement)
        self.missed += len(unfound)
        for start, end in file.fixes:
            if not touches(excused, start, end):
                self.harmful += 1
                self.note("harmful", file, start, end, "…")

    def note(self, kind: str, file: CheckedFile, start: int, end: int, to: str | None) -> None:
        place = {"source": file.row["source"], "path": file.row["path"], "start": start, "end": end}
        context = excerpt(file.row["text"].encode(), start, end, to)
        self.misses.append("\t".join([kind, json.dumps(place | {"to": to}), context]))

    def figures(self) -> dict[str, float]:
        count = Counter(verdict for verdict, _ in self.verdicts)
        return {
            "precision": 100 * count["right"] / max(count["right"] + count["false"], 1),
            "found": percent(count["right"], count["right"] + self.missed),
            "unlabelled": self.unlabelled,
            "false_per_1000_words": percent(10 * count["false"], self.words),
            "fixes": self.fixes,
            "harmful_fixes": self.harmful,
        }

    def calibration(self) -> dict[str, float]:
        """How often findings are right in each range of confidence that has any."""
        figures: dict[str, float] = {}
        counted = [it for it in self.verdicts if it[0] != "neither"]
        limits = [*CONFIDENCE_RANGES.values(), math.inf][1:]
        for (name, least), limit in zip(CONFIDENCE_RANGES.items(), limits, strict=True):
            if within := [it for it in counted if least <= it[1] < limit]:
                figures[f"{name}.findings"] = len(within)
                figures[f"{name}.confidence"] = statistics.mean(it[1] for it in within)
                figures[f"{name}.right"] = statistics.mean(it[0] == "right" for it in within)
        return figures


def repos(rows: list[Row], gramd: Gramd, level: str, added: list[Row]) -> Score:
    """The figures with the set's labels, and under `added.` those with the added labels too."""
    files: list[CheckedFile] = []
    for source in dict.fromkeys(row["source"] for row in rows):
        files += check_project([row for row in rows if row["source"] == source], gramd, level)
    with_own, with_added = Tally(files, []), Tally(files, added)
    second = with_added.figures() | with_added.calibration()
    figures = with_own.figures() | {f"added.{name}": value for name, value in second.items()}
    return Score(figures, with_added.misses)
