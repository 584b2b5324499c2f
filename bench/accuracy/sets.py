"""The sets as files of JSON lines, and which of their rows the model has not learned from."""

import json
import re
from pathlib import Path
from typing import Any

from common import ROOT, BenchError

Row = dict[str, Any]

DATA = Path(__file__).resolve().parent / "data"
PROJECTS = ROOT / "model" / "projects.tsv"

# Every set, with the fields that each of its rows has.
FIELDS = {
    "repos": ("source", "source_words", "path", "text", "labels"),
    "commits": ("source", "format", "text", "edits"),
    "corrections": ("source", "format", "text", "edits"),
    "clean": ("source", "format", "text"),
    "everyday": ("kind", "text", "right", "control"),
    "cases": ("group", "kind", "name", "text"),
    "learner": ("tokens", "references"),
    "spell": ("input", "expected"),
    "choose": ("input", "expected"),
    "search": ("input", "expected"),
    "reorder": ("input", "expected"),
    "idiom": ("input", "expected"),
    "lang": ("input", "expected"),
}
# These were written for gramd. They have no public source to derive them from, and are in DATA.
WRITTEN = ("everyday", "cases", "idiom")

LABEL_FIELDS = ("source", "path", "start", "end", "to", "label")
LABELS = ("error", "other-error", "taste", "false")


def read_rows(path: Path, fields: tuple[str, ...]) -> list[Row]:
    try:
        lines = path.read_bytes().splitlines()
    except OSError as error:
        raise BenchError(f"cannot read {path}: {error.strerror}") from error
    rows = []
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            row = json.loads(line.decode("utf-8-sig"))
        except ValueError as error:
            raise BenchError(f"{path}:{number}: not JSON in UTF-8: {error}") from error
        if not isinstance(row, dict) or not row.keys() >= set(fields):
            raise BenchError(f"{path}:{number}: a row needs the fields {', '.join(fields)}")
        rows.append(row)
    return rows


def read_set(folder: Path, name: str) -> list[Row]:
    return read_rows(folder / f"{name}.jsonl", FIELDS[name])


def read_labels(path: Path) -> list[Row]:
    labels = read_rows(path, LABEL_FIELDS)
    for label in labels:
        if label["label"] not in LABELS:
            raise BenchError(f"{path}: the label {label['label']!r} is not one of {LABELS}")
    return labels


def write_set(folder: Path, name: str, rows: list[Row]) -> None:
    """Replaces the file in one step, so that an interrupted run leaves no partial set."""
    folder.mkdir(parents=True, exist_ok=True)
    partial = folder / f"{name}.partial"
    lines = (json.dumps(row, ensure_ascii=False) + "\n" for row in rows)
    partial.write_bytes("".join(lines).encode())
    partial.replace(folder / f"{name}.jsonl")


def learned_projects() -> set[str]:
    """The projects that the tagger or the judge learned from."""
    lines = PROJECTS.read_text(encoding="utf-8").splitlines()
    return {line.partition("\t")[0] for line in lines if line and not line.startswith("#")}


def project_of(row: Row) -> str:
    """A row's source is `owner/name`, which `@commit` or `:path` may follow."""
    return re.split("[@:]", row.get("source", ""))[0]
